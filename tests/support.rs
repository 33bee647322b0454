//! Shorthands that the tests share.

use confx::{Error, Format, Loader, MemoryHost, Value};
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub const CONFX: &str = env!("CARGO_BIN_EXE_confx");

pub fn repository() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A loader of `text` that sees no real file or environment.
pub fn loader(format: Format, text: &str) -> Loader {
    Loader::new().host(MemoryHost::new()).format(format).text("input", text)
}

#[track_caller]
pub fn read(format: Format, text: &str) -> Value {
    loader(format, text)
        .comments(true)
        .read()
        .unwrap_or_else(|error| panic!("{error}\nin:\n{text}"))
        .into_value()
}

#[track_caller]
pub fn refusal(format: Format, text: &str) -> Error {
    loader(format, text).read().map(|config| config.into_value()).expect_err(text)
}

/// Checks texts against their values, as `Value` displays them with `'` for `"`.
#[track_caller]
pub fn assert_reads(format: Format, cases: &[(&str, &str)]) {
    for (text, wanted) in cases {
        // What is kept and checked beside the value must not change it.
        for thorough in [false, true] {
            let config =
                loader(format, text).history(thorough).strict(thorough).comments(thorough).read();
            assert_eq!(
                shown(config.unwrap_or_else(|error| panic!("{error}\nin:\n{text}")).value()),
                *wanted,
                "{text}"
            );
        }
    }
}

/// Checks that each text is refused with a message that holds the given words.
#[track_caller]
pub fn assert_refuses(format: Format, cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let error = refusal(format, text);
        assert!(error.to_string().contains(words) && error.origin().is_some(), "{text}: {error}");
    }
}

/// The message of each difference from the reference parser.
#[track_caller]
pub fn departures(format: Format, text: &str) -> Vec<String> {
    let config = loader(format, text).strict(true).read().unwrap();
    let all =
        config.notices().iter().filter(|notice| notice.kind() == confx::NoticeKind::Departure);
    all.map(|notice| notice.message().into()).collect()
}

pub fn shown(value: &Value) -> String {
    value.to_string().replace('"', "'")
}

/// A fresh folder to run the binary in.
pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The binary with `arguments`, which are split at spaces, and an empty environment.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(CONFX);
        command.args(arguments.split(' ')).current_dir(self.0.path()).env_clear();
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        run(&mut self.command(arguments), "")
    }
}

pub fn run(command: &mut Command, stdin: &str) -> Outcome {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may end without reading its input.
    let _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

impl Outcome {
    /// The output of a run that succeeded and said nothing else.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""), "{}", self.stdout);
        self.stdout
    }

    /// Checks a run that failed with `status`, printed no data, and mentioned each of `words`.
    #[track_caller]
    pub fn fails(self, status: i32, words: &[&str]) {
        assert_eq!((self.status, self.stdout.as_str()), (status, ""), "{}", self.stderr);
        words
            .iter()
            .for_each(|word| assert!(self.stderr.contains(word), "no {word:?} in {}", self.stderr));
    }
}

//! Opening a file. Reading, checking, editing and translating all start here.

mod decision;
mod names;
mod open_file;
mod rewrite;

pub use names::FormatFact;
pub(crate) use names::json_values;
pub use open_file::OpenFile;

use crate::{Documents, Format, Host, Limits, Notice, Result, SystemHost};
use confval::host::{Overlay, Secrets, folder_of, read_file};
use confval::{Conventions, Document, Input, JsonValues, Lowered, ReadOptions, Sandbox, Source};
use confx_formats::EnvFiles;
use decision::Undecided;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The options that hold for every file of a reading.
#[derive(Clone)]
pub struct Reader {
    /// Where the environment and the files come from.
    pub host: Arc<dyn Host>,
    /// The env files, which add to the environment.
    pub env_files: Vec<PathBuf>,
    /// Whether to hide the environment, and confine imports to the first file's directory.
    pub sandbox: bool,
    /// If this is set, the files see labels in place of the environment's values.
    pub secrets: Option<Arc<Secrets>>,
    /// The flag that the user gives overrides with, such as `--set`, for messages to name.
    pub override_flag: Option<&'static str>,
    /// What a read keeps and checks.
    pub options: ReadOptions,
}

/// The options that belong to one file, and reach no other.
#[derive(Clone, Debug, Default)]
pub struct FileOptions {
    /// What is known of the format. `None` leaves it to the file's name.
    pub format: Option<FormatFact>,
    /// The variables to supply. Of two with one name, the later wins.
    pub variables: Vec<(String, String)>,
    /// See [`ReadOptions::rooted_folders`].
    pub rooted_folders: Vec<(PathBuf, PathBuf)>,
    /// See [`ReadOptions::warns_of_encoding`].
    pub warns_of_encoding: bool,
    /// What the file's program adds to its language.
    pub conventions: Option<Arc<dyn Conventions>>,
}

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// To get its value.
    Read,
    /// To find its errors. The content never overrules the name, and every document is read.
    Check,
    /// To rewrite it. The content never overrules the name.
    Edit,
}

/// What the files of one reading share. The env files are read only once, since one may be a pipe.
pub(crate) struct Surroundings<'r> {
    reader: &'r Reader,
    sandbox_root: PathBuf,
    /// What the env files add to the environment.
    pub environment: BTreeMap<String, String>,
    /// The warnings about the env files.
    pub notices: Vec<Notice>,
}

impl Default for Reader {
    fn default() -> Self {
        Self {
            host: Arc::new(SystemHost::new()),
            env_files: Vec::new(),
            sandbox: false,
            secrets: None,
            override_flag: None,
            options: ReadOptions::default(),
        }
    }
}

impl Reader {
    /// The content of the file at `path`, which may be a pipe.
    pub fn input(&self, path: &Path) -> Result<Input> {
        read_file(&*self.host, path, &self.options.limits)
    }

    /// The content of the file at `path`, for a look that must not use it up. `None` if the file
    /// cannot be read, or is a pipe or a device.
    pub fn regular_input(&self, path: &Path) -> Option<Input> {
        self.host.locate(path).ok()?;
        self.input(path).ok()
    }

    /// Decodes `input` and decides its format. A syntax error does not stop that.
    pub fn open(&self, input: Input, options: &FileOptions, access: Access) -> Result<OpenFile> {
        let surroundings = self.surroundings(input.path.as_deref())?;
        Ok(surroundings.open(input, options, access)?.0)
    }

    /// Opens `input` and reads it. This is quicker than [`OpenFile::read`], because a text that was
    /// parsed to decide its format is not parsed again.
    pub fn read(
        &self,
        input: Input,
        options: &FileOptions,
        access: Access,
    ) -> Result<(OpenFile, Result<Document>)> {
        self.surroundings(input.path.as_deref())?.read(input, options, access)
    }

    /// Whether the file at `path` may be in `format`, which its name only suggests. This is true if
    /// the file cannot be read as text now: opening it decides then.
    pub fn content_agrees(&self, path: &Path, format: Format) -> bool {
        let input = self.regular_input(path);
        let Some(Ok(source)) = input.map(|input| Source::decode(input, &self.options.limits))
        else {
            return true;
        };
        crate::detect::agrees(format, &source, &self.options, &confval::host::Nothing)
    }

    /// The surroundings of a reading whose first file is `first`.
    pub(crate) fn surroundings(&self, first: Option<&Path>) -> Result<Surroundings<'_>> {
        let limits = &self.options.limits;
        let real_environment = if self.sandbox { None } else { Some(&*self.host) };
        let mut env_files = EnvFiles::new(real_environment, limits);
        env_files.hides_values = self.secrets.is_some();
        for path in &self.env_files {
            env_files.read(&Source::decode(self.input(path)?, limits)?)?;
        }
        Ok(Surroundings {
            reader: self,
            sandbox_root: first.map_or(Path::new("."), folder_of).into(),
            environment: env_files.variables,
            notices: env_files.notices.finish(),
        })
    }
}

impl FileOptions {
    /// The options of a file that the user has said is in `format`.
    pub fn in_format(format: Format) -> Self {
        Self { format: Some(FormatFact::Stated(format)), ..Self::default() }
    }

    /// What is known of the format of a file called `name`.
    pub(crate) fn fact(&self, name: &Path) -> FormatFact {
        self.format.unwrap_or_else(|| FormatFact::of_name(name))
    }
}

impl Surroundings<'_> {
    /// See [`Reader::open`]. The lowered text comes too, if deciding the format has lowered it.
    pub fn open(
        &self,
        input: Input,
        file_options: &FileOptions,
        access: Access,
    ) -> Result<(OpenFile, Option<Lowered>)> {
        let name = Path::new(&input.name);
        let fact = file_options.fact(name);
        let mut options = ReadOptions {
            json_values: json_values(name),
            rooted_folders: file_options.rooted_folders.clone(),
            warns_of_encoding: file_options.warns_of_encoding,
            conventions: file_options.conventions.clone(),
            ..self.reader.options.clone()
        };
        let is_one_json_value =
            options.json_values == JsonValues::One && fact.format() == Some(Format::Json);
        if access == Access::Check && !is_one_json_value {
            options.document.get_or_insert(Documents::Each);
        }

        let source = Source::decode(input, &options.limits)?;
        let host = self.host(file_options);
        let (decision, lowered) =
            Undecided { source: &source, options: &options, host: &*host, access }.decide(fact)?;
        // The content has overruled the name, so this is not the program's file after all.
        if fact.format() != Some(decision.format) {
            options.conventions = None;
            options.warns_of_encoding = false;
        }
        let environment_notices = self.notices.clone();
        Ok((OpenFile { source, options, host, fact, decision, environment_notices }, lowered))
    }

    /// See [`Reader::read`].
    pub fn read(
        &self,
        input: Input,
        options: &FileOptions,
        access: Access,
    ) -> Result<(OpenFile, Result<Document>)> {
        let (file, lowered) = self.open(input, options, access)?;
        let document = match lowered {
            Some(lowered) => lowered.evaluate(&file.options, &*file.host),
            None => file.read(),
        };
        Ok((file, document))
    }

    pub fn limits(&self) -> &Limits {
        &self.reader.options.limits
    }

    /// The host that a file with these `options` sees.
    pub fn host(&self, options: &FileOptions) -> Arc<dyn Host> {
        let mut host = self.reader.host.clone();
        if self.reader.sandbox {
            let supplied_paths = options.variables.iter().map(|(_, value)| value.into());
            host = Arc::new(Sandbox::new(host, &self.sandbox_root).trusting(supplied_paths));
        }
        Arc::new(
            Overlay::new(host)
                .with_variables(options.variables.clone())
                .with_default_environment(self.environment.clone())
                .with_secrets(self.reader.secrets.clone()),
        )
    }
}

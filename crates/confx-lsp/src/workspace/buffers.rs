//! The texts that the editor holds, saved or not.

use confval::Input;
use confx_core::Format;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file's text as the editor has it, with its own line ends and any byte-order mark.
#[derive(Clone, Default)]
pub struct Buffer {
    /// What the editor calls it.
    pub address: String,
    pub path: Option<PathBuf>,
    /// The path with its links resolved, by which imports find it.
    pub real: Option<PathBuf>,
    pub text: Arc<str>,
    pub version: Option<i64>,
    /// The editor's name for its language.
    pub language: String,
    /// The format that it was last read in without an error.
    pub format: Option<Format>,
    /// Whether that format is kept, rather than guessed again at each keystroke.
    pub is_settled: bool,
}

impl Buffer {
    pub fn new(address: String, path: Option<PathBuf>, text: &str) -> Self {
        let real = path.as_deref().map(|path| {
            let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
            path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
        });
        Self { address, path, real, text: text.into(), ..Self::default() }
    }

    pub fn with_text(&self, text: &str) -> Self {
        Self { text: text.into(), ..self.clone() }
    }

    pub fn input(&self) -> Input {
        let bytes = self.text.as_bytes().to_vec();
        match &self.path {
            Some(path) => Input::file(path, bytes),
            None => Input::named(&self.address, bytes),
        }
    }

    /// The format to take in place of detection.
    pub fn likely_format(&self) -> Option<Format> {
        if self.is_settled { self.format } else { self.editor_format() }
    }

    /// The format that the editor's name for the language stands for, if any.
    pub fn editor_format(&self) -> Option<Format> {
        self.language.parse().ok()
    }

    pub fn has_mark(&self) -> bool {
        self.text.starts_with('\u{FEFF}')
    }

    /// `text`, which has `\n` for line ends, with this buffer's.
    pub fn with_line_ends(&self, text: &str) -> String {
        match self.text.find(['\r', '\n']).map(|at| &self.text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => text.replace('\n', "\r\n"),
            Some(rest) if !rest.contains('\n') => text.replace('\n', "\r"),
            _ => text.into(),
        }
    }
}

/// Buffers by their addresses.
#[derive(Clone, Default)]
pub struct Buffers(BTreeMap<String, Buffer>);

impl Buffers {
    pub fn put(&mut self, buffer: Buffer) {
        self.0.insert(buffer.address.clone(), buffer);
    }

    pub fn remove(&mut self, address: &str) {
        self.0.remove(address);
    }

    pub fn get(&self, address: &str) -> Option<&Buffer> {
        self.0.get(address)
    }

    pub fn get_mut(&mut self, address: &str) -> Option<&mut Buffer> {
        self.0.get_mut(address)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Buffer> {
        self.0.values()
    }

    /// The names of the open files in the folder whose real path is `real`.
    pub fn names_in(&self, real: &Path) -> impl Iterator<Item = OsString> {
        let files = self.iter().filter_map(|buffer| buffer.real.as_deref());
        files
            .filter(move |file| file.parent() == Some(real))
            .filter_map(Path::file_name)
            .map(OsString::from)
    }

    /// The buffer of the file whose real path is `real`.
    pub fn of_file(&self, real: &Path) -> Option<&Buffer> {
        self.iter().find(|buffer| buffer.real.as_deref() == Some(real))
    }
}

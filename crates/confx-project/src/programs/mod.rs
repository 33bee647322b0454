//! The programs that confx knows: which files are theirs, and what is a mistake in those.

mod keys;
mod mox;
mod nats;
mod pkg;
pub(crate) mod rspamd;

use crate::Finding;
use confval::error::{did_you_mean, quoted};
use confx_core::{Error, ErrorKind, Format, Result, Value};
use std::path::Path;

/// A program's description.
pub struct Program {
    /// What `--program` calls it.
    pub name: &'static str,
    /// The name of its files' format, if it has just one.
    format: Option<&'static str>,
    /// Whether a file, given by its absolute path, is its own.
    owns: fn(&Path) -> bool,
    /// What its rules find in a file's value.
    lints: fn(&Path, &Value) -> Vec<Finding>,
    /// The name of the schema that its users keep beside their file.
    schema: Option<&'static str>,
}

/// ironbar's schema changes with each release, so the user's own is used.
const IRONBAR: Program = Program {
    name: "ironbar",
    owns: |file| {
        file.with_extension("").ends_with("ironbar/config")
            && Format::from_extension(file).is_some()
    },
    schema: Some("schema.json"),
    ..Program::PLAIN
};

/// Turns recognition off.
const NONE: Program = Program::PLAIN;

const ALL: &[Program] =
    &[pkg::PROGRAM, mox::PROGRAM, nats::PROGRAM, IRONBAR, rspamd::PROGRAM, NONE];

impl Program {
    const PLAIN: Self = Self {
        name: "none",
        format: None,
        owns: |_| false,
        lints: |_, _| Vec::new(),
        schema: None,
    };

    /// The program called `name`, or an error that lists them.
    pub fn named(name: &str) -> Result<&'static Self> {
        ALL.iter().find(|program| program.name == name).ok_or_else(|| {
            let names: Vec<&str> = ALL.iter().map(|program| program.name).collect();
            Error::new(ErrorKind::Usage, format!("confx knows no program {}", quoted(name)))
                .or_hint(did_you_mean(name, "", names.iter().copied()))
                .or_hint(Some(format!("it knows {}", names.join(", "))))
        })
    }

    /// The program that `file` belongs to, by its name and place.
    pub(crate) fn of(file: &Path) -> Option<&'static Self> {
        let file = std::path::absolute(file).ok()?;
        ALL.iter().find(|program| (program.owns)(&file))
    }

    /// Whether it is a program that reads `format`, and that format is in this build.
    pub(crate) fn reads(&self, format: Option<Format>) -> bool {
        let fits =
            |own| self.format().is_some() && format.is_none_or(|format| format.name() == own);
        self.name != NONE.name && self.format.is_none_or(fits)
    }

    pub(crate) fn format(&self) -> Option<Format> {
        self.format?.parse().ok()
    }

    pub(crate) fn is_rspamd(&self) -> bool {
        self.name == rspamd::PROGRAM.name
    }

    /// What its rules find in `value`, which `file` holds in `format`.
    pub fn lints(&self, file: Option<&Path>, format: Format, value: &Value) -> Vec<Finding> {
        if self.reads(Some(format)) {
            (self.lints)(file.unwrap_or("".as_ref()), value)
        } else {
            Vec::new()
        }
    }

    /// The name of the schema that stands beside `file`, if there is one.
    pub(crate) fn schema_beside(&self, file: &Path) -> Option<&'static str> {
        self.schema.filter(|name| file.with_file_name(name).is_file())
    }
}

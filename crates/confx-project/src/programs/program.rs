//! What confx knows of one program, and the list of all programs.

use super::{Layout, mox, nats, pkg, rspamd};
use crate::Finding;
use confval::error::{did_you_mean, quoted};
use confx_core::{Error, ErrorKind, Format, Result, Value};
use std::path::Path;

/// A program's description.
pub struct Program {
    /// What `--program` calls it.
    pub name: &'static str,
    /// The name of its files' format, if it has just one.
    pub(super) format: Option<&'static str>,
    /// Whether a file is its own, given the absolute path and the format that the name says.
    pub(super) owns: fn(&Path, Option<Format>) -> bool,
    /// Whether a file is data that it keeps among its configuration files.
    pub(super) is_data: fn(&Path) -> bool,
    /// The layout of the installation that a file is part of, if its files are one configuration.
    pub(super) layout: Option<fn(&Path) -> Layout>,
    /// What its rules find in a file's value.
    pub(super) lints: fn(&Path, &Value) -> Vec<Finding>,
    /// The name of the schema that its users keep beside their file.
    pub(super) schema: Option<&'static str>,
}

/// ironbar's schema changes with each release, so the user's own is used.
const IRONBAR: Program = Program {
    name: "ironbar",
    owns: |file, _| {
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
    pub(super) const PLAIN: Self = Self {
        name: "none",
        format: None,
        owns: |_, _| false,
        is_data: |_| false,
        layout: None,
        lints: |_, _| Vec::new(),
        schema: None,
    };

    /// The names that `--program` takes.
    pub fn names() -> Vec<&'static str> {
        ALL.iter().map(|program| program.name).collect()
    }

    /// The program called `name`, or an error that lists them.
    pub fn named(name: &str) -> Result<&'static Self> {
        ALL.iter().find(|program| program.name == name).ok_or_else(|| {
            let names = Self::names();
            Error::new(ErrorKind::Usage, format!("confx knows no program {}", quoted(name)))
                .or_hint(did_you_mean(name, "", names.iter().copied()))
                .or_hint(Some(format!("it knows {}", names.join(", "))))
        })
    }

    /// The program that `file` belongs to, by its name and place. `by_name` is the format that its
    /// name says.
    pub(crate) fn of(file: &Path, by_name: Option<Format>) -> Option<&'static Self> {
        let file = std::path::absolute(file).ok()?;
        ALL.iter().find(|program| (program.owns)(&file, by_name))
    }

    /// Whether `file` is a known program's data, or data of the `declared` program.
    pub(crate) fn is_data(file: &Path, declared: Option<&Self>) -> bool {
        match declared {
            Some(program) => (program.is_data)(file),
            None => ALL.iter().any(|program| program.has_data_at(file)),
        }
    }

    fn has_data_at(&self, file: &Path) -> bool {
        (self.is_data)(file) && self.layout(file).is_some_and(|layout| layout.is_recognised())
    }

    /// Whether this is `none`, which stands for a program that confx does not know.
    pub(crate) fn is_none(&self) -> bool {
        self.name == NONE.name
    }

    /// Whether it is a program that reads `format`, and that format is in this build.
    pub(crate) fn reads(&self, format: Option<Format>) -> bool {
        let fits =
            |own| self.format().is_some() && format.is_none_or(|format| format.name() == own);
        !self.is_none() && self.format.is_none_or(fits)
    }

    pub(crate) fn format(&self) -> Option<Format> {
        self.format?.parse().ok()
    }

    /// The layout of the installation that `file` is part of, if the program has installations.
    pub(crate) fn layout(&self, file: &Path) -> Option<Layout> {
        self.layout.map(|layout_of| layout_of(file))
    }

    /// What its rules find in `value`, which `file` holds in `format`.
    pub(crate) fn lints(&self, file: Option<&Path>, format: Format, value: &Value) -> Vec<Finding> {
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

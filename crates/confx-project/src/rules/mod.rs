//! The table of rules. `confx rules` and `docs/rules.md` are made from it, and tests run its
//! examples.

mod differences;
mod errors;
mod hints;
pub(crate) mod million_for_minutes;
mod warnings;

use confval::Code;
use confval::error::{did_you_mean, quoted};
use confx_core::{Error, ErrorKind, Result};
use std::fmt;

#[cfg(feature = "files")]
pub(crate) use errors::INVALID_PROJECT_FILE;
pub(crate) use errors::UNKNOWN_RULE;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// The file is invalid.
    Error,
    /// The language's own parser reads it otherwise.
    Difference,
    /// It is valid, and very likely not what was meant.
    Warning,
    /// It is worth a look.
    Hint,
}

/// One kind of finding.
pub struct Rule {
    /// Its name.
    pub code: Code,
    /// The level of its findings.
    pub level: Level,
    /// What it finds, in one line.
    pub summary: &'static str,
    /// Why that matters.
    pub why: &'static str,
    /// An example, unless no short file shows it.
    pub example: Option<Example>,
}

/// A file that breaks a rule, and the same put right.
#[derive(Clone, Copy)]
pub struct Example {
    /// The file's path.
    pub file: &'static str,
    /// Its text, with the finding.
    pub wrong: &'static str,
    /// Its text, without.
    pub right: &'static str,
    /// The path and the text of each other file that it needs.
    pub beside: &'static [(&'static str, &'static str)],
}

pub(crate) const fn example(
    file: &'static str,
    wrong: &'static str,
    right: &'static str,
) -> Option<Example> {
    Some(Example { file, wrong, right, beside: &[] })
}

/// Every rule, by level and then by name.
pub fn all() -> Vec<&'static Rule> {
    let groups = [
        errors::RULES,
        differences::RULES,
        warnings::RULES,
        hints::RULES,
        crate::programs::rules::RULES,
    ];
    let mut all: Vec<&Rule> =
        groups.into_iter().flatten().chain([&million_for_minutes::RULE]).collect();
    all.sort_by_key(|rule| (rule.level, rule.code.0));
    all
}

/// The rule called `name`, or an error that suggests one.
pub fn named(name: &str) -> Result<&'static Rule> {
    all().into_iter().find(|rule| rule.code.0 == name).ok_or_else(|| {
        Error::new(ErrorKind::Usage, format!("there is no rule {}", quoted(name)))
            .with_code(UNKNOWN_RULE)
            .or_hint(did_you_mean(
                name,
                "",
                all().iter().map(|rule| rule.code.0).chain(["warnings"]),
            ))
            .or_hint(Some("`confx rules` lists them"))
    })
}

impl Level {
    /// The word for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Difference => "difference",
            Self::Warning => "warning",
            Self::Hint => "hint",
        }
    }
}

/// The rule's section of the manual, in Markdown.
impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { code: Code(name), level, summary, why, example } = self;
        writeln!(f, "## {name}\n\n{summary} Level: {}.\n\n{why}", level.name())?;
        let Some(Example { file, wrong, right, beside }) = example else { return Ok(()) };
        let beside = beside.iter().map(|(other, text)| (format!("With this `{other}`"), text));
        for (title, text) in
            beside.chain([(format!("Wrong, in `{file}`"), wrong), ("Right".into(), right)])
        {
            writeln!(f, "\n{title}:\n")?;
            text.lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        }
        Ok(())
    }
}

//! Which findings are shown, and which fail.

use super::Finding;
use super::comments::Silences;
use crate::rules::{self, Level};
use confval::{Code, Source};
use confx_core::{Format, Result};
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

/// The name that stands for every rule whose findings are warnings.
const WARNINGS: &str = "warnings";

/// The rules that are denied or ignored. Of two choices for one name the later wins, and a rule's
/// own name wins over `warnings`.
#[derive(Clone, Debug, Default)]
pub struct Choices(Vec<(Option<Code>, Choice)>);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Choice {
    Deny,
    Ignore,
}

impl Choices {
    /// Makes the rule called `name` fail.
    pub fn deny(&mut self, name: &str) -> Result<()> {
        self.add(name, Choice::Deny)
    }

    /// Silences the rule called `name`, unless its findings are errors.
    pub fn ignore(&mut self, name: &str) -> Result<()> {
        self.add(name, Choice::Ignore)
    }

    fn add(&mut self, name: &str, choice: Choice) -> Result<()> {
        let rule = (name != WARNINGS).then(|| rules::named(name)).transpose()?;
        self.0.push((rule.map(|rule| rule.code), choice));
        Ok(())
    }

    /// These choices, and then `later`.
    pub fn then(&self, later: &Self) -> Self {
        Self([&self.0[..], &later.0].concat())
    }

    fn of(&self, code: Code, is_warning: bool) -> Option<Choice> {
        let last =
            |wanted| self.0.iter().rfind(|(own, _)| *own == wanted).map(|(_, choice)| *choice);
        last(Some(code)).or(last(None).filter(|_| is_warning))
    }
}

/// What the user wants to hear of one file and those that it imports.
#[derive(Default)]
pub struct Policy<'a> {
    /// Whether differences and hints are shown.
    pub is_strict: bool,
    /// Whether the file's program is known, which makes a difference a warning.
    pub knows_program: bool,
    /// The choices for the file.
    pub choices: Choices,
    /// The further choices for the findings in a file that it imports.
    pub choices_in: Option<&'a dyn Fn(&Path) -> Choices>,
}

impl Policy<'_> {
    /// Only a strict read finds a difference or a hint, which a denied rule may be.
    pub(crate) fn needs_strict_read(&self) -> bool {
        let is_denied =
            |(code, choice): &(Option<Code>, Choice)| code.is_some() && *choice == Choice::Deny;
        self.is_strict || self.knows_program || self.choices.0.iter().any(is_denied)
    }

    /// Whether `finding`, which is shown, makes the check fail.
    pub fn fails(&self, finding: &Finding) -> bool {
        finding.is_error() || (self.is_strict && finding.level == Level::Difference)
    }

    /// Those of `found` that are shown, and an error for each unknown rule that a comment names.
    /// `source` is the file, which is in `format`.
    pub fn apply(
        &self,
        found: Vec<Finding>,
        format: Format,
        source: Option<&Arc<Source>>,
    ) -> Vec<Finding> {
        let (mut shown, mut files) = (Vec::new(), HashMap::new());
        let open = |own: &Arc<Source>, shown: &mut Vec<Finding>| {
            let is_imported = source.is_none_or(|source| source.name() != own.name());
            let further = self.choices_in.zip(own.path().filter(|_| is_imported));
            let further = further.map(|(choices_in, path)| choices_in(path)).unwrap_or_default();
            (self.choices.then(&further), Silences::of(own, format, shown))
        };
        files.extend(source.map(|own| (own.name().to_owned(), open(own, &mut shown))));
        for finding in found {
            let (code, level) = (finding.error.code(), finding.level);
            let mut choices = &self.choices;
            if let Some(place) = finding.error.origin().filter(|_| level != Level::Error) {
                let own = place.source();
                let file =
                    files.entry(own.name().to_owned()).or_insert_with(|| open(own, &mut shown));
                if file.1.covers(code, place.range().start) {
                    continue;
                }
                choices = &file.0;
            }
            let is_warning =
                level == Level::Warning || (level == Level::Difference && self.knows_program);
            let is_default = self.is_strict || is_warning;
            match choices.of(code, is_warning) {
                _ if level == Level::Error => shown.push(finding),
                Some(Choice::Deny) => shown.push(Finding { is_denied: true, ..finding }),
                None if is_default => shown.push(finding),
                _ => {}
            }
        }
        shown
    }
}

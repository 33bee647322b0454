//! Telling of the optional files that were not found, briefly: a healthy tree has hundreds.

use super::super::Evaluator;
use super::Wanted;
use crate::error::{how_to_supply, shortened};
use crate::{Code, Error, ErrorKind, NoticeKind, Origin, Text};
use indexmap::IndexMap;

/// The files skipped for each reason: a variable that has no value, or none.
#[derive(Default)]
pub(super) struct Skipped(IndexMap<Option<Text>, Group>);

struct Group {
    first: Origin,
    name: String,
    count: usize,
}

impl Skipped {
    pub fn add(&mut self, wanted: &Wanted<'_>) {
        let (first, name) = (wanted.at.clone(), shortened(wanted.name, 300));
        let group = Group { first, name, count: 0 };
        self.0.entry(wanted.unset.map(Text::from)).or_insert(group).count += 1;
    }
}

impl Evaluator<'_> {
    pub(super) fn report_skipped(&mut self, skipped: Skipped) {
        for (unset, Group { first, name, count }) in skipped.0 {
            let diagnostic = |message: String| Error::new(ErrorKind::Import, message);
            let Some(variable) = unset else {
                let message = match count - 1 {
                    0 => format!("`{name}` does not exist, so it is skipped"),
                    more => format!(
                        "`{name}` and {more} more optional files do not exist, so they are skipped"
                    ),
                };
                self.hint(Code::MISSING_OPTIONAL_FILE, || diagnostic(message).at(first));
                continue;
            };
            let which = match count {
                1 => "this file is".into(),
                _ => format!("this file and {} more are", count - 1),
            };
            let message =
                format!("{} has no value, so {which} skipped", self.quoted_name(&variable));
            let warning = diagnostic(message).at(first).advise(how_to_supply(&variable));
            self.findings
                .notices
                .push(NoticeKind::Warning, || warning.with_code(Code::SKIPPED_INCLUDE));
        }
    }
}

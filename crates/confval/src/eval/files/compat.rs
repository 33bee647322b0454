//! Where the reference parser finds other files than these, or names them otherwise.

use super::super::Evaluator;
use super::{Found, Wanted, folder_name};
use crate::error::quoted;
use crate::expr::UsualSpelling;
use crate::{Code, Error, ErrorKind, NoticeKind, Origin};
use std::path::{Path, PathBuf};

impl Evaluator<'_> {
    /// Notes that the reference parser `does` something else at `at`, and what to do `instead`.
    pub(in crate::eval) fn departs(&mut self, at: &Origin, does: &str, instead: &str) {
        let diagnostic = self.departure(at, does, instead);
        self.notice(NoticeKind::Departure, Code::UNPORTABLE_INCLUDE, || diagnostic);
    }

    fn departure(&self, at: &Origin, does: &str, instead: &str) -> Error {
        let message = format!("{} {does}", self.lowerer.reference);
        Error::new(ErrorKind::Import, message).at(at.clone()).with_hint(instead)
    }

    pub(super) fn note_fallback(&mut self, wanted: &Wanted<'_>) {
        let folder = folder_name(wanted.folders.first().map_or(Path::new(""), PathBuf::as_path));
        let instead = match self.rules.file_variables {
            Some((folder, _)) => format!("start the path with `{}{{{folder}}}/`", self.rules.sigil),
            None => "write the path from that folder".into(),
        };
        let does =
            format!("looks for {} only in {folder}, not beside this file", quoted(wanted.name));
        self.departs(wanted.at, &does, &instead);
    }

    /// Notes where the reference parser would not find the files that an include `found`.
    pub(in crate::eval) fn lint_search(
        &mut self,
        wanted: &Wanted<'_>,
        found: &[Found],
        searching: bool,
        lenient: Option<&UsualSpelling>,
    ) {
        let Some(last) = found.last() else {
            if let Some(usual) = lenient
                && !wanted.has_wildcards()
            {
                let does = "stops reading here, without a message, if the file does not exist";
                let diagnostic =
                    self.departure(wanted.at, does, usual.advice).with_fix(Some(usual.fix.clone()));
                self.notice(NoticeKind::Departure, Code::UNPORTABLE_INCLUDE, || diagnostic);
            }
            return;
        };
        let folders = wanted.folders.len();
        let (does, instead) = if !searching || last.folder == folders {
            return;
        } else if Path::new(wanted.name).is_absolute() {
            ("looks for an absolute path inside the folders to search", "move it above the list")
        } else if wanted.pattern && !wanted.optional && last.folder + 1 < folders {
            ("fails unless the last folder to search has a match", "add `try = true`")
        } else if !wanted.pattern && wanted.optional && lenient.is_none() && last.folder > 0 {
            ("looks for an optional file only in the first folder", "name the file's own folder")
        } else {
            return;
        };
        self.departs(wanted.at, does, instead);
    }

    /// Lints the keys that `to_key` makes of the names of the files that one include `found`.
    pub(in crate::eval) fn lint_keys(
        &mut self,
        found: &[Found],
        to_key: fn(&str) -> &str,
        at: &Origin,
    ) {
        let Some((first, later)) = found.split_first() else { return };
        let is_misnamed = |file: &&Found| {
            to_key(&file.name()) != file.name() || file.real.parent() != first.real.parent()
        };
        if let Some(file) = later.iter().find(is_misnamed) {
            let does = format!(
                "makes the right key only for the first match, so does not name the key {}",
                quoted(to_key(&file.name()))
            );
            self.departs(at, &does, "write one include for each file, or set `key`");
        }
    }
}

//! The file that `-o` names.

use crate::report;
use confx::{Error, ErrorKind, Format, Notice, NoticeKind};
use confx_project::Project;
use std::path::Path;

/// Warns if `output`, which now holds the format `written`, would be read as another format.
pub fn warn_of_other_format(project: &Project, output: Option<&Path>, written: Format) {
    let Some(path) = output else { return };
    let by_name = Format::from_path(path);
    // A broken project file near the output is no reason to fail a command that has done its work.
    let expected =
        project.resolve_output(path).map_or(by_name, |settings| settings.format.format());
    let Some(expected) = expected else { return };

    // A well-known name may widen its extension: `tsconfig.json` takes JSON as well as JSONC.
    let is_by_name = by_name == Some(expected);
    let fits_extension = is_by_name && Format::from_extension(path) == Some(written);
    if is_same_language(expected, written) || fits_extension {
        return;
    }
    let source = if is_by_name { "its name" } else { "its program or the project file" };
    let message = format!("{} now holds {written}, but {source} says {expected}", path.display());
    let warning = Error::new(ErrorKind::Usage, message)
        .with_hint("the name of the output does not choose the format that is written");
    report::notices(&[Notice::new(NoticeKind::Warning, warning)]);
}

/// An edition of a language, such as corn-next, has that language's extension.
fn is_same_language(first: Format, second: Format) -> bool {
    confx_core::language(first).title == confx_core::language(second).title
}

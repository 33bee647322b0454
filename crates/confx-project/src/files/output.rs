//! Checking that a file which a command has written will be read as what it is.

use super::{FileSettings, Project};
use confx_core::{Access, Error, ErrorKind, Format, FormatFact, Notice, NoticeKind, Reader};
use std::path::Path;

impl Project {
    /// A warning if the file at `path`, which now holds the format `written`, would be taken for
    /// another format.
    pub fn check_output(&self, path: &Path, written: Format) -> Option<Notice> {
        let settings = self.resolve_output(path);
        let taken_for = match settings.format {
            FormatFact::Stated(stated) if is_within(written, stated) => return None,
            // Other tools go by the extension too, even if confx would read the same value.
            FormatFact::Stated(stated) if settings.format_by_name == Some(stated) => stated,
            _ => self.misreading(path, &settings, written)?,
        };

        let name = path.display();
        let message = if settings.format_by_name == Some(taken_for) {
            format!("{name} now holds {written}, but its name says {taken_for}")
        } else {
            format!("{name} now holds {written}, but confx would read it as {taken_for}")
        };
        let warning = Error::new(ErrorKind::Usage, message)
            .with_hint("the name of the output does not choose the format that is written");
        Some(Notice::new(NoticeKind::Warning, warning))
    }

    /// The format that the file would be opened in, if that does not give the value as written.
    fn misreading(&self, path: &Path, settings: &FileSettings, written: Format) -> Option<Format> {
        let reader = Reader::default();
        let input = reader.regular_input(path)?;
        let file = reader.open(input, &settings.file_options(), Access::Check).ok()?;
        if is_within(written, file.format()) {
            return None;
        }

        let as_written =
            confx_core::language(written).read(&file.source, &file.options, &*file.host);
        match (file.read(), as_written) {
            (Ok(read), Ok(wanted)) if read.value == wanted.value => None,
            (Ok(_), Ok(_)) => Some(file.format()),
            // A guess that ends in an error misleads nobody, and `get` may write a mere fragment.
            _ if settings.leaves_format_to_content() => None,
            _ => Some(file.format()),
        }
    }
}

/// Whether `written` is the language of `other`, in any edition, or JSON in one of its dialects.
fn is_within(written: Format, other: Format) -> bool {
    confx_core::language(written).title == confx_core::language(other).title
        || (written == Format::Json && matches!(other, Format::Jsonc | Format::Json5))
}

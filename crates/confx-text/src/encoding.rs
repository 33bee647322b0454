//! The encoding and the line ends of a file, where its reference parser does not read them.

use crate::file::Snapshot;
use crate::verify::announcement;
use crate::{File, Rewritten};
use confval::host::encoding::{Encoding, readable};
use confval::syntax::encodings::{EncodingDifference, Peculiarity};
use confval::{Notice, NoticeKind};

impl File<'_> {
    /// The text of `snapshot`, saved so that the reference parser reads it. What that parser reads
    /// already stays as it is. `None` if there is nothing to convert.
    pub(crate) fn converted(&self, snapshot: &Snapshot) -> Option<Rewritten> {
        let differences = self.encoding_differences(snapshot);
        if differences.is_empty() {
            return None;
        }
        let source = snapshot.tree.source();
        let mut encoding = Encoding::of(source.stored());
        let mut text = readable(source.stored());
        for difference in &differences {
            match difference.peculiarity {
                Peculiarity::Utf16 | Peculiarity::ByteOrderMark => encoding = Encoding::PLAIN,
                Peculiarity::Crlf | Peculiarity::Cr => text = source.text().into(),
            }
        }

        // A text with a second mark, or with a CR before a CRLF, would not decode the same.
        let bytes = encoding.encode(&text);
        if !self.decodes_to(&bytes, source.text()) {
            return None;
        }
        let notices =
            differences.iter().map(|difference| announcement(&self.notice(difference), None));
        Some(Rewritten { bytes, notices: notices.collect() })
    }

    /// The warnings for an edit from `old` to `new`. A known program's file gets one for every
    /// difference. Any other file gets one only for a difference that the edit has brought about, as
    /// a here-document does in a file with CRLF.
    pub(crate) fn encoding_warnings(&self, old: &Snapshot, new: &Snapshot) -> Vec<Notice> {
        let mut differences = self.encoding_differences(new);
        if !self.options.warns_of_encoding {
            let known = self.encoding_differences(old);
            differences.retain(|new| known.iter().all(|old| old.peculiarity != new.peculiarity));
        }
        differences.iter().map(|difference| self.notice(difference)).collect()
    }

    fn encoding_differences(&self, snapshot: &Snapshot) -> Vec<EncodingDifference> {
        self.language.encodings.differences(&snapshot.tree, self.options)
    }

    fn notice(&self, difference: &EncodingDifference) -> Notice {
        Notice::new(NoticeKind::Warning, difference.to_error(self.language.reference))
    }
}

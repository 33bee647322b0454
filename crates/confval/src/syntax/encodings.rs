//! The ways of saving a file that confx reads, and that a reference parser may not.

use crate::host::encoding::{Encoding, readable};
use crate::tree::{Node, NodeKind, Tree};
use crate::{Code, Error, ErrorKind, Origin, ReadOptions};

/// What a reference parser does with each way of saving a file. None of them reads UTF-16.
#[derive(Clone, Copy)]
pub struct Encodings {
    /// A byte-order mark before UTF-8.
    pub byte_order_mark: Support,
    /// Lines that end in CRLF, as on Windows.
    pub crlf: Support,
    /// Lines that end in CR alone, as on classic Mac OS.
    pub cr: Support,
}

/// Whether a reference parser reads a file that is saved in some way as confx does.
#[derive(Clone, Copy)]
pub enum Support {
    /// It does.
    Full,
    /// It rejects the file, or reads another value.
    Missing,
    /// It does, unless the file has a node for which this function is true.
    Unless(fn(Node<'_>) -> bool),
}

/// A way of saving a file, other than as plain UTF-8 with LF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peculiarity {
    /// The file is UTF-16.
    Utf16,
    /// The file is UTF-8 with a byte-order mark.
    ByteOrderMark,
    /// Some lines end in CRLF.
    Crlf,
    /// All lines end in CR alone.
    Cr,
}

/// A peculiarity of a file that its reference parser rejects or misreads.
pub struct EncodingDifference {
    /// How the file is saved.
    pub peculiarity: Peculiarity,
    /// The first place where that matters.
    pub origin: Origin,
}

impl Encodings {
    /// The differences in the source of `tree`, which was read with `options`.
    pub fn differences(&self, tree: &Tree, options: &ReadOptions) -> Vec<EncodingDifference> {
        if tree.source().is_stored_plainly() {
            return Vec::new();
        }
        let stored = tree.source().stored();
        let mut differences = Vec::new();
        let mut add = |peculiarity, origin: Option<Origin>| {
            differences.extend(origin.map(|origin| EncodingDifference { peculiarity, origin }));
        };

        match Encoding::of(stored) {
            Encoding::Utf16 { .. } => add(Peculiarity::Utf16, Some(tree.source().origin(0..0))),
            Encoding::Utf8 { marked: true } => {
                add(Peculiarity::ByteOrderMark, self.byte_order_mark.first_failure(tree));
            }
            Encoding::Utf8 { marked: false } => {}
        }

        let text = readable(stored);
        let program_reads_crlf =
            options.conventions.as_ref().is_some_and(|conventions| conventions.reads_crlf());
        if text.contains('\r') && !text.contains('\n') {
            add(Peculiarity::Cr, self.cr.first_failure(tree));
        } else if text.contains("\r\n") && !program_reads_crlf {
            add(Peculiarity::Crlf, self.crlf.first_failure_at_crlf(tree, &text));
        }
        differences
    }
}

impl Support {
    /// The first place in `tree` that the reference parser misreads.
    fn first_failure(self, tree: &Tree) -> Option<Origin> {
        match self {
            Self::Full => None,
            Self::Missing => Some(tree.source().origin(0..0)),
            Self::Unless(fails) => {
                tree.root().descendants().find(|node| fails(*node)).map(Node::origin)
            }
        }
    }

    /// As [`Self::first_failure`], on the lines that end in CRLF in `stored_text`. A file may mix
    /// its line ends.
    fn first_failure_at_crlf(self, tree: &Tree, stored_text: &str) -> Option<Origin> {
        let source = tree.source();
        let has_crlf: Vec<bool> =
            stored_text.split_inclusive('\n').map(|line| line.ends_with("\r\n")).collect();
        match self {
            Self::Full => None,
            Self::Missing => {
                let line = has_crlf.iter().position(|has_crlf| *has_crlf)?;
                let (end, _) = source.text().match_indices('\n').nth(line)?;
                Some(source.origin(end..end))
            }
            Self::Unless(fails) => {
                let mut failing = tree.root().descendants().filter(|node| fails(*node));
                let first = failing.find(|node| {
                    let lines = source.line_of(node.start()).0..=source.line_of(node.end()).0;
                    has_crlf
                        .iter()
                        .take(lines.end() + 1)
                        .skip(*lines.start())
                        .any(|has_crlf| *has_crlf)
                });
                first.map(Node::origin)
            }
        }
    }
}

impl EncodingDifference {
    /// The difference as a message that names the `reference` parser.
    pub fn to_error(&self, reference: &str) -> Error {
        let (does, hint) = match self.peculiarity {
            Peculiarity::Utf16 => ("does not read UTF-16", "save the file as UTF-8"),
            Peculiarity::ByteOrderMark => (
                "does not skip the byte-order mark at the start of this file",
                "save the file as UTF-8 without the mark",
            ),
            Peculiarity::Crlf => {
                ("does not take CRLF for a line end here", "save the file with LF line ends")
            }
            Peculiarity::Cr => {
                ("does not take CR alone for a line end", "save the file with LF line ends")
            }
        };
        Error::new(ErrorKind::Encoding, format!("{reference} {does}"))
            .with_code(Code::UNPORTABLE_ENCODING)
            .at(self.origin.clone())
            .with_hint(hint)
    }
}

/// Whether `node` is a key or a scalar that spans lines. Many parsers keep the CR in those.
pub fn spans_lines(node: Node<'_>) -> bool {
    (node.kind().is_scalar() || node.kind() == NodeKind::Key) && node.text().contains('\n')
}

/// Whether `node` spans lines or is a comment. Many parsers end a comment only at LF.
pub fn spans_lines_or_is_comment(node: Node<'_>) -> bool {
    spans_lines(node) || node.kind() == NodeKind::Comment
}

//! What libyaml reads although the specification forbids it.
//!
//! granit-parser follows the specification in most of these places. So a text that it rejects is
//! scanned for them, and parsed again with each replaced by valid text of the same length.

use super::node::Stream;
use confval::syntax::{Linter, Span, indent_of};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Leniency {
    /// Indentation with a tab in it, inside brackets or quotes.
    Tab,
    /// Too little indentation there.
    Outdent,
    /// A comment with no blank before it.
    TightComment,
    /// A `-` alone as an item inside brackets.
    Dash,
}

/// What one pass over a text finds. Any text can be scanned.
#[derive(Default)]
pub(super) struct Scan<'t> {
    text: &'t str,
    at: usize,
    /// The columns of the keys and dashes whose blocks are open.
    columns: Vec<usize>,
    leniencies: Vec<(Span, Leniency)>,
    /// The comments, and the scalars that may hold brackets.
    opaque: Vec<Span>,
}

/// The comments and scalars of `text`.
pub(super) fn opaque_spans(text: &str) -> Vec<Span> {
    Scan::of(text).opaque
}

pub(super) fn lint(cx: &mut Linter<'_, '_>) {
    for (span, leniency) in Scan::of(cx.text()).leniencies {
        let (what, advice) = match leniency {
            Leniency::Tab => ("a tab in indentation", "indent with spaces"),
            Leniency::Outdent => ("this line so far left", "indent it further than its key"),
            Leniency::TightComment => ("a comment with no blank before it", "add a space"),
            Leniency::Dash => ("a `-` alone inside brackets", "put it in quotes"),
        };
        let message = format!("YAML 1.2 does not allow {what}, though libyaml does");
        cx.hint(confval::Code::NONSTANDARD_SYNTAX, span, message, advice);
    }
}

impl<'t> Scan<'t> {
    pub fn of(text: &'t str) -> Self {
        let mut scan = Self { text, ..Self::default() };
        while scan.at < text.len() {
            scan.line();
        }
        scan
    }

    /// The text with every leniency replaced, if it has any.
    pub fn conforming_text(&self) -> Option<String> {
        let (mut text, mut copied) = (String::new(), 0);
        for (span, leniency) in self.replaced() {
            text.push_str(&self.text[copied..span.start]);
            let filler = if *leniency == Leniency::Dash { 'x' } else { ' ' };
            text.extend(std::iter::repeat_n(filler, span.len()));
            copied = span.end;
        }
        (copied > 0).then(|| text + &self.text[copied..])
    }

    /// Whether no replacement has changed a scalar of `stream`, as one would if the scan had lost
    /// its way. The indentation of a folded line is not part of the scalar's text.
    pub fn spares_scalars(&self, stream: &Stream<'_>) -> bool {
        use super::node::{Content, YamlStyle};
        self.replaced().all(|(span, leniency)| {
            let started = stream.nodes.partition_point(|node| node.span.start <= span.start);
            let node = stream.nodes[..started].last().filter(|node| node.span.end > span.start);
            match (leniency, node.map(|node| (&node.content, &node.span))) {
                (Leniency::Dash, node) => node.is_some_and(|(_, own)| own == span),
                (Leniency::Tab, Some((Content::Scalar(_, style), _))) => *style != YamlStyle::Block,
                (_, Some((Content::Scalar(_, YamlStyle::Block), own))) => {
                    !self.text[own.start..span.start].contains('\n')
                }
                (_, node) => !matches!(node, Some((Content::Scalar(..), _))),
            }
        })
    }

    fn replaced(&self) -> impl Iterator<Item = &(Span, Leniency)> {
        self.leniencies.iter().filter(|(_, leniency)| *leniency != Leniency::Outdent)
    }

    fn rest(&self) -> &'t [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|&&byte| test(byte)).count();
    }

    fn is_followed_by_space(&self, length: usize) -> bool {
        self.rest().get(length).is_none_or(u8::is_ascii_whitespace)
    }

    /// Passes one line outside brackets, and any further lines of the value that starts on it.
    fn line(&mut self) {
        let line_start = self.at;
        self.skip_while(|byte| byte == b' ');
        if matches!(self.rest(), [b'-', b'-', b'-', ..] | [b'.', b'.', b'.', ..])
            && self.at == line_start
            && self.is_followed_by_space(3)
        {
            self.columns.clear();
            self.at += 3;
        }
        // Where the latest node started, with its anchor and tag.
        let mut node_start = None;
        while let Some(&byte) = self.rest().first().filter(|&&byte| byte != b'\n') {
            if !matches!(byte, b' ' | b'\t' | b'#') {
                node_start.get_or_insert(self.at);
            }
            match byte {
                b' ' | b'\t' => self.at += 1,
                b'#' => self.comment(),
                b'-' | b'?' | b':' if self.is_followed_by_space(1) => {
                    let column = node_start.take().unwrap_or(self.at) - line_start;
                    self.columns.truncate(self.columns.partition_point(|&outer| outer < column));
                    self.columns.push(column);
                    self.at += 1;
                }
                b'&' | b'!' => self.skip_while(|byte| !byte.is_ascii_whitespace()),
                b'"' | b'\'' => self.quoted(byte),
                b'[' | b'{' => self.flow(),
                b'|' | b'>' => self.block_scalar(),
                _ => self.plain(),
            }
        }
        self.at += 1;
    }

    fn comment(&mut self) {
        let start = self.at;
        self.skip_while(|byte| byte != b'\n' && byte != b'\r');
        self.opaque.push(start..self.at);
        if self.text[..start].ends_with(|c: char| !c.is_whitespace() && c != '\u{FEFF}') {
            self.leniencies.push((start..self.at, Leniency::TightComment));
        }
    }

    fn plain(&mut self) {
        let start = self.at;
        loop {
            self.at += 1;
            match self.rest() {
                [b':', ..] if self.is_followed_by_space(1) => break,
                [b' ' | b'\t', b'#', ..] => break,
                [] | [b'\n', ..] => break self.skip_deeper_lines(),
                _ => {}
            }
        }
        self.opaque.push(start..self.at);
    }

    fn block_scalar(&mut self) {
        self.at += 1;
        self.skip_while(|byte| byte != b'\n' && byte != b'#');
        if self.rest().starts_with(b"#") {
            self.comment();
        }
        let start = self.at;
        self.skip_deeper_lines();
        self.opaque.push(start..self.at);
    }

    /// From the end of a line, passes those that are blank or inside the open block.
    fn skip_deeper_lines(&mut self) {
        while let [b'\n', next @ ..] = self.rest() {
            let spaces = next.iter().take_while(|&&byte| byte == b' ').count();
            let is_inside = match self.columns.last() {
                Some(&column) => spaces > column,
                None => !next.starts_with(b"---") && !next.starts_with(b"..."),
            };
            if !is_inside && next.get(spaces) != Some(&b'\n') {
                return;
            }
            self.at += 1;
            self.skip_while(|byte| byte != b'\n');
        }
    }

    fn quoted(&mut self, quote: u8) {
        let start = self.at;
        self.at += 1;
        loop {
            match self.rest() {
                [] => break,
                [b'\n', ..] => self.continuation(),
                [b'\\', next, ..] if quote == b'"' && *next != b'\n' => self.at += 2,
                [b'\'', b'\'', ..] if quote == b'\'' => self.at += 2,
                [byte, ..] if *byte == quote => break self.at += 1,
                _ => self.at += 1,
            }
        }
        self.opaque.push(start..self.at);
    }

    /// Passes a list or a map in brackets.
    fn flow(&mut self) {
        let (mut depth, mut in_plain) = (0, false);
        while let Some(&byte) = self.rest().first() {
            let is_spaced =
                self.text.as_bytes()[..self.at].last().is_some_and(u8::is_ascii_whitespace);
            let ends_item = self.rest().get(1).is_some_and(|next| b",]}".contains(next));
            match byte {
                b'\n' => self.continuation(),
                b' ' | b'\t' | b'\r' => self.at += 1,
                b'#' if !in_plain || is_spaced => self.comment(),
                b'"' | b'\'' if !in_plain => self.quoted(byte),
                b'&' | b'!' if !in_plain => {
                    self.skip_while(|byte| {
                        !byte.is_ascii_whitespace() && !b",[]{}".contains(&byte)
                    });
                }
                _ => {
                    if byte == b'-' && !in_plain && ends_item {
                        self.leniencies.push((self.at..self.at + 1, Leniency::Dash));
                    }
                    in_plain = match byte {
                        b'[' | b'{' | b']' | b'}' | b',' => false,
                        b':' => in_plain && !self.is_followed_by_space(1),
                        b'?' => in_plain || !self.is_followed_by_space(1),
                        _ => true,
                    };
                    depth += i32::from(b"[{".contains(&byte)) - i32::from(b"]}".contains(&byte));
                    self.at += 1;
                    if depth == 0 {
                        return;
                    }
                }
            }
        }
    }

    /// Passes a line end inside brackets or quotes, and the indentation after it.
    fn continuation(&mut self) {
        let start = self.at + 1;
        self.at = start + indent_of(&self.text[start..]);
        let (span, spaces) =
            (start..self.at, self.text[start..].bytes().take_while(|&byte| byte == b' ').count());
        let is_outside = self.columns.last().is_some_and(|&column| spaces <= column);
        match self.rest() {
            [] | [b'\n' | b'#', ..] => {}
            _ if is_outside && spaces < span.len() => self.leniencies.push((span, Leniency::Tab)),
            // A closing bracket under its key is too usual to remark on.
            [b']' | b'}', ..] => {}
            _ if is_outside => self.leniencies.push((self.at..self.at, Leniency::Outdent)),
            _ => {}
        }
    }
}

//! A first pass over libyaml's events, for what serde_yaml does not give: where each node is,
//! and a stop at the limits before the whole text is scanned. libyaml's scanner is quadratic in
//! the depth, and serde_yaml scans everything before it looks at any of it.

use crate::error::quoted;
use crate::limits::{Growth, Size};
use crate::syntax::{Lowering, Span};
use crate::{Error, Result};
use libyaml_safer::{EventData, Parser, ScalarStyle};
use std::borrow::Cow;
use std::collections::HashMap;
use std::io::BufReader;

/// serde_yaml's own limit, which it does not let a caller raise.
const DEEPEST: usize = 128;

const KNOWN_TAGS: [&str; 7] = ["str", "int", "float", "bool", "null", "seq", "map"];

/// One node, in the order of the text.
#[derive(Clone)]
pub(super) struct Mark {
    pub span: Span,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// A scalar with no quotes and no tag.
    Plain,
    Other,
    /// An alias of the node at this index.
    Alias(usize),
}

/// A list or map that is still open, or a finished node that an alias may copy.
#[derive(Clone, Copy, Default)]
struct Extent {
    index: usize,
    size: Size,
    depth: usize,
}

/// `text` is the source's, with a line break at its end.
pub(super) fn survey(cx: &mut Lowering<'_>, text: &str) -> Result<Vec<Mark>> {
    let text = without_tags_before_commas(text);
    let mut parser = Parser::new();
    parser.set_input(BufReader::new(&*text));
    let (mut marks, mut growth, mut documents) = (Vec::<Mark>::new(), Growth::default(), 0);
    let mut open: Vec<(Extent, Option<String>)> = Vec::new();
    let mut anchors: HashMap<String, Extent> = HashMap::new();
    let mut limits = cx.limits().clone();
    limits.depth = limits.depth.min(DEEPEST);
    loop {
        let event = parser.parse().map_err(|error| syntax_error(cx, &error))?;
        let span = offset(cx, event.start_mark)..offset(cx, event.end_mark);
        let leaf = |bytes| Extent { index: marks.len(), size: Size { values: 1, bytes }, depth: 0 };
        let (finished, anchor) = match event.data {
            EventData::StreamEnd => return Ok(marks),
            EventData::DocumentStart { implicit, .. } => {
                documents += 1;
                if documents > 1 {
                    let error = cx.error(span, "this starts a second YAML document");
                    return Err(error.with_hint("keep one document in a file"));
                }
                if !implicit {
                    cx.weigh(|_, evidence| evidence.sign = true);
                }
                continue;
            }
            EventData::StreamStart { .. } | EventData::DocumentEnd { .. } => continue,
            EventData::SequenceStart { anchor, tag, .. }
            | EventData::MappingStart { anchor, tag, .. } => {
                check_tag(cx, tag.as_deref(), &span)?;
                if open.len() >= limits.deepest() {
                    return Err(limits.too_deep().at(cx.origin(span)));
                }
                anchor.iter().for_each(|name| _ = anchors.remove(name));
                open.push((leaf(0), anchor));
                marks.push(Mark { span, form: Form::Other });
                continue;
            }
            EventData::SequenceEnd | EventData::MappingEnd => {
                let (extent, anchor) = open.pop().unwrap_or_default();
                marks.get_mut(extent.index).into_iter().for_each(|mark| mark.span.end = span.end);
                // A name that was defined again inside keeps its later meaning.
                (
                    Extent { depth: extent.depth + 1, ..extent },
                    anchor.filter(|name| !anchors.contains_key(name)),
                )
            }
            EventData::Scalar { anchor, tag, value, style, .. } => {
                check_tag(cx, tag.as_deref(), &span)?;
                if matches!(style, ScalarStyle::Literal | ScalarStyle::Folded) && !value.is_empty()
                {
                    cx.weigh(|_, evidence| evidence.sign = true);
                }
                let plain = style == ScalarStyle::Plain && tag.is_none();
                let extent = leaf(value.len());
                let span = if plain {
                    span.end.saturating_sub(value.len()).max(span.start)..span.end
                } else {
                    span
                };
                marks.push(Mark { span, form: if plain { Form::Plain } else { Form::Other } });
                (extent, anchor)
            }
            EventData::Alias { anchor } => {
                cx.weigh(|_, evidence| evidence.sign = true);
                let Some(&extent) = anchors.get(&anchor) else {
                    let message = format!("no finished value has the anchor {}", quoted(&anchor));
                    return Err(cx.error(span, message));
                };
                growth
                    .add(extent.size, &limits)
                    .map_err(|error| error.at(cx.origin(span.clone())))?;
                if open.len() + extent.depth > limits.deepest() {
                    return Err(limits.too_deep().at(cx.origin(span)));
                }
                marks.push(Mark { span, form: Form::Alias(extent.index) });
                (extent, None)
            }
        };
        anchors.extend(anchor.map(|name| (name, finished)));
        if let Some((parent, _)) = open.last_mut() {
            parent.size += finished.size;
            parent.depth = parent.depth.max(finished.depth);
        }
    }
}

/// libyaml-safer panics on `[!tag, 1]`. With the `!` made a letter the nodes are the same, and
/// serde_yaml, which reads the real text, judges the tag.
fn without_tags_before_commas(text: &str) -> Cow<'_, [u8]> {
    let mut bytes = Cow::Borrowed(text.as_bytes());
    let mut before_comma = false;
    for (at, byte) in text.bytes().enumerate().rev() {
        before_comma = byte == b',' || (before_comma && !byte.is_ascii_whitespace());
        if byte == b'!' && before_comma {
            bytes.to_mut()[at] = b'x';
        }
    }
    bytes
}

fn offset(cx: &Lowering<'_>, mark: libyaml_safer::Mark) -> usize {
    cx.text().floor_char_boundary(mark.index as usize)
}

fn check_tag(cx: &Lowering<'_>, tag: Option<&str>, span: &Span) -> Result<()> {
    let Some(tag) = tag else { return Ok(()) };
    match tag.strip_prefix("tag:yaml.org,2002:") {
        Some(name) if KNOWN_TAGS.contains(&name) => Ok(()),
        name => {
            let written = name.map_or_else(|| tag.into(), |name| format!("!!{name}"));
            let error = cx.error(span.clone(), format!("the tag {} is unknown", quoted(&written)));
            Err(error.with_hint("remove the tag, or put the whole value in quotes"))
        }
    }
}

fn syntax_error(cx: &Lowering<'_>, error: &libyaml_safer::Error) -> Error {
    let offset = |mark| offset(cx, mark);
    let unprintable = || cx.text().find(|c: char| c.is_control() && !c.is_whitespace());
    let at = error.problem_mark().map(offset).or_else(unprintable).unwrap_or(0);
    let problem = cx.error(at..at, error.problem());
    let problem = problem
        .or_hint(cx.rest(at).starts_with('\t').then_some("YAML is indented with spaces, not tabs"));
    match error.context().zip(error.context_mark().map(offset)) {
        Some((context, start)) if start != at => problem.also_at(cx.origin(start..start), context),
        _ => problem,
    }
}

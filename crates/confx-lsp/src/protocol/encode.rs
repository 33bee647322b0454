//! The features' data as the protocol spells it.

use super::{Client, uri};
use crate::features::Edit;
use crate::features::completion::{Completion, Sort};
use crate::features::diagnostics::Diagnostic;
use crate::features::outline::Symbol;
use crate::lines::{LineIndex, Position};
use crate::workspace::{Analysis, Buffers};
use confval::tree::NodeKind;
use confval::{Code, Origin, Source, Span};
use confx_text::Colour;
use serde_json::{Value as Json, json};
use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;

/// The standard type of token for each colour.
pub const TOKENS: [(Colour, &str); 8] = [
    (Colour::Key, "property"),
    (Colour::String, "string"),
    (Colour::Number, "number"),
    (Colour::Keyword, "keyword"),
    (Colour::Variable, "variable"),
    (Colour::Tag, "type"),
    (Colour::Operator, "operator"),
    (Colour::Comment, "comment"),
];

pub fn position(json: &Json) -> Option<Position> {
    let number = |key: &str| usize::try_from(json[key].as_u64()?).ok();
    Some(Position { line: number("line")?, column: number("character")? })
}

pub fn positions(range: &Json) -> Option<(Position, Position)> {
    position(&range["start"]).zip(position(&range["end"]))
}

fn range(lines: &LineIndex, span: &Span) -> Json {
    let point = |offset| {
        let Position { line, column } = lines.position(offset);
        object([("line", line.into()), ("character", column.into())])
    };
    object([("start", point(span.start)), ("end", point(span.end))])
}

/// An object without the fields that are null. Unlike `json!`, this copies none of them.
pub fn object<const N: usize>(fields: [(&str, Json); N]) -> Json {
    fields.into_iter().filter(|(_, value)| !value.is_null()).collect()
}

/// `markdown` as it is, or as plain text without its fences.
pub fn markup(markdown: String, is_taken: bool) -> Json {
    if is_taken {
        return json!({"kind": "markdown", "value": markdown});
    }
    let lines: Vec<&str> = markdown.lines().filter(|line| !line.starts_with("```")).collect();
    json!({"kind": "plaintext", "value": lines.join("\n")})
}

pub fn diagnostic(lines: &LineIndex, one: &Diagnostic) -> Json {
    let hint = one.hint.as_ref().map(|hint| format!(" ({hint})")).unwrap_or_default();
    object([
        ("range", range(lines, &one.span)),
        ("severity", (one.severity as u8).into()),
        ("code", one.rule.into()),
        ("source", "confx".into()),
        ("message", format!("{}{hint}", one.message).into()),
    ])
}

fn symbol_kind(kind: NodeKind) -> u8 {
    match kind {
        NodeKind::Definition => 13,
        NodeKind::Quoted | NodeKind::Bare | NodeKind::TextBlock => 15,
        NodeKind::Number => 16,
        NodeKind::Literal => 17,
        NodeKind::List => 18,
        NodeKind::Map => 19,
        _ => 7,
    }
}

/// Spells what was found in one buffer.
pub struct Encoder<'a> {
    analysis: &'a Analysis,
    buffers: &'a Buffers,
    pub client: Client,
    /// The lines of the other sources that have been pointed into.
    others: RefCell<HashMap<*const Source, LineIndex>>,
}

impl<'a> Encoder<'a> {
    pub fn new(analysis: &'a Analysis, buffers: &'a Buffers, client: Client) -> Self {
        Self { analysis, buffers, client, others: RefCell::default() }
    }

    pub fn range(&self, span: &Span) -> Json {
        range(&self.analysis.lines, span)
    }

    /// The buffer's own address, whether or not it is open.
    pub fn address(&self) -> String {
        let buffer = &self.analysis.buffer;
        let closed = buffer.real.as_ref().filter(|_| self.buffers.get(&buffer.address).is_none());
        closed.map_or_else(|| buffer.address.clone(), |file| uri::of_path(file))
    }

    /// The address of a file, as the editor spells it if it is open.
    pub fn address_of(&self, real: &Path) -> String {
        self.buffers.of_file(real).map_or_else(|| uri::of_path(real), |open| open.address.clone())
    }

    pub fn location(&self, span: &Span) -> Json {
        json!({"uri": self.address(), "range": self.range(span)})
    }

    pub fn origin(&self, origin: &Origin) -> Option<Json> {
        if let Some(span) = self.analysis.span_of(origin) {
            return Some(self.location(&span));
        }
        let (file, source) = (self.analysis.file_of(origin)?, origin.source());
        let has_mark = self.buffers.of_file(&file).is_some_and(|open| open.has_mark());
        let mut others = self.others.borrow_mut();
        let lines = others
            .entry(&**source)
            .or_insert_with(|| LineIndex::of_source(source.text(), has_mark));
        Some(json!({"uri": self.address_of(&file), "range": range(lines, &origin.range())}))
    }

    pub fn diagnostic(&self, one: &Diagnostic) -> Json {
        let mut json = diagnostic(&self.analysis.lines, one);
        let related = one.related.iter().filter_map(|(origin, label)| {
            Some(json!({"location": self.origin(origin)?, "message": label}))
        });
        if !one.related.is_empty() && self.client.related_information {
            json["relatedInformation"] = related.collect();
        }
        // Editors fade the first, and strike out the second.
        let tags = [(Code::UNUSED_VARIABLE, 1), (Code::DEPRECATED_KEY, 2)];
        if let Some((_, tag)) =
            tags.iter().find(|(code, _)| code.0 == one.rule && self.client.diagnostic_tags)
        {
            json["tags"] = json!([tag]);
        }
        json
    }

    pub fn edit(&self, Edit { span, text }: &Edit) -> Json {
        json!({"range": self.range(span), "newText": self.analysis.buffer.with_line_ends(text)})
    }

    /// An entry of a workspace edit's `changes`.
    pub fn changes(&self, edits: &[Edit]) -> (String, Json) {
        (self.address(), edits.iter().map(|edit| self.edit(edit)).collect())
    }

    pub fn completion(&self, rank: usize, one: Completion) -> Json {
        let kind = match one.sort {
            Sort::Variable => 6,
            Sort::Key => 10,
            Sort::Value => 12,
        };
        let snippet = one.snippet.filter(|_| self.client.snippets);
        let format = snippet.as_ref().map(|_| 2);
        let edit = Edit { text: snippet.unwrap_or(one.edit.text), ..one.edit };
        let description =
            one.description.map(|text| markup(text, self.client.markdown_completions));
        object([
            ("label", one.label.into()),
            ("kind", kind.into()),
            ("filterText", one.filter.into()),
            ("sortText", format!("{rank:05}").into()),
            ("textEdit", self.edit(&edit)),
            ("insertTextFormat", format.into()),
            ("tags", (one.is_deprecated && self.client.completion_tags).then(|| json!([1])).into()),
            ("detail", one.detail.into()),
            ("documentation", description.into()),
        ])
    }

    /// `symbols` and all inside them in one list, for an editor that takes no tree.
    pub fn flat_symbols(&self, symbols: Vec<Symbol>, holder: Option<&str>, all: &mut Vec<Json>) {
        for Symbol { name, kind, span, children, .. } in symbols {
            all.push(object([
                ("name", name.as_str().into()),
                ("kind", symbol_kind(kind).into()),
                ("location", self.location(&span)),
                ("containerName", holder.into()),
            ]));
            self.flat_symbols(children, Some(&name), all);
        }
    }

    pub fn symbol(&self, one: Symbol) -> Json {
        object([
            ("name", one.name.into()),
            ("detail", one.detail.into()),
            ("kind", symbol_kind(one.kind).into()),
            ("range", self.range(&one.span)),
            ("selectionRange", self.range(&one.name_span)),
            ("children", one.children.into_iter().map(|child| self.symbol(child)).collect()),
        ])
    }

    /// Five numbers for each stretch, of which the place is relative to the one before.
    pub fn tokens(&self, colours: Vec<(Span, Colour)>) -> Json {
        let (lines, mut last, mut data) =
            (&self.analysis.lines, Position { line: 0, column: 0 }, Vec::new());
        for (span, colour) in colours {
            let (start, end) = (lines.position(span.start), lines.position(span.end));
            let across = start.column - if start.line == last.line { last.column } else { 0 };
            let kind = TOKENS.iter().position(|(own, _)| *own == colour).unwrap_or(0);
            data.extend([start.line - last.line, across, end.column - start.column, kind, 0]);
            last = start;
        }
        object([("data", data.into())])
    }
}

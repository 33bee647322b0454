use crate::syntax::number::Width;
use crate::write::{Abilities, WriteOptions, Writer, spell};
use crate::{Kind, Value};

pub(super) struct JsonWriter;

impl Writer for JsonWriter {
    fn abilities(&self) -> Abilities {
        Abilities {
            integers: Width::Bits128,
            root_list: true,
            root_scalar: true,
            ..Abilities::BASIC
        }
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        let mut layout = match options.compact {
            true => Layout { comma: ",", colon: ":", indent: "", line_start: String::new() },
            false => Layout {
                comma: ",",
                colon: ": ",
                indent: options.indent.as_deref().unwrap_or("  "),
                line_start: format!("\n{}", options.margin),
            },
        };
        layout.value(value, out);
    }
}

/// JSON is laid out apart from the other formats, as its tools do it: an item a line, with no
/// trial layouts or comments to pay for.
struct Layout<'a> {
    comma: &'static str,
    colon: &'static str,
    indent: &'a str,
    line_start: String,
}

impl Layout<'_> {
    fn value(&mut self, value: &Value, out: &mut String) {
        match &value.kind {
            Kind::String(text) => spell::json_string(text, out),
            Kind::List(items) => {
                self.members(['[', ']'], items.iter().map(|item| (None, item)), out)
            }
            Kind::Map(map) => {
                self.members(['{', '}'], map.iter().map(|(key, value)| (Some(key), value)), out)
            }
            _ => spell::bare(value, out),
        }
    }

    fn members<'v>(
        &mut self,
        [open, close]: [char; 2],
        members: impl ExactSizeIterator<Item = (Option<&'v str>, &'v Value)>,
        out: &mut String,
    ) {
        out.push(open);
        if members.len() > 0 {
            let outer = self.line_start.len();
            self.line_start.push_str(self.indent);
            for (index, (key, value)) in members.enumerate() {
                if index > 0 {
                    out.push_str(self.comma);
                }
                out.push_str(&self.line_start);
                if let Some(key) = key {
                    spell::json_string(key, out);
                    out.push_str(self.colon);
                }
                self.value(value, out);
            }
            self.line_start.truncate(outer);
            out.push_str(&self.line_start);
        }
        out.push(close);
    }
}

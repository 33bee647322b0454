use super::{Kind, Value, emit};
use std::fmt;

/// One line of JSON, with what JSON lacks written bare, such as `1m30s`.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        one_line(self, &mut text);
        f.write_str(&text)
    }
}

fn one_line(value: &Value, out: &mut String) {
    let comma = |index| if index > 0 { ", " } else { "" };
    match &value.kind {
        Kind::String(text) => emit::json_string(text, out),
        Kind::List(items) => {
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                out.push_str(comma(index));
                one_line(item, out);
            }
            out.push(']');
        }
        Kind::Map(map) => {
            out.push('{');
            for (index, (key, value)) in map.iter().enumerate() {
                out.push_str(comma(index));
                emit::json_string(key, out);
                out.push_str(": ");
                one_line(value, out);
            }
            out.push('}');
        }
        _ => emit::bare(value, out),
    }
}

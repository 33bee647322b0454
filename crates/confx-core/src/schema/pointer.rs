//! JSON Pointers, in which the validator names places.

use crate::{Kind, Path, Step, Value};

/// As much of `pointer` as exists, and the value there.
pub(super) fn follow<'v>(root: &'v Value, pointer: &str) -> (Path, &'v Value) {
    let (mut steps, mut here) = (Vec::new(), root);
    for token in pointer.split('/').skip(1).map(|token| token.replace("~1", "/").replace("~0", "~"))
    {
        let next = match here.kind() {
            Kind::List(items) => {
                token.parse().ok().and_then(|index| Some((Step::Index(index), items.get(index)?)))
            }
            Kind::Map(map) => map.get(&token).map(|value| (Step::Key(token), value)),
            _ => None,
        };
        let Some((step, value)) = next else { break };
        steps.push(step);
        here = value;
    }
    (steps.into(), here)
}

/// `pointer`, and then `key`.
pub(super) fn joined(pointer: &str, key: &str) -> String {
    format!("{pointer}/{}", key.replace('~', "~0").replace('/', "~1"))
}

/// `pointer` as the fragment of a reference.
pub(super) fn escaped(pointer: &str) -> String {
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/~$_-.".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    pointer.bytes().map(escape).collect()
}

/// The fragment of a reference without its `%20`s.
pub(super) fn unescaped(fragment: &str) -> String {
    let mut pieces = fragment.split('%');
    let mut bytes: Vec<u8> = pieces.next().unwrap_or_default().into();
    for piece in pieces {
        let byte = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(piece.bytes().skip(if byte.is_some() { 2 } else { 0 }));
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

//! The NATS server.

use super::Program;
use crate::Finding;
use crate::programs::rules::QUOTED_VARIABLE;
use crate::rules::Level;
use confval::error::quoted;
use confx_core::{Error, ErrorKind, Value};

pub(super) const PROGRAM: Program = Program {
    name: "nats",
    format: Some("nats"),
    owns: |_, by_name| by_name.is_some_and(|format| format.name() == "nats"),
    lints: |_, value| quoted_variables(value),
    ..Program::PLAIN
};

/// The accounts and subjects that the server itself spells with a `$`.
const RESERVED: [&str; 9] = ["G", "JS", "JSC", "KV", "MQTT", "NRG", "O", "SRV", "SYS"];

fn quoted_variables(value: &Value) -> Vec<Finding> {
    value.children().flat_map(quoted_variables).chain(quoted_variable(value)).collect()
}

fn quoted_variable(value: &Value) -> Option<Finding> {
    let (text, place) =
        (value.as_str()?, value.origin().filter(|it| it.text().starts_with(['"', '\'']))?);
    let name = text.strip_prefix('$')?;
    let name = name.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(name);
    let is_name = name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '_');
    (is_name && !RESERVED.contains(&name)).then(|| {
        let error = Error::new(
            ErrorKind::Mismatch,
            format!("in quotes, {} is text and no variable", quoted(text)),
        );
        let error = error
            .with_code(QUOTED_VARIABLE)
            .at(place.clone())
            .with_hint(format!("write `${name}` without quotes"));
        Finding::new(Level::Warning, error.with_fix(Some((place.clone(), format!("${name}")))))
    })
}

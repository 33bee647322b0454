//! Keeping a number's spelling, where the target and its reference parser read it alike.

use crate::translate::Target;
use confval::write::{WriteOptions, emit};
use confval::{Kind, Map, MemoryHost, ReadOptions, Source, Value};
use std::collections::HashMap;

pub(super) struct Numbers<'a> {
    target: Target<'a>,
    /// A file of the target's in which each `0` is a place for a number.
    frame: String,
    /// What each spelling that was tried is in the target.
    tried: HashMap<String, Option<Value>>,
}

impl<'a> Numbers<'a> {
    pub fn new(target: Target<'a>) -> Self {
        let frame = target.language.write(&framed(&0.into()), &WriteOptions::default());
        Self {
            target,
            frame: frame.map(|frame| frame.text).unwrap_or_default(),
            tried: HashMap::new(),
        }
    }

    /// The text of `value`, if it is a number that is to be written as it was.
    pub fn spelling(&mut self, value: &Value) -> Option<String> {
        match value.kind() {
            Kind::Integer(_) | Kind::Float(_) => {}
            Kind::Duration(_) if self.target.options.durations.is_none() => {}
            _ => return None,
        }
        let text = value.origin()?.text();
        // A zero before a digit means octal to some programs that confx knows nothing of.
        let is_padded = matches!(
            text.trim_start_matches(['-', '+']).as_bytes(),
            [b'0', b'0'..=b'9' | b'_', ..]
        );
        if is_padded || text == emit::plain(value) || text.contains(char::is_whitespace) {
            return None;
        }
        let read = self.tried.entry(text.into()).or_insert_with(|| {
            let source = Source::verbatim("", &self.frame.replace('0', text));
            let options = ReadOptions { strict: true, ..ReadOptions::default() };
            let read = self.target.language.read(&source, &options, &MemoryHost::new()).ok()?;
            let number = read.value.as_map()?.get("v")?.kind().clone().into();
            (read.notices.is_empty() && read.value == framed(&number)).then_some(number)
        });
        (read.as_ref() == Some(value)).then(|| text.into())
    }
}

/// `number` after a key, and in a list.
fn framed(number: &Value) -> Value {
    let list = Kind::List(vec![number.clone(); 2]).into();
    Map::from_iter([("v", number.clone()), ("w", list)]).into()
}

//! Reading the options object.

use crate::errors::{Result, notice, thrown, type_error};
use crate::values::{entries, text_of};
use confx::{DurationStyle, Format, Loader, MemoryHost, Value, Writer};
use js_sys::{Function, Reflect};
use wasm_bindgen::{JsCast, JsValue};

const NAMES: [&str; 12] = [
    "from",
    "name",
    "env",
    "vars",
    "files",
    "mergeSections",
    "compact",
    "sortKeys",
    "lossy",
    "durations",
    "comments",
    "onNotice",
];

pub struct Options<'a>(&'a JsValue);

impl<'a> Options<'a> {
    /// A misspelt option would otherwise change the result without a word.
    pub fn new(options: &'a JsValue) -> Result<Self> {
        match pairs(options, "the options")?
            .into_iter()
            .find(|(name, _)| !NAMES.contains(&name.as_str()))
        {
            Some((name, _)) => Err(type_error(&format!("there is no option `{name}`"))),
            None => Ok(Self(options)),
        }
    }

    pub fn loader(&self, text: &JsValue) -> Result<Loader> {
        let name = self.text("name")?.unwrap_or("input".into());
        let mut host = MemoryHost::new();
        for (name, value) in self.texts("env")? {
            host = host.with_env(&name, &value);
        }
        for (path, content) in self.texts("files")? {
            host = host.with_file(path, content);
        }
        let host = host.with_file(&name, text_of(text, "the text")?);
        let loader = Loader::new()
            .host(host)
            .file(name)
            .merge_sections(self.flag("mergeSections")?.unwrap_or(false));
        let loader = self
            .texts("vars")?
            .iter()
            .fold(loader, |loader, (name, value)| loader.var(name, value));
        Ok(loader.format(
            self.text("from")?.map(|name| name.parse::<Format>()).transpose().map_err(thrown)?,
        ))
    }

    pub fn write(&self, mut value: Value, to: &JsValue) -> Result<String> {
        let durations = match self.text("durations")?.as_deref() {
            None => None,
            Some("nanos") => Some(DurationStyle::Nanos),
            Some("seconds") => Some(DurationStyle::Seconds),
            Some("text") => Some(DurationStyle::Text),
            Some(_) => return Err(type_error("`durations` must be nanos, seconds or text")),
        };
        if self.flag("sortKeys")? == Some(true) {
            value.sort_keys();
        }
        let written = Writer::new(text_of(to, "the format")?.parse().map_err(thrown)?)
            .compact(self.flag("compact")?.unwrap_or(false))
            .lossy(self.flag("lossy")?.unwrap_or(false))
            .comments(self.flag("comments")?.unwrap_or(true))
            .durations(durations)
            .write(&value)
            .map_err(thrown)?;
        if let Some(listener) = self.get("onNotice")? {
            let listener: Function =
                listener.dyn_into().map_err(|_| type_error("`onNotice` must be a function"))?;
            written
                .notices
                .iter()
                .try_for_each(|one| listener.call1(&JsValue::UNDEFINED, &notice(one)).map(drop))?;
        }
        Ok(written.text)
    }

    fn get(&self, name: &str) -> Result<Option<JsValue>> {
        let value = self.0.is_object().then(|| Reflect::get(self.0, &name.into())).transpose()?;
        Ok(value.filter(|value| !value.is_undefined()))
    }

    fn flag(&self, name: &str) -> Result<Option<bool>> {
        let flag = |value: JsValue| {
            value.as_bool().ok_or_else(|| type_error(&format!("`{name}` must be a boolean")))
        };
        self.get(name)?.map(flag).transpose()
    }

    fn text(&self, name: &str) -> Result<Option<String>> {
        self.get(name)?.map(|value| text_of(&value, name)).transpose()
    }

    fn texts(&self, name: &str) -> Result<Vec<(String, String)>> {
        let pairs = pairs(&self.get(name)?.unwrap_or_default(), name)?;
        pairs
            .into_iter()
            .map(|(key, value)| Ok((key, text_of(&value, &format!("each of `{name}`"))?)))
            .collect()
    }
}

fn pairs(object: &JsValue, what: &str) -> Result<Vec<(String, JsValue)>> {
    match object.is_object() {
        true => entries(object),
        false if object.is_undefined() => Ok(Vec::new()),
        false => Err(type_error(&format!("{what} must be an object"))),
    }
}

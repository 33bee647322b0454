//! Reading the options object.

use crate::reports::{Reporter, Result, thrown, type_error};
use crate::values::{entries, text_of};
use confval::Input;
use confx::{Documents, DurationStyle, Format, Loader, MemoryHost, Notice, Writer};
use confx_core::{FileOptions, FormatFact, Layer, Location, Reader};
use confx_project::{Choices, Finding, Policy};
use js_sys::{Array, Function, Object, Reflect};
use std::sync::Arc;
use wasm_bindgen::{JsCast, JsValue};

const NAMES: [&str; 20] = [
    "from",
    "name",
    "env",
    "vars",
    "files",
    "mergeSections",
    "document",
    "strict",
    "deny",
    "ignore",
    "compact",
    "sortKeys",
    "lossy",
    "durations",
    "comments",
    "dropNulls",
    "liveVariables",
    "repeatKeys",
    "indent",
    "onNotice",
];

const MAX_INDENT: usize = 16;

/// The text of one call, and how it is read.
pub struct File {
    pub reader: Reader,
    pub input: Input,
    pub options: FileOptions,
}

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

    /// A loader of `text`, and a reporter of what it finds.
    pub fn loader(&self, text: &JsValue) -> Result<(Loader, Reporter)> {
        let (File { reader, input, options }, reporter) = self.file(text)?;
        let layer = Layer { location: Location::Text(input.into()), options };
        Ok((reader.loader(vec![layer]), reporter))
    }

    /// `text` as a file, and a reporter of what is found in it.
    pub fn file(&self, text: &JsValue) -> Result<(File, Reporter)> {
        let name = self.text("name")?.unwrap_or("input".into());
        let mut host = MemoryHost::new();
        for (name, value) in self.texts("env")? {
            host = host.with_env(&name, &value);
        }
        for (path, content) in self.texts("files")? {
            host = host.with_file(path, content);
        }
        let text = text_of(text, "the text")?;
        let host = host.with_file(&name, text.as_str());

        let format = self.text("from")?.map(|name| name.parse::<Format>());
        let format = format.transpose().map_err(thrown)?.map(FormatFact::Stated);
        let mut reader = Reader { host: Arc::new(host.clone()), ..Reader::default() };
        reader.options.document = self.document()?;
        reader.options.merge_sections = self.is_on("mergeSections")?;
        reader.options.strict = self.is_on("strict")?;
        let options =
            FileOptions { format, variables: self.texts("vars")?, ..FileOptions::default() };
        let input = Input::file(name.as_ref(), text.into());
        Ok((File { reader, input, options }, Reporter::new(host)))
    }

    pub fn writer(&self, to: &JsValue) -> Result<Writer> {
        let durations = match self.text("durations")?.as_deref() {
            None => None,
            Some("nanos") => Some(DurationStyle::Nanos),
            Some("seconds") => Some(DurationStyle::Seconds),
            Some("text") => Some(DurationStyle::Text),
            Some(_) => return Err(type_error("`durations` must be nanos, seconds or text")),
        };
        Ok(Writer::new(text_of(to, "the format")?.parse().map_err(thrown)?)
            .compact(self.is_on("compact")?)
            .lossy(self.is_on("lossy")?)
            .comments(self.flag("comments")?.unwrap_or(true))
            .drop_nulls(self.is_on("dropNulls")?)
            .live_variables(self.is_on("liveVariables")?)
            .repeat_keys(self.is_on("repeatKeys")?)
            .durations(durations))
    }

    /// One level of indentation, given as itself or as a number of spaces.
    pub fn indent(&self) -> Result<Option<String>> {
        let Some(indent) = self.get("indent")? else { return Ok(None) };
        let text = match whole_number(&indent) {
            Some(width @ ..=MAX_INDENT) => Some(" ".repeat(width)),
            _ => indent.as_string().filter(|text| text.trim_matches([' ', '\t']).is_empty()),
        };
        text.map(Some).ok_or_else(|| {
            type_error(&format!(
                "`indent` must be a number from 0 to {MAX_INDENT}, or a string of spaces or tabs"
            ))
        })
    }

    /// Passes each of `notices` to the caller's listener, if there is one.
    pub fn tell(&self, notices: &[Notice], reporter: &mut Reporter) -> Result<()> {
        let report = |notice| reporter.notice(notice);
        self.call_listener(notices.iter().map(report))
    }

    /// As [`Self::tell`], for notices that a policy has let through.
    pub fn tell_findings(&self, findings: Vec<Finding>, reporter: &mut Reporter) -> Result<()> {
        self.call_listener(findings.iter().map(|finding| reporter.finding(finding)))
    }

    pub fn policy(&self) -> Result<Policy<'static>> {
        let mut policy = Policy { is_strict: self.is_on("strict")?, ..Policy::default() };
        for (option, choose) in
            [("ignore", Choices::ignore as fn(&mut _, &_) -> _), ("deny", Choices::deny)]
        {
            let Some(names) = self.get(option)? else { continue };
            let names: Array = names
                .dyn_into()
                .map_err(|_| type_error(&format!("`{option}` must be an array")))?;
            for name in names {
                choose(&mut policy.choices, &text_of(&name, "a rule's name")?).map_err(thrown)?;
            }
        }
        Ok(policy)
    }

    fn call_listener(&self, reports: impl Iterator<Item = Object>) -> Result<()> {
        let Some(listener) = self.get("onNotice")? else { return Ok(()) };
        let listener: Function =
            listener.dyn_into().map_err(|_| type_error("`onNotice` must be a function"))?;
        for report in reports {
            listener.call1(&JsValue::UNDEFINED, &report)?;
        }
        Ok(())
    }

    pub fn is_on(&self, name: &str) -> Result<bool> {
        Ok(self.flag(name)? == Some(true))
    }

    fn document(&self) -> Result<Option<Documents>> {
        let Some(choice) = self.get("document")? else { return Ok(None) };
        match whole_number(&choice) {
            Some(position) => Ok(Some(Documents::One(position))),
            None if choice == "all" => Ok(Some(Documents::All)),
            None => Err(type_error("`document` must be a whole number from 0, or \"all\"")),
        }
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

fn whole_number(value: &JsValue) -> Option<usize> {
    let number = value.as_f64()?;
    Some(number as usize).filter(|&whole| whole as f64 == number)
}

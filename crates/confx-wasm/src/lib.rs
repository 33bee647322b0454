//! confx for JavaScript. `js/index.d.ts` documents these functions.

mod offsets;
mod options;
mod reports;
mod tokens;
mod values;

use confx::{Config, Documents, Format, Loader, Translator, Value};
use confx_core::Access;
use confx_project::Finding;
use js_sys::{Array, Object};
use options::Options;
use reports::{Reporter, Result, set};
use wasm_bindgen::prelude::*;

/// The value of `text`.
#[wasm_bindgen]
pub fn parse(text: &JsValue, options: &JsValue) -> Result<JsValue> {
    let options = Options::new(options)?;
    let (loader, mut reporter) = options.loader(text)?;
    let config = read(&loader, &options, &mut reporter)?;
    values::to_js(config.value(), &mut reporter)
}

/// `value` in the format `to`.
#[wasm_bindgen]
pub fn stringify(value: &JsValue, to: &JsValue, options: &JsValue) -> Result<String> {
    let options = Options::new(options)?;
    write(values::from_js(value)?, to, &options, &mut Reporter::default())
}

/// The value of `text` in the format `to`, with its comments.
#[wasm_bindgen]
pub fn convert(text: &JsValue, to: &JsValue, options: &JsValue) -> Result<String> {
    let options = Options::new(options)?;
    let (loader, mut reporter) = options.loader(text)?;
    let config = read(&loader.comments(true), &options, &mut reporter)?;
    write(config.into_value(), to, &options, &mut reporter)
}

/// `text` in the format `to`, with its variables, look-ups and layout.
#[wasm_bindgen]
pub fn translate(text: &JsValue, to: &JsValue, options: &JsValue) -> Result<String> {
    let options = Options::new(options)?;
    let (loader, mut reporter) = options.loader(text)?;
    let translator = Translator::new(options.writer(to)?).sort_keys(options.is_on("sortKeys")?);
    let written = translator.translate(&loader).map_err(|error| reporter.thrown(&error))?;
    options.tell(&written.notices, &mut reporter)?;
    Ok(written.text)
}

/// `text` in its language's style.
#[wasm_bindgen]
pub fn format(text: &JsValue, options: &JsValue) -> Result<String> {
    let options = Options::new(options)?;
    let (loader, mut reporter) = options.loader(text)?;
    let mut editor = loader.edit().map_err(|error| reporter.thrown(&error))?;
    editor.format(options.indent()?.as_deref()).map_err(|error| reporter.thrown(&error))?;
    options.tell(editor.notices(), &mut reporter)?;
    // `Editor::text` would leave out a byte-order mark.
    Ok(String::from_utf8_lossy(editor.bytes()).into())
}

/// Every error of `text`, or else its notices.
#[wasm_bindgen]
pub fn check(text: &JsValue, options: &JsValue) -> Result<Array> {
    let options = Options::new(options)?;
    let (file, mut reporter) = options.file(text)?;
    let findings = options.policy()?.check(&file.reader, file.input, &file.options).findings;
    Ok(findings.iter().map(|finding| reporter.finding(finding)).collect())
}

/// The likeliest format of `text`, and the stretches that get a colour in it.
#[wasm_bindgen]
pub fn highlight(text: &JsValue, options: &JsValue) -> Result<Object> {
    let (file, _) = Options::new(options)?.file(text)?;
    // Saying why a text has no format is left to `check`.
    let opened = file.reader.open(file.input, &file.options, Access::Read);
    let format = opened.ok().map(|opened| opened.format());
    let text = values::text_of(text, "the text")?;
    let tokens = format.and_then(|format| tokens::tokens(&text, format).ok());
    let highlighted = Object::new();
    set(&highlighted, "format", &format.map(Format::name).into());
    set(&highlighted, "tokens", &tokens.unwrap_or_default());
    Ok(highlighted)
}

/// The name of the format that `text` is read in.
#[wasm_bindgen]
pub fn detect(text: &JsValue, options: &JsValue) -> Result<String> {
    let (mut file, mut reporter) = Options::new(options)?.file(text)?;
    file.reader.options.document.get_or_insert(Documents::Each);
    let outcome = file.reader.read(file.input, &file.options, Access::Read);
    match outcome.map_err(|error| reporter.thrown(&error))? {
        (opened, Ok(_)) => Ok(opened.format().name().into()),
        (opened, Err(first)) => Err(reporter.thrown(&opened.with_later_errors(first))),
    }
}

/// The names of all formats.
#[wasm_bindgen]
pub fn formats() -> Vec<String> {
    Format::ALL.iter().map(Format::to_string).collect()
}

fn read(loader: &Loader, options: &Options<'_>, reporter: &mut Reporter) -> Result<Config> {
    let config = loader.read().map_err(|error| reporter.thrown(&error))?;
    // What a comment or the caller silences in a check is not heard of here either.
    let found = config.notices().iter().map(Finding::of_notice).collect();
    let shown = options.policy()?.apply(found, config.format().unwrap_or(Format::Json), None);
    options.tell_findings(shown, reporter)?;
    Ok(config)
}

fn write(
    mut value: Value,
    to: &JsValue,
    options: &Options<'_>,
    reporter: &mut Reporter,
) -> Result<String> {
    if options.is_on("sortKeys")? {
        value.sort_keys();
    }
    let written = options.writer(to)?.write(&value).map_err(|error| reporter.thrown(&error))?;
    options.tell(&written.notices, reporter)?;
    Ok(written.text)
}

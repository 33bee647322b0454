//! confx for JavaScript. `js/index.d.ts` documents these functions.

mod errors;
mod options;
mod values;

use confx::Format;
use errors::{Result, thrown};
use options::Options;
use wasm_bindgen::prelude::*;

/// The value of `text`.
#[wasm_bindgen]
pub fn parse(text: &JsValue, options: &JsValue) -> Result<JsValue> {
    values::to_js(Options::new(options)?.loader(text)?.read().map_err(thrown)?.value())
}

/// `value` in the format `to`.
#[wasm_bindgen]
pub fn stringify(value: &JsValue, to: &JsValue, options: &JsValue) -> Result<String> {
    Options::new(options)?.write(values::from_js(value)?, to)
}

/// `text` in the format `to`, with its comments.
#[wasm_bindgen]
pub fn convert(text: &JsValue, to: &JsValue, options: &JsValue) -> Result<String> {
    let options = Options::new(options)?;
    let config = options.loader(text)?.comments(true).read().map_err(thrown)?;
    options.write(config.into_value(), to)
}

/// The name of the format that `text` is read in.
#[wasm_bindgen]
pub fn detect(text: &JsValue, options: &JsValue) -> Result<String> {
    let config = Options::new(options)?.loader(text)?.read().map_err(thrown)?;
    Ok(config.format().map(Format::name).unwrap_or_default().into())
}

/// The names of all formats.
#[wasm_bindgen]
pub fn formats() -> Vec<String> {
    Format::ALL.iter().map(Format::to_string).collect()
}

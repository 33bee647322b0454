//! Values to and from JavaScript's, without changing any.

use crate::reports::{Reporter, Result, thrown, type_error};
use confx::{DateTime, Error, ErrorKind, Kind, Limits, Map, Value};
use js_sys::{Array, Date, JsString, Number, Object};
use wasm_bindgen::{JsCast, JsValue};

pub fn to_js(value: &Value, reporter: &mut Reporter) -> Result<JsValue> {
    Ok(match value.kind() {
        Kind::Null => JsValue::NULL,
        Kind::Bool(truth) => (*truth).into(),
        Kind::Integer(number) if number.unsigned_abs() < 1 << 53 => (*number as f64).into(),
        Kind::Integer(number) => (*number).into(),
        Kind::Float(number) => (*number).into(),
        Kind::String(text) => (**text).into(),
        Kind::DateTime(datetime) => datetime.as_str().into(),
        Kind::Duration(duration) => to_js(&duration.to_plain(None).into(), reporter)?,
        Kind::List(items) => {
            items.iter().map(|item| to_js(item, reporter)).collect::<Result<Array>>()?.into()
        }
        Kind::Map(map) => {
            // Unlike assignment, `fromEntries` makes `__proto__` an ordinary key.
            let entry = |(key, value): (&str, &Value)| {
                Ok(Array::of2(&key.into(), &to_js(value, reporter)?))
            };
            let entries = map.iter().map(entry).collect::<Result<Array>>()?;
            Object::from_entries(&entries)?.into()
        }
        _ => {
            let error =
                Error::new(ErrorKind::Unwritable, format!("JavaScript cannot hold {value}"));
            return Err(reporter.thrown(&error.or_at(value.origin())));
        }
    })
}

pub fn from_js(value: &JsValue) -> Result<Value> {
    nested(value, Limits::default().depth)
}

fn nested(value: &JsValue, levels: usize) -> Result<Value> {
    if let Some(number) = value.as_f64() {
        let is_integer =
            Number::is_safe_integer(value) && !(number == 0.0 && number.is_sign_negative());
        return Ok(if is_integer { (number as i64).into() } else { number.into() });
    }
    if value.is_bigint() {
        return i128::try_from(value.clone())
            .map(Value::from)
            .map_err(|_| type_error("a BigInt must fit in 128 bits"));
    }
    if let Some(date) = value.dyn_ref::<Date>() {
        let text = date.to_json().as_string().unwrap_or_default().replace(".000Z", "Z");
        return DateTime::parse(&text)
            .map(Value::from)
            .ok_or_else(|| type_error("a Date must be valid, and from year 0 to 9999"));
    }
    match value.as_bool() {
        Some(truth) => Ok(truth.into()),
        None if value.is_null() => Ok(Value::default()),
        None if value.is_string() => text_of(value, "a string").map(Value::from),
        None if levels == 0 => Err(thrown(Error::new(
            ErrorKind::Limit,
            "the value is a cycle, or is nested deeper than the limit",
        ))),
        None if value.is_array() => Array::from(value)
            .iter()
            .map(|item| nested(&item, levels - 1))
            .collect::<Result<Vec<_>>>()
            .map(Value::from),
        None if is_map(value) => {
            let entry = |(key, inner): (String, JsValue)| Ok((key, nested(&inner, levels - 1)?));
            entries(value)?.into_iter().map(entry).collect::<Result<Map>>().map(Value::from)
        }
        None => Err(type_error(
            "only null, booleans, numbers, strings, dates, arrays, Maps and ordinary objects can be written",
        )),
    }
}

/// A `Set` or a `RegExp` has no entries of its own, and would be written as an empty map.
fn is_map(value: &JsValue) -> bool {
    let tag = || Object::to_string(&Object::new()).as_string();
    let own_tag = || {
        let method: js_sys::Function =
            js_sys::Reflect::get(&Object::new(), &"toString".into()).ok()?.dyn_into().ok()?;
        method.call0(value).ok()?.as_string()
    };
    value.is_instance_of::<js_sys::Map>() || (value.is_object() && own_tag() == tag())
}

/// The entries of an object or a `Map`. As in JSON, one whose value is `undefined` is not there.
pub fn entries(object: &JsValue) -> Result<Vec<(String, JsValue)>> {
    let pairs = if object.is_instance_of::<js_sys::Map>() {
        Array::from(object)
    } else {
        Object::entries(object.unchecked_ref())
    };
    let pairs = pairs
        .iter()
        .map(JsCast::unchecked_into::<Array>)
        .filter(|pair| !pair.get(1).is_undefined());
    pairs.map(|pair| Ok((text_of(&pair.get(0), "a key")?, pair.get(1)))).collect()
}

/// Half a surrogate pair would silently become U+FFFD, so it is refused.
pub fn text_of(value: &JsValue, what: &str) -> Result<String> {
    let text = value.as_string().ok_or_else(|| type_error(&format!("{what} must be a string")))?;
    if text.contains(char::REPLACEMENT_CHARACTER)
        && !value.unchecked_ref::<JsString>().is_valid_utf16()
    {
        return Err(type_error(&format!("{what} holds half of a surrogate pair")));
    }
    Ok(text)
}

//! confx's errors and notices as JavaScript objects.

use confx::{Error, Notice, Origin, Path};
use js_sys::{Array, Object, Reflect, TypeError};
use wasm_bindgen::JsValue;

pub type Result<T> = std::result::Result<T, JsValue>;

pub fn type_error(message: &str) -> JsValue {
    TypeError::new(message).into()
}

pub fn thrown(error: Error) -> JsValue {
    let one = |error: &Error| {
        report(
            &format!("{:?}", error.kind()),
            error.message(),
            error.origin(),
            error.path(),
            error.hint(),
        )
    };
    let thrown = js_sys::Error::new(error.message());
    thrown.set_name("ConfxError");
    Object::assign(&thrown, &one(&error));
    set(&thrown, "errors", &error.iter().map(one).collect::<Array>());
    thrown.into()
}

pub fn notice(notice: &Notice) -> Object {
    report(
        &format!("{:?}", notice.kind()),
        notice.message(),
        notice.origin(),
        notice.path(),
        notice.hint(),
    )
}

fn report(
    kind: &str,
    message: &str,
    origin: Option<&Origin>,
    path: Option<&Path>,
    hint: Option<&str>,
) -> Object {
    let report = Object::new();
    set(&report, "kind", &kind.to_lowercase().into());
    set(&report, "message", &message.into());
    set(&report, "file", &origin.map(Origin::name).into());
    set(&report, "line", &origin.map(|origin| origin.line() as f64).into());
    set(&report, "column", &origin.map(|origin| origin.column() as f64).into());
    set(&report, "path", &path.map(Path::to_string).into());
    set(&report, "hint", &hint.into());
    report
}

fn set(object: &Object, name: &str, value: &JsValue) {
    // It cannot fail on a plain object of our own.
    let _ = Reflect::set(object, &name.into(), value);
}

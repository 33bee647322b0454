//! confx's errors and notices as JavaScript objects.

use crate::offsets::Offsets;
use confval::error::Flag;
use confx::{Error, Host, MemoryHost, Notice, NoticeKind, Origin, Path};
use confx_project::Finding;
use confx_project::rules::Level;
use js_sys::{Array, Object, Reflect, TypeError};
use std::collections::BTreeMap;
use std::path::PathBuf;
use wasm_bindgen::JsValue;

pub type Result<T> = std::result::Result<T, JsValue>;

pub fn type_error(message: &str) -> JsValue {
    TypeError::new(message).into()
}

/// An error that is about no text.
pub fn thrown(error: Error) -> JsValue {
    Reporter::default().thrown(&error)
}

/// Makes the reports about the texts of one call.
#[derive(Default)]
pub struct Reporter {
    texts: MemoryHost,
    offsets: BTreeMap<PathBuf, Offsets>,
}

impl Reporter {
    pub fn new(texts: MemoryHost) -> Self {
        Self { texts, offsets: BTreeMap::new() }
    }

    pub fn thrown(&mut self, error: &Error) -> JsValue {
        let thrown = js_sys::Error::new(error.clone().worded(as_option).message());
        thrown.set_name("ConfxError");
        Object::assign(&thrown, &self.error(error));
        set(&thrown, "errors", &self.errors(error));
        thrown.into()
    }

    pub fn errors(&mut self, error: &Error) -> Array {
        error.iter().map(|one| self.error(one)).collect()
    }

    pub fn notice(&mut self, notice: &Notice) -> Object {
        let report = self.finding(&Finding::of_notice(notice));
        set(&report, "kind", &lower_case(notice.kind()));
        report
    }

    fn error(&mut self, error: &Error) -> Object {
        self.finding(&Finding { level: Level::Error, error: error.clone(), is_denied: false })
    }

    pub fn finding(&mut self, finding: &Finding) -> Object {
        let (report, error) = (Object::new(), finding.error.clone().worded(as_option));
        let (severity, kind) = match finding.level {
            Level::Error => ("error", lower_case(error.kind())),
            Level::Difference => ("warning", lower_case(NoticeKind::Departure)),
            Level::Warning => ("warning", lower_case(NoticeKind::Warning)),
            Level::Hint => ("hint", lower_case(NoticeKind::Hint)),
        };
        set(&report, "severity", &if finding.is_denied { "error" } else { severity }.into());
        set(&report, "kind", &kind);
        set(&report, "rule", &error.rule().into());
        set(&report, "level", &finding.level.name().into());
        set(&report, "message", &error.message().into());
        set(&report, "hint", &error.hint().into());
        self.place(&report, error.origin(), error.path());
        // A fix has no `file`, so it must be in its report's.
        let is_beside =
            |replaced: &Origin| Some(replaced.name()) == error.origin().map(Origin::name);
        if let Some((replaced, text)) = error.fix().filter(|(replaced, _)| is_beside(replaced)) {
            let fix = Object::new();
            set(&fix, "text", &text.into());
            if self.span(&fix, replaced).is_some() {
                set(&report, "fix", &fix);
            }
        }
        report
    }

    fn place(&mut self, report: &Object, origin: Option<&Origin>, path: Option<&Path>) {
        set(report, "file", &origin.map(Origin::name).into());
        set(report, "line", &origin.map(|origin| origin.line() as f64).into());
        set(report, "column", &origin.map(|origin| origin.column() as f64).into());
        set(report, "path", &path.map(Path::to_string).into());
        if let Some(origin) = origin {
            self.span(report, origin);
        }
    }

    /// Gives `object` a `start` and an `end`, if `origin` is in one of the caller's texts.
    fn span(&mut self, object: &Object, origin: &Origin) -> Option<()> {
        let path = origin.path()?;
        if !self.offsets.contains_key(path) {
            let text = String::from_utf8(self.texts.read(path, usize::MAX).ok()?).ok()?;
            self.offsets.insert(path.into(), Offsets::of(&text));
        }
        let (offsets, range) = (self.offsets.get(path)?, origin.range());
        set(object, "start", &offsets.in_units(range.start).into());
        set(object, "end", &offsets.in_units(range.end).into());
        Some(())
    }
}

fn lower_case(kind: impl std::fmt::Debug) -> JsValue {
    format!("{kind:?}").to_lowercase().into()
}

/// The words for `flag` in JavaScript, whose options are in camel case.
fn as_option(flag: &Flag) -> String {
    let mut words = if flag.name == "var" { "vars" } else { flag.name }.split('-');
    let first = words.next().unwrap_or_default().to_owned();
    flag.as_option(&words.fold(first, |name, word| name + &word[..1].to_uppercase() + &word[1..]))
}

pub fn set(object: &Object, name: &str, value: &JsValue) {
    // It cannot fail on a plain object of our own.
    let _ = Reflect::set(object, &name.into(), value);
}

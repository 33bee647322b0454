//! What a schema lets pass, and yet was very likely not meant.

use super::Schema;
use super::guide::{Guide, Parts};
use super::possible::Possible;
use crate::{Error, ErrorKind, Map, Notice, NoticeKind, Path, Step, Value};
use confval::Code;
use confval::error::{Notices, quoted};
use confval::misspelt_key;
use std::collections::HashSet;

/// The keywords that a schema's root may have, in any draft.
const KEYWORDS: &str = "$schema $id $ref $dynamicRef $recursiveRef $defs definitions type enum const \
    allOf anyOf oneOf not if properties patternProperties additionalProperties unevaluatedProperties \
    propertyNames required dependencies dependentRequired dependentSchemas minProperties maxProperties \
    items prefixItems contains unevaluatedItems minItems maxItems uniqueItems minimum maximum \
    exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength pattern format";

impl Schema {
    /// The warning that this checks nothing, if it has no keyword of JSON Schema.
    pub(crate) fn vacuous(&self) -> Option<Notice> {
        let root = self.guide().root;
        let keys = root.as_map()?;
        (!KEYWORDS.split_whitespace().any(|keyword| keys.contains_key(keyword))).then(|| {
            let message = "this has no keyword of JSON Schema, so it checks nothing";
            let error = Error::new(ErrorKind::Mismatch, message).with_code(Code::UNUSABLE_SCHEMA);
            let start =
                root.origin().map(|at| at.source().origin(at.range().start..at.range().start));
            let hint = "a schema lists its keys under `properties`";
            Notice::new(NoticeKind::Warning, error.or_at(start.as_ref()).with_hint(hint))
        })
    }
}

/// The misspelt and the deprecated keys of `document`.
pub fn schema_warnings(schema: &Schema, document: &Value) -> Vec<Notice> {
    let guide = &schema.guide();
    let mut walk =
        Walk { guide, steps: Vec::new(), found: Notices::default(), seen: HashSet::new() };
    walk.visit(&[guide.root], document);
    schema.vacuous().into_iter().chain(walk.found.finish()).collect()
}

struct Walk<'g, 's> {
    guide: &'g Guide<'s>,
    steps: Vec<Step>,
    found: Notices,
    /// The keys that have a warning, since several paths may share one.
    seen: HashSet<String>,
}

impl<'s> Walk<'_, 's> {
    fn visit(&mut self, schemas: &[&'s Value], value: &Value) {
        if schemas.is_empty() || !value.is_container() {
            return;
        }
        let parts = Possible::of(self.guide, schemas, Some(value)).parts;
        let keys = value.as_map().into_iter().flat_map(Map::keys).map(|key| Step::Key(key.into()));
        for (step, child) in keys.chain((0..).map(Step::Index)).zip(value.children()) {
            let own = self.guide.child(&parts, &step);
            if let (Step::Key(key), Some(map)) = (&step, value.as_map()) {
                let warning = match own.iter().find(|schema| schema.as_bool() != Some(true)) {
                    Some(nearest) => deprecated(key, &self.guide.common(nearest)),
                    None => self.misspelt(schemas, &parts, key, map),
                };
                self.add(warning.map(|warning| warning.or_at(map.key_origin(key))));
            }
            self.steps.push(step);
            self.visit(&own, child);
            self.steps.pop();
        }
    }

    fn misspelt(
        &self,
        schemas: &[&'s Value],
        parts: &Parts<'s>,
        key: &str,
        map: &Map,
    ) -> Option<Error> {
        // Under a closed schema it is a violation already.
        let warning =
            misspelt_key(key, parts.names(self.guide), map).filter(|_| !parts.is_closed())?;
        // An alternative that this value has not taken may know the key.
        let every = Possible::of(self.guide, schemas, None).parts;
        (!every.names(self.guide).any(|known| known == key)).then_some(warning)
    }

    fn add(&mut self, warning: Option<Error>) {
        let mut is_new =
            |it: &Error| it.origin().is_none_or(|place| self.seen.insert(place.to_string()));
        if let Some(warning) = warning.filter(&mut is_new) {
            self.found
                .push(NoticeKind::Warning, || warning.with_path(Path::from(self.steps.clone())));
        }
    }
}

fn deprecated(key: &str, parts: &Parts<'_>) -> Option<Error> {
    parts.is_deprecated().then(|| {
        let error = Error::new(ErrorKind::Mismatch, format!("{} is deprecated", quoted(key)));
        let advice = parts.get("deprecationMessage").and_then(Value::as_str);
        error.with_code(Code::DEPRECATED_KEY).or_hint(advice.and_then(|text| text.lines().next()))
    })
}

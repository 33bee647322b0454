//! What a JSON Schema tells the language server.

use confval::{Input, Source};
use confx::guide::{Choice, Guide, Parts, one_or_many};
use confx::{Host, Loader, Result, Step, Value};
use confx_lsp::{Allowed, Constant, Key};

pub struct Compiled(confx::Schema);

impl Compiled {
    pub fn read(input: Input, host: &dyn Host) -> Result<Self> {
        let document = Loader::new().with_input(&input, |format, _, options, _| {
            format.language().read(&Source::decode(input.clone(), &options.limits)?, options, host)
        });
        confx::Schema::new(document??.value).map(Self)
    }
}

impl confx_lsp::Schema for Compiled {
    fn validate(&self, value: &mut Value) -> Result<()> {
        self.0.validate(value)
    }

    fn allowed(&self, document: &Value, steps: &[Step]) -> Allowed {
        let guide = &self.0.guide();
        let mut value = Some(document);
        let mut parts = possible(guide, &[guide.root], value);
        for step in steps {
            value = value.and_then(|value| value.child(step));
            parts = possible(guide, &parts.child(step), value);
        }
        Allowed {
            description: description(&parts),
            default: parts.get("default").cloned(),
            constants: constants(&parts),
            keys: keys(guide, &parts),
        }
    }
}

/// `schemas` with every alternative that `value` may yet become: those that its type and its tag
/// allow, or else all of them.
fn possible<'s>(guide: &Guide<'s>, schemas: &[&'s Value], value: Option<&Value>) -> Parts<'s> {
    let is_begun = |value: &&Value| value.as_map().is_none_or(|map| !map.is_empty());
    guide.gather(schemas, |branches| {
        match value.filter(is_begun).map(|value| guide.choose(branches, value)) {
            Some(Choice::Among(positions)) => positions.iter().map(|&at| &branches[at]).collect(),
            _ => branches.iter().collect(),
        }
    })
}

fn description(parts: &Parts<'_>) -> Option<String> {
    parts.get("description").or(parts.get("title"))?.as_str().map(String::from)
}

fn types<'s>(parts: &Parts<'s>) -> impl Iterator<Item = &'s str> {
    parts.all("type").flat_map(one_or_many).filter_map(Value::as_str)
}

fn constants(parts: &Parts<'_>) -> Vec<Constant> {
    let mut found: Vec<Constant> = Vec::new();
    let mut add = |value: &Value, description| {
        if found.iter().all(|known| known.value != *value) {
            found.push(Constant { value: value.clone(), description });
        }
    };
    for part in parts.0.iter().map(|part| Parts(vec![part])) {
        part.constants().into_iter().flatten().for_each(|value| add(value, description(&part)));
    }
    if types(parts).any(|name| name == "boolean") {
        [true, false].into_iter().for_each(|truth| add(&truth.into(), None));
    }
    parts.all("examples").flat_map(one_or_many).for_each(|example| add(example, None));
    found
}

fn keys<'s>(guide: &Guide<'s>, parts: &Parts<'s>) -> Vec<Key> {
    let mut seen = std::collections::HashSet::new();
    let allowed = parts.properties().filter(|(_, schema)| schema.as_bool() != Some(false));
    let key = |(name, schema): (&str, &'s Value)| {
        let own = guide.of(&[schema], None);
        let mut types: Vec<String> = types(&own).map(String::from).collect();
        types.sort();
        types.dedup();
        let is_required = parts.required().any(|required| required == name);
        Key { name: name.into(), types, description: description(&own), is_required }
    };
    allowed.filter(|(name, _)| seen.insert(*name)).map(key).collect()
}

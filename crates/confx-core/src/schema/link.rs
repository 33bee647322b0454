//! Linking a schema with the others that it refers to.
//!
//! Each document gets the address `confx:///N`, and each `$ref` is rewritten to such an address
//! and a JSON Pointer. So nothing after this needs to know of base URIs, anchors or files.

use super::files::SchemaFiles;
use super::invalid_schema;
use super::pointer::{escaped, follow, joined, unescaped};
use crate::{Error, Map, Origin, Value};
use confval::error::shortened;
use jsonschema::uri;
use std::collections::HashMap;
use std::path::PathBuf;

pub(super) const SCHEME: &str = "confx:///";

/// The keyword that holds where a dynamic reference leads if nothing overrides it.
pub(super) const STATIC_TARGET: &str = "x-confx-target";

pub(super) struct Linked {
    /// The root schema, then those that it refers to.
    pub documents: Vec<Value>,
    /// Why each reference that is left as it was could not be followed. That matters only if the
    /// validator needs it.
    pub unresolved: Vec<Error>,
}

/// A map in a document that may be a schema.
pub(super) struct Subschema<'s> {
    pub pointer: String,
    pub keywords: &'s Map,
    /// The position of the subschema that holds it.
    parent: Option<usize>,
}

/// A schema with an address of its own: a document, or a part that has an `$id`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Resource {
    document: usize,
    pointer: String,
}

struct Reference {
    /// The pointer to the schema that holds it.
    holder: String,
    keyword: &'static str,
    target: String,
    origin: Option<Origin>,
    within: Resource,
    base: String,
}

#[derive(Default)]
struct Linker<'f> {
    files: Option<&'f SchemaFiles<'f>>,
    documents: Vec<Value>,
    by_file: HashMap<PathBuf, usize>,
    by_id: HashMap<String, Vec<Resource>>,
    /// The pointer to each anchor.
    anchors: HashMap<(Resource, String), String>,
    pending: Vec<Reference>,
}

/// The reference to `pointer` in the document at `index`.
pub(super) fn address(index: usize, pointer: &str) -> String {
    format!("{SCHEME}{index}#{}", escaped(pointer))
}

pub(super) fn link(root: Value, files: Option<&SchemaFiles<'_>>) -> Linked {
    let (mut linker, mut unresolved) = (Linker { files, ..Linker::default() }, Vec::new());
    let own = root.origin().and_then(Origin::path).zip(files);
    linker.by_file.extend(own.and_then(|(path, files)| Some((files.host.locate(path).ok()?, 0))));
    linker.add(root);
    while let Some(reference) = linker.pending.pop() {
        match linker.resolve(&reference) {
            Ok(target) => linker.rewrite(&reference, target),
            Err(error) => unresolved.push(error.or_at(reference.origin.as_ref())),
        }
    }
    Linked { documents: linker.documents, unresolved }
}

impl Linker<'_> {
    /// Takes in a document, with its identifiers and its references.
    fn add(&mut self, root: Value) -> usize {
        let (document, draft) = (self.documents.len(), root["$schema"].as_str().unwrap_or(""));
        let id_keyword = if draft.contains("draft-04") { "id" } else { "$id" };
        let whole = (Resource { document, pointer: String::new() }, format!("{SCHEME}{document}"));
        let (mut scopes, mut references) = (Vec::<(Resource, String)>::new(), Vec::new());
        for Subschema { pointer, keywords, parent } in subschemas(&root) {
            let (mut within, mut base) = parent.map_or(&whole, |at| &scopes[at]).clone();
            // Before 2019, whatever stands beside `$ref` does not count.
            let is_ignored =
                draft.contains("draft-0") && keywords.contains_key("$ref") && parent.is_some();
            let id = keywords[id_keyword].as_str().filter(|_| !is_ignored).unwrap_or("");
            let (id, old_anchor) = id.split_once('#').unwrap_or((id, ""));
            if !id.is_empty() {
                (within.pointer, base) = (pointer.clone(), absolute(&base, id));
                self.by_id.entry(base.clone()).or_default().push(within.clone());
            }
            let anchors = ["$anchor", "$dynamicAnchor"].map(|keyword| keywords[keyword].as_str());
            for name in
                anchors.into_iter().flatten().chain([old_anchor]).filter(|it| !it.is_empty())
            {
                self.anchors.insert((within.clone(), name.into()), pointer.clone());
            }
            for keyword in ["$ref", "$dynamicRef", "$recursiveRef"] {
                references.extend(keywords[keyword].as_str().map(|target| Reference {
                    holder: pointer.clone(),
                    keyword,
                    target: target.into(),
                    origin: keywords[keyword].origin().cloned(),
                    within: within.clone(),
                    base: base.clone(),
                }));
            }
            scopes.push((within, base));
        }
        self.pending.extend(references.into_iter().rev());
        self.documents.push(root);
        document
    }

    /// The address that `reference` stands for, unless the validator knows it as it is.
    fn resolve(&mut self, reference: &Reference) -> Result<Option<String>, Error> {
        let (name, fragment) = reference.target.split_once('#').unwrap_or((&reference.target, ""));
        let resource = match name {
            "" => reference.within.clone(),
            _ => match self.resource(reference, name) {
                Err(_) if name.contains("://json-schema.org/") => return Ok(None),
                found => found?,
            },
        };
        let (document, fragment) = (resource.document, unescaped(fragment));
        let pointer = match fragment.starts_with('/') || fragment.is_empty() {
            true => Some(resource.pointer + &fragment),
            false => self.anchors.get(&(resource, fragment)).cloned(),
        };
        let exists = |pointer: &String| {
            follow(&self.documents[document], pointer).0.steps().len()
                == pointer.matches('/').count()
        };
        let pointer =
            pointer.filter(exists).ok_or_else(|| refers(reference, "which leads nowhere"))?;
        Ok(Some(address(document, &pointer)))
    }

    /// The schema called `name`: a part of the same document, a file, or one with that `$id`.
    fn resource(&mut self, reference: &Reference, name: &str) -> Result<Resource, Error> {
        let (id, own) = (absolute(&reference.base, name), reference.within.document);
        let declared = self.by_id.get(&id).map_or(&[][..], Vec::as_slice);
        if let Some(part) = declared.iter().find(|resource| resource.document == own) {
            return Ok(part.clone());
        }
        let elsewhere = declared.first().cloned();
        let Some(files) = self.files else {
            let hint = "copy it into `$defs`, or read the schema with `Loader::read_schema`";
            return Err(refers(reference, "and no other schema is read here").with_hint(hint));
        };
        let holder = reference.origin.as_ref().and_then(Origin::path);
        let (path, real) = match (files.named(holder, name), elsewhere) {
            (Ok(file), _) => file,
            (Err(_), Some(resource)) => return Ok(resource),
            (Err(why), None) => files.declaring(holder, &id).ok_or_else(|| {
                let hint = "put a copy of it beside this schema, with that address as its `$id`";
                refers(reference, &why).or_hint(name.contains("://").then_some(hint))
            })?,
        };
        let document = match self.by_file.get(&real) {
            Some(known) => *known,
            None => self.add(files.read(&path)?),
        };
        self.by_file.insert(real, document);
        Ok(Resource { document, pointer: String::new() })
    }

    fn rewrite(&mut self, reference: &Reference, target: Option<String>) {
        let document = &mut self.documents[reference.within.document];
        let path = follow(document, &reference.holder).0;
        if let Some((holder, target)) =
            document.at_mut(path.steps()).and_then(Value::as_map_mut).zip(target)
        {
            holder.insert(if reference.keyword == "$ref" { "$ref" } else { STATIC_TARGET }, target);
        }
    }
}

fn refers(reference: &Reference, but: &str) -> Error {
    invalid_schema(format!("the schema refers to `{}`, {but}", shortened(&reference.target, 300)))
}

fn absolute(base: &str, name: &str) -> String {
    let resolved = uri::from_str(base).and_then(|base| uri::resolve_against(&base.borrow(), name));
    resolved.map_or_else(|_| name.into(), |uri| uri.as_str().into())
}

/// Each map in `document` that is neither data nor a map of names, a holder before what it holds.
/// People keep schemas under keywords of their own, so those count.
pub(super) fn subschemas(document: &Value) -> Vec<Subschema<'_>> {
    const DATA: [&str; 4] = ["const", "default", "enum", "examples"];
    const NAMED: [&str; 6] = [
        "properties",
        "patternProperties",
        "$defs",
        "definitions",
        "dependentSchemas",
        "dependencies",
    ];
    let (mut found, mut pending) = (Vec::new(), vec![(String::new(), document, None, false)]);
    while let Some((pointer, here, parent, has_names)) = pending.pop() {
        let first_inner = pending.len();
        let items = here.as_list().unwrap_or_default().iter().enumerate();
        let items = items.filter(|(_, item)| item.is_container());
        pending.extend(items.map(|(at, item)| (format!("{pointer}/{at}"), item, parent, false)));
        if let Some(keywords) = here.as_map() {
            let holder = if has_names { parent } else { Some(found.len()) };
            for (key, inner) in keywords.iter().filter(|(_, inner)| inner.is_container()) {
                let keyword = if has_names { "" } else { key };
                if !DATA.contains(&keyword) {
                    pending.push((joined(&pointer, key), inner, holder, NAMED.contains(&keyword)));
                }
            }
            found.extend((!has_names).then_some(Subschema { pointer, keywords, parent }));
        }
        pending[first_inner..].reverse();
    }
    found
}

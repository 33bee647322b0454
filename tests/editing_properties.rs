//! Random edits of random files: each changes just its path, and keeps every other comment.

use crate::arbitrary::{config, document, nested, plain_scalar, writable_formats};
use crate::support::{loader, read};
use confx::{ErrorKind, Format, Kind, Value, Writer};
use proptest::prelude::*;
use proptest::sample::Index;

#[derive(Clone, Debug)]
enum Edit {
    Replace(Value),
    Add(Value),
    Remove,
}

/// The model: `edit` done on the value itself, at the place that `choices` lead to.
/// Returns the new value, and adds the place to `path`.
fn apply(value: &Value, choices: &[Index], edit: &Edit, path: &mut String) -> Option<Value> {
    let mut children: Vec<(String, Value)> = match value.kind() {
        Kind::List(items) => items
            .iter()
            .enumerate()
            .map(|(index, item)| (index.to_string(), item.clone()))
            .collect(),
        Kind::Map(map) => map.iter().map(|(key, inner)| (key.into(), inner.clone())).collect(),
        _ => return None,
    };
    let (choice, deeper) = choices.split_first()?;
    let mut step =
        |name: &str| path.push_str(&format!("/{}", name.replace('\\', "\\\\").replace('/', "\\/")));
    if let (Edit::Add(new), []) = (edit, deeper) {
        children.push((
            if value.as_list().is_some() { children.len().to_string() } else { "new_key".into() },
            new.clone(),
        ));
        step(&children.last()?.0);
    } else {
        let at = (!children.is_empty()).then(|| choice.index(children.len()))?;
        step(Some(&children[at].0).filter(|key| !key.is_empty())?);
        match (edit, deeper) {
            (Edit::Replace(new), []) => children[at].1 = new.clone(),
            (Edit::Remove, []) => _ = children.remove(at),
            _ => children[at].1 = apply(&children[at].1, deeper, edit, path)?,
        }
    }
    Some(match value.kind() {
        Kind::List(_) => children.into_iter().map(|(_, item)| item).collect::<Vec<_>>().into(),
        _ => confx::Map::from_iter(children).into(),
    })
}

fn check(format: Format, text: &str, choices: &[Index], edit: &Edit) {
    let (before, mut path) = (read(format, text), String::new());
    let Some(wanted) = apply(&before, choices, edit, &mut path)
        .filter(|_| before.as_map().unwrap().get("").is_none())
    else {
        return;
    };
    let mut editor = loader(format, text).edit().unwrap();
    let outcome = match edit {
        Edit::Replace(new) | Edit::Add(new) => editor.set(&path, new.clone()),
        Edit::Remove => editor.unset(&path),
    };
    if let Err(error) = outcome {
        // TOML's `[[tables]]` can hold only maps.
        let is_table_list = format == Format::Toml && text.contains("[[");
        assert!(
            is_table_list || Writer::new(format).write(&wanted).is_err(),
            "{format} {path:?} {edit:?}: {error}\n{text}"
        );
        assert!(matches!(error.kind(), ErrorKind::Unwritable | ErrorKind::Edit), "{error}");
        return assert_eq!(editor.text(), text);
    }
    let after = editor.text();
    assert_eq!(
        confx::diff(&wanted, &read(format, &after)),
        [],
        "{format}:\n{text}\nbecame\n{after}"
    );
    if let Edit::Add(_) = edit {
        let mut kept = after.chars();
        assert!(
            text.chars().filter(|c| !c.is_whitespace()).all(|c| kept.any(|other| other == c)),
            "{format}:\n{text}\nbecame\n{after}"
        );
    }
}

proptest! {
    #![proptest_config(config(250))]

    #[test]
    fn an_edit_changes_its_path_and_nothing_else(
        value in document(plain_scalar()),
        compact in prop::bool::weighted(0.3),
        choices in prop::collection::vec(any::<Index>(), 1..4),
        edit in prop_oneof![nested(plain_scalar()).prop_map(Edit::Replace), nested(plain_scalar()).prop_map(Edit::Add), Just(Edit::Remove)],
    ) {
        for format in writable_formats() {
            let text = Writer::new(format).lossy(true).compact(compact).write(&value).unwrap().text;
            check(format, &text, &choices, &edit);
        }
    }
}

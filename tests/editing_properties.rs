//! Random edits of random files: each changes just its path, for confx and for the reference
//! parser, and keeps every other comment.

use crate::arbitrary::{config, document, nested, plain_scalar, writable_formats};
use crate::support::{departures, loader, read};
use confval::tree::{NodeKind, comment_lines};
use confx::{ErrorKind, Format, Kind, NoticeKind, Value, Writer};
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

/// The comments of `text`, sorted.
fn comments(format: Format, text: &str) -> Vec<String> {
    let source = confval::Source::verbatim("", text);
    let tree = confx_text::recover_syntax(confx_core::language(format), &source).tree;
    let all = tree.root().descendants().filter(|node| node.kind() == NodeKind::Comment);
    let mut all: Vec<String> = all.flat_map(|comment| comment_lines(comment.text())).collect();
    all.sort();
    all
}

/// How many comments stand in `value`, or on its line. Those above it are not its own to lose.
fn comments_inside(value: &Value) -> usize {
    let lines = |lines: &[String]| lines.iter().flat_map(|text| text.split('\n')).count();
    let inner =
        value.children().map(|child| lines(&child.comments().above) + comments_inside(child));
    inner.sum::<usize>() + value.comments().after.iter().count() + lines(&value.comments().closing)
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
    let context = format!("{format} {path:?}:\n{text}\nbecame\n{after}");
    let notices: Vec<&str> = editor.notices().iter().map(|notice| notice.message()).collect();

    let (mut lost, kept) = (comments(format, text), comments(format, &after));
    for comment in &kept {
        lost.remove(lost.binary_search(comment).expect(&context));
    }
    let allowed = before.get(&path).map_or(0, comments_inside);
    assert!(lost.len() <= allowed, "{lost:?} are lost in {context}");
    let is_counted = notices.iter().any(|it| it.starts_with(&format!("{} comment", lost.len())));
    assert_eq!(is_counted, !lost.is_empty(), "{notices:?} {context}");

    let (mut old, new) = (departures(format, text), departures(format, &after));
    let is_new =
        |one: &&String| old.iter().position(|it| it == *one).map(|at| old.remove(at)).is_none();
    let added: Vec<&String> = new.iter().filter(is_new).collect();
    // Only a new value that has no portable spelling may bring one, and then with a warning.
    let is_unportable = !matches!(edit, Edit::Remove)
        && editor.notices().iter().any(|notice| notice.kind() == NoticeKind::Departure);
    assert!(added.is_empty() || is_unportable, "{added:?} in {context}");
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

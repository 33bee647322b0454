//! The law: what is written reads back the same and in the same order, or is refused.

use crate::arbitrary::{config, document, plain_scalar, scalar, writable_formats};
use crate::support::loader;
use confx::{ErrorKind, Format, NoticeKind, Value, Writer};
use proptest::prelude::*;

fn keys_in_order(value: &Value, keys: &mut Vec<String>) {
    value.as_list().unwrap_or_default().iter().for_each(|item| keys_in_order(item, keys));
    for (key, inner) in value.as_map().into_iter().flat_map(confx::Map::iter) {
        keys.push(key.into());
        keys_in_order(inner, keys);
    }
}

fn check(value: &Value, format: Format, compact: bool) {
    let writer = Writer::new(format).compact(compact);
    let lossy = writer.clone().lossy(true).write(value).unwrap();
    let text = &lossy.text;
    let back = loader(format, text)
        .strict(true)
        .read()
        .unwrap_or_else(|error| panic!("{format}: {error}\n{text}"));
    let has = |notices: &[confx::Notice], kind| notices.iter().any(|notice| notice.kind() == kind);
    if !has(&lossy.notices, NoticeKind::Departure) {
        assert!(
            !has(back.notices(), NoticeKind::Departure),
            "{format}: {:?}\n{text}",
            back.notices()
        );
    }
    match writer.write(value) {
        Err(refusal) => {
            assert_eq!(refusal.kind(), ErrorKind::Unwritable);
            assert!(has(&lossy.notices, NoticeKind::Lossy), "{format}: {refusal}");
        }
        Ok(written) => {
            assert_eq!(&written.text, text);
            assert_eq!(confx::diff(value, back.value()), [], "{format}:\n{text}");
            let (mut before, mut after) = Default::default();
            keys_in_order(value, &mut before);
            keys_in_order(back.value(), &mut after);
            assert_eq!(before, after, "{format}:\n{text}");
        }
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn every_writer_keeps_the_law(value in document(scalar()), compact in prop::bool::weighted(0.2)) {
        writable_formats().for_each(|format| check(&value, format, compact));
    }

    #[test]
    fn libcorn_reads_what_is_written_for_it(value in document(plain_scalar())) {
        if let Some(written) = Writer::new(Format::Corn).write(&value).ok().filter(|written| written.notices.is_empty()) {
            let theirs = corn::parse(&written.text).unwrap_or_else(|error| panic!("{error}\n{}", written.text));
            prop_assert_eq!(confx::to_value(&theirs).unwrap(), value, "{}", written.text);
        }
    }

    #[test]
    fn no_text_panics(pieces in prop::collection::vec(crate::arbitrary::text(), 0..8)) {
        let text = pieces.concat();
        for format in Format::ALL.iter().copied().map(Some).chain([None]) {
            let outcome = loader(Format::Json, &text).format(format).comments(true).strict(true).read();
            prop_assert!(outcome.err().is_none_or(|error| error.origin().is_some() || error.kind() == ErrorKind::Ambiguous));
        }
    }
}

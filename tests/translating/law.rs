//! The law: in every environment a translation has its source's value. No value of the
//! environment is in it, and every comment is.

use super::programs::{ENVIRONMENT, Program, program};
use crate::arbitrary::{config, writable_formats};
use crate::support::loader;
use confx::{ErrorKind, Format, Loader, MemoryHost, NoticeKind, Translator, Value, Writer};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

const SECRET: &str = "s3cret";

/// Each bit of `set` is an environment variable that has a value.
fn host(set: usize) -> MemoryHost {
    let names = ENVIRONMENT.iter().enumerate().filter(|(bit, _)| set >> bit & 1 == 1);
    names
        .fold(MemoryHost::new(), |host, (bit, name)| host.with_env(name, &format!("{SECRET}{bit}")))
}

fn source(format: Format, program: &Program, set: usize) -> Loader {
    loader(format, &program.text).host(host(set).with_file("other", &*program.other))
}

fn has_look_ups(format: Format) -> bool {
    matches!(format, Format::Corn | Format::CornNext | Format::Mconf)
}

/// The options of one translation, by the bits of a number.
#[derive(Clone, Copy, Debug)]
struct Options(u8);

impl Options {
    fn has(self, bit: u8) -> bool {
        self.0.is_multiple_of(3) && (self.0 / 3) >> bit & 1 == 1
    }

    fn writer(self, target: Format) -> Writer {
        Writer::new(target).compact(self.has(0)).drop_nulls(self.has(1))
    }
}

/// Checks one translation, and returns it unless it is refused.
fn check(from: Format, program: &Program, to: Format, options: Options) -> Option<String> {
    let context =
        format!("{from} to {to}, {options:?}:\n{}\nother:\n{}", program.text, program.other);
    let translate = |lossy| {
        let translator = Translator::new(options.writer(to).lossy(lossy)).sort_keys(options.has(2));
        let outcome = translator.translate(&source(from, program, 0b111));
        assert!(!format!("{outcome:?}").contains(SECRET), "{context}\n{outcome:?}");
        outcome
    };
    let (written, is_exact) = match translate(false) {
        Ok(written) => (written, true),
        Err(refusal) => {
            assert_eq!(refusal.kind(), ErrorKind::Unwritable, "{context}\n{refusal}");
            let written = match translate(true) {
                Ok(written) => written,
                // A look-up with no default leaves nothing to write in its place.
                Err(error) if source(from, program, 0).read().is_err() => {
                    assert_eq!(error.kind(), ErrorKind::Unwritable, "{context}\n{error}");
                    return None;
                }
                Err(error) => panic!("{context}\n{error}"),
            };
            let is_lossy = |notice: &confx::Notice| notice.kind() == NoticeKind::Lossy;
            assert!(written.notices.iter().any(is_lossy), "{context}\n{refusal}");
            (written, false)
        }
    };
    let (text, context) = (&written.text, format!("{context}\ntranslation:\n{}", written.text));
    let translation = |set| loader(to, text).host(host(set).with_file("other", &*program.other));
    for set in 0..if is_exact && has_look_ups(from) { 8 } else { 1 } {
        let value = match source(from, program, set).load::<Value>() {
            // A look-up with no default needs its variable, and a condition a boolean.
            Err(error) if has_look_ups(from) && error.kind() == ErrorKind::Evaluation => continue,
            read => read.unwrap_or_else(|error| panic!("{error}\n{context}")),
        };
        let read = match translation(set).load::<Value>() {
            Err(error) if !is_exact && error.kind() == ErrorKind::Evaluation => continue,
            read => read.unwrap_or_else(|error| panic!("{error}\n{context}")),
        };
        let converted = |value| {
            let written = options.writer(to).lossy(true).write(value).unwrap();
            loader(to, &written.text).load::<Value>().unwrap()
        };
        // A look-up's default stays even if it is null, and nulls are dropped.
        let read = if has_look_ups(to) { converted(&read) } else { read.clone() };
        assert_eq!(read, converted(&value), "with {set:03b} set, {context}");
    }
    if options.has(0) {
        return is_exact.then_some(written.text);
    }
    for number in (1..=program.comments).filter(|_| to != Format::Json) {
        assert_eq!(text.matches(&format!("remark {number}.")).count(), 1, "{number}: {context}");
    }
    let mut editor = loader(to, text).edit().unwrap();
    let editor = editor.format(None).unwrap_or_else(|error| panic!("{error}\n{context}"));
    assert_eq!(editor.text(), *text, "{context}");
    let departs =
        |notices: &[confx::Notice]| notices.iter().any(|it| it.kind() == NoticeKind::Departure);
    if from != to && !departs(&written.notices) {
        let read = translation(0b100).strict(true).read();
        let read = read.unwrap_or_else(|error| panic!("{error}\n{context}"));
        assert!(!departs(read.notices()), "{read:?}\n{context}");
        if let (Format::Corn, Ok(ours)) = (to, translation(0).load::<Value>()) {
            let theirs = corn::parse(text).unwrap_or_else(|error| panic!("{error}\n{context}"));
            assert_eq!(confx::to_value(&theirs).unwrap(), ours, "{context}");
        }
    }
    is_exact.then_some(written.text)
}

/// Translates programs of `from` to every format, and each result on to one more.
fn check_all_from(from: Format) {
    let wanted = config(14).cases as usize;
    let (mut runner, targets) = (TestRunner::new(config(1)), Vec::from_iter(writable_formats()));
    let choices = (prop::collection::vec(any::<u8>(), 600), any::<u8>());
    let programs = std::iter::repeat_with(|| choices.new_tree(&mut runner).unwrap().current())
        .map(|(choices, options)| (program(from, &choices), Options(options)))
        .take(wanted * 3)
        .filter(|(program, _)| source(from, program, 0b100).load::<Value>().is_ok());
    let mut exact = vec![0; targets.len()];
    for (count, (program, options)) in programs.take(wanted).enumerate() {
        for (position, &to) in targets.iter().enumerate() {
            let Some(text) = check(from, &program, to, options) else { continue };
            exact[position] += 1;
            let comments = if to == Format::Json || options.has(0) { 0 } else { program.comments };
            let next = targets[(count + position) % targets.len()];
            check(to, &Program { text, other: program.other.clone(), comments }, next, Options(1));
        }
    }
    // Refusing is within the law, so this is what shows that the law was put to the test.
    assert!(exact.iter().all(|&count| count > 0), "{targets:?}: {exact:?}");
}

#[test]
fn corn_keeps_the_law() {
    check_all_from(Format::Corn);
}

#[test]
fn corn_next_keeps_the_law() {
    check_all_from(Format::CornNext);
}

#[test]
fn mconf_keeps_the_law() {
    check_all_from(Format::Mconf);
}

#[test]
fn moon_keeps_the_law() {
    check_all_from(Format::Moon);
}

#[test]
fn yaml_keeps_the_law() {
    check_all_from(Format::Yaml);
}

#[test]
fn ucl_keeps_the_law() {
    check_all_from(Format::Ucl);
}

//! What the fuzz targets check. Any panic is a finding.

use confx::{Error, Format, Limits, Loader, MemoryHost, Translator, Value, Writer};

fn loader(format: Format, text: &[u8]) -> Loader {
    let mut limits = Limits::default();
    (limits.growth_values, limits.growth_bytes, limits.imports) = (10_000, 100_000, 20);
    let host =
        MemoryHost::new().with_env("E", "e").with_file("a", "a = { b = 1 }").with_file("b", text);
    Loader::new().host(host).limits(limits).var("V", "v").format(format).text("input", text)
}

fn render(error: &Error) {
    assert!(error.origin().is_some(), "an error has no place: {error}");
    assert!(!error.to_string().contains('\u{1b}'), "an escape character is quoted as it is");
    error.report();
}

/// The quick way to read and the thorough way agree, and every error has a place.
pub fn read(data: &[u8], formats: &[Format]) {
    for &format in formats {
        let quick = loader(format, data).read();
        let thorough = loader(format, data).comments(true).history(true).strict(true).read();
        match (quick, thorough) {
            (Ok(quick), Ok(thorough)) => {
                assert_eq!(quick.value(), thorough.value());
                thorough.notices().iter().for_each(|notice| _ = notice.report());
            }
            (Err(error), Err(_)) => render(&error),
            // History counts towards the limit on growth.
            (Ok(_), Err(error)) => assert_eq!(error.kind(), confx::ErrorKind::Limit, "{error}"),
            (Err(error), Ok(_)) => panic!("only the quick way fails: {error}"),
        }
    }
}

fn format_for(byte: u8) -> Format {
    Format::ALL[usize::from(byte) % Format::ALL.len()]
}

/// Whatever can be read and written reads back the same. The first byte picks the source format.
pub fn write_then_read(data: &[u8]) {
    let Some((&from, text)) = data.split_first() else { return };
    let Ok(config) = loader(format_for(from), text).comments(true).read() else { return };
    for &format in Format::ALL.iter().filter(|format| format.name() != "moon-legacy") {
        let Ok(written) = Writer::new(format).compact(from >= 128).write(config.value()) else {
            continue;
        };
        match loader(format, written.text.as_bytes()).read() {
            Ok(back) => assert_eq!(
                confx::diff(config.value(), back.value()),
                [],
                "{format}:\n{}",
                written.text
            ),
            // Each repeat of a key adds a level that its text does not show.
            Err(error) => assert_eq!(
                error.kind(),
                confx::ErrorKind::Limit,
                "{format}: {error}\n{}",
                written.text
            ),
        }
    }
}

/// An edit that is accepted has its effect. The data is a format's byte, a line with `PATH` or
/// `PATH=VALUE`, and the file.
pub fn edit(data: &[u8]) {
    let Some((&format, rest)) = data.split_first() else { return };
    let Some((request, text)) = str::from_utf8(rest).ok().and_then(|rest| rest.split_once('\n'))
    else {
        return;
    };
    let format = format_for(format);
    let Ok(mut editor) = loader(format, text.as_bytes()).edit() else { return };
    let accepted = match request.split_once('=') {
        Some((path, value)) => editor.set_parsed(path, value).is_ok(),
        None => editor.unset(request).is_ok(),
    };
    if !accepted {
        return assert_eq!(editor.bytes(), text.as_bytes());
    }
    // A file that imports itself would now import its new text, which the edit did not see.
    let edited = loader(format, editor.bytes()).load::<Value>();
    assert!(
        edited.is_ok()
            || text.contains("import")
            || text.contains("include")
            || text.contains("load"),
        "{edited:?}"
    );
}

/// In each environment a translation has its source's value, and it never holds a value from one.
/// The first byte picks the source format, and the second the options.
pub fn translate(data: &[u8]) {
    const SECRET: &str = "\u{1F511}\u{1F512}\u{1F513}";
    let [from, options, text @ ..] = data else { return };
    let within = |format, text: &[u8], set: &[&str]| {
        let host = MemoryHost::new().with_file("a", "$E ?= 1 a = { b = $F ? $E }");
        loader(format, text).host(set.iter().fold(host, |host, name| host.with_env(name, SECRET)))
    };
    let from = format_for(*from);
    for &to in Format::ALL.iter().filter(|format| format.name() != "moon-legacy") {
        let writer = Writer::new(to).compact(options & 1 != 0).drop_nulls(options & 2 != 0);
        let translator = Translator::new(writer.clone()).sort_keys(options & 4 != 0);
        let outcome = translator.translate(&within(from, text, &["E", "F"]));
        let is_own = String::from_utf8_lossy(text).contains(SECRET);
        assert!(is_own || !format!("{outcome:?}").contains(SECRET), "{to}: {outcome:?}");
        let Ok(written) = outcome else { continue };
        for set in [&[][..], &["E"], &["F"], &["E", "F"]] {
            // The options apply to both, since a look-up's default stays even if it is null.
            let converted = |format, text: &[u8]| {
                let written = writer.write(within(format, text, set).read()?.value())?;
                within(to, written.text.as_bytes(), set).read().map(confx::Config::into_value)
            };
            let Ok(wanted) = converted(from, text) else { continue };
            match converted(to, written.text.as_bytes()) {
                Ok(value) => assert_eq!(value, wanted, "{to}:\n{}", written.text),
                // Variables nest and grow in other ways than their values do.
                Err(error) => assert_eq!(
                    error.kind(),
                    confx::ErrorKind::Limit,
                    "{to}: {error}\n{}",
                    written.text
                ),
            }
        }
    }
}

/// Any text has a tree that prints back, and errors just if it cannot be read. The first byte picks
/// the format.
pub fn tree(data: &[u8]) {
    let Some((&format, Ok(text))) =
        data.split_first().map(|(first, rest)| (first, str::from_utf8(rest)))
    else {
        return;
    };
    let (format, source) = (format_for(format), confval::Source::verbatim("input", text));
    let recovered = confx_text::recover_syntax(confx_core::language(format), &source);
    assert_eq!(recovered.tree.to_string(), text);
    let has_hole =
        recovered.tree.root().leaves().any(|leaf| leaf.kind() == confval::tree::NodeKind::Error);
    assert!(!has_hole || !recovered.errors.is_empty(), "{:?}", recovered.tree);
    if let Err(error) = loader(format, text.as_bytes()).check() {
        error.iter().for_each(render);
    }
}

/// Formatting keeps the value and every word, and a second run changes nothing. So does fixing keep
/// the value. The first byte picks the format.
pub fn format(data: &[u8]) {
    let Some((&format, text)) = data.split_first() else { return };
    let Ok(mut editor) = loader(format_for(format), text).edit() else { return };
    let words =
        |editor: &confx::Editor| editor.text().replace(|c: char| c.is_whitespace() || c == ';', "");
    let value = |editor: &confx::Editor| editor.loader().load::<Value>().ok();
    let (old_words, old_value) = (words(&editor), value(&editor));
    if editor.format(None).is_err() {
        return assert_eq!(editor.bytes(), text);
    }
    assert_eq!((words(&editor), &value(&editor)), (old_words, &old_value));
    let once = editor.text().into_owned();
    assert_eq!(editor.format(None).map(|editor| editor.text().into_owned()).ok(), Some(once));
    if editor.fix().is_ok() {
        assert_eq!(value(&editor), old_value);
    }
}

//! `Loader::extension` holds for every use of a file, and not only for reading it.

use confx::{ErrorKind, Format, Loader, Map, MemoryHost, Translator, Value, Writer};

/// Reads `key = text` lines, where every value is text without quotes.
fn parse_properties(text: &str) -> Result<Value, &'static str> {
    let mut map = Map::new();
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        let (key, value) = line.split_once(" = ").ok_or("there is no `=`")?;
        map.insert(key, Value::from(value.trim_matches('"')));
    }
    Ok(map.into())
}

fn loader(text: &str) -> Loader {
    Loader::new().extension("properties", parse_properties).text("a.properties", text)
}

#[test]
fn checking_reports_only_the_parser_s_error() {
    assert_eq!(loader("a = [\n").check().unwrap().get("a").unwrap(), &Value::from("["));
    let error = loader("{\n[\n").check().unwrap_err();
    assert_eq!(error.to_string(), "a.properties cannot be read: there is no `=`");
}

#[test]
fn translating_writes_the_parser_s_value() {
    let translate = |text| Translator::new(Writer::new(Format::Yaml)).translate(&loader(text));
    assert_eq!(translate("version = 1.10\n").unwrap().text, "version: \"1.10\"\n");
    assert_eq!(translate("# Who.\nname = \"a\"\n").unwrap().text, "# Who.\nname: a\n");
}

#[test]
fn editing_needs_a_format_that_agrees_with_the_parser() {
    assert_eq!(loader("version = 1.10\n").edit().unwrap_err().kind(), ErrorKind::Edit);

    let mut editor = loader("name = \"a\"\n").edit().unwrap();
    editor.set("name", "b").unwrap();
    assert_eq!(editor.set("port", 80).unwrap_err().kind(), ErrorKind::Edit);
    assert_eq!(editor.text(), "name = \"b\"\n");
}

#[test]
fn a_schema_and_its_references_are_read_with_the_parser() {
    let host = MemoryHost::new()
        .with_file("s.properties", "$ref = name.properties\n")
        .with_file("name.properties", "const = 1.10\n");
    let loader = Loader::new().host(host).extension("properties", parse_properties);
    let schema = loader.file("s.properties").read_schema().unwrap();
    assert!(schema.validate(&mut "1.10".into()).is_ok());
    assert!(schema.validate(&mut 1.1.into()).is_err());
}

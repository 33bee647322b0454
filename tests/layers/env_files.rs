//! Env files.

use confx::{ErrorKind, Loader, MemoryHost};

fn loader(text: &str) -> Loader {
    let host = MemoryHost::new()
        .with_env("REAL", "r")
        .with_file("first.env", "DB_HOST=db\nREAL=file\nEMPTY=")
        .with_file("second.env", text);
    Loader::new()
        .host(host)
        .env_file("first.env")
        .env_file("second.env")
        .text("a.corn", "{ v = $env_V }")
}

#[test]
fn values_are_read_as_compose_reads_them() {
    for (text, wanted) in [
        ("# c\n\n  export V = a b  # c\nALONE", "a b"),
        ("V: a#b", "a#b"),
        ("V= # c", ""),
        (r"V=C:\new\$REAL", r"C:\new$REAL"),
        (r"V='$REAL \n it\'s' # c", r"$REAL \n it's"),
        ("V=\"a\\tb\\\"\\q\nc # d\"", "a\tb\"\\q\nc # d"),
        (r#"V="http://$DB_HOST/${REAL}x$NOPE""#, "http://db/rx"),
        ("V=1\nV=${V}2", "12"),
        ("V=${NOPE:-${EMPTY:-a b}}|${EMPTY-x}|${REAL:-${NOPE:?}}", "a b||r"),
        ("V=${REAL:+set}${NOPE+unset}", "set"),
        ("V=$ $5 $(x) ${ ${A!} $$ $$REAL cost$", "$ $5 $(x) ${ ${A!} $ $REAL cost$"),
        ("V=$$2y$$05$$abc", "$2y$05$abc"),
        (r#"V=${REAL:-{"x":1}}|${NOPE:-{"x":1}}|${NOPE:-{}"#, r#"r|{"x":1}|{"#),
    ] {
        assert_eq!(loader(text).read().unwrap().value()["v"].as_str(), Some(wanted), "{text}");
    }
}

#[test]
fn a_variable_that_cannot_be_read_is_text_with_a_warning() {
    let config = loader("V=${REAL").read().unwrap();
    assert!(config.notices()[0].to_string().starts_with("second.env:1:3: this `${`"));
}

#[test]
fn mistakes_have_a_place() {
    for (text, wanted) in [
        ("A=1\nV='a", "2:3: this quote is never closed"),
        ("V=\"a\"b", "1:6: there is text after"),
        ("two words=1", "1:5: this line"),
        ("V=${A:-b\n}", "1:3: this `${` is never closed"),
        ("V=${EMPTY:?ask ops}", "1:3: `EMPTY` must be set (ask ops)"),
    ] {
        let error = loader(text).read().unwrap_err().to_string();
        assert!(error.starts_with(&format!("second.env:{wanted}")), "{error}");
    }
}

#[test]
fn growth_and_nesting_are_limited() {
    let doubling = format!("V=x\n{}", "V=$V$V\n".repeat(60));
    for text in [doubling, format!("V={}", "${A:-".repeat(100_000))] {
        let mut limits = confx::Limits::default();
        limits.growth_bytes = 1 << 20;
        assert_eq!(loader(&text).limits(limits).read().unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_sandbox_lets_env_files_see_only_each_other() {
    let config = loader("V=$REAL${HOME:-}").sandbox(true).read().unwrap();
    assert_eq!(config.value()["v"].as_str(), Some("file"));
}

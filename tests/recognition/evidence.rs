//! Weighing the evidence in a file's content, and keeping a guess valid across an edit.

use crate::support::{Folder, run};
use confx::{Config, ErrorKind, Format, Loader, MemoryHost};

fn detect(text: &str) -> confx::Result<Config> {
    let host = MemoryHost::new().with_env("TOKEN", "a").with_file("b.conf", "");
    Loader::new().host(host).text("app.conf", text).read()
}

fn rules(config: &Config) -> Vec<&'static str> {
    config.notices().iter().map(|notice| notice.rule()).collect()
}

#[test]
fn weak_evidence_never_beats_strong_evidence() {
    for (text, wanted) in [
        ("timeout = 30s;\nmax_pending = 5;\n", Format::Ucl),
        ("port = 4222;\nserver_name = a;\ntimeout = 30s;\n", Format::Ucl),
        ("server_name = \"a\"\ntimeout = 5min\n", Format::Ucl),
        ("port = 4222\nproxy = null\nsize = 1k\n", Format::Ucl),
        ("authorization { user = a; }\nkeep = 7min;\n", Format::Ucl),
        ("jetstream { max_file = 1Gi; }\nwait = 30s;\nproxy = null;\n", Format::Nats),
        ("port = 4222;\ninclude ./b.conf;\n", Format::Nats),
        ("port: 4222;\nmax_payload: 1MB;\nping_interval: 30s;\n", Format::Nats),
        ("port: 4222\nping_interval: 30s\n", Format::Nats),
        ("port: 4222\nauthorization {\n  password: 7d\n}\n", Format::Nats),
        ("port = 4222\nauthorization { token = $TOKEN }\n", Format::Nats),
    ] {
        let config = detect(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!((config.format(), rules(&config)), (Some(wanted), Vec::new()), "{text}");
    }
}

#[test]
fn a_guess_from_one_common_key_is_announced_if_it_changes_a_value() {
    for text in
        ["server_name = \"a\"\ntimeout = 30s\n", "timeout = 30s;\nauthorization { user = a; }\n"]
    {
        let config = detect(text).unwrap();
        assert_eq!(
            (config.format(), rules(&config)),
            (Some(Format::Nats), vec!["doubtful-format"])
        );
        assert!(config.notices()[0].message().contains("ucl, which reads `timeout`"));
    }
    assert_eq!(rules(&detect("server_name = \"a\"\nsize = 1k\n").unwrap()), [""; 0]);
}

#[test]
fn any_other_close_call_is_announced_too() {
    for (text, wanted) in [
        ("port = 4222;\nmax_payload = 1MB;\nping_interval = 30s;\n", Format::Ucl),
        ("port: 4222\nping_interval: 30s;\n", Format::Nats),
    ] {
        let config = detect(text).unwrap();
        assert_eq!(
            (config.format(), rules(&config)),
            (Some(wanted), vec!["doubtful-format"]),
            "{text}"
        );
    }
    let error = detect("port: 4222\nlame_duck_duration: 2min\n").unwrap_err();
    assert!(error.hint().unwrap().contains("set to nats"), "{error}");
}

#[test]
fn text_that_opens_like_json_gets_the_json_error() {
    for text in ["{\n  \"a\": 1\n  \"b\": 2\n}\n", "{\"dir\": \"C:\\queue\"}\n", "[{\"a\": 1},]"] {
        let said = match detect(text) {
            Ok(config) => config.notices()[0].to_string(),
            Err(error) => error.to_string(),
        };
        let json_error = Loader::new().text("a.json", text).read().unwrap_err();
        assert!(said.contains("not valid JSON") && said.contains(json_error.message()), "{said}");
    }
    let truncated = detect("{\"key\":\"value\"\n").unwrap_err();
    assert_eq!((truncated.kind(), truncated.rule()), (ErrorKind::Syntax, "unclosed-bracket"));
    assert!(truncated.hint().unwrap().contains("read as json"));
}

#[test]
fn an_edit_does_not_change_how_the_other_entries_read() {
    let folder = Folder::with(&[("b.conf", "timeout = 30s;\nhost = a;\nhost = b;\n")]);
    folder.run("set max_pending 5 b.conf").ok();
    let value = folder.run("to json --compact b.conf").ok();
    assert_eq!(value, "{\"timeout\":30.0,\"host\":[\"a\",\"b\"],\"max_pending\":5}\n");
}

#[test]
fn an_edit_is_refused_if_the_file_would_then_be_taken_for_another_format() {
    for (text, edit, format) in [
        ("timeout = 30s\n", "set max_pending 5", "ucl"),
        ("a = 1;\n", "set jetstream/store_dir x", "ucl"),
        ("port: 4222\nping_interval: 30s\n", "set port 4333", "nats"),
        ("jetstream {}\nwait = 30s\n", "unset jetstream", "nats"),
    ] {
        let folder = Folder::with(&[("b.conf", text)]);
        folder
            .run(&format!("{edit} b.conf"))
            .fails(2, &[&format!("read as {format} now"), "--from"]);
        assert_eq!(folder.read("b.conf"), text);
        assert_eq!(folder.run(&format!("{edit} --from {format} b.conf")).status, 0);
    }
}

#[test]
fn an_edit_may_remove_the_evidence_if_every_reading_agrees() {
    let folder = Folder::with(&[]);
    for (text, edit, wanted) in
        [("port: 4222\n", "set port 4333", "port: 4333\n"), ("a = 1;\n", "unset a", "")]
    {
        assert_eq!(run(&mut folder.command(edit), text).ok(), wanted);
    }
}

#[test]
fn a_file_that_was_formatted_as_nats_stays_formatted() {
    let folder = Folder::with(&[("a.conf", "server_name = \"a\"\ntimeout = 5min\n")]);
    folder.run("fmt --check a.conf").ok();
}

//! Filling serde types, and writing them.

mod copied;
mod passes;
mod values;

use crate::arbitrary::writable_formats;
use crate::support::loader;
use confx::Format::{self, Corn, Json, Moon, Sconf, Toml, Ucl};
use confx::{Value, from_str};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::time::Duration;

#[derive(Debug, Default, Deserialize, Serialize, PartialEq)]
struct Database {
    db_name: String,
    port: u16,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Holder<T> {
    v: T,
}

#[track_caller]
fn held<T: DeserializeOwned>(format: Format, text: &str) -> T {
    from_str::<Holder<T>>(text, format).unwrap().v
}

#[track_caller]
fn error<T: DeserializeOwned + std::fmt::Debug>(format: Format, text: &str) -> String {
    loader(format, text).load::<Holder<T>>().unwrap_err().to_string()
}

#[derive(Debug, Deserialize, Serialize, PartialEq)]
enum Store {
    Memory,
    Disk(String),
    Mirror(u16, u16),
    Remote { host: String },
}

#[test]
fn one_struct_goes_through_every_format() {
    #[derive(Debug, Deserialize, Serialize, PartialEq)]
    struct App {
        pin: String,
        ratio: f32,
        wait: Duration,
        key: Vec<u8>,
        absent: Option<String>,
        codes: BTreeMap<i32, char>,
        stores: Vec<Store>,
        since: chrono::DateTime<chrono::Utc>,
    }
    let app = App {
        pin: "1000".into(),
        ratio: 0.1,
        wait: Duration::from_millis(90_500),
        key: vec![0, 255],
        absent: None,
        codes: [(404, '7')].into(),
        stores: vec![
            Store::Memory,
            Store::Disk("/d".into()),
            Store::Mirror(1, 2),
            Store::Remote { host: "h".into() },
        ],
        since: chrono::DateTime::UNIX_EPOCH,
    };
    for format in writable_formats() {
        let text = confx::to_string(&app, format).unwrap();
        assert_eq!(from_str::<App>(&text, format).unwrap(), app, "{text}");
    }
    assert!(
        confx::to_string(&app, Sconf)
            .unwrap()
            .contains("ratio: 0.1\nwait: 1m30.5s\nkey: AP8=\ncodes:")
    );
    assert!(confx::to_string(&app, Ucl).unwrap().contains("wait = 90500ms;"));
}

#[test]
fn a_value_keeps_its_types_and_origins() {
    let value: Value = held(Moon, "v: [1m 2i]");
    assert_eq!(value.get("0").unwrap().origin().unwrap().column(), 5);
    assert_eq!(
        confx::to_string(&BTreeMap::from([("v", &value)]), Moon).unwrap(),
        "v: [1m0s 0+2i]\n"
    );
    assert_eq!(serde_json::to_string(&value).unwrap(), r#"[60000000000,"0+2i"]"#);
    assert_eq!(
        serde_json::from_str::<Value>(r#"{"a": [null, 1.0]}"#).unwrap().to_string(),
        r#"{"a": [null, 1.0]}"#
    );
}

#[test]
fn fields_match_loosely_and_map_keys_do_not() {
    let wanted = Database { db_name: "007".into(), port: 80 };
    assert_eq!(held::<Database>(Sconf, "V:\n\tDBName: 007\n\tPORT: 080"), wanted);
    assert_eq!(
        held::<Database>(
            Json,
            r#"{"v": {"db-name": "x", "db_name": "007", "DB_NAME": "y", "port": 80}}"#
        ),
        wanted
    );
    assert_eq!(held::<BTreeMap<String, u8>>(Json, r#"{"v": {"A-b": 1, "ab": 2}}"#).len(), 2);
}

#[test]
fn errors_have_the_place_and_the_path() {
    #[derive(Debug, Deserialize)]
    #[serde(try_from = "u8")]
    struct Even;
    impl TryFrom<u8> for Even {
        type Error = &'static str;
        fn try_from(number: u8) -> Result<Self, Self::Error> {
            if number.is_multiple_of(2) { Ok(Even) } else { Err("it must be even") }
        }
    }
    assert_eq!(
        error::<Vec<u8>>(Corn, "{\n v = [1 300] }"),
        "input:2:9: v/1: expected an integer from 0 to 255, found the integer 300"
    );
    assert_eq!(error::<Vec<Even>>(Corn, "{ v = [2 3] }"), "input:1:10: v/1: it must be even");
    assert_eq!(
        error::<Database>(Sconf, "\nV:\n\tDBName: x\n\tProt: 1"),
        "input:2:1: V/port: the required key `port` is missing (is `Prot` a misspelling of it?)"
    );
    assert_eq!(
        error::<String>(Moon, "v: 1"),
        "input:1:4: v: expected a string, found the integer 1 (put it in quotes)"
    );
    assert!(error::<Store>(Moon, "v: Memroy").ends_with("(did you mean `Memory`?)"));
    assert!(error::<(u8, u8)>(Moon, "v: [1 2 3]").contains("expected 2 items"));
    assert!(error::<Duration>(Ucl, "v = 5").contains("a unit"));
    assert!(error::<Duration>(Ucl, "v = -5s").contains("negative"));
    assert!(error::<f32>(Ucl, "v = 1e300").contains("32-bit"));
    assert!(error::<u8>(Ucl, "v = 1; v = 2").contains("several times"));
    assert!(error::<Vec<u32>>(Sconf, "V: 1234").contains("expected a list"));
}

#[test]
fn an_error_is_a_diagnostic() {
    use miette::Diagnostic;
    let error = loader(Moon, "\nv: x").load::<Holder<u8>>().unwrap_err();
    let label = error.labels().unwrap().next().unwrap();
    let excerpt = error.source_code().unwrap().read_span(label.inner(), 0, 0).unwrap();
    assert_eq!(
        (excerpt.name(), excerpt.line(), excerpt.column(), excerpt.data()),
        (Some("input"), 1, 3, &b"v: x"[..])
    );
}

#[test]
fn untyped_text_and_durations_survive_flatten_and_tags() {
    #[derive(Debug, Deserialize, PartialEq)]
    #[serde(tag = "kind")]
    enum Job {
        Run { count: u32, user: String, pin: u8, wait: Duration },
    }
    #[derive(Debug, Deserialize, PartialEq)]
    struct Outer {
        #[serde(flatten)]
        job: Job,
    }
    let job = Job::Run { count: 1000, user: "1000".into(), pin: 7, wait: Duration::from_secs(5) };
    assert_eq!(
        held::<Outer>(
            Sconf,
            "v:\n\tkind: Run\n\tcount: 1000\n\tuser: 1000\n\tpin: 007\n\twait: 5s"
        )
        .job,
        job
    );
    assert_eq!(
        held::<Outer>(Ucl, "v { kind = Run; count = 1k; user = '1000'; pin = 7; wait = 5s }").job,
        job
    );
    assert!(
        error::<Outer>(Ucl, "\nv { kind = Run; count = many }")
            .starts_with("input:2:25: v/count: expected an integer")
    );
}

#[test]
fn nil_is_any_type_s_empty_value() {
    assert_eq!(held::<Database>(Sconf, "V: nil"), Database::default());
    assert_eq!(
        held::<(Vec<String>, Option<u8>, bool, Duration, Store)>(Sconf, "V: nil"),
        (vec![], None, false, Duration::ZERO, Store::Memory)
    );
    assert!(error::<Database>(Json, r#"{"v": null}"#).contains("found null"));
}

#[test]
fn ucl_blocks_fill_lists_and_maps() {
    assert_eq!(held::<Vec<Database>>(Ucl, "v { db_name = a; port = 1 }").len(), 1);
    assert_eq!(held::<Vec<String>>(Ucl, "v = a"), ["a"]);
    let sections: BTreeMap<String, BTreeMap<String, Holder<u8>>> =
        held(Ucl, "v a x { v = 1 } v b x { v = 2 } v a y { v = 3 }");
    assert_eq!((sections["a"].len(), sections["b"]["x"].v), (2, 2));
    assert!(error::<Vec<String>>(Json, r#"{"v": "a"}"#).contains("expected a list"));
}

#[test]
fn date_times_fill_the_usual_crates() {
    #[derive(Deserialize)]
    struct Stamp(#[serde(with = "time::serde::rfc3339")] time::OffsetDateTime);
    for format in [Ucl, Toml] {
        let text = "v = 1970-01-01T01:01:00+01:00";
        assert_eq!(held::<chrono::DateTime<chrono::Utc>>(format, text).timestamp(), 60);
        assert_eq!(held::<jiff::Timestamp>(format, text).as_second(), 60);
        assert_eq!(held::<Stamp>(format, text).0.unix_timestamp(), 60);
    }
}

#[test]
fn unused_keys_are_reported_or_refused() {
    let loader = loader(Moon, "v: {db_name: a; port: 1 prot: 2}\nw: 3");
    let unused = loader.read().unwrap().deserialize::<Holder<Database>>().unwrap().unused.unwrap();
    let mut found: Vec<String> = unused.iter().map(|key| format!("{key:#}")).collect();
    found.sort();
    assert_eq!(found[0], "input:1:25: v/prot: unknown key `prot` (did you mean `port`?)");
    assert!(found[1].starts_with("input:2:1: w:"));
    assert!(loader.load::<Holder<Database>>().is_ok());
    assert_eq!(loader.deny_unused(true).load::<Holder<Database>>().unwrap_err().count(), 2);
}

#[test]
fn yaml_fills_what_serde_yaml_fills() {
    #[track_caller]
    fn alike<T: DeserializeOwned + PartialEq + std::fmt::Debug>(text: &str) {
        let theirs: Holder<T> = serde_yaml::from_str(text).unwrap();
        assert_eq!(held::<T>(Format::Yaml, text), theirs.v, "{text}");
    }
    alike::<Vec<String>>("a: &a 0x10\nv: [5432, 3.10, True, *a, -0]");
    alike::<BTreeMap<String, String>>("v:\n  unset:\n  n: 1");
    alike::<Vec<u8>>("v:\n  # - 1\n");
    alike::<BTreeMap<String, u8>>("v:");
    alike::<Option<Vec<u8>>>("v:");
    alike::<Vec<Option<Store>>>("v:\n- !Disk 5\n- !Mirror [1, 2]\n- !Memory\n- Memory\n- ~");
    assert!(error::<String>(Format::Yaml, "v: null").contains("found null"));
    assert!(error::<Store>(Format::Yaml, "v: !secret a").contains("`!secret`"));
    assert!(error::<String>(Toml, "v = 1").contains("put it in quotes"));
}

#[test]
fn a_wide_integer_fills_a_float() {
    assert_eq!(held::<f64>(Json, r#"{"v": -100000000000000000000}"#), -1e20);
}

#[test]
fn a_part_fills_a_type_and_its_error_has_the_whole_path() {
    let config = loader(Sconf, "a:\n\t-\n\t\tDbName: 1\n\t\tPort: x\n").read().unwrap();
    assert_eq!(config.get_as::<String>("a/0/DbName").unwrap(), "1");
    let error = config.get_as::<Vec<Database>>("a").unwrap_err();
    assert_eq!(error.path().unwrap().to_string(), "a/0/Port");
    assert_eq!(error.origin().unwrap().line(), 4);
    assert_eq!(config.get_as::<u8>("b").unwrap_err().kind(), confx::ErrorKind::NotFound);
}

//! Writing serde types, the wording of the library's errors, and `Value` as a Rust type.

use confx::Format::{Json, Sconf, Toml};
use confx::{Loader, Map, MemoryHost, Path, Value, from_str, to_string};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::time::Duration;

#[test]
fn what_would_not_read_back_is_refused() {
    let absent = BTreeMap::from([("a", None::<u8>)]);
    assert_eq!(to_string(&absent, Toml).unwrap_err().path().unwrap().to_string(), "a");
    assert!(to_string(&absent, Json).is_ok());
    let nested = BTreeMap::from([("a", [Some(None::<u8>)])]);
    assert!(
        to_string(&nested, Json).unwrap_err().to_string().starts_with("a/0: `Some` of nothing")
    );

    #[derive(Serialize)]
    struct Clash {
        a: Option<u8>,
        #[serde(flatten)]
        rest: BTreeMap<&'static str, u8>,
    }
    assert!(to_string(&Clash { a: Some(1), rest: [("a", 2)].into() }, Json).is_err());
    assert_eq!(to_string(&Clash { a: None, rest: [("b", 2)].into() }, Toml).unwrap(), "b = 2\n");
}

#[test]
fn empty_collections_go_through_sconf() {
    #[derive(Debug, Default, PartialEq, Deserialize, Serialize)]
    struct Empty {
        list: Vec<String>,
        some: Option<Vec<u16>>,
        map: BTreeMap<String, u8>,
        rows: Vec<Vec<bool>>,
    }
    let empty = Empty { some: Some(vec![]), rows: vec![vec![], vec![true]], ..Empty::default() };
    let text = to_string(&empty, Sconf).unwrap();
    assert_eq!(from_str::<Empty>(&text, Sconf).unwrap(), empty, "{text}");
    assert_eq!(to_string(&BTreeMap::<String, u8>::new(), Sconf).unwrap(), "");
}

#[test]
fn errors_name_no_flag_and_say_nothing_twice() {
    let unwritable = to_string(&BTreeMap::from([("a", f64::NAN)]), Json).unwrap_err();
    assert!(unwritable.hint().unwrap().starts_with("the `lossy` option"), "{unwritable}");
    let loader = Loader::new().host(MemoryHost::new());
    let errors = [
        loader.clone().text("a.ucl", ".include \"$DIR/b\"").read().unwrap_err(),
        loader.clone().text("a.json", "{} // c").read().unwrap_err(),
        loader.clone().text("a.yaml", "a: 1\n---\na: 2").read().unwrap_err(),
        loader.clone().text("a.toml", "a = 1").set("a=x").read().unwrap_err(),
    ];
    for error in errors {
        assert!(
            !error.to_string().contains(" --") && !error.to_string().starts_with("--"),
            "{error}"
        );
        let said = error.hint().unwrap_or(error.message()).to_owned();
        let mut shown = String::new();
        let handler = miette::GraphicalReportHandler::new().with_wrap_lines(false);
        handler.render_report(&mut shown, &error).unwrap();
        assert_eq!(shown.matches(&said).count(), 1, "{shown}");
    }
    let missing = loader.file("a.toml").read().unwrap_err();
    assert!(std::error::Error::source(&missing).unwrap().is::<std::io::Error>());
}

#[test]
fn a_value_is_indexed_changed_and_iterated() {
    let mut value: Value =
        confx::from_reader(&br#"{"a": [{"b/c": 1}], "7": 2}"#[..], Json).unwrap();
    assert_eq!((&value["a"][0]["b/c"], &value["7"]), (&1_u8.into(), &2_usize.into()));
    assert!(value["a"][1]["nope"].is_null());
    for (text, wanted) in [("a/0/b\\/c", 1), ("7", 2)] {
        let path: Path = text.parse().unwrap();
        assert_eq!((path.to_string().as_str(), value[&path].as_integer()), (text, Some(wanted)));
    }
    *value.get_mut("a[0]").unwrap() = Duration::from_secs(90).into();
    value.get_mut("a").and_then(Value::as_list_mut).unwrap().push(0.1_f32.into());
    for (_, inner) in value.as_map_mut().unwrap() {
        *inner = Value::from_iter([Some(inner.clone()), None]);
    }
    assert_eq!(value.to_string(), r#"{"a": [[1m30s, 0.1], null], "7": [2, null]}"#);
    let map: Map = confx::from_value(&value).unwrap();
    assert_eq!(map.into_iter().next_back().map(|(key, _)| key.to_string()).unwrap(), "7");
}

#[test]
fn a_value_is_a_deserializer() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Db {
        db_name: String,
        waits: Vec<Duration>,
    }
    let value: Value = from_str("DBName: 007\nWaits:\n\t- 1s\n\t- x", Sconf).unwrap();
    assert_eq!(String::deserialize(&value["DBName"]).unwrap(), "007");
    assert!(Db::deserialize(value).unwrap_err().to_string().starts_with("<string>:4:4: Waits/1: "));
}

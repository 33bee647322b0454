//! Layers that fill a type, which decides their shapes and spellings.

use confx::{Arrays, Loader, MemoryHost, RelativePath, Value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

macro_rules! types {
    ($($item:item)*) => {$(#[derive(Debug, PartialEq, Deserialize, Serialize)] $item)*};
}

types! {
    struct One<T> { x: T }
    struct Flat<T> { #[serde(flatten)] rest: T }
    struct Block { a: Option<u8>, b: Option<u8> }
    struct Look { #[serde(alias = "fg", alias = "color")] colour: Block, size: Option<u8> }
    #[serde(rename_all = "lowercase")] enum Store { Disk { path: String }, Net { url: String } }
    #[serde(tag = "kind", deny_unknown_fields)]
    enum Driver { Old { port: u16 }, New { port: Option<u16> } }
}

fn layers(files: &[(&str, &str)], environment: &[(&str, &str)]) -> Loader {
    let host =
        files.iter().fold(MemoryHost::new(), |host, (name, text)| host.with_file(name, *text));
    let host = environment.iter().fold(host, |host, (name, text)| host.with_env(name, text));
    files
        .iter()
        .fold(Loader::new().host(host).env_prefix("A_"), |loader, (name, _)| loader.file(name))
}

/// Fills `T` directly and under `flatten`, which must agree.
#[track_caller]
fn filled<T: DeserializeOwned + PartialEq + std::fmt::Debug>(loader: Loader) -> T {
    let direct: One<T> = loader.load().unwrap();
    assert_eq!(loader.load::<Flat<One<T>>>().unwrap().rest, direct);
    direct.x
}

fn block(a: impl Into<Option<u8>>, b: impl Into<Option<u8>>) -> Block {
    Block { a: a.into(), b: b.into() }
}

#[test]
fn the_type_says_whether_a_block_is_a_map_or_a_list() {
    let two = layers(&[("1.ucl", "x { a = 1 }"), ("2.ucl", "x { b = 2 }")], &[]);
    assert_eq!(filled::<Block>(two.clone()), block(1, 2));
    assert_eq!(filled::<Vec<Block>>(two.clone()), [block(None, 2)]);
    assert_eq!(filled::<Vec<Block>>(two.arrays(Arrays::Append)), [block(1, None), block(None, 2)]);

    let items =
        layers(&[("1.ucl", "o { x = a }"), ("2.ucl", "o { x = b }")], &[]).arrays(Arrays::Append);
    let outer: BTreeMap<String, One<Vec<String>>> = items.load().unwrap();
    assert_eq!(outer["o"].x, ["a", "b"]);
    assert_eq!(items.load::<BTreeMap<String, One<String>>>().unwrap()["o"].x, "b");

    let files = [
        ("1.ucl", "x p { a = 1 } x q { a = 1 }"),
        ("2.ucl", "x q { b = 2 }"),
        ("3.ucl", "x r {} x s {}"),
    ];
    let named: BTreeMap<String, Block> = filled(layers(&files, &[("A_X__P__B", "3")]));
    assert_eq!((named.len(), &named["p"], &named["q"]), (4, &block(1, 3), &block(1, 2)));
}

#[test]
fn a_changed_value_is_filled_as_it_now_is() {
    let mut value = layers(&[("1.ucl", "x { a = 1 }"), ("2.ucl", "x { b = 2 }")], &[])
        .read()
        .unwrap()
        .into_value();
    *value.get_mut("x/a").unwrap() = 9.into();
    assert_eq!(filled::<Block>(layers(&[], &[]).defaults(&value)), block(9, 2));
}

#[test]
fn aliases_merge_across_layers_and_clash_within_one() {
    let files = [
        ("1.toml", "x = { fg.a = 1, size = 1 }"),
        ("2.toml", "x.colour.b = 2"),
        ("3.toml", "x.color.a = 3"),
    ];
    assert_eq!(filled::<Look>(layers(&files, &[])), Look { colour: block(3, 2), size: Some(1) });
    let clash =
        layers(&[("1.toml", "[x]\nfg = {}\nsize = 1\ncolor = {}")], &[]).load::<One<Look>>();
    assert!(
        clash.unwrap_err().to_string().starts_with("1.toml:4:1: x/color: `colour` is set twice")
    );
}

#[test]
fn lists_append_however_their_key_is_spelt() {
    let files = [("1.toml", "x = [1]"), ("2.toml", "X = [2]")];
    assert_eq!(
        layers(&files, &[]).arrays(Arrays::Append).load::<One<Vec<u8>>>().unwrap().x,
        [1, 2]
    );
}

#[test]
fn a_later_variant_replaces_an_earlier_one() {
    let (disk, net) = (("1.toml", "x.disk.path = 'p'"), Store::Net { url: "u".into() });
    assert_eq!(filled::<Store>(layers(&[disk, ("2.toml", "x.net.url = 'u'")], &[])), net);
    assert_eq!(filled::<Store>(layers(&[disk], &[("A_X__NET__URL", "u")])), net);

    let old = One { x: Driver::Old { port: 1 } };
    for loader in
        [layers(&[("1.toml", "x.kind = 'New'")], &[]), layers(&[], &[("A_X__KIND", "New")])]
    {
        assert_eq!(filled::<Driver>(loader.defaults(&old)), Driver::New { port: None });
    }
    assert_eq!(
        filled::<Driver>(layers(&[("1.toml", "x.kind = 'Old'")], &[]).defaults(&old)),
        old.x
    );
}

#[test]
fn environment_text_becomes_what_the_field_asks_for() {
    let given = |old: &str, text: &str| layers(&[("1.toml", old)], &[("A_X", text)]);
    assert_eq!(filled::<f64>(given("x = 1", "0.5")), 0.5);
    assert_eq!(filled::<u8>(given("x = 1.5", "2")), 2);
    assert_eq!(filled::<Option<u8>>(given("x = 1", "null")), None);
    for text in ["null", "[1]", "1.10", "true"] {
        assert_eq!(filled::<String>(given("", text)), text);
    }
    for old in ["", "x = []", "x = [1]", "x = 'word'"] {
        assert_eq!(filled::<Vec<u16>>(given(old, "8080, 1")), [8080, 1]);
        assert_eq!(filled::<Vec<String>>(given(old, "1.10,b")), ["1.10", "b"]);
        assert_eq!(filled::<Vec<String>>(given(old, "abcd")), ["abcd"]);
        assert!(filled::<Vec<String>>(given(old, "")).is_empty());
    }
    assert_eq!(given("", "AP8=").load::<One<Vec<u8>>>().unwrap().x, [0, 255]);
    let error = given("", "1,two").load::<One<Vec<u16>>>().unwrap_err().to_string();
    assert!(error.starts_with("$A_X:1:1: x/1: expected an integer"), "{error}");
}

#[test]
fn digits_in_a_name_are_indexes_or_keys() {
    let names: Vec<(String, String)> =
        (0..12).map(|n| (format!("A_X__{n}"), n.to_string())).collect();
    let all: Vec<(&str, &str)> = names.iter().map(|(name, text)| (&**name, &**text)).collect();
    assert_eq!(filled::<Vec<u8>>(layers(&[], &all)), Vec::from_iter(0..12));
    assert_eq!(filled::<BTreeMap<u8, u8>>(layers(&[], &all)).len(), 12);
    assert_eq!(filled::<BTreeMap<u8, u8>>(layers(&[], &[all[0], all[5]])), [(0, 0), (5, 5)].into());
    assert_eq!(filled::<Vec<u8>>(layers(&[("1.ucl", "x = 7")], &[all[1]])), [7, 1]);
}

#[test]
fn overrides_lie_above_the_environment_and_none_sets_nothing() {
    let loader = layers(&[("1.sconf", "X:\n\tA: 1\n\tB: 1")], &[("A_X__A", "2"), ("A_X__B", "2")]);
    assert_eq!(
        loader.overrides(&One { x: block(None, 3) }).load::<One<Block>>().unwrap().x,
        block(2, 3)
    );
    assert_eq!(
        filled::<Option<Block>>(layers(&[], &[]).overrides(&One { x: block(None, None) })),
        None
    );
}

#[test]
fn the_environment_s_options() {
    let read = |loader: Loader| crate::support::shown(&loader.load::<Value>().unwrap());
    let file = [("1.toml", "db.max_idle = 1\nlog_file = ''")];
    let loader = layers(&file, &[("A_DB_MAX_IDLE", "2"), ("A_NEW_KEY", "3"), ("A_LOG_FILE", "")]);
    assert_eq!(
        read(loader.env_separator("_").env_ignore_empty(true)),
        "{'db': {'max_idle': 2}, 'log_file': '', 'new': {'key': 3}}"
    );
    let host = MemoryHost::new()
        .with_file("/run/s", "007\n")
        .with_env("A_PIN_FILE", "/run/s")
        .with_env("A_LOG_FILE", "l");
    let secrets = |host| {
        Loader::new()
            .host(host)
            .text("1.toml", "log_file = ''")
            .env_prefix("A_")
            .env_secret_files(true)
    };
    assert_eq!(read(secrets(host.clone())), "{'log_file': 'l', 'pin': '007'}");
    assert!(secrets(host.with_env("A_PIN", "1")).read().unwrap_err().message().contains("both"));
}

#[test]
#[cfg(unix)]
fn profiles_folders_and_a_format_of_one_s_own() {
    let host = MemoryHost::new()
        .with_env("HOME", "/h")
        .with_file("/etc/app/main.corn", "{ a = 1 b = 1 c = 1 }")
        .with_file("/etc/app/main.prod.corn", "{ b = 2 c = 2 }")
        .with_file("/h/.config/app/main.pairs", "c:3");
    let pairs = |text: &str| {
        let (key, value) = text.split_once(':').ok_or("there is no colon")?;
        Ok::<Value, &str>(confx::Map::from_iter([(key, value)]).into())
    };
    let loader = Loader::new().host(host).extension("pairs", pairs).profile("prod");
    let config = loader.clone().find_in_config_folders("app/main").read().unwrap();
    assert_eq!(crate::support::shown(config.value()), "{'a': 1, 'b': 2, 'c': '3'}");
    assert_eq!(config.get("c").unwrap().origin().unwrap().name(), "/h/.config/app/main.pairs");
    assert_eq!(loader.clone().file("/etc/app/main.corn").read().unwrap().files().len(), 2);
    assert_eq!(
        loader.text("b.PAIRS", "").read().unwrap_err().message(),
        "b.PAIRS cannot be read: there is no colon"
    );
}

#[test]
fn a_relative_path_starts_from_the_file_that_set_it() {
    let files =
        [("etc/1.toml", "x = { a = 'k', b = 'k', c = '/k' }"), ("home/2.sconf", "x:\n\tb: 5")];
    let paths: BTreeMap<String, RelativePath> = filled(layers(&files, &[("A_X__D", "k")]));
    let whole: Vec<&Path> = paths.values().map(AsRef::as_ref).collect();
    assert_eq!(whole, ["etc/k", "home/5", "/k", "k"].map(Path::new));
    assert_eq!(serde_json::to_string(&paths["a"]).unwrap(), r#""k""#);
    assert_eq!(&*serde_json::from_str::<RelativePath>(r#""k""#).unwrap(), Path::new("k"));
}

#[test]
#[cfg(all(feature = "config", feature = "figment"))]
fn a_loader_is_a_layer_of_figment_and_of_config_rs() {
    types! { struct App { version: String, port: u16, hosts: Vec<String> } }
    let loader = layers(&[("1.sconf", "version: 1.10\nport: 80\nhosts:\n\t- a")], &[]);
    let wanted = App { version: "1.10".into(), port: 80, hosts: vec!["a".into()] };
    assert_eq!(figment::Figment::from(&loader).extract::<App>().unwrap(), wanted);
    let config = config::Config::builder().add_source(loader).build().unwrap();
    assert!(config.get_bool("version").unwrap_err().to_string().contains("1.sconf:1:10"));
    assert_eq!(config.try_deserialize::<App>().unwrap(), wanted);
}

#[test]
fn a_variable_s_quotes_are_part_of_its_text() {
    for file in ["", "x = 'old'"] {
        let loader = layers(&[("a.toml", file)], &[("A_X", r#""a\tb""#)]);
        assert_eq!(loader.read().unwrap().get_as::<String>("x").unwrap(), r#""a\tb""#);
        assert_eq!(filled::<String>(loader), r#""a\tb""#);
    }
    assert_eq!(filled::<u8>(layers(&[], &[("A_X", "\"8\"")])), 8);
}

#[test]
fn commas_fill_an_array_of_their_length() {
    assert_eq!(filled::<[u16; 2]>(layers(&[], &[("A_X", "1, 2")])), [1, 2]);
    for wrong in ["1", "1,2,3"] {
        assert!(layers(&[], &[("A_X", wrong)]).load::<One<[u16; 2]>>().is_err(), "{wrong}");
    }
}

#[test]
fn the_type_s_fields_tell_what_a_variable_s_name_means() {
    types! {
        struct Pool { max_idle: u8, log_file: String, api_key: String }
        struct App { db: Option<Block>, db_pools: Vec<Pool> }
    }
    let environment = [
        ("A_DB_A", "1"),
        ("A_DB_POOLS_0_MAX_IDLE", "2"),
        ("A_DB_POOLS_0_LOG_FILE", "absent.log"),
        ("A_DB_POOLS_0_API_KEY_FILE", "a.toml"),
    ];
    let loader = layers(&[("a.toml", "# key")], &environment).env_separator("_");
    let pool = Pool { max_idle: 2, log_file: "absent.log".into(), api_key: "# key".into() };
    let wanted = App { db: Some(block(1, None)), db_pools: vec![pool] };
    assert_eq!(loader.env_secret_files(true).load::<App>().unwrap(), wanted);
}

#[test]
fn prefixes_and_names_may_be_written_as_for_config_rs() {
    let host =
        MemoryHost::new().with_env("APP_A", "1").with_env("APP-B", "2").with_env("APPB", "3");
    let host = host.with_file("app.toml", "a = 4\nb = 4").with_file("app.prod.toml", "b = 5");
    let load = |loader: Loader| loader.host(host.clone()).load::<Block>().unwrap();
    assert_eq!(load(Loader::new().env_prefix("app")), block(1, None));
    assert_eq!(load(Loader::new().env_prefix("APP-")), block(None, 2));
    assert_eq!(load(Loader::new().optional_find("app.toml").profile("prod")), block(4, 5));
    assert_eq!(load(Loader::new().optional_find("app.yaml")), block(None, None));
}

#[test]
fn an_empty_yaml_section_does_not_fill_a_type_over_what_it_wiped() {
    let over = |earlier| layers(&[("a.yaml", earlier), ("b.yaml", "x:\n  # a: 2\n")], &[]);
    let error = over("x: {a: 1}").load::<One<Block>>().unwrap_err();
    assert!(error.to_string().starts_with("b.yaml:1:"), "{error}");
    assert!(over("x: {a: 1}").load::<Flat<One<Block>>>().is_err());
    assert!(over("x: [1]").load::<One<Vec<u8>>>().is_err());
    assert!(over("x: a").load::<One<String>>().is_err());
    assert_eq!(filled::<Block>(over("x: {a: 1}").nulls(confx::Nulls::Ignore)), block(1, None));
    assert_eq!(filled::<Block>(over("x:")), block(None, None));
}

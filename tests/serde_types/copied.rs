//! Types for which serde copies a value before it fills them: `flatten`, tags and untagged enums.

use crate::support::loader;
use confx::Format::{self, Corn, Json, Sconf, Toml, Ucl, Yaml};
use confx::{Loader, MemoryHost};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Any, json};
use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::time::Duration;

macro_rules! types {
    ($($item:item)*) => {$(#[derive(Debug, PartialEq, Deserialize, Serialize)] $item)*};
}

types! {
    struct Flat<T> { #[serde(flatten)] rest: T }
    struct One<T> { x: T }
    struct Pair<A, B> { x: A, y: B }
    #[serde(tag = "type", rename_all = "lowercase")]
    enum Module {
        Clock { every: Duration, #[serde(flatten)] common: Option<Common> },
        Label { every: String, size: Option<u8> },
        Script { every: Any },
        Group { modules: Vec<Module> },
        Gap,
    }
    struct Common { name: Option<String>, class: Option<String> }
    #[serde(tag = "t", content = "c")] enum Adjacent { Pin(String), Wait(Duration) }
    #[serde(untagged)] enum WordOrCount { Word(String), Count(u64) }
    #[serde(untagged)] enum Timeout { Off(bool), After(Duration) }
    #[serde(untagged)] enum ManyOrOne { Many(Vec<String>), One(String) }
    #[serde(untagged)] enum Source { File { path: String }, Net { host: String, port: u16 } }
    #[serde(deny_unknown_fields)] struct Closed { port: u16 }
    enum Edge { Top, Bottom }
}

#[track_caller]
fn flat<T: DeserializeOwned>(format: Format, text: &str) -> T {
    loader(format, text).load::<Flat<T>>().unwrap().rest
}

#[track_caller]
fn error<T: DeserializeOwned + Debug>(format: Format, text: &str) -> String {
    loader(format, text).load::<Flat<T>>().unwrap_err().to_string()
}

fn secs(count: u64) -> Duration {
    Duration::from_secs(count)
}

#[test]
fn a_value_never_depends_on_its_neighbour() {
    let (text, same) = (r#"{"x": "5s", "y": "5s"}"#, String::from("5s"));
    assert_eq!(flat::<Pair<Any, Duration>>(Json, text), Pair { x: json!("5s"), y: secs(5) });
    assert_eq!(flat::<Pair<Duration, String>>(Json, text), Pair { x: secs(5), y: same });
    let text = "y: 1\nx: 1";
    assert_eq!(flat::<Pair<String, Any>>(Sconf, text), Pair { x: "1".into(), y: json!(1) });
    assert_eq!(flat::<Pair<bool, u8>>(Sconf, text), Pair { x: true, y: 1 });
    assert_eq!(flat::<Pair<f64, String>>(Sconf, "x: 1.10\ny: 1.10").y, "1.10");
}

#[test]
fn an_optional_flattened_struct_is_not_lost_to_a_guess() {
    let module: One<Module> =
        flat(Sconf, "x:\n\ttype: clock\n\tevery: 1s\n\tname: 12\n\tclass: true");
    let common = Some(Common { name: Some("12".into()), class: Some("true".into()) });
    assert_eq!(module.x, Module::Clock { every: secs(1), common });
}

#[test]
fn an_untagged_enum_takes_what_the_value_looks_like_if_it_can() {
    assert_eq!(flat::<One<WordOrCount>>(Sconf, "x: 12").x, WordOrCount::Count(12));
    assert_eq!(flat::<One<WordOrCount>>(Sconf, "x: 1.50").x, WordOrCount::Word("1.50".into()));
    assert_eq!(flat::<One<ManyOrOne>>(Ucl, "x = a").x, ManyOrOne::One("a".into()));
    for (format, text) in [(Ucl, "x = 2s"), (Toml, "x = '2s'"), (Sconf, "x: 2s")] {
        assert_eq!(flat::<One<Timeout>>(format, text).x, Timeout::After(secs(2)));
    }
    let net = Source::Net { host: "10".into(), port: 10 };
    assert_eq!(flat::<One<Source>>(Sconf, "x:\n\thost: 10\n\tport: 10").x, net);
}

#[test]
fn every_loose_form_works_in_a_copy() {
    assert_eq!(flat::<One<Adjacent>>(Sconf, "x:\n\tc: 7\n\tt: Pin").x, Adjacent::Pin("7".into()));
    assert_eq!(flat::<One<Adjacent>>(Ucl, "x { c = 7s; t = Wait }").x, Adjacent::Wait(secs(7)));
    assert_eq!(flat::<One<Vec<Duration>>>(Ucl, "x = 1s").x, [secs(1)]);
    assert_eq!(
        flat::<Pair<u64, String>>(Ucl, "x = 1min; y = 1min"),
        Pair { x: 60, y: "1m0s".into() }
    );
    assert_eq!(flat::<BTreeMap<u16, String>>(Toml, "404 = 'a'\n500 = 'b'")[&500], "b");
    assert_eq!(flat::<One<BTreeMap<i8, bool>>>(Sconf, "x:\n\t1: on").x.len(), 1);
    assert_eq!(
        flat::<Pair<Vec<u8>, Vec<u16>>>(Sconf, "x: AP8=\ny:"),
        Pair { x: vec![0, 255], y: vec![] }
    );
    assert_eq!(flat::<Pair<String, u8>>(Sconf, "x: nil\ny: nil"), Pair { x: String::new(), y: 0 });
    assert!(error::<One<Vec<u32>>>(Sconf, "x: 1234").contains("x: expected a list"));
}

#[test]
fn repeated_blocks_fill_a_struct_by_name_and_not_by_position() {
    type Part = BTreeMap<String, Any>;
    let pair: One<Pair<Part, Part>> = flat(Ucl, "x y { n = 2 }\nx x { n = 1 }");
    assert_eq!((&pair.x.x["n"], &pair.x.y["n"]), (&json!(1), &json!(2)));
    assert_eq!(flat::<One<Vec<Part>>>(Ucl, "x { n = 2 }\nx { n = 1 }").x.len(), 2);
}

#[test]
fn each_sort_of_error_has_its_true_place() {
    type Bar = One<Vec<Module>>;
    let bar = |last: &str| {
        let first = r#"{ type = "label" every = "a" size = 3 }"#;
        error::<Bar>(
            Corn,
            &format!("{{ x = [ {first} {{ type = \"group\" modules = [\n{last}\n{first} ] }} ] }}"),
        )
    };
    for (module, wanted) in [
        (
            r#"{ type = "label" every = 3 }"#,
            "2:26: x/1/modules/0/every: expected a string, found the integer 3",
        ),
        (
            r#"{ size = 300 type = "label" every = "" }"#,
            "2:10: x/1/modules/0/size: expected an integer from 0",
        ),
        (r#"{ type = "clock" every = "a" }"#, "2:26: x/1/modules/0/every: expected a duration"),
        (r#"{ type = "lable" }"#, "2:10: x/1/modules/0/type: expected one of `clock`"),
        (
            r#"{ type = "label" evry = "" }"#,
            "2:1: x/1/modules/0/every: the required key `every` is missing (is `evry`",
        ),
        (r#"{ every = "" }"#, "2:1: x/1/modules/0/type: the required key `type` is missing"),
        ("3", "2:1: x/1/modules/0: expected a map, found the integer 3"),
    ] {
        assert!(bar(module).starts_with(&format!("input:{wanted}")), "{}", bar(module));
    }
    for (error, wanted) in [
        (error::<Pair<std::net::IpAddr, String>>(Toml, "y = 'z'\nx = 'z'"), "2:5: x: invalid IP"),
        (
            error::<One<Closed>>(Yaml, "x:\n  port: 1\n  prot: 1"),
            "3:3: x/prot: unknown key `prot` (did",
        ),
        (error::<One<Edge>>(Toml, "\nx = 'Tpo'"), "2:5: x: expected one of `Top`, `Bottom`"),
        (error::<One<(u8, u8)>>(Toml, "\nx = [1]"), "2:5: x: expected a tuple of size 2"),
        (
            error::<One<BTreeMap<u8, u8>>>(Toml, "[x]\n1 = 1\nk = 1"),
            "3:1: x/k: expected an integer",
        ),
        (
            error::<One<Timeout>>(Toml, "\nx = 5"),
            "2:5: x: expected a boolean or a duration, found the integer 5",
        ),
        (
            error::<One<Source>>(Toml, "[x]\nhost = 'h'\nport = 'p'"),
            "3:8: x/port: expected an integer",
        ),
        (
            error::<One<Source>>(Toml, "\nx = { host = 'h' }"),
            "2:5: x: data did not match any variant",
        ),
        (
            error::<One<BTreeMap<String, Edge>>>(Toml, "[x]\na = 'Top'\nb = 1"),
            "3:5: x/b: expected a name",
        ),
    ] {
        assert!(error.starts_with(&format!("input:{wanted}")), "{error}");
    }
}

#[test]
fn an_error_is_found_where_flattened_structs_are_read_out_of_order() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Both {
        #[serde(flatten)]
        first: Closed,
        #[serde(flatten)]
        second: One<std::net::IpAddr>,
    }
    let error = loader(Toml, "x = 'z'\nport = 1").load::<Both>().unwrap_err().to_string();
    assert!(error.starts_with("input:1:5: x: invalid IP"), "{error}");
    let host = MemoryHost::new().with_env("A_PORT", "p");
    let layered = Loader::new().host(host).text("a.toml", "x = '::1'\nport = 1").env_prefix("A");
    assert!(layered.load::<Both>().unwrap_err().to_string().starts_with("$A_PORT:1:1: port: "));
}

thread_local! {
    static PASSES: Cell<usize> = const { Cell::new(0) };
}

#[derive(Debug)]
struct Counted<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Counted<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        PASSES.set(PASSES.get() + 1);
        T::deserialize(deserializer).map(Self)
    }
}

#[test]
fn a_long_list_takes_as_few_passes_as_a_short_one() {
    let passes = |count: u64| {
        let module = |n: u64| {
            let kind = ["clock", "label", "script"][n as usize % 3];
            json!({"type": kind, "every": format!("{n}s")})
        };
        let text = json!({"x": (1..=count).map(module).collect::<Vec<_>>()}).to_string();
        PASSES.set(0);
        let filled: Counted<Flat<One<Vec<Module>>>> =
            loader(Json, &text).deny_unused(true).load().unwrap();
        for (module, n) in filled.0.rest.x.iter().zip(1..) {
            match module {
                Module::Clock { every, .. } => assert_eq!(*every, secs(n)),
                Module::Script { every } => assert_eq!(*every, json!(format!("{n}s"))),
                other => assert_eq!(*other, Module::Label { every: format!("{n}s"), size: None }),
            }
        }
        PASSES.get()
    };
    for count in [150, 1500] {
        assert!(passes(count) < 40, "{} passes", PASSES.get());
    }
    PASSES.set(0);
    loader(Json, r#"{"x": [1, {"a": "1s"}]}"#).load::<Counted<Flat<One<Any>>>>().unwrap();
    assert_eq!(PASSES.get(), 1);
}

#[test]
fn what_was_assumed_of_a_large_map_is_checked() {
    types! { struct Named { a: String, #[serde(flatten)] rest: BTreeMap<String, Any> } }
    let rest: String = (0..300).map(|n| format!("\tk{n}: {n}\n")).collect();
    let named: One<Named> = flat(Sconf, &format!("x:\n\ta: 1\n{rest}"));
    assert!(named.x.a == "1" && named.x.rest.values().all(Any::is_u64));
}

#[test]
fn unused_keys_are_found_in_a_copy() {
    let text = "x = [{ type = gap; size = 1 }, { type = label; every = a; sise = 1 },\n\
        { type = script; every { anything = 1 } }, { type = clock; every = 1s; name = n }]\nz { y = 1 }";
    let config = loader(Ucl, text).read().unwrap();
    let unused = config.deserialize::<Flat<One<Vec<Module>>>>().unwrap().unused.unwrap();
    let paths: Vec<String> = unused.iter().map(|key| key.path().unwrap().to_string()).collect();
    assert_eq!(paths, ["x/0/size", "x/1/sise", "z"]);

    let defaults = Flat { rest: Closed { port: 1 } };
    let strict = loader(Toml, "prot = 2").defaults(&defaults).deny_unused(true);
    let error = strict.load::<Flat<Closed>>().unwrap_err().to_string();
    assert_eq!(error, "input:1:1: prot: unknown key `prot` (did you mean `port`?)");
}

#[test]
fn keys_fold_in_a_copy_where_the_shape_is_known() {
    #[derive(Debug, PartialEq, Deserialize, Serialize, schemars::JsonSchema)]
    #[serde(tag = "job_kind", rename_all_fields = "kebab-case")]
    enum Job {
        Run { max_idle: Option<u8> },
        Stop { labels: BTreeMap<String, u8> },
    }
    let defaults = Flat { rest: Job::Run { max_idle: None } };
    let filled: Flat<Job> = loader(Sconf, "MaxIdle: 3").defaults(&defaults).load().unwrap();
    assert_eq!(filled.rest, Job::Run { max_idle: Some(3) });

    let text = "Jobs { JobKind = Run; MaxIdle = 3 }\nJobs { JobKind = Stop; Labels { A_b = 1 } }";
    #[derive(Debug, Deserialize, schemars::JsonSchema)]
    struct Plan {
        jobs: Vec<Job>,
    }
    let plan: Flat<Plan> = loader(Ucl, text).shape_of::<Plan>().deny_unused(true).load().unwrap();
    let labels = [("A_b".into(), 1)].into();
    assert_eq!(plan.rest.jobs, [Job::Run { max_idle: Some(3) }, Job::Stop { labels }]);
}

#[test]
fn a_yaml_tag_is_refused_at_its_place() {
    assert!(error::<One<String>>(Yaml, "\nx: !secret a").starts_with("input:2:"));
    let direct = loader(Yaml, "x: !secret a").load::<One<Any>>().unwrap_err();
    assert!(direct.message().contains("`!secret`") && direct.path().unwrap().to_string() == "x");
    let value: confx::Value = loader(Yaml, "x: !secret a").load().unwrap();
    assert!(value["x"].tag().is_some() && serde_json::to_string(&value).is_err());
}

#[test]
fn the_deepest_value_is_studied_on_a_small_stack() {
    types! { #[serde(untagged)] enum Tree { Leaf(Duration), Branch(Vec<Tree>) } }
    let text = |leaf| format!("{{\"x\": {}\"{leaf}\"{}}}", "[".repeat(126), "]".repeat(126));
    let study = move || {
        flat::<One<Tree>>(Json, &text("1s"));
        assert!(error::<One<Tree>>(Json, &text("soon")).starts_with("input:1:133: "));
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(study).unwrap().join().unwrap();
}

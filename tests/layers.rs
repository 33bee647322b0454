//! Layers, overrides, `explain` and `diff`.

mod env_files;
mod typed;

use crate::support::{Folder, run, shown};
use confx::{ErrorKind, Loader, MemoryHost};
use serde::{Deserialize, Serialize};

fn over(text: &str, environment: &[(&str, &str)]) -> Loader {
    let host = environment
        .iter()
        .fold(MemoryHost::new(), |host, (name, value)| host.with_env(name, value));
    Loader::new().host(host).text("app.moon", text).env_prefix("APP")
}

#[test]
fn text_takes_the_type_of_what_it_replaces() {
    let environment = [
        ("APP_DB__MAX_IDLE", "4"),
        ("APP_PIN", "007"),
        ("APP_ON", "1"),
        ("APP_L__0", "2"),
        ("APP_NEW__N", "5"),
        ("APPLE", "x"),
    ];
    let loader = over("db: {MaxIdle: 1}\npin: x\non: false\nl: [.5]\nt: 1s", &environment)
        .set("t=1h")
        .set("l/1=word")
        .set("db.MaxIdle=6");
    assert_eq!(
        shown(loader.read().unwrap().value()),
        "{'db': {'MaxIdle': 6}, 'pin': '007', 'on': true, 'l': [2.0, 'word'], 't': 1h0m0s, 'new': {'n': 5}}"
    );
    let error = over("n: 1", &[("APP_N", "many")]).read().unwrap_err();
    assert!(
        error.to_string().matches("$APP_N").count() == 1
            && error.message().contains("expected an integer"),
        "{error}"
    );
    assert_eq!(over("n: 1", &[]).set("n").read().unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn later_layers_win_however_they_spell_a_field() {
    #[derive(Debug, Default, Deserialize, Serialize, PartialEq)]
    struct Database {
        db_name: String,
        user: String,
        port: u16,
    }
    #[derive(Debug, Default, Deserialize, Serialize, PartialEq)]
    struct App {
        database: Database,
        token: Option<String>,
    }
    let loader = over("database: {port: 2}", &[("APP_TOKEN", "123")])
        .text("site.sconf", "Database:\n\tDBName: a\n\tUser: first\n\tPort: 3")
        .text("last.corn", "{ database.user = \"last\" }")
        .defaults(&App::default());
    let database = Database { db_name: "a".into(), user: "last".into(), port: 3 };
    assert_eq!(
        loader.deny_unused(true).load::<App>().unwrap(),
        App { database, token: Some("123".into()) }
    );
}

#[test]
fn finding_a_file_in_whichever_format() {
    let host = MemoryHost::new()
        .with_file("etc/my.app.corn", "{ a = 1 }")
        .with_file("two.json", "{}")
        .with_file("two.conf", "");
    let loader = Loader::new().host(host);
    let found = loader
        .clone()
        .find("etc/my.app.*")
        .optional_find("none")
        .optional_file("none.json")
        .read()
        .unwrap();
    assert_eq!(found.files(), [std::path::Path::new("etc/my.app.corn")]);
    assert_eq!(loader.clone().find("two").read().unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(loader.find("none").read().unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn merge_writes_the_first_file_s_format_with_its_comments() {
    let folder = Folder::with(&[
        ("a.moon", "x: 0\n# why\nl: [1]\nn: 1\n"),
        ("b.json", r#"{"l": [2], "n": null}"#),
    ]);
    assert_eq!(
        folder.run("merge a.moon b.json --arrays append --nulls delete").ok(),
        "x: 0\n\n# why\nl: [1 2]\n"
    );
}

#[test]
fn explain_follows_variables_imports_and_layers() {
    let folder = Folder::with(&[
        ("base.mconf", "$h = \"a\"\ndb = { host = \"z\", host = $h }\n"),
        ("app.mconf", "@import \"base.mconf\"\n"),
        ("site.ucl", "\ndb { host = b }\n"),
    ]);
    let mut command = folder.command("explain db app.mconf site.ucl --env-prefix APP_");
    let wanted = "\
db/host = \"c\"
  set by $APP_DB__HOST
  overrides \"b\", set at site.ucl:2:13
  overrides \"a\", set at base.mconf:1:6
    through `$h` at base.mconf:2:27
    through `\"base.mconf\"` at app.mconf:1:9
  overrides \"z\", set at base.mconf:2:15
    through `\"base.mconf\"` at app.mconf:1:9
";
    assert_eq!(run(command.env("APP_DB__HOST", "c"), "").ok(), wanted);
}

#[test]
fn diff_is_by_path_and_ignores_order_and_spelling() {
    let folder = Folder::with(&[
        ("a.ucl", "t = 1min; n = 1k; l = [1, 2, 3]; \"a/~\" = 1"),
        ("same.json", r#"{"a/~": 1, "l": [1, 2, 3], "n": 1000, "t": 60.0}"#),
        ("b.moon", "l: [1] t: 60s n: 1000.0 new: x"),
    ]);
    assert_eq!(folder.run("diff a.ucl same.json").ok(), "");
    let lines = folder.run("diff a.ucl b.moon");
    assert_eq!(
        (lines.status, lines.stdout.as_str()),
        (1, "~ n: 1000 -> 1000.0\n- l/2: 3\n- l/1: 2\n- a\\/~: 1\n+ new: \"x\"\n")
    );
    let patch: serde_json::Value =
        serde_json::from_str(&folder.run("diff --to json a.ucl b.moon").stdout).unwrap();
    assert_eq!(patch[3], serde_json::json!({"op": "remove", "path": "/a~1~0"}));
    assert_eq!(patch[4], serde_json::json!({"op": "add", "path": "/new", "value": "x"}));
    folder.write("b.moon", "l: [");
    folder.run("diff a.ucl b.moon").fails(2, &["never closed"]);
}

#[test]
fn overrides_take_the_first_file_s_spellings() {
    let loader = Loader::new()
        .text("a.ucl", "t = 1d; on = yes; size = 1kb; r = 0.5; l = [1]; u = x; q = 'x'");
    let sets = ["t=2d", "on=no", "size=20mb", "r=1k", "l=[2k, 3]", "u=$ABI", "q=$ABI"];
    let config = sets.iter().fold(loader, |loader, set| loader.set(set)).read().unwrap();
    assert_eq!(
        shown(config.value()),
        "{'t': 48h0m0s, 'on': false, 'size': 20971520, 'r': 1000.0, 'l': [2000, 3], 'u': '$ABI', 'q': '$ABI'}"
    );
    let text = confx::Writer::new(confx::Format::Ucl).write(config.value()).unwrap().text;
    assert!(text.ends_with("u = \"$ABI\";\nq = '$ABI';\n"), "{text}");
    assert!(Loader::new().text("a.json", r#"{"size": 1}"#).set("size=20mb").read().is_err());
}

#[test]
fn likely_slips_in_a_layer_are_warned_of() {
    let loader =
        over("db: {max_idle: 1}\nc: {t: 1}\ne: {}", &[("APP_DB_MAX_IDLE", "2"), ("APP_NEW", "1")]);
    let config = loader.text("b.json", r#"{"c": null, "e": null}"#).read().unwrap();
    let notices: Vec<String> = config.notices().iter().map(ToString::to_string).collect();
    assert!(
        notices.len() == 2 && notices[0].starts_with("b.json:1:7: c: this null wipes"),
        "{notices:?}"
    );
    assert!(notices[1].ends_with("`db/max_idle` exists (to set that, write APP_DB__MAX_IDLE)"));
}

//! Look-ups in the environment: kept or refused, and never read.

use super::{assert_translates, messages, translated};
use crate::support::{Folder, loader, run};
use confx::Format::{Corn, Mconf, Toml};
use confx::{ErrorKind, MemoryHost, Translator, Writer};

#[test]
fn a_look_up_stays_one() {
    let corn =
        "let {\n    $env_PORT = 80\n} in {\n    port = $env_PORT\n    home = \"$env_HOME/x\"\n}\n";
    let mconf = "$PORT = $PORT ? 80\n\nport = $PORT\nhome = \"${HOME}/x\"\n";
    assert_translates(Corn, Mconf, &[(corn, mconf)]);
    assert_translates(
        Mconf,
        Corn,
        &[(mconf, corn), ("$PORT ?= 80\nport = $PORT\nhome = \"${HOME}/x\"\n", corn)],
    );
}

#[test]
fn a_constant_never_hides_a_look_up() {
    assert_translates(
        Corn,
        Mconf,
        &[(
            "let { $USER = 1 } in { a = $USER b = $env_USER }",
            "$USER_2 = 1\n\na = $USER_2\nb = $USER\n",
        )],
    );
}

#[test]
fn each_default_of_a_name_is_its_own() {
    assert_translates(
        Mconf,
        Corn,
        &[
            (
                "a = $NN ? 1\nb = $NN ? 2\nc = $NN ? 1\n",
                "let {\n    $env_NN = 1\n    $NN = $env_NN\n    $env_NN = 2\n    $NN_2 = $env_NN\n} in {\n    a = $NN\n    b = $NN_2\n    c = $NN\n}\n",
            ),
            (
                "$port = $PORT ? 80\nurl = \"h:${port}\"\n",
                "let {\n    $env_PORT = \"80\"\n} in {\n    url = \"h:$env_PORT\"\n}\n",
            ),
        ],
    );
}

#[test]
fn what_the_environment_decides_is_refused_or_takes_the_default() {
    for (text, words) in [
        ("$on = $ON ? true\na = $on ~ 1 | 2", "decides this condition"),
        ("$k = $KEY ? \"a\"\n\"${k}\" = 1", "decides this key"),
        ("$f = $FILE ? \"more\"\n@import \"${f}\"", "decides which file is imported"),
        ("$l = [$ITEM ? 1]\na = \"${l}\"", "decides this text"),
        ("$N = 1\n@import \"more\"\na = $N", "whether the import replaces a constant"),
        ("a = $CONFIG ? \"${HOME}/.config\"", "would need `HOME`"),
        ("a = $my-var ? 1", "cannot look up `my-var`"),
    ] {
        let source = loader(Mconf, text).host(MemoryHost::new().with_file("more", "$N ?= 2"));
        let refusal = Translator::new(Writer::new(Corn)).translate(&source).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Unwritable);
        assert!(refusal.message().contains(words) && refusal.origin().is_some(), "{refusal}");
        let lossy = translated(&source, Writer::new(Corn).lossy(true));
        assert!(messages(&lossy)[0].contains(words), "{text}");
    }
}

#[test]
fn a_look_up_that_nothing_uses_is_no_obstacle() {
    assert_translates(Corn, Toml, &[("let { $env_AA = 1 } in { a = $env_AA a = 2 }", "a = 2\n")]);
}

#[test]
fn a_supplied_variable_is_written_in() {
    let source =
        loader(Corn, "let { $env_HOST = \"a\" } in { url = \"//$env_HOST\" }").var("HOST", "b");
    assert_eq!(translated(&source, Writer::new(Corn)).text, "{\n    url = \"//b\"\n}\n");
    assert_eq!(translated(&source, Writer::new(Toml)).text, "url = \"//b\"\n");
}

#[test]
fn no_secret_is_shown_by_any_path() {
    let folder = Folder::with(&[
        (".env", "OTHER=s3cret\n"),
        ("s3cret", "leak = \"s3cret\"\n"),
        ("inner.mconf", "a = $TOKEN\n"),
        ("schema.json", r#"{"properties": {"a": {"enum": [1]}}}"#),
    ]);
    for text in [
        "a = $TOKEN",
        "a = $OTHER",
        "\"${TOKEN}\" = 1",
        "@import \"${TOKEN}\"",
        "@import \"inner.mconf\"",
        "a = $TOKEN ~ 1 | 2",
    ] {
        for options in ["--lossy --dotenv", "--schema schema.json --envfile .env"] {
            let mut command = folder.command(&format!("translate yaml --from mconf {options}"));
            let outcome = run(command.env("TOKEN", "s3cret"), text);
            assert!(!outcome.stderr.contains("s3cret"), "{}", outcome.stderr);
            outcome.fails(1, &[]);
        }
    }
}

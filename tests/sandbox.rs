//! Nothing escapes `--sandbox`.
#![cfg(unix)]

use crate::support::{Folder, run};
use std::os::unix::fs::symlink;

fn folder() -> Folder {
    let folder = Folder::with(&[
        ("out/secret", "s = 1"),
        ("secret", "s = 1"),
        ("in/sub/ok", "s = 2"),
        ("inside/x", "s = 1"),
    ]);
    symlink("../secret", folder.path("in/link")).unwrap();
    symlink("../out", folder.path("in/door")).unwrap();
    symlink("sub/ok", folder.path("in/near")).unwrap();
    folder
}

#[test]
fn no_way_out() {
    let folder = folder();
    let absolute = folder.path("secret").display().to_string();
    for path in [
        &absolute,
        "../secret",
        "../absent",
        "../inside/x",
        "link",
        "door/secret",
        "sub/../../secret",
        "../out/../in/sub/ok",
        "/dev/zero",
    ] {
        folder.write("in/a.mconf", format!("@import \"{path}\""));
        folder.run("to json --sandbox in/a.mconf").fails(1, &["sandbox"]);
        for directive in [".include", ".try_include", ".load(key = k)"] {
            folder.write("in/a.ucl", format!("{directive} \"{path}\""));
            folder.run("to json --sandbox in/a.ucl").fails(1, &["sandbox"]);
        }
    }
    for text in [
        ".include \"secret\"",
        ".include(glob = true) \"$CURDIR/../*/secret\"",
        ".include(glob = true) \"$CURDIR/l*\"",
        ".include(glob = true) \"$CURDIR/door/*\"",
        ".include(path = [\"out\"]) \"secret\"",
    ] {
        folder.write("in/a.ucl", text);
        assert!(folder.run("to json in/a.ucl").ok().contains('1'), "{text}");
        folder.run("to json --sandbox in/a.ucl").fails(1, &["sandbox"]);
    }
}

#[test]
fn what_is_inside_can_be_used() {
    let folder = folder();
    for path in ["sub/ok", "near", "in/sub/ok", "$CURDIR/sub/../sub/ok", "sub/o*"] {
        folder.write(
            "in/a.ucl",
            format!(".include(glob = true) \"{path}\"\n.try_include \"absent\""),
        );
        assert_eq!(folder.run("get s --sandbox in/a.ucl").ok(), "2\n", "{path}");
    }
    folder.write("in/a.mconf", "@import \"sub/ok\"");
    assert_eq!(
        run(
            folder.command("get s --sandbox ../../in/a.mconf").current_dir(folder.path("in/sub")),
            ""
        )
        .ok(),
        "2\n"
    );
    assert_eq!(
        run(folder.command("get s --sandbox ../in/a.mconf").current_dir(folder.path("out")), "")
            .ok(),
        "2\n"
    );
    assert_eq!(
        run(
            folder
                .command("get s --sandbox ../out/../in/a.mconf")
                .current_dir(folder.path("inside")),
            ""
        )
        .ok(),
        "2\n"
    );
}

#[test]
fn the_environment_is_hidden_but_not_what_the_caller_supplies() {
    let folder = Folder::with(&[("a.mconf", "l = [$A ? none, $B]"), ("leak.env", "B=${A}")]);
    assert_eq!(
        run(folder.command("get --raw l --sandbox --var B=b a.mconf").env("A", "a"), "").ok(),
        "none\nb\n"
    );
    run(folder.command("get l --sandbox --envfile leak.env a.mconf").env("A", "a"), "")
        .fails(1, &["sandbox"]);
}

#[test]
fn devices_and_pipes_are_never_imported() {
    let folder = Folder::with(&[]);
    assert!(
        std::process::Command::new("mkfifo").arg(folder.path("pipe")).status().unwrap().success()
    );
    for path in ["pipe", "/dev/zero"] {
        folder.write("a.ucl", format!(".try_include \"{path}\""));
        folder.run("check a.ucl").fails(1, &["not a regular file"]);
    }
}

#[test]
fn nothing_shows_whether_an_outside_file_exists() {
    let folder = folder();
    symlink("../maybe", folder.path("in/probe")).unwrap();
    symlink("../maybe/../in/sub/ok", folder.path("in/detour")).unwrap();
    let answers = || {
        let paths = [
            "in/probe",
            "in/probe/x",
            "in/prob*",
            "in/detour",
            "maybe/sub/ok",
            "in/no/../../maybe",
        ];
        paths.map(|path| {
            folder.write(
                "in/a.ucl",
                format!(".include(try = true, glob = true) \"$CURDIR/../{path}\""),
            );
            format!("{:?}", folder.run("to json --sandbox in/a.ucl"))
        })
    };
    let absent = answers();
    for target in ["secret", "out", "in", "/dev/zero"] {
        symlink(target, folder.path("maybe")).unwrap();
        assert_eq!(answers(), absent, "{target}");
        std::fs::remove_file(folder.path("maybe")).unwrap();
    }
}

#[test]
fn a_way_in_that_the_caller_gave_may_be_a_link() {
    let folder = folder();
    symlink("in", folder.path("alias")).unwrap();
    folder.write("in/a.ucl", ".include \"$DIR/sub/ok\"");
    assert_eq!(folder.run("get s --sandbox --var DIR=alias in/a.ucl").ok(), "2\n");
    folder.write("in/a.ucl", ".include \"alias/sub/ok\"");
    assert_eq!(folder.run("get s --sandbox alias/a.ucl").ok(), "2\n");
    folder.run("get s --sandbox in/a.ucl").fails(1, &["sandbox"]);
}

//! Writing a file back: nothing of it, or of another's edit, is lost.

use crate::support::Folder;

#[test]
fn a_file_that_changed_meanwhile_is_not_overwritten() {
    let folder = Folder::with(&[("a.json", "[1]")]);
    let mut editor = confx::Editor::open(folder.path("a.json")).unwrap();
    editor.set("0", 2).unwrap();
    folder.write("a.json", "[3]");
    assert_eq!(editor.save().unwrap_err().kind(), confx::ErrorKind::Io);
    assert_eq!(folder.read("a.json"), "[3]");
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_and_the_mode_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real/a.json", "[1]")]);
    std::fs::set_permissions(folder.path("real/a.json"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real/a.json", folder.path("link.json")).unwrap();
    folder.run("set 0 -2 link.json").ok();
    assert!(folder.path("link.json").is_symlink());
    assert_eq!(folder.read("real/a.json"), "[-2]");
    assert_eq!(folder.path("real/a.json").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let folder = Folder::with(&[("a.json", "[1]")]);
    let mut shell = std::process::Command::new("sh");
    shell
        .args([
            "-c",
            "trap '' XFSZ; ulimit -f 0; exec \"$0\" set 0 2 \"$1\"",
            crate::support::CONFX,
        ])
        .arg(folder.path("a.json"));
    crate::support::run(&mut shell, "").fails(2, &["cannot write"]);
    assert_eq!(folder.read("a.json"), "[1]");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
#[cfg(unix)]
fn an_env_file_may_be_a_pipe() {
    let folder = Folder::with(&[("a.mconf", "a = $PIPED\nb = 1\n")]);
    let mut command = folder.command("set b 2 a.mconf --envfile /dev/stdin");
    crate::support::run(&mut command, "PIPED=x\n").ok();
    assert_eq!(folder.read("a.mconf"), "a = $PIPED\nb = 2\n");
}

#[test]
fn edits_at_the_same_time_all_apply() {
    let folder = Folder::with(&[]);
    let start =
        |index| folder.command(&format!("set --create k{index} {index} a.ucl")).spawn().unwrap();
    for mut child in (0..8).map(start).collect::<Vec<_>>() {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(folder.read("a.ucl").lines().count(), 8, "{}", folder.read("a.ucl"));
}

#[cfg(target_os = "linux")]
#[test]
fn an_access_list_and_other_attributes_are_kept() {
    // The owner and user 7 may write; the group, unlike the mask, may do nothing.
    let entries: [(u16, u16, u32); 5] =
        [(1, 6, !0), (2, 6, 7), (4, 0, !0), (16, 6, !0), (32, 0, !0)];
    let mut list = 2_u32.to_le_bytes().to_vec();
    for (tag, rights, id) in entries {
        list.extend([&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat());
    }
    let folder = Folder::with(&[("a.json", "[1]")]);
    let file = folder.path("a.json");
    let attributes = [("system.posix_acl_access", &list[..]), ("user.note", b"kept")];
    // Not every file system has them.
    let given = attributes
        .map(|(name, value)| xattr::set(&file, name, value).is_ok().then(|| value.to_vec()));
    folder.run("set 0 2 a.json").ok();
    assert_eq!(attributes.map(|(name, _)| xattr::get(&file, name).ok().flatten()), given);
}

#[cfg(target_os = "linux")]
#[test]
fn a_stream_that_leads_to_a_log_is_written_to() {
    for (stream, number) in [("/dev/stderr", 2), ("/dev/fd/3", 3)] {
        let folder = Folder::with(&[("a.json", "[1]"), ("log", "old\n")]);
        let script = format!(
            "exec {number}>>log; \"$0\" to json --compact a.json -o {stream}; echo end >&{number}"
        );
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, crate::support::CONFX]).current_dir(folder.path(""));
        crate::support::run(&mut shell, "").ok();
        assert_eq!(folder.read("log"), "old\n[1]\nend\n");
    }
}

#[test]
fn a_long_wait_for_the_lock_is_announced() {
    use std::io::{BufRead, BufReader};
    let folder = Folder::with(&[("a.json", "[1]")]);
    let lock = std::fs::File::open(folder.path("")).unwrap();
    lock.lock().unwrap();
    let mut child =
        folder.command("set 0 2 a.json").stderr(std::process::Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(line.starts_with("waiting for another program's lock"), "{line}");
    lock.unlock().unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn no_atomic_writes_into_the_file_itself() {
    let folder = Folder::with(&[("a.json", "[1]")]);
    std::fs::hard_link(folder.path("a.json"), folder.path("link.json")).unwrap();
    for (value, text) in [("1000", "[1000]"), ("2", "[2]")] {
        folder.run(&format!("set --no-atomic 0 {value} a.json")).ok();
        assert_eq!(folder.read("link.json"), text);
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_replaced_says_why() {
    use std::os::unix::{fs::PermissionsExt, process::CommandExt};
    let folder = Folder::with(&[("closed/a.json", "[1]")]);
    let set_mode = |name, mode| {
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap()
    };
    // Root may write anywhere, so another user runs a copy of the binary that it can reach.
    let is_root = rustix::process::geteuid().is_root();
    let binary = folder.path("confx");
    assert!(
        std::process::Command::new("cp")
            .arg(crate::support::CONFX)
            .arg(&binary)
            .status()
            .unwrap()
            .success()
    );
    let run = |arguments: &str| {
        let mut command = std::process::Command::new(&binary);
        command.args(arguments.split(' ')).current_dir(folder.path("closed"));
        crate::support::run(if is_root { command.uid(65534) } else { &mut command }, "")
    };
    [("", 0o755), ("closed/a.json", 0o666), ("closed", 0o555)]
        .into_iter()
        .for_each(|(name, mode)| set_mode(name, mode));
    run("set 0 2 a.json").fails(2, &["its folder is read-only", "--no-atomic"]);
    run("set --no-atomic 0 2 a.json").ok();
    set_mode("closed", 0o777);
    if is_root {
        run("set 0 3 a.json").fails(2, &["its owner cannot be kept", "--no-atomic"]);
    }
    assert_eq!(folder.read("closed/a.json"), "[2]");
}

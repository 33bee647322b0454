//! confx against the real rspamd, on a copy of its installed stock files.

use anyhow::{Result, ensure};
use std::path::Path;
use xshell::{Cmd, Shell, cmd};

pub const STOCK: &str = "/etc/rspamd";

const EDITS: [(&str, &str); 4] = [
    ("greylist/key_prefix", "grey"),
    ("group/rbl/max_score", "7.5"),
    ("worker/controller/count", "4"),
    ("options/dns/retransmits", "9"),
];

const TEMPLATE: &str = r#"
a = "{= env.SET =}/{= env.GONE =}/{= env.GONE | default "x" =}/{= env.EMPTY|default('y') =}"; {# no #}
{% if env.GONE %}b = 1;{% elseif env.EMPTY and not (env.SET == "z") %}b = 2;{% else %}b = 3;{% endif %}
c = [{= env.GONE | default(1.50) =}, {= env.SET ~= 1 =}, "{= env.GONE or 'd' =}"];
"#;

/// The arguments of `unshare` that run `rspamadm` on `tree`, with no network.
pub fn offline_rspamadm(tree: &Path) -> String {
    format!(
        "--map-root-user --net rspamadm --var=CONFDIR={0} --var=LOCAL_CONFDIR={0}",
        tree.display()
    )
}

pub fn test(sh: &Shell) -> Result<()> {
    cmd!(sh, "cargo build --locked --package confx").run()?;
    let (confx, folder) = (crate::target_folder(sh)?.join("debug/confx"), tempfile::tempdir()?);
    let tree = folder.path().join("rspamd");
    cmd!(sh, "cp -R {STOCK} {tree}").run()?;
    let _set = [sh.push_env("RSPAMD_SET", "s"), sh.push_env("RSPAMD_EMPTY", "")];
    let rspamadm = || -> Cmd<'_> {
        cmd!(sh, "unshare").args(offline_rspamadm(&tree).split(' ')).ignore_stderr()
    };

    for (path, value) in EDITS {
        cmd!(sh, "{confx} set {path} {value} {tree}").run()?;
    }
    cmd!(sh, "{confx} check --deny warnings {STOCK} {tree}").run()?;
    let main = tree.join("rspamd.conf");
    rspamadm().args(["configtest", "-c"]).arg(&main).run()?;
    let dump: serde_json::Value =
        serde_json::from_str(&rspamadm().args(["configdump", "-j", "-c"]).arg(&main).read()?)?;
    for (path, value) in EDITS {
        let shown =
            path.split('/').try_fold(&dump, child).map(ToString::to_string).unwrap_or_default();
        ensure!(shown.trim_matches('"') == value, "rspamd has `{shown}` for {path}");
    }

    let file = tree.join("local.d/redis.conf");
    sh.write_file(&file, TEMPLATE)?;
    let rendered = rspamadm().arg("template").arg(&file).read()?;
    let theirs = cmd!(sh, "{confx} to json --from ucl").stdin(rendered).read()?;
    let ours = cmd!(sh, "{confx} to json {file}").read()?;
    ensure!(ours == theirs, "confx renders\n{ours}\nand rspamd\n{theirs}");
    println!("rspamd: it reads what confx sets, and renders templates alike");
    Ok(())
}

/// rspamd dumps its groups and workers as a list, with a map for each.
fn child<'v>(parent: &'v serde_json::Value, key: &str) -> Option<&'v serde_json::Value> {
    parent.get(key).or_else(|| parent.as_array()?.iter().find_map(|section| section.get(key)))
}

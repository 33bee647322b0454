//! The programs that confx knows.

pub mod rspamd;
mod templates;

use crate::rules::assert_finds;
use crate::support::Folder;

#[test]
fn pkg_s_keys_are_known_in_any_case() {
    let repository = "mine: {\n  URL: \"file:///p/${ABI}\"\n  Enabled: \"yes\"\n  mirror_type: \"srvv\"\n  pubky: k\n  later: 1\n}\n";
    let folder = Folder::with(&[
        ("etc/pkg/repos/mine.conf", repository),
        ("etc/pkg.conf", "syslog = no;\nPACKAGESITE = x;\n"),
        ("src/pkg/other.conf", "[section]\n"),
    ]);
    let in_repository =
        ["3 warning quoted-boolean", "4 warning unexpected-value", "5 warning misspelt-key"];
    assert_finds(&folder, "etc/pkg", 0, &in_repository);
    assert_finds(&folder, "etc/pkg.conf", 0, &["2 warning unexpected-value"]);
    assert_finds(&folder, "--program none etc/pkg.conf src", 0, &[]);
}

#[test]
fn mox_s_keys_and_types_are_known() {
    let main = "DataDir: d\nLogLevel: info\nHostname: 007\nPedantic: yes\nTLS: nil\nQuotaMessageSize: 010\n\
        Listeners:\n\tone:\n\t\tIps:\n\t\t\t- ::1\n";
    let domains = "Domains:\n\ta.example: nil\n\tb.example:\nAccounts:\n\tann: nil\n";
    let folder = Folder::with(&[
        ("mox.conf", main),
        ("domains.conf", domains),
        ("other/domains.conf", "a: 1\n"),
    ]);
    let wanted = [
        "4 warning unexpected-value",
        "5 warning unexpected-value",
        "9 warning misspelt-key",
        "1 warning missing-key",
    ];
    assert_finds(&folder, "mox.conf", 0, &wanted);
    assert_finds(&folder, "domains.conf other", 0, &["3 warning unexpected-value"]);
}

#[test]
fn ironbar_s_schema_is_the_one_beside_its_file() {
    let folder = Folder::with(&[
        (".config/ironbar/config.corn", "{ height = \"tall\" }"),
        (".config/ironbar/schema.json", r#"{"properties": {"height": {"type": "integer"}}}"#),
    ]);
    assert_finds(&folder, ".", 1, &["1 error schema-violation"]);
    folder.run("to json .config/ironbar/config.corn").ok();
}

#[test]
fn a_flag_or_the_project_file_names_the_program() {
    let folder = Folder::with(&[("mail/local.d/dmarc.conf", "dmarc { enabled = false; }\n")]);
    assert_finds(&folder, "mail", 0, &[]);
    assert_finds(&folder, "--program rspamd mail", 0, &["1 warning repeated-section"]);
    folder.write(".confx.toml", "[[files]]\nmatch = 'mail/**'\nprogram = 'rspamd'\n");
    assert_finds(&folder, "mail", 0, &["1 warning repeated-section"]);
    folder.run("check --program rspam mail").fails(2, &["did you mean `rspamd`"]);
}

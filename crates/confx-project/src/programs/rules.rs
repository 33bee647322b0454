//! The rules that hold only for the files of a known program.

use crate::rules::{Example, Level, Rule, example};
use confval::Code;

pub(crate) const UNSUPPORTED_TEMPLATE: Code = Code("unsupported-template");
pub(crate) const UNUSED_FILE: Code = Code("unused-file");
pub(crate) const REPEATED_SECTION: Code = Code("repeated-section");
pub(crate) const OVERRIDE_DROPS_KEYS: Code = Code("override-drops-keys");
pub(crate) const QUOTED_BOOLEAN: Code = Code("quoted-boolean");
pub(crate) const QUOTED_VARIABLE: Code = Code("quoted-variable");
pub(crate) const UNEXPECTED_VALUE: Code = Code("unexpected-value");
pub(crate) const MISSING_KEY: Code = Code("missing-key");

pub(crate) const RULES: &[Rule] = &[
    Rule {
        code: UNSUPPORTED_TEMPLATE,
        level: Level::Error,
        summary: "One of rspamd's templates uses more than confx reads.",
        why: "The file may be right, but its value is not known. `rspamadm template` renders it.",
        example: example(
            "rspamd/local.d/redis.conf",
            "password = \"{= env.SECRET | trim =}\";\n",
            "password = \"{= env.SECRET =}\";\n",
        ),
    },
    Rule {
        code: UNUSED_FILE,
        level: Level::Warning,
        summary: "Nothing includes a file in rspamd's `local.d` or `override.d`.",
        why: "rspamd reads only the names that its stock files list, and says nothing of the rest.",
        example: example(
            "rspamd/local.d/greylst.conf",
            "expire = 2d;\n",
            "# Moved to greylist.conf.\n",
        ),
    },
    Rule {
        code: REPEATED_SECTION,
        level: Level::Warning,
        summary: "A file repeats the name of the section that it is included in.",
        why: "Its settings end one level too deep, where rspamd does not look.",
        example: example(
            "rspamd/local.d/dmarc.conf",
            "dmarc { enabled = false; }\n",
            "enabled = false;\n",
        ),
    },
    Rule {
        code: OVERRIDE_DROPS_KEYS,
        level: Level::Warning,
        summary: "A map in rspamd's `override.d` replaces one that has other keys.",
        why: "Only `local.d` is merged. Here every key that is not written again is lost.",
        example: Some(Example {
            file: "rspamd/override.d/rbl.conf",
            wrong: "rbls { one { enabled = false; } }\n",
            right: "timeout = 2s;\n",
            beside: &[("rspamd/local.d/rbl.conf", "rbls { one {} two {} }\n")],
        }),
    },
    Rule {
        code: QUOTED_BOOLEAN,
        level: Level::Warning,
        summary: "A boolean is in quotes, in a file of pkg.",
        why: "pkg takes `\"yes\"` for false in a repository, and passes over it in `pkg.conf`.",
        example: example(
            "pkg/repos/local.conf",
            "local { enabled: \"yes\" }\n",
            "local { enabled: yes }\n",
        ),
    },
    Rule {
        code: QUOTED_VARIABLE,
        level: Level::Warning,
        summary: "A variable is in quotes, in a file of the NATS server.",
        why: "It is not expanded there, so the password or the token is the variable's very name.",
        example: example(
            "nats.conf",
            "SECRET: abc\ntoken: \"$SECRET\"\n",
            "SECRET: abc\ntoken: $SECRET\n",
        ),
    },
    Rule {
        code: UNEXPECTED_VALUE,
        level: Level::Warning,
        summary: "A value is not of the type that pkg or mox has for its key.",
        why: "The program stops, or passes over the setting. It is a warning, since a later release\n\
              may take more.",
        example: example("pkg.conf", "FETCH_RETRY = \"5\";\n", "FETCH_RETRY = 5;\n"),
    },
    Rule {
        code: MISSING_KEY,
        level: Level::Warning,
        summary: "A key that mox requires is not there.",
        why: "mox does not start without it.",
        example: Some(Example {
            file: "domains.conf",
            wrong: "Domains:\n\texample.org: nil\n",
            right: "Domains:\n\texample.org: nil\nAccounts:\n\tann: nil\n",
            beside: &[("mox.conf", "# The rest of mox's settings.\n")],
        }),
    },
];

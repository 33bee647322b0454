//! The warnings that reading and writing give.

use super::{Level::Warning, Rule, example};
use confval::Code;

pub(super) const RULES: &[Rule] = &[
    Rule {
        code: Code::SKIPPED_INCLUDE,
        level: Warning,
        summary: "An optional include is skipped, since a variable in its path has no value.",
        why: "The program has the variable, and so may read settings that confx has not seen. Supply\n\
              it with `--var`, or with `vars` in `.confx.toml`.",
        example: example(
            "a.ucl",
            ".include(try = true) \"$DIR/site.ucl\"\n",
            ".include(try = true) \"$CURDIR/site.ucl\"\n",
        ),
    },
    Rule {
        code: Code::NULL_WIPES_MAP,
        level: Warning,
        summary: "In a merge, a null replaces a map of an earlier layer.",
        why: "In YAML a section whose entries are all commented out is null. `--nulls ignore` keeps\n\
              the map.",
        example: None,
    },
    Rule {
        code: Code::SIDE_EFFECT,
        level: Warning,
        summary: "A command has done something that you may not expect.",
        why: "A conversion has lost something, an edit has changed a type or removed a comment, or an\n\
              override has made a new key. The message says which.",
        example: None,
    },
];

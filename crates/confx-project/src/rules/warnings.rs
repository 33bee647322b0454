//! The warnings that reading and writing give.

use super::{Example, Level::Warning, Rule, example};
use confval::Code;

const fn with_schema(wrong: &'static str, right: &'static str) -> Option<Example> {
    let beside =
        &[("s.json", "{\"properties\": {\"port_name\": {}, \"tty\": {\"deprecated\": true}}}\n")];
    Some(Example { file: "a.json", wrong, right, beside })
}

pub(super) const RULES: &[Rule] = &[
    Rule {
        code: Code::DOUBTFUL_FORMAT,
        level: Warning,
        summary: "A file was read in a format that it may not be meant to be in.",
        why: "The text has a mistake in the format that it looks like or is named for, and another\n\
              format accepts it; or the evidence for the format is weak. The value may not be the one\n\
              that the program gets. Fix the mistake, or name the format with `--from`.",
        example: example("a.conf", "{\"a\": 1 \"b\": 2}\n", "{\"a\": 1, \"b\": 2}\n"),
    },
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
        code: Code::MISSPELT_KEY,
        level: Warning,
        summary: "A key is unknown, and one letter or its case away from a known key.",
        why: "Most programs pass over a key that they do not know, so the setting has no effect.",
        example: with_schema(
            "{\"$schema\": \"s.json\", \"prt_name\": 1}\n",
            "{\"$schema\": \"s.json\", \"port_name\": 1}\n",
        ),
    },
    Rule {
        code: Code::DEPRECATED_KEY,
        level: Warning,
        summary: "The schema marks a key as deprecated.",
        why: "A later release of the program may pass over it.",
        example: with_schema(
            "{\"$schema\": \"s.json\", \"tty\": 1}\n",
            "{\"$schema\": \"s.json\", \"port_name\": 1}\n",
        ),
    },
    Rule {
        code: Code::UNUSABLE_SCHEMA,
        level: Warning,
        summary: "A schema checks nothing.",
        why: "It has no keyword of JSON Schema, or a file names it and it cannot be read.",
        example: with_schema("{\"$schema\": \"t.json\"}\n", "{\"$schema\": \"s.json\"}\n"),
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

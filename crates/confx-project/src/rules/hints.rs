//! The hints that a strict read gives.

use super::{Level::Hint, Rule, example};
use confval::Code;

pub(super) const RULES: &[Rule] = &[
    Rule {
        code: Code::UNUSED_VARIABLE,
        level: Hint,
        summary: "A variable is defined and never used.",
        why: "It is left over, or its value is written out where the variable was meant.",
        example: example(
            "a.corn",
            "let { $gap = 4 } in { margin = 4 }\n",
            "let { $gap = 4 } in { margin = $gap }\n",
        ),
    },
    Rule {
        code: Code::OVERRIDDEN_KEY,
        level: Hint,
        summary: "A key is set again in the same file, so that one of its values is not seen.",
        why: "Changing that value has no effect.",
        example: example("a.json", "{\"port\": 80, \"port\": 443}\n", "{\"port\": 443}\n"),
    },
    Rule {
        code: Code::MISSING_OPTIONAL_FILE,
        level: Hint,
        summary: "An optional include names a file that does not exist.",
        why: "That is usual, unless the file is there under another name.",
        example: example("a.ucl", ".include(try = true) \"site.ucl\"\nport = 1;\n", "port = 1;\n"),
    },
    Rule {
        code: Code::NO_EFFECT,
        level: Hint,
        summary: "An option of a macro, or a name in an import, does not do what it says.",
        why: "It is misspelt or out of range, and the language's own parser says nothing of that.",
        example: example("a.ucl", ".priority 16\n", ".priority 15\n"),
    },
    Rule {
        code: Code::STRAY_CHARACTERS,
        level: Hint,
        summary: "Quotes, a comment or blanks are part of a key or a value.",
        why: "They are syntax in other languages, but here the program gets them too.",
        example: example("a.sconf", "Host: mail # ours\n", "# ours\nHost: mail\n"),
    },
    Rule {
        code: Code::DROPPED_BACKSLASH,
        level: Hint,
        summary: "A backslash escapes nothing, and is dropped.",
        why: "A regular expression then matches other text than it seems to.",
        example: example("a.ucl", "re = \"a\\.b\";\n", "re = 'a\\.b';\n"),
    },
    Rule {
        code: Code::VALUE_ON_NEXT_LINE,
        level: Hint,
        summary: "A key takes the next line as its value.",
        why: "That line was more likely meant as an entry of its own.",
        example: example("a.ucl", "name =\nport 80\n", "name = \"\"\nport 80\n"),
    },
    Rule {
        code: Code::NONSTANDARD_SYNTAX,
        level: Hint,
        summary: "Only some parsers of the language, or some of their releases, take this as confx does.",
        why: "The file may stop working with another program or after an upgrade.",
        example: example("a.yaml", "args: [tar, -]\n", "args: [tar, \"-\"]\n"),
    },
    Rule {
        code: Code::REMOTE_SCHEMA,
        level: Hint,
        summary: "A file names its schema by a URL, so it is not checked against that.",
        why: "confx never uses the network. Download the schema, and name the copy in `.confx.toml`.",
        example: example("a.json", "{\"$schema\": \"https://example.com/s.json\"}\n", "{}\n"),
    },
    Rule {
        code: Code::NOTE,
        level: Hint,
        summary: "A translation has written something out in full, or left it out.",
        why: "The value is the same, but the new file is not built like the old.",
        example: None,
    },
];

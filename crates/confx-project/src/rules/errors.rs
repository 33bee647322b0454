//! The rules whose findings are errors. Reading a file finds them.

use super::{Example, Level::Error, Rule, example};
use confval::Code;

pub(crate) const UNKNOWN_RULE: Code = Code("unknown-rule");
pub(crate) const INVALID_PROJECT_FILE: Code = Code("invalid-project-file");

pub(super) const RULES: &[Rule] = &[
    Rule {
        code: Code::CANNOT_RUN,
        level: Error,
        summary: "A file cannot be read or written, or the command makes no sense.",
        why: "Nothing was checked. The exit status is 2.",
        example: None,
    },
    Rule {
        code: Code::UNKNOWN_FORMAT,
        level: Error,
        summary: "The file could be in several formats, which read it differently.",
        why: "A wrong guess would change values. Name the format with `--from`, or in `.confx.toml`.",
        example: example("a.conf", "size: 10k\n", "size = 10k;\n"),
    },
    Rule {
        code: Code::INVALID_ENCODING,
        level: Error,
        summary: "The bytes are not UTF-8, nor UTF-16 with a byte-order mark.",
        why: "Any other encoding would have to be guessed. Save the file as UTF-8.",
        example: None,
    },
    Rule {
        code: Code::INVALID_SYNTAX,
        level: Error,
        summary: "The text breaks its language's grammar.",
        why: "The file has no value, and its program will not read it as it was meant.",
        example: example("a.corn", "{ side = left }\n", "{ side = \"left\" }\n"),
    },
    Rule {
        code: Code::UNCLOSED_BRACKET,
        level: Error,
        summary: "A bracket is never closed.",
        why: "All that follows is taken to be inside it. Mend this before any error below it.",
        example: example("a.ucl", "db {\n    port = 1;\n", "db {\n    port = 1;\n}\n"),
    },
    Rule {
        code: Code::UNCLOSED_TEXT,
        level: Error,
        summary: "A string, a comment or a here-document never ends.",
        why: "All that follows is taken for part of it.",
        example: example("a.mconf", "name = \"web\n", "name = \"web\"\n"),
    },
    Rule {
        code: Code::INVISIBLE_CHARACTER,
        level: Error,
        summary: "A character that looks like a space, or like nothing, breaks the syntax.",
        why: "Text that is pasted from a web page often holds one, such as a no-break space.",
        example: example("a.json", "[1,\u{A0}2]\n", "[1, 2]\n"),
    },
    Rule {
        code: Code::DUPLICATE_KEY,
        level: Error,
        summary: "A key is set twice, in a language that forbids that.",
        why: "One of the two values would be lost.",
        example: example("a.yaml", "port: 80\nport: 443\n", "port: 80\ntls_port: 443\n"),
    },
    Rule {
        code: Code::UNDEFINED_VARIABLE,
        level: Error,
        summary: "A variable or an anchor is used, and has no value.",
        why: "It is misspelt, or defined further down, or due from an environment that lacks it.",
        example: example(
            "a.corn",
            "let { $gap = 4 } in { margin = $gop }\n",
            "let { $gap = 4 } in { margin = $gap }\n",
        ),
    },
    Rule {
        code: Code::INVALID_VALUE,
        level: Error,
        summary: "The syntax is right, but a value cannot be worked out.",
        why: "A condition must be a boolean, a spread must be of its holder's kind, and so on.",
        example: example(
            "a.mconf",
            "$tls = 1\nport = $tls ~ 443 | 80\n",
            "$tls = true\nport = $tls ~ 443 | 80\n",
        ),
    },
    Rule {
        code: Code::FAILED_IMPORT,
        level: Error,
        summary: "An imported file is missing, unreadable, in a cycle or outside the sandbox.",
        why: "The values that it should bring are not there.",
        example: example("a.ucl", ".include \"site.ucl\"\n", ".include(try = true) \"site.ucl\"\n"),
    },
    Rule {
        code: Code::LIMIT_EXCEEDED,
        level: Error,
        summary: "The input passes one of confx's limits.",
        why: "confx stopped there, so there may be more to find. The message names the limit.",
        example: None,
    },
    Rule {
        code: Code::INVALID_SCHEMA,
        level: Error,
        summary: "A schema is not valid, or refers to one that is not there.",
        why: "Nothing can be checked against it. A URL is never fetched, so keep a copy of that\n\
              schema in the same folder.",
        example: None,
    },
    Rule {
        code: Code::SCHEMA_VIOLATION,
        level: Error,
        summary: "A value is not what the file's schema allows.",
        why: "The schema says what the program takes.",
        example: Some(Example {
            file: "a.yaml",
            wrong: "port: high\n",
            right: "port: 8080\n",
            beside: &[
                (".confx.toml", "[[files]]\nmatch = \"a.yaml\"\nschema = \"schema.json\"\n"),
                ("schema.json", "{\"properties\": {\"port\": {\"type\": \"integer\"}}}\n"),
            ],
        }),
    },
    Rule {
        code: Code::TYPE_MISMATCH,
        level: Error,
        summary: "A value is not of the type that is needed.",
        why: "An override must fit what it replaces, a value the Rust type that it fills, and a\n\
              schema the rules of JSON Schema.",
        example: None,
    },
    Rule {
        code: Code::NO_SUCH_PATH,
        level: Error,
        summary: "There is no value at a path, or no document at a position.",
        why: "`get`, `explain` and `unset` need one. The hint names the nearest key.",
        example: None,
    },
    Rule {
        code: Code::UNWRITABLE_VALUE,
        level: Error,
        summary: "A value cannot be written, or an edit made, without changing something else.",
        why: "confx writes nothing rather than something that reads back differently.",
        example: None,
    },
    Rule {
        code: INVALID_PROJECT_FILE,
        level: Error,
        summary: "`.confx.toml` has a key or a value that it does not take.",
        why: "Files would be read otherwise than it was meant to say.",
        example: example(
            ".confx.toml",
            "[[files]]\nmatch = \"*.conf\"\nform = \"ucl\"\n",
            "[[files]]\nmatch = \"*.conf\"\nfrom = \"ucl\"\n",
        ),
    },
    Rule {
        code: UNKNOWN_RULE,
        level: Error,
        summary: "A flag, the project file or a comment names a rule that does not exist.",
        why: "A misspelt name would deny or silence nothing.",
        example: example(
            "a.yaml",
            "on: push # confx: ignore[yaml-11-scalar]\n",
            "on: push # confx: ignore[yaml-1-1-scalar]\n",
        ),
    },
];

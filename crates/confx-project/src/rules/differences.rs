//! The rules for what a language's own parser reads otherwise. A strict read finds them.

use super::{Level::Difference, Rule, example};
use confval::Code;

pub(super) const RULES: &[Rule] = &[
    Rule {
        code: Code::UNPORTABLE_SYNTAX,
        level: Difference,
        summary: "The language's own parser takes this punctuation or layout otherwise.",
        why: "The program rejects the file, or finds other keys and values in it.",
        example: example("a.mconf", "a = 1, b = 2\n", "a = 1\nb = 2\n"),
    },
    Rule {
        code: Code::UNPORTABLE_KEY,
        level: Difference,
        summary: "The language's own parser rejects this key, or reads another.",
        why: "The program does not find the setting.",
        example: example("a.ucl", "'max size' = 1;\n", "\"max size\" = 1;\n"),
    },
    Rule {
        code: Code::UNPORTABLE_VALUE,
        level: Difference,
        summary: "The language's own parser rejects this value, or reads another.",
        why: "The program gets another value than confx shows, often without a word.",
        example: example("a.moon", "opacity: 0.9\n", "opacity: .9\n"),
    },
    Rule {
        code: Code::UNPORTABLE_COMMENT,
        level: Difference,
        summary: "The language's own parser does not take this for a comment, or trips over it.",
        why: "The comment becomes a key or a value, or turns the next value into text.",
        example: example("a.ucl", "// the port\nport = 1;\n", "# the port\nport = 1;\n"),
    },
    Rule {
        code: Code::UNPORTABLE_INCLUDE,
        level: Difference,
        summary: "The language's own parser finds other files here, or treats them otherwise.",
        why: "The program ends up with other settings than confx shows.",
        example: example(
            "a.ucl",
            ".try_include \"site.ucl\"\n",
            ".include(try = true) \"site.ucl\"\n",
        ),
    },
    Rule {
        code: Code::UNPORTABLE_ENCODING,
        level: Difference,
        summary: "The language's own parser does not read this encoding or these line ends.",
        why: "confx reads a byte-order mark, UTF-16 and CRLF in every format. The program may reject the\n\
              file, or take the mark for part of the first key and ignore that setting. `check --fix`\n\
              converts the file.",
        example: None,
    },
    Rule {
        code: Code::YAML_1_1_SCALAR,
        level: Difference,
        summary: "YAML 1.1 and 1.2 read this plain scalar differently.",
        why: "Most programs in Python, Ruby, Java and Go follow 1.1, where `no` and `on` are booleans\n\
              and `0644` is octal. Ignore the rule for a program that follows 1.2, as GitHub Actions does.",
        example: example("a.yaml", "country: no\n", "country: \"no\"\n"),
    },
];

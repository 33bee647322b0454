//! The identity of a diagnostic, which code can test and which outlasts any change of wording.

/// The stable name of the rule behind a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code(pub &'static str);

macro_rules! codes {
    ($($constant:ident = $name:literal,)*) => {
        impl Code {
            $(#[doc = concat!("`", $name, "`")] pub const $constant: Self = Self($name);)*
            /// Every code of reading and writing.
            pub const ALL: &[Self] = &[$(Self::$constant),*];
        }
    };
}

codes! {
    // Errors.
    CANNOT_RUN = "cannot-run",
    UNKNOWN_FORMAT = "unknown-format",
    INVALID_ENCODING = "invalid-encoding",
    INVALID_SYNTAX = "invalid-syntax",
    UNCLOSED_BRACKET = "unclosed-bracket",
    UNCLOSED_TEXT = "unclosed-text",
    INVISIBLE_CHARACTER = "invisible-character",
    DUPLICATE_KEY = "duplicate-key",
    UNDEFINED_VARIABLE = "undefined-variable",
    INVALID_VALUE = "invalid-value",
    FAILED_IMPORT = "failed-import",
    LIMIT_EXCEEDED = "limit-exceeded",
    NO_SUCH_PATH = "no-such-path",
    TYPE_MISMATCH = "type-mismatch",
    SCHEMA_VIOLATION = "schema-violation",
    INVALID_SCHEMA = "invalid-schema",
    UNWRITABLE_VALUE = "unwritable-value",
    // Differences from the reference parser.
    UNPORTABLE_SYNTAX = "unportable-syntax",
    UNPORTABLE_KEY = "unportable-key",
    UNPORTABLE_VALUE = "unportable-value",
    UNPORTABLE_COMMENT = "unportable-comment",
    UNPORTABLE_INCLUDE = "unportable-include",
    UNPORTABLE_ENCODING = "unportable-encoding",
    YAML_1_1_SCALAR = "yaml-1-1-scalar",
    // Warnings.
    DOUBTFUL_FORMAT = "doubtful-format",
    SKIPPED_INCLUDE = "skipped-include",
    NULL_WIPES_MAP = "null-wipes-map",
    SIDE_EFFECT = "side-effect",
    MISSPELT_KEY = "misspelt-key",
    DEPRECATED_KEY = "deprecated-key",
    UNUSABLE_SCHEMA = "unusable-schema",
    // Hints.
    UNUSED_VARIABLE = "unused-variable",
    OVERRIDDEN_KEY = "overridden-key",
    MISSING_OPTIONAL_FILE = "missing-optional-file",
    NO_EFFECT = "no-effect",
    STRAY_CHARACTERS = "stray-characters",
    DROPPED_BACKSLASH = "dropped-backslash",
    VALUE_ON_NEXT_LINE = "value-on-next-line",
    NONSTANDARD_SYNTAX = "nonstandard-syntax",
    REMOTE_SCHEMA = "remote-schema",
    NOTE = "note",
}

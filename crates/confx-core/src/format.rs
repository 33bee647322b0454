//! The one table of formats. A new language is one crate and one row here.

use confval::error::{did_you_mean, quoted};
use confval::{Error, ErrorKind, JsonValues, Language, Result};
use std::{fmt, path::Path, str::FromStr};

struct Row {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether the format may be chosen from a file's content.
    detected: bool,
    language: &'static Language,
}

macro_rules! formats {
    ($($(#[$attribute:meta])* $variant:ident: $name:literal, $extensions:expr, $detected:literal, $language:path;)*) => {
        /// A configuration language. Each of the five is a cargo feature, on by default.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$attribute])* $variant,)*
        }

        #[allow(unused_doc_comments)]
        impl Format {
            /// Every format in this build.
            pub const ALL: &[Format] = &[$($(#[$attribute])* Format::$variant,)*];

            fn row(self) -> Row {
                match self {
                    $($(#[$attribute])* Format::$variant => Row {
                        name: $name,
                        extensions: &$extensions,
                        detected: $detected,
                        language: &$language,
                    },)*
                }
            }
        }
    };
}

// Where several formats read a text alike, detection takes the first.
formats! {
    /// JSON.
    Json: "json", ["json"], true, confx_formats::JSON;
    /// sconf, as mox uses.
    #[cfg(feature = "sconf")]
    Sconf: "sconf", ["sconf"], true, sconf_syntax::SCONF;
    /// Corn 0.10, as ironbar uses.
    #[cfg(feature = "corn")]
    Corn: "corn", ["corn"], true, corn_syntax::CORN;
    /// The draft of Corn's next version.
    #[cfg(feature = "corn")]
    CornNext: "corn-next", [], false, corn_syntax::CORN_NEXT;
    /// Moon.
    #[cfg(feature = "moon")]
    Moon: "moon", ["moon"], true, moon_syntax::MOON;
    /// Moon's earlier syntax. A value written in this format comes out as [`Format::Moon`].
    #[cfg(feature = "moon")]
    MoonLegacy: "moon-legacy", [], false, moon_syntax::MOON_LEGACY;
    /// UCL, as rspamd and FreeBSD use.
    #[cfg(feature = "ucl")]
    Ucl: "ucl", ["ucl"], true, ucl_syntax::UCL;
    /// confl, a relative of UCL.
    #[cfg(feature = "ucl")]
    Confl: "confl", ["confl"], true, ucl_syntax::CONFL;
    /// The language of the NATS server, which confl is a fork of.
    #[cfg(feature = "ucl")]
    Nats: "nats", ["nats"], true, ucl_syntax::NATS;
    /// mconf.
    #[cfg(feature = "mconf")]
    Mconf: "mconf", ["mconf"], true, mconf_syntax::MCONF;
    /// TOML.
    Toml: "toml", ["toml"], true, confx_formats::TOML;
    /// YAML.
    Yaml: "yaml", ["yaml", "yml"], true, confx_formats::YAML;
    /// JSON with comments and trailing commas.
    Jsonc: "jsonc", ["jsonc"], false, confx_formats::JSONC;
    /// JSON5.
    Json5: "json5", ["json5"], false, confx_formats::JSON5;
}

impl Format {
    /// The name that `--from` takes, and that `parse` reads.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The format that the extension of `path` names, in any letter case.
    pub fn from_extension(path: impl AsRef<Path>) -> Option<Format> {
        let extension = path.as_ref().extension()?;
        let has_it = |format: &Format| {
            format.row().extensions.iter().any(|own| extension.eq_ignore_ascii_case(own))
        };
        let is_lines = crate::reader::json_values(path.as_ref()) == JsonValues::Lines;
        Self::ALL.iter().copied().find(has_it).or(is_lines.then_some(Self::Json))
    }

    pub(crate) fn extensions() -> impl Iterator<Item = &'static str> {
        Self::ALL.iter().flat_map(|format| format.row().extensions).copied()
    }

    pub(crate) fn language(self) -> &'static Language {
        self.row().language
    }

    pub(crate) fn is_detected(self) -> bool {
        self.row().detected
    }
}

/// How `format` is read, written and edited.
pub fn language(format: Format) -> &'static Language {
    format.language()
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let named =
            Self::ALL.iter().copied().find(|format| name.eq_ignore_ascii_case(format.name()));
        named.or_else(|| Self::from_extension(format!("file.{name}"))).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|format| format.name()).collect();
            let hint = did_you_mean(name, "", names.iter().copied())
                .unwrap_or(format!("the formats are {}", names.join(", ")).into());
            Error::new(ErrorKind::Usage, format!("{} is not a format", quoted(name))).advise(hint)
        })
    }
}

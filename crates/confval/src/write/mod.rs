//! Writing values. What is written reads back the same, or nothing is written.

mod fit;
pub mod layout;

pub use crate::value::emit;
pub use crate::value::repr::Shape;
pub use fit::ROOT_KEY;

use crate::syntax::number::Width;
use crate::{DurationStyle, Kind, Notice, Result, Value};

/// How a value is written.
#[derive(Clone, Debug, Default)]
pub struct WriteOptions {
    /// Use one line where the format can, which leaves no room for comments.
    pub compact: bool,
    /// Do the nearest thing with what the format cannot hold, rather than refuse.
    pub lossy: bool,
    /// Turn every duration into this plain value.
    pub durations: Option<DurationStyle>,
    /// Leave out each entry or item that is null.
    pub drop_nulls: bool,
    /// Let the program that reads the file expand every `$NAME`, where the format has that.
    pub live_variables: bool,
    /// Write a list of maps as a repeated key, where the format has that.
    pub repeat_keys: bool,
    /// Leave the comments out.
    pub no_comments: bool,
    /// Write a value as it would stand after a key, not as a whole file.
    pub fragment: bool,
    /// Variables to define before the value, in a language that has them.
    pub variables: Option<crate::Map>,
    /// What every line after the first begins with.
    pub margin: String,
    /// One level of indentation, if not the format's usual.
    pub indent: Option<String>,
}

/// The text of a value, and what the user should know about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The text, which ends with a line break unless it is empty.
    pub text: String,
    /// Each lossy change, and each spelling that the reference parser reads differently.
    pub notices: Vec<Notice>,
}

/// Takes the pieces of a text that is too long to be worth holding whole.
pub type Spill<'a> = Option<&'a mut dyn FnMut(&str)>;

/// One format's writer.
pub trait Writer: Sync {
    /// The types that the format has.
    fn type_support(&self) -> TypeSupport;

    /// What is wrong with `key` in this format.
    fn check_key(&self, _key: &str) -> Option<Misfit> {
        None
    }

    /// What is wrong with `value`, beyond its type. Its children are checked before it.
    fn check(&self, _value: &Value, _holder: Holder) -> Option<Misfit> {
        None
    }

    /// What starts a line comment, if the format has them.
    fn comment_marker(&self) -> Option<&'static str> {
        Some("#")
    }

    /// Writes a value that has passed every check.
    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String);

    /// As [`write`](Self::write), but a writer that never looks back may give the start of a long
    /// text to `spill`, piece by piece, and leave only the rest in `out`.
    fn write_in_pieces(
        &self,
        value: &Value,
        options: &WriteOptions,
        out: &mut String,
        _spill: Spill<'_>,
    ) {
        self.write(value, options, out);
    }
}

/// The types that a format has.
#[derive(Clone, Copy, Debug)]
pub struct TypeSupport {
    /// Null.
    pub null: bool,
    /// Durations.
    pub durations: bool,
    /// Whether the writer makes a duration plain by itself, so that nothing is copied to do that.
    pub plain_durations: bool,
    /// Date-times.
    pub datetimes: bool,
    /// Complex numbers.
    pub complex: bool,
    /// NaN and infinity.
    pub non_finite: bool,
    /// How wide its integers are.
    pub integers: Width,
    /// A list as the whole file.
    pub root_list: bool,
    /// A scalar as the whole file.
    pub root_scalar: bool,
    /// Whether its scalars are all text, which the reader's own types give a meaning.
    pub untyped: bool,
    /// Whether it writes YAML's tags and plain scalars as they were read.
    pub spellings: bool,
}

impl TypeSupport {
    /// JSON's types, with 64-bit integers and a map at the root.
    pub const BASIC: Self = Self {
        null: true,
        durations: false,
        plain_durations: false,
        datetimes: false,
        complex: false,
        non_finite: false,
        integers: Width::Bits64,
        root_list: false,
        root_scalar: false,
        untyped: false,
        spellings: false,
    };
}

/// What a value stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// Nothing.
    Root,
    /// A list.
    List,
    /// A map.
    Map,
}

/// Why a value or key cannot simply be written.
pub enum Misfit {
    /// The format cannot hold this thing, and a lossy write does the nearest one.
    Refused(&'static str, Nearest),
    /// confx reads it back, but the reference parser does this instead.
    Unportable(&'static str),
    /// It is written, with this warning, and perhaps a hint at an option of the writer.
    Caution(&'static str, Option<crate::error::Phrase>),
}

/// What a lossy write does.
pub enum Nearest {
    /// Leaves the entry or item out.
    Drop,
    /// Writes this in its place. For a key it is a string.
    Write(Kind),
}

impl Misfit {
    /// A refusal whose nearest thing is `text`.
    pub fn as_text(what: &'static str, text: impl Into<crate::Text>) -> Option<Self> {
        Some(Self::Refused(what, Nearest::Write(Kind::String(text.into()))))
    }

    /// The refusal of `key` if it is empty.
    pub fn if_empty(key: &str) -> Option<Self> {
        if key.is_empty() { Self::as_text("an empty key", "_") } else { None }
    }
}

/// A format as something to write in.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub title: &'static str,
    pub reference: &'static str,
    pub writer: &'static dyn Writer,
}

impl Target {
    pub fn write(self, value: &Value, options: &WriteOptions, spill: Spill<'_>) -> Result<Written> {
        let (fitted, notices) = fit::fit(self, value, options)?;
        // The source's length is a fair guess at the result's, and saves copying as it grows.
        let mut text =
            String::with_capacity(value.origin().map_or(0, |at| at.range().len() * 9 / 8));
        let directive = layout::comments(value, options).directive.as_ref();
        let directive = self.writer.comment_marker().zip(directive).filter(|_| !options.fragment);
        self.writer.write_in_pieces(
            &fitted,
            options,
            &mut text,
            spill.filter(|_| directive.is_none()),
        );
        if let Some((marker, line)) = directive {
            text.insert_str(
                0,
                &format!(
                    "{marker}{}\n",
                    line.replace(|c| emit::is_unprintable(c) && c != '\t', " ")
                ),
            );
        }
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        // A first key full of NULs would be taken for another encoding.
        if !options.fragment && crate::host::encoding::looks_like_utf16(text.as_bytes()) {
            text.insert_str(0, "\n\n");
        }
        Ok(Written { text, notices })
    }
}

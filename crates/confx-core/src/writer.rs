use crate::{DurationStyle, Format, Map, Result, Value, Written};
use confval::write::{Spill, WriteOptions};

/// Writes values in one format, with options that [`to_string`](crate::to_string) lacks.
///
/// ```
/// # use confx_core as confx;
/// use confx::{Format, Value, Writer};
///
/// let value: Value = confx::from_str(r#"{"proxy": null, "port": 80}"#, Format::Json)?;
/// assert!(Writer::new(Format::Toml).write(&value).is_err());
///
/// let written = Writer::new(Format::Toml).lossy(true).write(&value)?;
/// assert_eq!(written.text, "port = 80\n");
/// assert_eq!(written.notices.len(), 1);
/// # Ok::<(), confx::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Writer {
    pub(crate) format: Format,
    pub(crate) options: WriteOptions,
}

impl Writer {
    /// A writer with the format's usual layout, which keeps comments and refuses any loss.
    pub fn new(format: Format) -> Self {
        Self { format, options: WriteOptions::default() }
    }

    /// Uses one line where the format can. There is then no room for comments.
    pub fn compact(mut self, compact: bool) -> Self {
        self.options.compact = compact;
        self
    }

    /// Does the nearest thing with what the format cannot hold, and gives a notice of each change.
    pub fn lossy(mut self, lossy: bool) -> Self {
        self.options.lossy = lossy;
        self
    }

    /// Turns every duration into a plain value, even in a format that has durations.
    pub fn durations(mut self, style: impl Into<Option<DurationStyle>>) -> Self {
        self.options.durations = style.into();
        self
    }

    /// Leaves out every entry and item that is null.
    pub fn drop_nulls(mut self, drop: bool) -> Self {
        self.options.drop_nulls = drop;
        self
    }

    /// In UCL, lets the program that reads the file expand every `$NAME` in a string.
    pub fn live_variables(mut self, live: bool) -> Self {
        self.options.live_variables = live;
        self
    }

    /// In UCL, writes a list of maps as a repeated key.
    pub fn repeat_keys(mut self, repeat: bool) -> Self {
        self.options.repeat_keys = repeat;
        self
    }

    /// Whether the value's comments are written.
    pub fn comments(mut self, comments: bool) -> Self {
        self.options.no_comments = !comments;
        self
    }

    /// Writes the value as it would stand after a key, not as a whole file, so it may be a scalar.
    pub fn fragment(mut self, fragment: bool) -> Self {
        self.options.fragment = fragment;
        self
    }

    /// Defines the variables of `config` before the value, if it was read in this same format.
    pub fn variables(mut self, config: &crate::Config) -> Self {
        let is_own = config.format() == Some(self.format);
        self.options.variables = is_own.then(|| Map::clone(config.variables()));
        self
    }

    /// Writes `value`, or lists every part of it that the format cannot hold.
    pub fn write(&self, value: &Value) -> Result<Written> {
        write_in_pieces(self, value, None)
    }
}

/// As [`Writer::write`], where the text that is returned follows any that `spill` was given.
pub fn write_in_pieces(writer: &Writer, value: &Value, spill: Spill<'_>) -> Result<Written> {
    writer.format.language().write_in_pieces(value, &writer.options, spill)
}

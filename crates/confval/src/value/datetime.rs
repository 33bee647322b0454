use crate::Text;
use std::fmt;

/// A date-time in RFC 3339 form. From TOML it may lack its offset, its date or its time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DateTime(Text);

impl DateTime {
    /// Reads a date-time with an offset, such as `1979-05-27T07:32:00Z`.
    pub fn parse(text: &str) -> Option<Self> {
        let bytes = text.as_bytes();
        let shaped = bytes.get(10) == Some(&b'T') && bytes.get(16) == Some(&b':');
        if !shaped || text.parse::<toml_edit::Datetime>().ok()?.offset.is_none() {
            return None;
        }
        Some(Self(text.into()))
    }

    /// The RFC 3339 text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether it names an instant: a date, a time and an offset.
    pub fn has_offset(&self) -> bool {
        Self::parse(&self.0).is_some()
    }

    pub(crate) fn from_toml(datetime: &toml_edit::Datetime) -> Self {
        Self(datetime.to_string().into())
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

use crate::Text;
use std::fmt;
use toml_datetime::{Date, Datetime, Offset, Time};

/// A date-time in RFC 3339 form. From TOML it may lack its offset, its date or its time.
///
/// Two are equal if they mean the same, to the nanosecond:
/// `10:00:00.50Z` is `11:00:00.5+01:00` on the same day. One with
/// an offset never equals one without.
#[derive(Clone, Debug, Eq)]
pub struct DateTime(Text);

/// What a date-time means, whatever its spelling.
#[derive(PartialEq)]
struct Meaning {
    /// Whether it has a date, a time and an offset.
    parts: [bool; 3],
    /// Counted in UTC, if there is an offset.
    minutes: i64,
    /// Kept apart from the minutes, since it may be a leap second.
    second: u8,
    nanosecond: u32,
}

impl DateTime {
    /// Reads a date-time with an offset, such as `1979-05-27T07:32:00Z`.
    pub fn parse(text: &str) -> Option<Self> {
        let bytes = text.as_bytes();
        let shaped = bytes.get(10) == Some(&b'T') && bytes.get(16) == Some(&b':');
        (shaped && text.parse::<Datetime>().ok()?.offset.is_some()).then(|| Self(text.into()))
    }

    /// The RFC 3339 text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether it names an instant: a date, a time and an offset.
    pub fn has_offset(&self) -> bool {
        Self::parse(&self.0).is_some()
    }

    /// Supplies the seconds, which TOML 1.1 alone may leave out.
    pub(crate) fn from_toml(datetime: &Datetime) -> Self {
        let time = datetime.time.map(|time| Time { second: time.second.or(Some(0)), ..time });
        Self(Datetime { time, ..*datetime }.to_string().into())
    }

    fn meaning(&self) -> Option<Meaning> {
        let Datetime { date, time, offset } = self.0.parse().ok()?;
        let ahead = if let Some(Offset::Custom { minutes }) = offset { minutes } else { 0 };
        let clock = time.map_or(0, |time| i64::from(time.hour) * 60 + i64::from(time.minute));
        Some(Meaning {
            parts: [date.is_some(), time.is_some(), offset.is_some()],
            minutes: date.map_or(0, day_number) * 24 * 60 + clock - i64::from(ahead),
            second: time.and_then(|time| time.second).unwrap_or(0),
            nanosecond: time.and_then(|time| time.nanosecond).unwrap_or(0),
        })
    }
}

/// Days from a fixed one. Years are taken to start in March, so that a leap day comes last.
fn day_number(Date { year, month, day }: Date) -> i64 {
    let year = i64::from(year) + 400 - i64::from(month < 3);
    let month = (i64::from(month) + 9) % 12;
    year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + i64::from(day)
}

impl PartialEq for DateTime {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.meaning().is_some_and(|own| Some(own) == other.meaning())
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

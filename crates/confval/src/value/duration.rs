use crate::Kind;
use crate::value::Decimal;
use std::fmt;

const SECOND: i128 = 1_000_000_000;

/// A signed length of time, exact to the nanosecond. It displays as Go does: `1m30s`.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Duration {
    seconds: i64,
    nanos: i32,
    style: DurationStyle,
}

/// The plain value that stands for a duration in a format that has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DurationStyle {
    /// An integer count of nanoseconds.
    Nanos,
    /// A float count of seconds.
    Seconds,
    /// Text such as `"1m30s"`.
    Text,
}

impl Duration {
    /// A duration of `nanos` nanoseconds, if its seconds fit in 64 bits.
    pub fn from_nanos(nanos: i128) -> Option<Self> {
        Some(Self {
            seconds: (nanos / SECOND).try_into().ok()?,
            nanos: (nanos % SECOND).try_into().ok()?,
            style: DurationStyle::Text,
        })
    }

    /// Reads Go-style text, such as `5h3m27s`, `1.5h` or `-250ms`.
    pub fn parse(text: &str) -> Option<Self> {
        let mut rest = text.strip_prefix(['-', '+']).unwrap_or(text);
        let mut total = 0_i128;
        let numeric = |c: char| c.is_ascii_digit() || c == '.';
        while rest != "0" || total != 0 {
            let (number, tail) = rest.split_at(rest.find(|c| !numeric(c))?);
            let (unit, tail) = tail.split_at(tail.find(numeric).unwrap_or(tail.len()));
            let unit = match unit {
                "ns" => 1,
                "us" | "µs" | "μs" => 1_000,
                "ms" => 1_000_000,
                "s" => SECOND,
                "m" => 60 * SECOND,
                "h" => 3600 * SECOND,
                _ => return None,
            };
            total = total.checked_add(Decimal::parse(number)?.times(unit)?.truncated()?)?;
            match tail {
                "" => break,
                "0" => return None,
                _ => rest = tail,
            }
        }
        Self::from_nanos(if text.starts_with('-') { -total } else { total })
    }

    /// The length in nanoseconds.
    pub fn as_nanos(&self) -> i128 {
        i128::from(self.seconds) * SECOND + i128::from(self.nanos)
    }

    /// The length in seconds, as the nearest float.
    pub fn as_secs_f64(&self) -> f64 {
        match self.as_nanos() {
            // Both numbers are exact, so their quotient is rounded only once.
            nanos if nanos.abs() < 1 << f64::MANTISSA_DIGITS => nanos as f64 / 1e9,
            nanos => Decimal::new(nanos, -9).to_float(),
        }
    }

    /// The same length, to be written in `style` where a format has no durations.
    pub fn with_style(self, style: DurationStyle) -> Self {
        Self { style, ..self }
    }

    /// The plain value in `style`, or by default the one its own language's tool prints.
    pub fn to_plain(self, style: Option<DurationStyle>) -> Kind {
        match style.unwrap_or(self.style) {
            DurationStyle::Nanos => Kind::Integer(self.as_nanos()),
            DurationStyle::Seconds => Kind::Float(self.as_secs_f64()),
            DurationStyle::Text => Kind::String(self.to_string().into()),
        }
    }

    pub(crate) fn style(self) -> DurationStyle {
        self.style
    }
}

impl PartialEq for Duration {
    fn eq(&self, other: &Self) -> bool {
        self.as_nanos() == other.as_nanos()
    }
}

impl fmt::Display for Duration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nanos = self.as_nanos().abs();
        if self.as_nanos() < 0 {
            f.write_str("-")?;
        }
        match nanos {
            0 => f.write_str("0s"),
            1..1_000 => write!(f, "{nanos}ns"),
            1_000..1_000_000 => write!(f, "{}µs", Decimal::new(nanos, -3)),
            1_000_000..SECOND => write!(f, "{}ms", Decimal::new(nanos, -6)),
            _ => {
                let minutes = nanos / (60 * SECOND);
                if minutes >= 60 {
                    write!(f, "{}h", minutes / 60)?;
                }
                if minutes > 0 {
                    write!(f, "{}m", minutes % 60)?;
                }
                write!(f, "{}s", Decimal::new(nanos % (60 * SECOND), -9))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Duration;

    #[test]
    fn text_is_read_exactly_and_printed_as_go_does() {
        for (text, nanos, printed) in [
            ("0", 0, "0s"),
            ("90s", 90_000_000_000, "1m30s"),
            ("1.1h", 3_960_000_000_000, "1h6m0s"),
            ("-.5ms", -500_000, "-500µs"),
            ("2h0m1.25s7ns", 7_201_250_000_007, "2h0m1.250000007s"),
        ] {
            let duration = Duration::parse(text).unwrap();
            assert_eq!((duration.as_nanos(), duration.to_string().as_str()), (nanos, printed));
        }
    }

    #[test]
    fn other_text_is_no_duration() {
        for text in ["", "-", "5", "s", "1d", "1h2", "0s0", "1..5s", ".s", "1e3s", "1 s"] {
            assert_eq!(Duration::parse(text), None, "{text}");
        }
    }
}

use std::fmt;

/// A decimal number held exactly, so that `1.1` hours is 3960 seconds and no more.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// `digits` times ten to the `exponent`.
    pub fn new(digits: i128, exponent: i32) -> Self {
        Self { digits, exponent }
    }

    /// Reads digits with an optional sign, point and exponent, if they fit in 128 bits.
    pub fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent =
            exponent.parse::<i32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
        Some(Self::new(format!("{whole}{fraction}").parse().ok()?, exponent))
    }

    /// The product with `factor`.
    pub fn times(self, factor: i128) -> Option<Self> {
        Some(Self::new(self.digits.checked_mul(factor)?, self.exponent))
    }

    /// The number, if it is whole.
    pub fn whole(self) -> Option<i128> {
        let divisor = 10_i128.checked_pow(self.exponent.min(0).unsigned_abs());
        let exact = divisor.map_or(self.digits == 0, |divisor| self.digits % divisor == 0);
        self.truncated().filter(|_| exact)
    }

    /// The nearest float.
    pub fn to_float(self) -> f64 {
        format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN)
    }

    pub(crate) fn truncated(self) -> Option<i128> {
        match (self.exponent >= 0, 10_i128.checked_pow(self.exponent.unsigned_abs())) {
            (true, scale) => self.digits.checked_mul(scale?),
            (false, scale) => Some(scale.map_or(0, |scale| self.digits / scale)),
        }
    }
}

/// Plain digits, with no exponent and no trailing zeros after the point.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let zeros = self.exponent.unsigned_abs() as usize;
        if self.exponent >= 0 {
            return write!(f, "{}{}", self.digits, "0".repeat(zeros));
        }
        let digits = "0".repeat(zeros) + &self.digits.unsigned_abs().to_string();
        let (whole, fraction) = digits.split_at(digits.len() - zeros);
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        let sign = if self.digits < 0 { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        write!(f, "{sign}{whole:0>1}{point}{fraction}")
    }
}

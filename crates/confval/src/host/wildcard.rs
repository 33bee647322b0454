//! POSIX's patterns for one name, on bytes, as `glob(3)` has them in the C locale.

/// A pattern of `*`, `?`, `[…]` and backslash escapes.
pub(super) struct Wildcard(Vec<Token>);

enum Token {
    Star,
    Byte(u8),
    /// Which of the 256 bytes fit.
    Set(Vec<bool>),
}

type Class = fn(&u8) -> bool;

const CLASSES: [(&str, Class); 12] = [
    ("alnum", u8::is_ascii_alphanumeric),
    ("alpha", u8::is_ascii_alphabetic),
    ("blank", |byte| b" \t".contains(byte)),
    ("cntrl", u8::is_ascii_control),
    ("digit", u8::is_ascii_digit),
    ("graph", u8::is_ascii_graphic),
    ("lower", u8::is_ascii_lowercase),
    ("print", |byte| (b' '..=b'~').contains(byte)),
    ("punct", u8::is_ascii_punctuation),
    ("space", |byte| matches!(byte, b' ' | b'\t'..=b'\r')),
    ("upper", u8::is_ascii_uppercase),
    ("xdigit", u8::is_ascii_hexdigit),
];

impl Wildcard {
    pub fn new(mut pattern: &[u8]) -> Self {
        let mut tokens = Vec::new();
        while let [first, rest @ ..] = pattern {
            let token;
            (token, pattern) = match (first, rest) {
                (b'*', _) => (Token::Star, rest),
                (b'?', _) => (Token::Set(vec![true; 256]), rest),
                (b'[', _) => bracket(rest).unwrap_or((Token::Byte(b'['), rest)),
                (b'\\', [byte, rest @ ..]) | (byte, rest) => (Token::Byte(*byte), rest),
            };
            tokens.push(token);
        }
        Self(tokens)
    }

    pub fn matches(&self, name: &[u8]) -> bool {
        if name.starts_with(b".") && !matches!(self.0.first(), Some(Token::Byte(b'.'))) {
            return false;
        }
        // Only the latest star ever needs to take more.
        let (mut token, mut at, mut star) = (0, 0, None);
        while let Some(&byte) = name.get(at) {
            (token, at) = match (self.0.get(token), &mut star) {
                (Some(Token::Star), _) => *star.insert((token + 1, at)),
                (Some(Token::Byte(own)), _) if *own == byte => (token + 1, at + 1),
                (Some(Token::Set(fits)), _) if fits[usize::from(byte)] => (token + 1, at + 1),
                (_, Some((after, taken))) => {
                    *taken += 1;
                    (*after, *taken)
                }
                (_, None) => return false,
            };
        }
        self.0[token..].iter().all(|token| matches!(token, Token::Star))
    }
}

/// The set that follows a `[`, and what follows its `]`, if it has one.
fn bracket(pattern: &[u8]) -> Option<(Token, &[u8])> {
    let is_negated = matches!(pattern, [b'!' | b'^', ..]);
    let (mut rest, mut fits) = (&pattern[usize::from(is_negated)..], vec![is_negated; 256]);
    loop {
        if let Some((is_in, after)) = class(rest) {
            (0..=u8::MAX).filter(is_in).for_each(|byte| fits[usize::from(byte)] = !is_negated);
            rest = after;
        } else {
            let (low, after) = member(rest)?;
            let high;
            (high, rest) = match after {
                [b'-', next, ..] if *next != b']' => member(&after[1..])?,
                _ => (low, after),
            };
            (low..=high).for_each(|byte| fits[usize::from(byte)] = !is_negated);
        }
        if let [b']', after @ ..] = rest {
            return Some((Token::Set(fits), after));
        }
    }
}

/// A class such as `[:digit:]`.
fn class(pattern: &[u8]) -> Option<(Class, &[u8])> {
    let rest = pattern.strip_prefix(b"[:")?;
    CLASSES.iter().find_map(|(name, is_in)| {
        Some((*is_in, rest.strip_prefix(name.as_bytes())?.strip_prefix(b":]")?))
    })
}

/// One byte of a set, which may be written `\x`, `[.x.]` or `[=x=]`.
fn member(pattern: &[u8]) -> Option<(u8, &[u8])> {
    match pattern {
        [b'[', b'.', byte, b'.', b']', rest @ ..]
        | [b'[', b'=', byte, b'=', b']', rest @ ..]
        | [b'\\', byte, rest @ ..]
        | [byte, rest @ ..] => Some((*byte, rest)),
        [] => None,
    }
}

#[cfg(test)]
mod tests {
    use super::Wildcard;

    #[test]
    fn each_construct_matches_what_posix_says() {
        for (pattern, fitting, others) in [
            ("*.conf", "a.conf a.b.conf", ".a.conf a.conf~ conf"),
            (".*", ".a", "a"),
            ("a**b*c", "abc aXbYbZc", "acb abcd"),
            ("??", "ab é", "a abc .a"),
            ("[^a]", "b ^", "a ."),
            ("[!a-c]", "d -", "a b c"),
            ("[]a-]", "] a -", "b"),
            ("[![:digit:]_]x", "ax", "1x _x"),
            ("[[:upper:][.-.]]", "Q -", "q ["),
            (r"\*[\]]", "*]", r"a] \*]"),
            ("[a*", "[a [ab", "a"),
            ("[z-a]", "", "a m z"),
        ] {
            let matches = |name: &str| Wildcard::new(pattern.as_bytes()).matches(name.as_bytes());
            assert!(fitting.split_whitespace().all(matches), "{pattern}");
            assert!(!others.split_whitespace().any(matches), "{pattern}");
        }
    }
}

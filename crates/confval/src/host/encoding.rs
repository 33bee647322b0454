//! Bytes to text and back, for files as people save them.

use crate::{Error, ErrorKind};
use std::borrow::Cow;

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// How a file's text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8.
    Utf8 {
        /// Whether it has a byte-order mark.
        marked: bool,
    },
    /// UTF-16, with a byte-order mark.
    Utf16 {
        /// Whether the high byte comes first.
        big_endian: bool,
    },
}

pub(crate) struct Undecodable {
    /// The text before the fault, then U+FFFD in its place.
    pub readable: String,
    pub error: Error,
}

impl Encoding {
    /// UTF-8 without a byte-order mark.
    pub const PLAIN: Self = Self::Utf8 { marked: false };

    /// The encoding that `bytes` are marked with.
    pub fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xFF, 0xFE, ..] => Self::Utf16 { big_endian: false },
            [0xFE, 0xFF, ..] => Self::Utf16 { big_endian: true },
            _ => Self::Utf8 { marked: bytes.starts_with(UTF8_MARK) },
        }
    }

    /// The text without its mark, with line ends as they are.
    pub(crate) fn decode(self, mut bytes: Vec<u8>) -> Result<String, Undecodable> {
        if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
            return Err(fault(String::new(), "this file is UTF-32", "save it as UTF-8"));
        }
        match self {
            Self::Utf16 { big_endian } => decode_utf16(&bytes[2..], big_endian),
            Self::Utf8 { marked } => {
                if marked {
                    bytes.drain(..UTF8_MARK.len());
                }
                decode_utf8(bytes)
            }
        }
    }

    /// `text` in this encoding, with its mark.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 { marked: false } => text.into(),
            Self::Utf8 { marked: true } => [UTF8_MARK, text.as_bytes()].concat(),
            Self::Utf16 { big_endian } => {
                let to_bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                std::iter::once(0xFEFF).chain(text.encode_utf16()).flat_map(to_bytes).collect()
            }
        }
    }
}

/// The text of `bytes`, with its line ends as they are.
pub fn readable(bytes: &[u8]) -> Cow<'_, str> {
    match Encoding::of(bytes) {
        // The strict check is ten times as fast as the lossy one.
        Encoding::Utf8 { marked: false } => {
            str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from)
        }
        encoding => encoding.decode(bytes.into()).unwrap_or_else(|fault| fault.readable).into(),
    }
}

/// Whether every other byte at the start is zero, as in UTF-16 without a mark.
pub(crate) fn looks_like_utf16(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(16)];
    let zero_from = |first| head.iter().skip(first).step_by(2).all(|&byte| byte == 0);
    head.len() >= 4 && zero_from(0) != zero_from(1)
}

fn decode_utf8(bytes: Vec<u8>) -> Result<String, Undecodable> {
    if looks_like_utf16(&bytes) {
        let problem = "this file looks like UTF-16 without a byte-order mark";
        return Err(fault(String::new(), problem, "save it as UTF-8, or as UTF-16 with a mark"));
    }
    String::from_utf8(bytes).map_err(|error| {
        let (good, bad) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let cause = if error.as_bytes().contains(&0) {
            "it seems to be a binary file"
        } else {
            "it was probably saved in a legacy encoding such as Windows-1252; save it as UTF-8"
        };
        let byte = bad.first().copied().unwrap_or_default();
        let problem = format!("the byte 0x{byte:02X} is not valid UTF-8");
        fault(String::from_utf8_lossy(good).into(), &problem, cause)
    })
}

fn decode_utf16(bytes: &[u8], big_endian: bool) -> Result<String, Undecodable> {
    let from_bytes = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let (units, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(units.len());
    let broken = |text| fault(text, "this is not valid UTF-16", "the file may have been cut short");
    for decoded in char::decode_utf16(units.iter().map(|&unit| from_bytes(unit))) {
        match decoded {
            Ok(c) => text.push(c),
            Err(_) => return Err(broken(text)),
        }
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(broken(text)) }
}

fn fault(mut readable: String, problem: &str, hint: &str) -> Undecodable {
    readable.push(char::REPLACEMENT_CHARACTER);
    Undecodable { readable, error: Error::new(ErrorKind::Encoding, problem).with_hint(hint) }
}

/// Turns CRLF into LF, and CR too in a file that has no other line end.
pub(crate) fn unify_line_ends(text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        text
    } else if text.contains('\n') {
        text.replace("\r\n", "\n")
    } else {
        text.replace('\r', "\n")
    }
}

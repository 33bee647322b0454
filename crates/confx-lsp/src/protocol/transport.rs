//! Reading messages, and reading on past one that is malformed.
//!
//! `lsp_server` has a reader too, but it sets aside as much memory as a header asks for, and
//! cannot find the next message after a bad one.

use super::Refusal;
use lsp_server::{ErrorCode, Message};
use serde_json::json;
use std::io::{self, BufRead, Read, Write};

const HEADER: &str = "content-length:";
/// Twice the largest source, since JSON's escapes lengthen it.
const MAX_BYTES: u64 = 512 << 20;

/// The next message, or what is wrong with it. There is none once the input has ended.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Refusal>> {
    let length = content_length(input)?;
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    let text = without_lone_surrogates(String::from_utf8_lossy(&body).into_owned());
    Some(serde_json::from_str(&text).map_err(|error| match error.is_data() {
        true => (ErrorCode::InvalidRequest, "this is no request, response or notification".into()),
        false => (ErrorCode::ParseError, error.to_string()),
    }))
}

/// Answers a message that has no id to answer to.
pub fn refuse(output: &mut impl Write, (code, message): Refusal) -> io::Result<()> {
    let error = json!({"code": code as i32, "message": message});
    let body = json!({"jsonrpc": "2.0", "id": null, "error": error}).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// Reads up to the end of the next headers that give a likely length.
fn content_length(input: &mut impl BufRead) -> Option<u64> {
    let (mut length, mut bytes) = (None, Vec::new());
    loop {
        bytes.clear();
        input.take(MAX_BYTES).read_until(b'\n', &mut bytes).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        // The rest of a message that was longer than it said may stand before the header.
        if let Some((_, number)) = line.rsplit_once(HEADER) {
            length = number.trim().parse().ok().filter(|&length| length <= MAX_BYTES);
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

/// An editor's text may hold half of a UTF-16 pair, which Rust's cannot. The replacement character
/// takes one column too.
fn without_lone_surrogates(mut json: String) -> String {
    let unit = |json: &str, at: usize| {
        u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok()
    };
    let mut at = 0;
    while let Some(found) = json.get(at..).and_then(|rest| rest.find('\\')) {
        at += found;
        at += match (unit(&json, at), unit(&json, at + 6)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 12,
            (Some(0xD800..0xE000), _) => {
                json.replace_range(at..at + 6, "\\uFFFD");
                6
            }
            _ => 2,
        };
    }
    json
}

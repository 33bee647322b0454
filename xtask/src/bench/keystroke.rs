//! From a keystroke in an editor to the language server's diagnostics.

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const KEYSTROKES: usize = 101;

/// The median time from sending a changed `file` to having read its diagnostics. Each keystroke
/// adds a blank line, so the file keeps whatever errors it has and gains none.
pub fn median(confx: &Path, file: &Path) -> Result<Duration> {
    let mut text = std::fs::read_to_string(file)?;
    let uri = format!("file://{}", file.canonicalize()?.display()).replace('%', "%25");
    let mut server =
        Command::new(confx).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut input = server.stdin.take().context("the server has no input")?;
    let mut output = BufReader::new(server.stdout.take().context("the server has no output")?);
    let mut exchange = |message: Value| -> Result<(Duration, Value)> {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let start = Instant::now();
        input.write_all(framed.as_bytes())?;
        let answer = receive(&mut output)?;
        Ok((start.elapsed(), serde_json::from_slice(&answer)?))
    };
    exchange(json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}}))?;
    let document = json!({"uri": uri, "version": 0, "text": text});
    exchange(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}))?;
    let mut times = Vec::new();
    for version in 1..=KEYSTROKES {
        text.push('\n');
        let document = json!({"uri": uri, "version": version});
        let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        let (time, answer) =
            exchange(json!({"method": "textDocument/didChange", "params": params}))?;
        ensure!(answer["params"]["version"] == version, "the server answered {answer}");
        times.push(time);
    }
    drop(input);
    server.wait()?;
    times.sort();
    Ok(times[KEYSTROKES / 2])
}

fn receive(output: &mut impl BufRead) -> Result<Vec<u8>> {
    let mut headers = String::new();
    while !headers.ends_with("\r\n\r\n") {
        ensure!(output.read_line(&mut headers)? > 0, "the server has ended");
    }
    let length = headers.trim().strip_prefix("Content-Length: ").context("a header is unknown")?;
    let mut body = Vec::new();
    output.take(length.parse()?).read_to_end(&mut body)?;
    Ok(body)
}

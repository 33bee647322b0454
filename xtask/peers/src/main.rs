//! JSON to JSON through serde_json's own value type: the floor for a tool that builds a tree.

use std::io::{BufWriter, Write};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text =
        std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: serde-json-floor FILE")?)?;
    let value: serde_json::Value = serde_json::from_str(&text)?;
    let mut out = BufWriter::new(std::io::stdout().lock());
    serde_json::to_writer_pretty(&mut out, &value)?;
    std::mem::forget(value);
    Ok(out.flush()?)
}

//! Fills one struct from a file in any syntax.
//!
//! `cargo run --example any_syntax examples/app.*`

use serde::Deserialize;
use std::io::{Write, stdout};

#[derive(Deserialize)]
struct App {
    name: String,
    db: Database,
    mirrors: Vec<String>,
}

#[derive(Deserialize)]
struct Database {
    host: String,
    port: u16,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for path in std::env::args().skip(1) {
        let App { name, db, mirrors } = confx::load(&path)?;
        writeln!(
            stdout(),
            "{path}: {name} uses {}:{} and {} mirrors",
            db.host,
            db.port,
            mirrors.len()
        )?;
    }
    Ok(())
}

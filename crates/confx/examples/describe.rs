//! Writes its own example file, and reads one strictly, in the manner of an sconf program.
//!
//! `cargo run --example describe > relay.conf`, then `cargo run --example describe relay.conf`

use confx::{Format, Loader};
use schemars::JsonSchema;
use serde::Deserialize;
use std::io::{Write, stdout};

/// A mail relay.
#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "PascalCase")]
struct Relay {
    /// Where the queue is kept.
    queue: Queue,
    /// The next hop. Without one, mail goes direct.
    smarthost: Option<Smarthost>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "PascalCase")]
struct Queue {
    db_name: String,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "PascalCase")]
struct Smarthost {
    host: String,
    #[serde(rename = "TLS")]
    tls: bool,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let Some(path) = std::env::args().nth(1) else {
        return Ok(write!(stdout(), "{}", confx::describe::<Relay>(Format::Sconf)?)?);
    };
    let relay: Relay = Loader::new().file_as(path, Format::Sconf).deny_unused(true).load()?;
    writeln!(stdout(), "queue in {:?}", relay.queue.db_name)?;
    if let Some(Smarthost { host, tls }) = relay.smarthost {
        writeln!(stdout(), "via {host:?}, TLS {tls}")?;
    }
    Ok(())
}

//! One struct from defaults, a file, the environment and clap's flags, each over the last.
//!
//! `SERVER_WORKERS=8 cargo run --example arguments -- --port 9000`

use clap::Parser;
use serde::{Deserialize, Serialize};
use std::io::{Write, stdout};
use std::path::PathBuf;
use std::time::Duration;

#[derive(Debug, Deserialize, Serialize)]
struct Settings {
    host: String,
    port: u16,
    workers: usize,
    timeout: Duration,
    verbose: bool,
}

impl Default for Settings {
    fn default() -> Self {
        let timeout = Duration::from_secs(30);
        Self { host: "localhost".into(), port: 8080, workers: 1, timeout, verbose: false }
    }
}

/// A flag that is not given is `None`, and so leaves the layers below it alone.
#[derive(Parser, Serialize)]
struct Arguments {
    /// Read this file, in place of `server.*` in the working folder.
    #[arg(long)]
    #[serde(skip)]
    config: Option<PathBuf>,
    #[arg(long)]
    host: Option<String>,
    #[arg(long)]
    port: Option<u16>,
    #[arg(long, num_args = 0..=1, default_missing_value = "true")]
    verbose: Option<bool>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Arguments::parse();
    let loader = confx::Loader::new().defaults(&Settings::default());
    let loader = match &arguments.config {
        Some(path) => loader.file(path),
        None => loader.optional_find("server"),
    };
    let settings: Settings = loader.env_prefix("SERVER_").overrides(&arguments).load()?;
    Ok(write!(stdout(), "{}", confx::to_string(&settings, confx::Format::Corn)?)?)
}

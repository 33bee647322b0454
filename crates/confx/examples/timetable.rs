//! Sections, renamed keys, dates and durations from UCL, in the manner of a confl program.
//!
//! `cargo run --example timetable`

use chrono::{DateTime, Utc};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::io::{Write, stdout};
use std::time::Duration;

const TEXT: &str = r#"
Title = Harbour ferries
valid-from = 2026-04-01T00:00:00Z  // the summer season

pier "north" { berths = 2 }
pier "south" { berths = 1 }

crossing { to = Skerry; takes = 25min; }
crossing { to = "Outer Light"; takes = "1h10m"; }
"#;

#[derive(Deserialize)]
struct Timetable {
    title: String,
    valid_from: DateTime<Utc>,
    #[serde(rename = "pier")]
    piers: BTreeMap<String, Pier>,
    #[serde(rename = "crossing")]
    crossings: Vec<Crossing>,
}

#[derive(Deserialize)]
struct Pier {
    berths: u8,
}

#[derive(Deserialize)]
struct Crossing {
    to: String,
    takes: Duration,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let timetable: Timetable = confx::from_str(TEXT, confx::Format::Ucl)?;
    let berths: u8 = timetable.piers.values().map(|pier| pier.berths).sum();
    writeln!(stdout(), "{}, from {}, with {berths} berths", timetable.title, timetable.valid_from)?;
    for Crossing { to, takes } in timetable.crossings {
        writeln!(stdout(), "{to}: {} minutes", takes.as_secs() / 60)?;
    }
    Ok(())
}

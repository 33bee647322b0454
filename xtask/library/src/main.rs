//! Times `from_str` into a `serde_json::Value` beside other crates, on the data of one JSON file.

use config::FileFormat;
use confx::Format;
use figment::Figment;
use figment::providers::{Format as _, Json, Toml, Yaml};
use serde_json::Value;
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Reader = fn(&str) -> Result<Value>;

const ROUNDS: usize = 1001;

fn config(text: &str, format: FileFormat) -> Result<Value> {
    let source = config::File::from_str(text, format);
    Ok(config::Config::builder().add_source(source).build()?.try_deserialize()?)
}

fn main() -> Result<()> {
    let file = std::env::args().nth(1).ok_or("usage: library-bench FILE.json")?;
    let data: confx::Value = confx::load(file)?;
    let rows: [(Format, &str, &[Reader]); 4] = [
        (Format::Corn, "libcorn", &[|text| Ok(corn::from_str(text)?)]),
        (
            Format::Yaml,
            "serde_yaml",
            &[
                |text| Ok(serde_yaml::from_str(text)?),
                |text| config(text, FileFormat::Yaml),
                |text| Ok(Figment::from(Yaml::string(text)).extract()?),
            ],
        ),
        (
            Format::Toml,
            "toml",
            &[
                |text| Ok(toml::from_str(text)?),
                |text| config(text, FileFormat::Toml),
                |text| Ok(Figment::from(Toml::string(text)).extract()?),
            ],
        ),
        (
            Format::Json,
            "serde_json",
            &[
                |text| Ok(serde_json::from_str(text)?),
                |text| config(text, FileFormat::Json),
                |text| Ok(Figment::from(Json::string(text)).extract()?),
            ],
        ),
    ];
    println!("| Format | confx | Its own crate | Share of that | config-rs | figment |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (format, peer, readers) in rows {
        let times = medians(&confx::to_string(&data, format)?, format, readers)?;
        let shown =
            |index: usize| times.get(index).map_or(String::new(), |time| format!("{time:.0} µs"));
        let (ours, own, share) = (shown(0), shown(1), times[0] / times[1]);
        println!(
            "| {format} | {ours} | {peer}, {own} | {share:.2} | {} | {} |",
            shown(2),
            shown(3)
        );
    }
    Ok(())
}

/// The median microseconds of confx, then of each of `readers`. They take turns.
fn medians(text: &str, format: Format, readers: &[Reader]) -> Result<Vec<f64>> {
    let wanted: Value = confx::from_str(text, format)?;
    let mut samples = vec![Vec::new(); 1 + readers.len()];
    for _ in 0..ROUNDS {
        for (index, times) in samples.iter_mut().enumerate() {
            let start = Instant::now();
            let value = match index.checked_sub(1) {
                None => confx::from_str(text, format)?,
                Some(index) => readers[index](text)?,
            };
            times.push(start.elapsed().as_secs_f64() * 1e6);
            if value != wanted {
                return Err(format!("reader {index} gives other data from {format}").into());
            }
        }
    }
    samples.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    Ok(samples.iter().map(|times| times[ROUNDS / 2]).collect())
}

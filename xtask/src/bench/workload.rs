//! Seeded documents in several shapes, in each language.

use anyhow::Result;
use fastrand::Rng;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

pub const LANGUAGES: [&str; 6] = ["corn", "moon", "mconf", "ucl", "sconf", "json"];

const WORDS: [&str; 10] =
    ["amber", "birch", "cobalt", "dune", "ember", "fjord", "granite", "heath", "indigo", "juniper"];

/// How many variables the records share.
const DEFINITIONS: usize = 5;

/// The indentation and the assignment of each record, in turn.
const LAYOUTS: [(&str, &str); 3] = [("    ", " = "), ("\t", " = "), ("  ", "=")];

/// Each shape makes about 350 bytes a record.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// As people write: with comments, bare words, sections, variables and several layouts.
    Records,
    Deep,
    Strings,
    Comments,
    Variables,
}

enum Data {
    /// A number, a boolean or a reference, which every language writes as it is.
    Bare(String),
    Text(String),
    /// Text that needs no quotes in UCL.
    Word(String),
    List(Vec<Data>),
    Map(Vec<(&'static str, Data)>),
}

impl Shape {
    pub const ALL: [Self; 5] =
        [Self::Records, Self::Deep, Self::Strings, Self::Comments, Self::Variables];

    pub fn suits(self, language: &str) -> bool {
        match self {
            Self::Comments => language != "json",
            Self::Variables => ["corn", "moon", "mconf"].contains(&language),
            _ => true,
        }
    }

    fn record(self, number: usize, language: &str, rng: &mut Rng) -> Data {
        let sigil = sigil(language);
        let mut count = |most| Data::Bare(rng.u32(1..most).to_string());
        let (port, cpu, memory) = (count(65_536), count(65), count(100_000));
        Data::Map(match self {
            Self::Records => vec![
                ("name", Data::Text(format!("service-{number}"))),
                (
                    "owner",
                    match Self::Variables.suits(language) {
                        true => Data::Bare(format!("{sigil}value_{}", number % DEFINITIONS)),
                        false => Data::Text(words(3, rng)),
                    },
                ),
                ("host", Data::Word(format!("{}{number}.example.com", words(1, rng)))),
                ("port", port),
                ("weight", Data::Bare(format!("{}.{:03}", rng.u8(1..9), rng.u16(0..1000)))),
                ("enabled", Data::Bare(rng.bool().to_string())),
                ("description", Data::Text(words(4, rng))),
                ("tags", Data::List((0..3).map(|_| Data::Word(words(1, rng))).collect())),
                ("limits", Data::Map(vec![("cpu", cpu), ("memory", memory)])),
            ],
            Self::Deep => {
                vec![("in", (0..40).fold(port, |inner, _| Data::Map(vec![("in", inner)])))]
            }
            Self::Strings => {
                vec![("text", Data::Text(format!("{} \"é\" {}", words(22, rng), words(22, rng))))]
            }
            Self::Comments => vec![("port", port)],
            Self::Variables => WORDS
                .map(|key| (key, Data::Bare(format!("{sigil}value_{}", rng.usize(..=number)))))
                .into(),
        })
    }
}

fn sigil(language: &str) -> char {
    if language == "moon" { '@' } else { '$' }
}

fn words(count: usize, rng: &mut Rng) -> String {
    (0..count).map(|_| WORDS[rng.usize(..WORDS.len())]).collect::<Vec<_>>().join(" ")
}

/// Writes the file a record at a time: a child process's peak memory starts from its parent's.
pub fn write(folder: &Path, shape: Shape, language: &str, records: usize) -> Result<PathBuf> {
    let path = folder.join(format!("{shape:?}-{records}.{language}"));
    let (mut out, mut rng) = (BufWriter::new(File::create(&path)?), Rng::with_seed(1));
    let (sigil, comment) = (sigil(language), if language == "corn" { "//" } else { "#" });
    let style = |number: usize| {
        let (indent, assign) =
            LAYOUTS[if shape == Shape::Records { number % LAYOUTS.len() } else { 0 }];
        Style {
            language,
            indent: if language == "sconf" {
                "\t"
            } else if shape == Shape::Deep {
                ""
            } else {
                indent
            },
            assign: if ["moon", "json"].contains(&language) { ": " } else { assign },
            comment,
        }
    };
    if Shape::Variables.suits(language) {
        out.write_all(if language == "corn" { b"let {\n" } else { b"" })?;
        for number in 0..if shape == Shape::Variables { records } else { DEFINITIONS } {
            writeln!(out, "{sigil}value_{number}{}\"{}\"", style(0).assign, words(3, &mut rng))?;
        }
        out.write_all(if language == "corn" { b"} in " } else { b"" })?;
    }
    let has_braces = !["moon", "sconf"].contains(&language);
    out.write_all(if has_braces { b"{\n" } else { b"" })?;
    for number in 0..records {
        let lines = if shape == Shape::Comments { 5 } else { usize::from(shape == Shape::Records) };
        for _ in 0..if language == "json" { 0 } else { lines } {
            writeln!(out, "{comment} {}", words(9, &mut rng))?;
        }
        let record = shape.record(number, language, &mut rng);
        let depth = usize::from(language != "sconf");
        out.write_all(
            style(number)
                .entry(&format!("svc_{number}"), &record, depth, number + 1 == records)
                .as_bytes(),
        )?;
    }
    out.write_all(if has_braces { b"}\n" } else { b"" })?;
    out.flush()?;
    Ok(path)
}

struct Style<'a> {
    language: &'a str,
    indent: &'a str,
    assign: &'a str,
    comment: &'a str,
}

impl Style<'_> {
    fn margin(&self, depth: usize) -> String {
        self.indent.repeat(depth)
    }

    fn entry(&self, key: &str, node: &Data, depth: usize, last: bool) -> String {
        let (margin, assign, value) = (self.margin(depth), self.assign, self.value(node, depth));
        let remark =
            if key == "weight" { format!(" {} by hand", self.comment) } else { String::new() };
        match self.language {
            "sconf" => format!("{margin}{key}:{value}"),
            "json" => format!("{margin}\"{key}\"{assign}{value}{}\n", if last { "" } else { "," }),
            "ucl" if matches!(node, Data::Map(_)) => format!("{margin}{key} {value}\n"),
            "ucl" => format!("{margin}{key}{assign}{value};{remark}\n"),
            _ => format!("{margin}{key}{assign}{value}{remark}\n"),
        }
    }

    fn value(&self, node: &Data, depth: usize) -> String {
        let entries = |entries: &[(&str, Data)]| -> String {
            let entry = |(index, (key, node)): (usize, &(&str, Data))| {
                self.entry(key, node, depth + 1, index + 1 == entries.len())
            };
            entries.iter().enumerate().map(entry).collect()
        };
        let items = |items: &[Data]| {
            items.iter().map(|item| self.value(item, depth + 1)).collect::<Vec<_>>()
        };
        match (node, self.language) {
            (Data::Bare(text) | Data::Text(text) | Data::Word(text), "sconf") => {
                format!(" {text}\n")
            }
            (Data::List(all), "sconf") => items(all)
                .iter()
                .fold("\n".into(), |text, item| format!("{text}{}-{item}", self.margin(depth + 1))),
            (Data::Map(all), "sconf") => format!("\n{}", entries(all)),
            (Data::Bare(text), _) | (Data::Word(text), "ucl") => text.clone(),
            (Data::Text(text) | Data::Word(text), _) => format!("{text:?}"),
            (Data::List(all), "corn" | "moon") => format!("[{}]", items(all).join(" ")),
            (Data::List(all), _) => format!("[{}]", items(all).join(", ")),
            (Data::Map(all), _) => format!("{{\n{}{}}}", entries(all), self.margin(depth)),
        }
    }
}

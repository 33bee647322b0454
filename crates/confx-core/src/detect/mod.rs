//! Choosing a format from the content alone.
//!
//! Each format reads the text. The scores narrow down the formats that accept it, and the choice
//! stands only if all that remain agree on the value. So a wrong guess that changes the value needs
//! a wrong score, not just bad luck. No format wins merely because the likelier ones reject the
//! text: a broken file gets the error of the language whose signs it shows.

mod messages;
mod probe;

pub(crate) use messages::{read_despite_name, with_advice};

use crate::{Error, Format, Host, Notice, Result};
use confval::error::ParseProgress;
use confval::host::Nothing;
use confval::syntax::Contest;
use confval::{Lowered, ReadOptions, Source};
use probe::Probe;
use std::sync::Arc;

/// The format that a text is in, or was most likely meant to be in.
pub(crate) struct Detection {
    pub format: Format,
    pub evidence: Evidence,
    /// The warnings about a doubtful choice.
    pub notices: Vec<Notice>,
    /// The error of a text that no format reads.
    pub error: Option<Error>,
    /// The text as detection lowered it, so that reading need not lower it again.
    pub lowered: Option<Lowered>,
}

/// How firm the choice of a format is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Evidence {
    /// Whether the text has a sign of the format, rather than only being valid in it.
    pub has_sign: bool,
    /// The other formats that fit as well, and read the text alike.
    pub alternatives: Vec<Format>,
    /// Whether the text has a sign of another format, which stronger evidence has outweighed.
    pub has_outweighed_rival: bool,
    /// That other format, if the text has several signs of it.
    pub close_rival: Option<Format>,
}

/// Finds the format of `source`. Where several formats agree, the first of [`Format::ALL`] wins.
pub(crate) fn detect(
    source: &Arc<Source>,
    options: &ReadOptions,
    host: &dyn Host,
) -> Result<Detection> {
    // JSON is a part of several formats, and means what JSON says it means.
    let json = Probe::new(Format::Json, source, options);
    if json.parses {
        return Ok(Detection::of(json, Evidence::default()));
    }
    let json_error = if opens_like_json(source.text()) { json.error().cloned() } else { None };

    let outcome = detect_other_than_json(json, source, options, host);
    let mut detection = match json_error {
        Some(json_error) => mention_json(outcome, json_error, source)?,
        None => outcome?,
    };
    if let Some(rival) = detection.evidence.close_rival {
        detection.warn_if_read_differently(rival, source, options);
    }
    Ok(detection)
}

/// Whether `source` may be in `format`, which a loose name such as `nats-*.conf` suggests. A text
/// with a syntax error agrees too, unless it shows that it is in another language.
pub(crate) fn agrees(
    format: Format,
    source: &Arc<Source>,
    options: &ReadOptions,
    host: &dyn Host,
) -> bool {
    let score = Probe::new(format, source, options).score;
    if score.is_contradicted {
        return false;
    }
    if score.sign || format.language().lower_source(source, options, host).is_ok() {
        return true;
    }
    let is_other = |other: Detection| other.error.is_none() && other.evidence.has_sign;
    !detect(source, options, host).is_ok_and(is_other)
}

impl Detection {
    /// Adds a warning if `rival`, for which there was good evidence too, reads another value.
    pub fn warn_if_read_differently(
        &mut self,
        rival: Format,
        source: &Arc<Source>,
        options: &ReadOptions,
    ) {
        if self.error.is_some() || self.format == rival || !self.notices.is_empty() {
            return;
        }
        let Ok(other) = rival.language().read(source, options, &Nothing) else { return };
        let mut own = Probe::new(self.format, source, options);
        own.evaluate(options, &Nothing);
        self.notices.extend(messages::close_call(source, &own, rival, &other.value));
    }

    fn of(probe: Probe, evidence: Evidence) -> Self {
        Self {
            format: probe.format,
            evidence: Evidence { has_sign: probe.is_marked(), ..evidence },
            notices: Vec::new(),
            error: None,
            lowered: probe.lowered,
        }
    }

    fn failed(format: Format, error: Error) -> Self {
        let error = Some(messages::blame_guess(error, format));
        Self { format, evidence: Evidence::default(), notices: Vec::new(), error, lowered: None }
    }
}

fn detect_other_than_json(
    json: Probe,
    source: &Arc<Source>,
    options: &ReadOptions,
    host: &dyn Host,
) -> Result<Detection> {
    let start = probe::start_of(source);
    let mut probes = vec![json];
    let mut unlikely = Vec::new();
    for &format in Format::ALL {
        if format == Format::Json || !format.is_detected() {
            continue;
        }
        if start.as_ref().is_some_and(|start| probe::rules_out(format, start, options)) {
            unlikely.push(format);
        } else {
            probes.push(Probe::new(format, source, options));
        }
    }

    // Syntax that belongs to one format alone settles the question without evaluating anything.
    if let Some(winner) = take_only_distinctive_match(&mut probes) {
        return Ok(Detection::of(winner, evidence(&probes, Vec::new())));
    }

    probes.extend(unlikely.into_iter().map(|format| Probe::new(format, source, options)));
    probes.sort_by_key(|probe| Format::ALL.iter().position(|format| *format == probe.format));
    for probe in &mut probes {
        probe.evaluate(options, host);
    }
    choose_by_value(probes, source)
}

fn take_only_distinctive_match(probes: &mut Vec<Probe>) -> Option<Probe> {
    let is_match = |probe: &Probe| probe.parses && probe.is_distinctive();
    let first = probes.iter().position(is_match)?;
    let last = probes.iter().rposition(is_match)?;
    (first == last).then(|| probes.swap_remove(first))
}

fn evidence(probes: &[Probe], alternatives: Vec<Format>) -> Evidence {
    let close_rival = probes.iter().find(|probe| probe.score.contest == Contest::LostNarrowly);
    Evidence {
        alternatives,
        has_outweighed_rival: probes.iter().any(Probe::is_outweighed),
        close_rival: close_rival.map(|probe| probe.format),
        has_sign: false,
    }
}

/// Chooses among `probes`, which have all been evaluated.
fn choose_by_value(mut probes: Vec<Probe>, source: &Source) -> Result<Detection> {
    let finalists = finalists(&probes);
    let Some((winner, others)) = finalists.split_first() else {
        return choose_among_failures(&probes, source);
    };
    if !agree(&finalists) {
        let rivals = probes.iter().filter(|probe| probe.is_outweighed());
        let choices: Vec<&Probe> = finalists.iter().copied().chain(rivals).collect();
        return Err(messages::ambiguous(source, &choices, "they read it differently"));
    }

    let evidence = evidence(&probes, others.iter().map(|probe| probe.format).collect());
    let format = winner.format;
    let position = probes.iter().position(|probe| probe.format == format).unwrap_or_default();
    let winner = probes.remove(position);
    let notices = Vec::from_iter(doubt_about_faint_sign(&winner, &probes, source));
    Ok(Detection { notices, ..Detection::of(winner, evidence) })
}

/// The formats that the strongest evidence leaves.
fn finalists(probes: &[Probe]) -> Vec<&Probe> {
    let accepting = |keep: fn(&Probe) -> bool| -> Vec<&Probe> {
        probes.iter().filter(|probe| probe.value().is_some() && keep(probe)).collect()
    };
    for has_evidence in [Probe::is_distinctive, Probe::is_marked] {
        let marked = accepting(has_evidence);
        if !marked.is_empty() {
            return marked;
        }
    }

    // The text is plainly in one language, with a mistake in it. No other reading can be trusted.
    let is_broken = |probe: &&Probe| probe.score.sign && probe.parses && probe.error().is_some();
    if let Some(broken) = probes.iter().find(is_broken) {
        return vec![broken];
    }

    let undoubted = accepting(|probe| probe.score.sign || !probe.score.doubt);
    let are_all_weak = undoubted.iter().all(|probe| probe.score.is_weak && !probe.score.sign);
    let has_broken_favourite = probes.iter().any(Probe::is_marked);
    if are_all_weak || has_broken_favourite { Vec::new() } else { undoubted }
}

fn agree(probes: &[&Probe]) -> bool {
    probes.windows(2).all(|pair| pair[0].value() == pair[1].value())
}

/// A warning if `winner` won by a faint sign, and the text would have another value without it.
fn doubt_about_faint_sign(winner: &Probe, others: &[Probe], source: &Source) -> Option<Notice> {
    if winner.score.contest != Contest::WonNarrowly {
        return None;
    }
    let runners_up = finalists(others);
    if !agree(&runners_up) {
        return None;
    }
    let runner_up = runners_up.first()?;
    messages::close_call(source, winner, runner_up.format, runner_up.value()?)
}

/// Chooses the error to report, when no format has both a value and the evidence.
fn choose_among_failures(probes: &[Probe], source: &Source) -> Result<Detection> {
    let accepting: Vec<&Probe> = probes.iter().filter(|probe| probe.value().is_some()).collect();
    let is_decisive =
        |probe: &Probe| probe.error().is_some() && (probe.score.sign || probe.is_past_limit());
    if !accepting.is_empty() && !probes.iter().any(is_decisive) {
        return Err(messages::ambiguous(source, &accepting, "it does not look right in any"));
    }

    // Of equally likely formats `max_by_key` takes the last, and the first should win.
    let failures = probes.iter().rev().filter_map(|probe| Some((probe, probe.error()?)));
    let likeliest = failures.max_by_key(|(probe, error)| {
        (probe.is_past_limit(), probe.score.sign, !probe.score.doubt, probe.parses, error.reach())
    });
    let (probe, error) = likeliest.ok_or_else(messages::no_format)?;
    Ok(Detection::failed(probe.format, error.clone()))
}

/// Whether `text` starts with `{"` or `[{"`, apart from white space.
fn opens_like_json(text: &str) -> bool {
    let text = text.trim_start();
    let first_item = text.strip_prefix('[').unwrap_or(text).trim_start();
    first_item.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// Adds `json_error` to the `outcome` for a text that opens like JSON, since the text is most
/// likely JSON with a mistake in it.
fn mention_json(
    outcome: Result<Detection>,
    json_error: Error,
    source: &Source,
) -> Result<Detection> {
    match outcome {
        Ok(detection) if detection.error.is_some() => {
            Ok(Detection::failed(Format::Json, json_error))
        }
        Ok(mut detection) => {
            detection.notices.insert(0, messages::not_json(source, detection.format, &json_error));
            Ok(detection)
        }
        Err(ambiguity) => Err(messages::ambiguous_and_not_json(ambiguity, &json_error)),
    }
}

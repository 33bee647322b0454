//! Choosing a format from the text alone.
//!
//! Each candidate reads the text. Those that accept it are sifted by their scores, and the choice
//! stands only if all that remain agree on the value. So a wrong guess that changes the value needs
//! a wrong score, not just bad luck. No format wins merely because the likelier ones reject the
//! text: a broken file gets the error of the language whose signs it shows.

mod probe;

use confval::Lowered;
use confval::error::ParseProgress;
use confval::error::{Flag, Phrase};
use confval::phrase;
use confval::{Document, Error, ErrorKind, Host, Language, ReadOptions, Result, Source};
use probe::Probe;
use std::sync::Arc;

/// A format that the text might be in, and its name for `--from`.
pub type Candidate<'a> = (&'a str, &'a Language);

/// The format that a text is in, or is likeliest to be meant to be in.
pub struct Detection {
    /// Its position among the candidates.
    pub format: usize,
    /// The positions of the later candidates that fit as well, and read the text alike.
    pub candidates: Vec<usize>,
    /// The text as detection lowered it, so that reading need not lower it again.
    lowered: Result<Option<Lowered>>,
}

impl Detection {
    /// Reads `source` in `language`, the one that was detected.
    pub fn read(
        self,
        language: &Language,
        source: &Arc<Source>,
        options: &ReadOptions,
        host: &dyn Host,
    ) -> Result<Document> {
        match self.lowered? {
            Some(lowered) => lowered.evaluate(options, host),
            None => language.read(source, options, host),
        }
    }

    fn of(probe: Probe, others: Vec<usize>) -> Self {
        Self { format: probe.index, candidates: others, lowered: Ok(probe.lowered) }
    }
}

/// Finds the format of `source`. Earlier candidates win where several agree.
pub fn detect(
    candidates: &[Candidate<'_>],
    source: &Arc<Source>,
    options: &ReadOptions,
    host: &dyn Host,
) -> Result<Detection> {
    let start = probe::start_of(source);
    let is_unlikely = |&index: &usize| {
        start.as_ref().is_some_and(|start| probe::rules_out(candidates[index].1, start, options))
    };
    let (unlikely, likely): (Vec<usize>, Vec<usize>) = (0..candidates.len()).partition(is_unlikely);
    let probe = |index: usize| Probe::new(index, candidates[index].1, source, options);

    let mut probes = Vec::new();
    for probe in likely.into_iter().map(probe) {
        // JSON is a part of several formats, and means what JSON says it means.
        if probe.parses && candidates[probe.index].0 == "json" {
            return Ok(Detection::of(probe, Vec::new()));
        }
        probes.push(probe);
    }
    let mut marked = (0..probes.len()).filter(|&at| probes[at].parses && probes[at].is_marked());
    if let (Some(only), None) = (marked.next(), marked.next()) {
        return Ok(Detection::of(probes.swap_remove(only), Vec::new()));
    }

    probes.extend(unlikely.into_iter().map(probe));
    probes.sort_by_key(|probe| probe.index);
    probes.iter_mut().for_each(|probe| probe.evaluate(options, host));
    let pool = sift(&probes);
    let agree = pool.iter().all(|&other| probes[other].value() == probes[pool[0]].value());
    let accepting: Vec<usize> =
        (0..probes.len()).filter(|&at| probes[at].value().is_some()).collect();
    let is_hopeless =
        |probe: &Probe| probe.error().is_some() && (probe.score.sign || probe.is_past_limit());
    match pool.split_first() {
        Some((&first, others)) if agree => {
            Ok(Detection::of(probes.swap_remove(first), others.into()))
        }
        Some(_) => Err(ambiguous(candidates, source, &pool, "they read it differently")),
        None if accepting.is_empty() || probes.iter().any(is_hopeless) => {
            likeliest(candidates, &probes)
        }
        None => Err(ambiguous(candidates, source, &accepting, "it does not look right in any")),
    }
}

/// The candidates that accept the text, and whose score does not speak against them.
fn sift(probes: &[Probe]) -> Vec<usize> {
    let those = |keep: fn(&Probe) -> bool| -> Vec<usize> {
        probes.iter().filter(|probe| keep(probe)).map(|probe| probe.index).collect()
    };
    let marked = those(|probe| probe.value().is_some() && probe.is_marked());
    if !marked.is_empty() {
        return marked;
    }
    // Plainly one language, with a mistake in it: no other's reading can be trusted.
    let broken = those(|probe| probe.score.sign && probe.parses && probe.error().is_some());
    if let Some(&first) = broken.first() {
        return vec![first];
    }
    let pool = those(|probe| probe.value().is_some() && (probe.score.sign || !probe.score.doubt));
    let is_weak = |&at: &usize| probes[at].score.is_weak && !probes[at].score.sign;
    let is_by_elimination = pool.iter().all(is_weak) || probes.iter().any(Probe::is_marked);
    if is_by_elimination { Vec::new() } else { pool }
}

fn ambiguous(candidates: &[Candidate<'_>], source: &Source, pool: &[usize], why: &str) -> Error {
    let names: Vec<&str> = pool.iter().map(|&index| candidates[index].0).collect();
    let message = format!(
        "cannot tell the format of {}: it could be {}, but {why}",
        source.name(),
        names.join(" or ")
    );
    let choices = names.iter().map(|name| Phrase::from(Flag::new("from").set_to(name)));
    let choices = choices.reduce(|earlier, next| phrase![earlier, " or ", next]);
    Error::new(ErrorKind::Ambiguous, message)
        .or_hint(choices.map(|all| phrase!["choose with ", all]))
}

/// The candidate that has a sign of its language, or else that parsed furthest, with its error.
fn likeliest(candidates: &[Candidate<'_>], probes: &[Probe]) -> Result<Detection> {
    let failures = probes.iter().rev().filter_map(|probe| Some((probe, probe.error()?)));
    let likelihood = |(probe, error): &(&Probe, &Error)| {
        (probe.is_past_limit(), probe.score.sign, !probe.score.doubt, probe.parses, error.reach())
    };
    let Some((probe, error)) = failures.max_by_key(likelihood) else {
        return Err(Error::new(ErrorKind::Ambiguous, "cannot tell the format")
            .advise(phrase!["choose with ", Flag::new("from")]));
    };
    let guess =
        format!("this was read as {}; name another format with ", candidates[probe.index].0);
    let own = error.advice().map_or(Phrase::from(""), |own| phrase![own.clone(), "; "]);
    let hint = phrase![own, guess, Flag::new("from")];
    Ok(Detection {
        format: probe.index,
        candidates: Vec::new(),
        lowered: Err(error.clone().advise(hint)),
    })
}

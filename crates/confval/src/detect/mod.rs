//! Choosing a format from the text alone.
//!
//! Each candidate reads the text with imports off. Those that accept it are sifted by the
//! evidence their lowering noted, and the choice stands only if all that remain agree on the
//! value. So a wrong guess that changes the value needs wrong evidence, not just bad luck.

use crate::syntax::Findings;
use crate::syntax::Lowering;
use crate::{Error, ErrorKind, Host, Language, ReadOptions, Result, Source, Value};
use std::sync::Arc;

/// A format that the text might be in, and its name for `--from`.
pub type Candidate<'a> = (&'a str, &'a Language);

struct Probe {
    index: usize,
    outcome: Result<Value>,
    /// The grammar accepted the text, even if it then had no value.
    parsed: bool,
    sign: bool,
    doubt: bool,
}

impl Probe {
    fn is_past_limit(&self) -> bool {
        self.outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit)
    }
}

/// The position of the format that `source` is in, and of any later ones that read it alike.
pub fn detect(
    candidates: &[Candidate<'_>],
    source: &Arc<Source>,
    options: &ReadOptions,
    host: &dyn Host,
) -> Result<(usize, Vec<usize>)> {
    let options = ReadOptions {
        limits: options.limits.clone(),
        merge_sections: options.merge_sections,
        ..ReadOptions::default()
    };
    let mut probes = Vec::new();
    for (index, (_, language)) in candidates.iter().enumerate() {
        let probe = probe(index, language, source, &options, host);
        // JSON is a part of several formats, and means what JSON says it means.
        if std::ptr::eq(*language, &crate::JSON) && probe.outcome.is_ok() {
            return Ok((index, Vec::new()));
        }
        probes.push(probe);
    }

    let valued = |keep: fn(&Probe) -> bool| {
        probes.iter().filter(move |probe| probe.outcome.is_ok() && keep(probe))
    };
    let mut pool: Vec<&Probe> = valued(|probe| probe.sign && !probe.doubt).collect();
    if pool.is_empty() {
        // Plainly one language, with a mistake in it: no other's reading can be trusted.
        if let Some(broken) =
            probes.iter().find(|probe| probe.sign && probe.parsed && probe.outcome.is_err())
        {
            return Ok((broken.index, Vec::new()));
        }
        pool = valued(|probe| probe.sign || !probe.doubt).collect();
    }
    match pool.as_slice() {
        [first, rest @ ..] if rest.iter().all(|other| agree(first, other)) => {
            Ok((first.index, rest.iter().map(|probe| probe.index).collect()))
        }
        [_, ..] => Err(ambiguous(candidates, source, &pool, "they read it differently")),
        [] if valued(|_| true).next().is_some()
            && !probes.iter().any(|probe| probe.sign || probe.is_past_limit()) =>
        {
            let doubtful: Vec<&Probe> = valued(|_| true).collect();
            Err(ambiguous(candidates, source, &doubtful, "it does not look right in any"))
        }
        [] => Err(likeliest_error(candidates, probes)),
    }
}

fn probe(
    index: usize,
    language: &Language,
    source: &Arc<Source>,
    options: &ReadOptions,
    host: &dyn Host,
) -> Probe {
    let mut findings = Findings { probing: true, ..Findings::default() };
    let program = Lowering::run(language.reader(), source, options, 0, &mut findings);
    let parsed = program.is_ok();
    let outcome = program.and_then(|program| {
        Ok(crate::eval::evaluate(language.reader(), program, source, options, host, &mut findings)?
            .value)
    });
    Probe { index, outcome, parsed, sign: findings.evidence.sign, doubt: findings.evidence.doubt }
}

fn agree(first: &Probe, second: &Probe) -> bool {
    matches!((&first.outcome, &second.outcome), (Ok(a), Ok(b)) if a == b)
}

fn ambiguous(candidates: &[Candidate<'_>], source: &Source, pool: &[&Probe], why: &str) -> Error {
    let names: Vec<&str> = pool.iter().map(|probe| candidates[probe.index].0).collect();
    let message = format!(
        "cannot tell the format of {}: it could be {}, but {why}",
        source.name(),
        names.join(" or ")
    );
    let choices: Vec<String> = names.iter().map(|name| format!("--from {name}")).collect();
    Error::new(ErrorKind::Ambiguous, message)
        .with_hint(format!("choose with {}", choices.join(" or ")))
}

/// The error of the format that showed its signs, or else that understood the most.
fn likeliest_error(candidates: &[Candidate<'_>], probes: Vec<Probe>) -> Error {
    let failures = probes.into_iter().rev().filter_map(|probe| {
        let past_limit = probe.is_past_limit();
        let error = probe.outcome.err()?;
        Some((
            (past_limit, probe.sign, !probe.doubt, probe.parsed, error.reach()),
            probe.index,
            error,
        ))
    });
    let Some((_, index, error)) = failures.max_by_key(|(likelihood, ..)| *likelihood) else {
        return Error::new(ErrorKind::Ambiguous, "cannot tell the format")
            .with_hint("choose with --from");
    };
    let guess =
        format!("this was read as {}; name another format with --from", candidates[index].0);
    let hint = error.hint().map_or(guess.clone(), |hint| format!("{hint}; {guess}"));
    error.with_hint(hint)
}

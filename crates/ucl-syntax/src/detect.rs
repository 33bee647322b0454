//! UCL reads nearly anything as bare strings, so other languages' files must be told from its own.

use crate::atoms::{Numeral, keyword};
use crate::grammar::Rule;
use crate::member::{Entry, Member, is_map, members, outer_brackets};
use crate::nats_evidence::{self, Verdict};
use crate::{Dialect, ParseNode};
use confval::Kind;
use confval::syntax::{Lowering, Score, looks_like_syntax};

pub(crate) fn score(cx: &Lowering<'_>, file: ParseNode<'_>, dialect: Dialect, score: &mut Score) {
    if dialect == Dialect::Nats {
        return nats_evidence::score(cx, file, score);
    }
    match nats_evidence::verdict(cx, file) {
        Verdict::Absent | Verdict::Outweighed => score_ucl_or_confl(cx, file, dialect, score),
        // NATS wins, but detection warns if UCL would have been next and reads another value.
        Verdict::Faint if dialect == Dialect::Ucl => {
            score_ucl_or_confl(cx, file, dialect, score);
            score.sign = false;
        }
        Verdict::Faint | Verdict::Convincing => score.doubt = true,
    }
}

fn score_ucl_or_confl(cx: &Lowering<'_>, file: ParseNode<'_>, dialect: Dialect, score: &mut Score) {
    let is_confl = dialect == Dialect::Confl;
    // confl accepts, as keys and words, many texts that are broken UCL.
    score.is_weak = is_confl;
    score.doubt = is_confl && outer_brackets(file).is_some();
    for node in file.descendants() {
        match node.rule() {
            Rule::directive => score.sign = true,
            // `[1 2]` is one string here, and two numbers in Corn and Moon.
            Rule::array => {
                let is_spaced =
                    |item: ParseNode<'_>| item.rule() == Rule::bare && item.text().contains(' ');
                score.doubt |= node.children().any(is_spaced);
            }
            Rule::text_block if is_confl => score.sign = true,
            Rule::bare if is_confl => match dialect.typed(cx, node) {
                Ok(Some(Kind::DateTime(_))) => score.sign = true,
                Ok(None) => {
                    score.doubt |=
                        Numeral::of(node.text()).is_some() || keyword(node.text()).is_some();
                }
                _ => {}
            },
            _ if is_map(node) => {
                for member in members(node) {
                    if let Member::Entry(member) = member {
                        entry(cx, dialect, member, score);
                    }
                }
            }
            _ => {}
        }
    }
    let is_whole = || file.descendants().all(|node| node.rule() != Rule::stuck);
    let has_slashes = cx.comments().iter().any(|comment| cx.rest(comment.start).starts_with("//"));
    score.sign |= is_confl && has_slashes && is_whole();
}

fn entry(cx: &Lowering<'_>, dialect: Dialect, entry: Entry<'_>, score: &mut Score) {
    let (gap, text, after) = (entry.gap(), entry.value.text(), cx.rest(entry.value.end()));
    let is_bare = entry.value.rule() == Rule::bare;
    score.doubt |= is_bare && (gap.contains('\n') || looks_foreign(text));
    let is_nginx_style =
        (after.starts_with(';') || entry.value.rule() == Rule::heredoc) && !gap.contains(':');
    if dialect == Dialect::Confl {
        let key = entry.key.text();
        let has_stray_quote = entry.key.rule() == Rule::bare_key && key.contains(['"', '\'']);
        let is_odd = key.starts_with(['.', '$', '@', '-', '/']) || has_stray_quote;
        score.doubt |= entry.names.is_some() || is_odd || is_nginx_style || text.starts_with("<<");
    } else if is_bare && after.starts_with('#') {
        score.doubt = true;
    } else {
        // Moon has here-documents too, but this label is the one that libucl's manual teaches.
        score.sign |= entry.names.is_some() || is_nginx_style || text.starts_with("<<EOD\n");
    }
}

/// Whether a bare value looks like another language's syntax, outside any quotes in it.
fn looks_foreign(text: &str) -> bool {
    let unquoted = || text.split('"').step_by(2).collect::<Vec<_>>().join("_");
    text.starts_with(['@', '`', '|', '>', '&', '*'])
        || (looks_like_syntax(text) && looks_like_syntax(&unquoted()))
}

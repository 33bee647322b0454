//! UCL reads nearly anything as bare strings, so other languages' files must be told from its own.

use crate::atoms::{Numeral, keyword};
use crate::grammar::Rule;
use crate::member::{Entry, Member, is_map, members, outer_brackets};
use crate::{Dialect, ParseNode, nats};
use confval::Kind;
use confval::syntax::{Lowering, Score, looks_like_syntax};
use std::collections::HashSet;

/// The top-level keys that only the NATS server has.
const NATS_KEYS: &str = "jetstream leafnodes system_account no_auth_user no_sys_acc resolver_preload \
    write_deadline lame_duck_duration max_control_line max_payload max_pending ping_max server_tags \
    client_advertise logtime trace_verbose";

/// Its top-level keys that others have too, and the keys under each that tell it apart.
const NATS_SECTIONS: [(&str, &[&str]); 8] = [
    ("tls", &["handshake_first", "verify_and_map"]),
    ("authorization", &["user", "users", "password", "token", "auth_callout"]),
    ("accounts", &["users", "exports", "imports", "jetstream", "nkey"]),
    ("cluster", &["routes", "no_advertise"]),
    ("gateway", &["gateways"]),
    ("leaf", &["remotes"]),
    ("websocket", &["no_tls"]),
    ("mqtt", &["ack_wait", "max_ack_pending"]),
];

pub(crate) fn score(cx: &Lowering<'_>, file: ParseNode<'_>, dialect: Dialect, score: &mut Score) {
    let is_nats = has_signs_of_nats(cx, file);
    if is_nats || dialect == Dialect::Nats {
        (score.sign, score.doubt) =
            (is_nats && dialect == Dialect::Nats, !is_nats || dialect != Dialect::Nats);
        return;
    }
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

fn entries(map: ParseNode<'_>) -> impl Iterator<Item = Entry<'_>> {
    members(map)
        .filter_map(|member| if let Member::Entry(entry) = member { Some(entry) } else { None })
}

fn entries_within(node: ParseNode<'_>) -> impl Iterator<Item = Entry<'_>> {
    node.descendants().filter(|inner| is_map(*inner)).flat_map(entries)
}

/// Whether `file` has the server's own keys, an `include`, or a `$NAME` that names an earlier key.
fn has_signs_of_nats(cx: &Lowering<'_>, file: ParseNode<'_>) -> bool {
    let is_own = |entry: &Entry<'_>| {
        let key = entry.key.text().trim_matches('"');
        let inner = NATS_SECTIONS
            .iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(key))
            .map(|(_, inner)| *inner);
        let has_inner = |inner: &[&str]| {
            entries_within(entry.value).any(|it| inner.contains(&it.key.text().trim_matches('"')))
        };
        let has_port = matches!(key, "port" | "listen")
            && entry.value.text().trim_end_matches('"').ends_with("4222");
        NATS_KEYS.split_whitespace().any(|own| own.eq_ignore_ascii_case(key))
            || inner.is_some_and(has_inner)
            || has_port
    };
    let top = || entries(outer_brackets(file).filter(|outer| is_map(*outer)).unwrap_or(file));
    let is_named = top().any(|entry| entry.key.text() == "server_name");
    let may_refer =
        cx.text().contains('$') || top().any(nats::is_include) || cx.text().contains("include ");
    // Most files have none of these, and need no closer look.
    let mut own = top().filter(is_own).peekable();
    if own.peek().is_none() && !is_named && !may_refer {
        return false;
    }
    let (mut keys, mut refers, mut is_ucl, mut has_capitals) =
        (HashSet::new(), false, false, false);
    let mut is_odd = file
        .descendants()
        .any(|node| matches!(node.rule(), Rule::stuck | Rule::directive | Rule::heredoc));
    for entry in entries_within(file) {
        let (text, is_bare) = (entry.value.text(), entry.value.rule() == Rule::bare);
        refers |=
            (nats::is_include(entry) && !entry.gap().contains(['=', ':']) && !entry.is_block())
                || nats::variable(text).is_some_and(|name| is_bare && keys.contains(name));
        // nginx's style has `include x;` too, but its variables are in lower case.
        has_capitals |= is_bare
            && nats::variable(text)
                .is_some_and(|name| name.chars().all(|c| c.is_ascii_uppercase() || c == '_'));
        is_ucl |= cx.rest(entry.value.end()).starts_with(';');
        is_odd |= entry.names.is_some()
            || entry.key.text().starts_with(['.', '-', '@'])
            || (is_bare && (text.contains(' ') || entry.gap().contains('\n')));
        keys.insert(entry.key.text());
    }
    match is_odd {
        true => own.any(|entry| entry.value.rule() == Rule::object),
        false => own.next().is_some() || ((has_capitals || !is_ucl) && (is_named || refers)),
    }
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

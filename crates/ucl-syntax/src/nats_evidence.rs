//! Telling NATS from UCL by the content. Most texts parse as both, with different values.
//!
//! The evidence, from the strongest to the weakest:
//!
//! 1. a block that only NATS has, such as `jetstream { }`;
//! 2. a value that only UCL has, such as `null` or `5min`;
//! 3. NATS's `include` or `$NAME`, together with another sign of NATS;
//! 4. a block that NATS has and others might, such as `authorization { user: a }`;
//! 5. UCL's `key = value;`;
//! 6. a key that NATS has, such as `server_name`, or the port 4222.

use crate::ParseNode;
use crate::atoms::Numeral;
use crate::grammar::Rule;
use crate::member::{Entry, Member, is_map, members, outer_brackets};
use crate::nats;
use confval::syntax::{Contest, Lowering, Score};
use std::collections::HashSet;

/// The top-level keys that hardly any other program has.
const OWN_KEYS: &[&str] = &[
    "jetstream",
    "leafnodes",
    "resolver_preload",
    "system_account",
    "no_auth_user",
    "no_sys_acc",
    "lame_duck_duration",
    "max_control_line",
    "client_advertise",
    "trace_verbose",
];

/// The top-level keys of NATS that any program might have too.
const COMMON_KEYS: &[&str] =
    &["write_deadline", "max_payload", "max_pending", "ping_max", "server_tags", "logtime"];

/// A top-level block whose name other programs have too.
struct Section {
    name: &'static str,
    /// The keys inside it that only NATS has.
    own_keys: &'static [&'static str],
    /// The keys inside it that NATS has, and that any program might have.
    common_keys: &'static [&'static str],
}

const SECTIONS: &[Section] = &[
    Section { name: "tls", own_keys: &["handshake_first", "verify_and_map"], common_keys: &[] },
    Section {
        name: "authorization",
        own_keys: &["auth_callout", "nkey", "default_permissions", "publish", "subscribe"],
        common_keys: &["user", "users", "password", "token"],
    },
    Section {
        name: "accounts",
        own_keys: &["exports", "imports", "jetstream", "nkey"],
        common_keys: &["users"],
    },
    Section { name: "cluster", own_keys: &["no_advertise"], common_keys: &["routes"] },
    Section { name: "gateway", own_keys: &["gateways"], common_keys: &[] },
    Section { name: "leaf", own_keys: &["remotes"], common_keys: &[] },
    Section { name: "websocket", own_keys: &["no_tls"], common_keys: &[] },
    Section { name: "mqtt", own_keys: &["ack_wait", "max_ack_pending"], common_keys: &[] },
];

/// How much a text looks like NATS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// It has no sign of NATS.
    Absent,
    /// It has a sign of NATS, and stronger evidence for UCL.
    Outweighed,
    /// The only evidence is a key or a block that any program might have.
    Faint,
    Convincing,
}

/// Scores `file` as NATS.
pub(crate) fn score(cx: &Lowering<'_>, file: ParseNode<'_>, score: &mut Score) {
    let keys = KeyEvidence::of(file);
    let syntax = SyntaxEvidence::of(cx, file);
    let verdict = weigh(&keys, &syntax);
    score.sign = matches!(verdict, Verdict::Faint | Verdict::Convincing);
    score.doubt = !score.sign;
    score.contest = match verdict {
        Verdict::Absent | Verdict::Convincing => Contest::Clear,
        Verdict::Faint => Contest::WonNarrowly,
        Verdict::Outweighed if keys.weight > 1 => Contest::LostNarrowly,
        Verdict::Outweighed => Contest::Lost,
    };

    // A file that is named like NATS's and has one of its keys is NATS, whatever its punctuation.
    let is_foreign =
        syntax.has_ucl_value || syntax.has_ucl_semicolon || !starts_with_plain_key(file);
    score.is_contradicted = is_foreign && !score.sign && keys.weight == 0;
}

/// How much `file` looks like NATS.
pub(crate) fn verdict(cx: &Lowering<'_>, file: ParseNode<'_>) -> Verdict {
    let keys = KeyEvidence::of(file);
    let may_refer = cx.text().contains('$')
        || cx.text().contains("include ")
        || top_entries(file).any(nats::is_include);
    // Most files have none of these, and need no look at every entry.
    if keys.weight == 0 && !keys.has_server_name && !may_refer {
        return Verdict::Absent;
    }
    weigh(&keys, &SyntaxEvidence::of(cx, file))
}

fn weigh(keys: &KeyEvidence, syntax: &SyntaxEvidence) -> Verdict {
    if keys.has_own_block {
        return Verdict::Convincing;
    }
    let key_weight = keys.weight + usize::from(keys.has_server_name);
    let has_sign =
        if syntax.is_odd { keys.has_common_block } else { key_weight > 0 || syntax.refers };
    if !has_sign {
        return Verdict::Absent;
    }
    if syntax.has_ucl_value {
        return Verdict::Outweighed;
    }
    // nginx has `include x;` and `server_name` too, but its variables are in lower case.
    if syntax.refers && (syntax.has_capital_variable || keys.weight > 0) {
        return Verdict::Convincing;
    }
    if syntax.has_ucl_semicolon {
        return if keys.has_common_block { Verdict::Faint } else { Verdict::Outweighed };
    }
    if syntax.has_semicolon && keys.weight == 0 && !syntax.has_capital_variable {
        return Verdict::Outweighed;
    }
    let is_only_sign = key_weight == 1 && !syntax.has_capital_variable && !syntax.refers;
    if is_only_sign { Verdict::Faint } else { Verdict::Convincing }
}

/// What the top-level keys say.
#[derive(Default)]
struct KeyEvidence {
    has_own_block: bool,
    has_common_block: bool,
    has_server_name: bool,
    /// One for each other key that any program might have, and two for each of NATS's own.
    weight: usize,
}

impl KeyEvidence {
    fn of(file: ParseNode<'_>) -> Self {
        let mut evidence = Self::default();
        for entry in top_entries(file) {
            evidence.add(entry);
        }
        evidence
    }

    fn add(&mut self, entry: Entry<'_>) {
        let key = key_of(entry);
        let is_among = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(key));
        let section = SECTIONS.iter().find(|section| section.name.eq_ignore_ascii_case(key));
        let is_block = entry.value.rule() == Rule::object;
        let is_port = matches!(key, "port" | "listen")
            && entry.value.text().trim_end_matches('"').ends_with("4222");

        if is_among(OWN_KEYS) || section.is_some_and(|section| has_any(entry, section.own_keys)) {
            self.has_own_block |= is_block;
            self.weight += 2;
        } else if section.is_some_and(|section| has_any(entry, section.common_keys)) {
            self.has_common_block |= is_block;
            self.weight += 1;
        } else if is_among(COMMON_KEYS) || is_port {
            self.weight += 1;
        } else if entry.key.text() == "server_name" {
            self.has_server_name = true;
        }
    }
}

/// What the way that the entries are written says.
#[derive(Default)]
struct SyntaxEvidence {
    /// An `include`, or a `$NAME` that names an earlier key.
    refers: bool,
    /// A bare value such as `$TOKEN`.
    has_capital_variable: bool,
    /// A value or a macro that has a meaning only in UCL.
    has_ucl_value: bool,
    /// A `;` after `key = value` or `key value`.
    has_ucl_semicolon: bool,
    /// A `;` after any entry. Some NATS files have `key: value;`.
    has_semicolon: bool,
    /// Something that a NATS file would hardly have, such as a bare value with a space in it.
    is_odd: bool,
}

impl SyntaxEvidence {
    fn of(cx: &Lowering<'_>, file: ParseNode<'_>) -> Self {
        let mut evidence = Self::default();
        for node in file.descendants() {
            evidence.is_odd |= node.rule() == Rule::stuck;
            evidence.has_ucl_value |= is_ucl_value(node);
        }
        let mut earlier_keys = HashSet::new();
        for entry in entries_within(file) {
            evidence.add(cx, entry, &earlier_keys);
            earlier_keys.insert(entry.key.text());
        }
        evidence
    }

    fn add(&mut self, cx: &Lowering<'_>, entry: Entry<'_>, earlier_keys: &HashSet<&str>) {
        let text = entry.value.text();
        let gap = entry.gap();
        let is_bare = entry.value.rule() == Rule::bare;

        self.refers |= nats::is_include(entry) && !gap.contains(['=', ':']) && !entry.is_block();
        if is_bare && let Some(name) = nats::variable(text) {
            self.refers |= earlier_keys.contains(name);
            self.has_capital_variable |= name.chars().all(|c| c.is_ascii_uppercase() || c == '_');
        }
        if cx.rest(entry.value.end()).starts_with(';') {
            self.has_semicolon = true;
            self.has_ucl_semicolon |= !gap.contains(':');
        }
        self.is_odd |= entry.names.is_some()
            || entry.key.text().starts_with(['.', '-', '@'])
            || (is_bare && (text.contains(' ') || gap.contains('\n')));
    }
}

fn is_ucl_value(node: ParseNode<'_>) -> bool {
    let text = node.text();
    match node.rule() {
        Rule::directive | Rule::heredoc => true,
        Rule::bare => text == "null" || is_ucl_duration(text),
        // NATS has no `\u` escape.
        Rule::double_quoted => text.split("\\\\").any(|piece| piece.contains("\\u")),
        _ => false,
    }
}

/// Whether `text` is a number of minutes as only UCL writes them. NATS has `30s` and `2h` too, and
/// `7d` may be a password.
fn is_ucl_duration(text: &str) -> bool {
    text.ends_with("min") && Numeral::of(text).is_some()
}

/// Whether `file` is empty or starts with an entry as NATS writes it. An INI file starts with
/// `[section]`, and logrotate's files start with a path.
fn starts_with_plain_key(file: ParseNode<'_>) -> bool {
    let root = outer_brackets(file).unwrap_or(file);
    if !is_map(root) {
        return false;
    }
    match members(root).next() {
        None => true,
        Some(Member::Entry(entry)) => {
            let key = key_of(entry);
            let is_path = key.starts_with('/') && key.len() > 1;
            !is_path && !key.starts_with(['-', '@', '.', '<'])
        }
        Some(Member::Directive(_) | Member::Stuck(_)) => false,
    }
}

fn key_of(entry: Entry<'_>) -> &str {
    entry.key.text().trim_matches(['"', '\''])
}

/// Whether the value of `entry` has one of `keys`, at any depth.
fn has_any(entry: Entry<'_>, keys: &[&str]) -> bool {
    entries_within(entry.value).any(|inner| keys.contains(&key_of(inner)))
}

fn top_entries(file: ParseNode<'_>) -> impl Iterator<Item = Entry<'_>> {
    entries(outer_brackets(file).filter(|outer| is_map(*outer)).unwrap_or(file))
}

fn entries_within(node: ParseNode<'_>) -> impl Iterator<Item = Entry<'_>> {
    node.descendants().filter(|inner| is_map(*inner)).flat_map(entries)
}

fn entries(map: ParseNode<'_>) -> impl Iterator<Item = Entry<'_>> {
    members(map).filter_map(|member| match member {
        Member::Entry(entry) => Some(entry),
        _ => None,
    })
}

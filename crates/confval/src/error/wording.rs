//! Quoting a user's text in a message, safely and briefly.

/// `text` made safe to print, and cut after `most_chars` characters.
pub fn shortened(text: &str, most_chars: usize) -> String {
    crate::source::shortened(text, most_chars)
}

/// `text` in backticks, cut short if it is long.
pub fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text, 60))
}

/// A hint naming the candidate that is nearest to `name`, shown after `sigil`.
pub fn did_you_mean<'a>(
    name: &str,
    sigil: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    // The distance is quadratic in the length, and no one mistypes a name this long.
    if name.len() > 100 {
        return None;
    }
    let name = name.to_lowercase();
    let allowed = (name.chars().count() / 3).max(1);
    let (_, nearest) = candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= allowed + 1)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)?;
    Some(format!("did you mean {}?", quoted(&format!("{sigil}{nearest}"))))
}

//! Quoting a user's text in a message, safely and briefly.

use super::{Flag, Phrase, shortened};

/// `text` in backticks, cut short if it is long.
pub fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text, 60))
}

/// A hint naming the candidate that is nearest to `name`, shown after `sigil`.
pub fn did_you_mean<'a>(
    name: &str,
    sigil: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<Phrase> {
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
    let meant = format!("{sigil}{nearest}");
    Some(Phrase::from(format!("did you mean {}?", quoted(&meant))).suggesting(meant))
}

/// Whether `name` is so close to `known` that it is hardly a name of its own. This is stricter
/// than [`did_you_mean`], which only advises on what is wrong anyway.
pub fn is_misspelling(name: &str, known: &str) -> bool {
    if name == known || name.len() > 100 || name.len().abs_diff(known.len()) > 3 {
        return false;
    }
    let letters = |text: &str| text.to_lowercase().replace(['_', '-'], "");
    let (name, known) = (letters(name), letters(known));
    // `ipv4` and `ipv6` are both meant, as are `min` and `max`.
    let is_plain = |text: &str| text.chars().all(char::is_alphabetic);
    let is_long = name.len().max(known.len()) > 4;
    name == known
        || (is_long
            && is_plain(&name)
            && is_plain(&known)
            && strsim::osa_distance(&name, &known) == 1)
}

/// A hint at how to give `variable` a value.
pub fn how_to_supply(variable: &str) -> Phrase {
    crate::phrase!["supply it with ", Flag::new("var").with_form(&format!("{variable}=…"))]
}

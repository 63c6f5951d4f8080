//! What a misspelt word was meant to be.

/// The nearest of `known`, if `word` is near enough to be a slip for it.
pub(super) fn nearest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    let word = word.to_lowercase();
    let distance = |other: &str| {
        // A key without its unit, such as `delay` for `delay_ps`.
        let lacks_unit = other.rsplit_once('_').is_some_and(|(stem, _)| stem == word);
        if lacks_unit { 1 } else { strsim::damerau_levenshtein(&word, &other.to_lowercase()) }
    };
    let best = known.iter().copied().min_by_key(|other| distance(other))?;
    (distance(best) <= (word.len() / 3).max(1)).then_some(best)
}

/// The refusal of `word`, which is a `what` that is none of `known`.
pub(super) fn unknown(what: &str, word: &str, known: &[&str]) -> String {
    match nearest(word, known) {
        Some(meant) => format!("unknown {what} `{word}`; did you mean `{meant}`?"),
        None if known.is_empty() => format!("unknown {what} `{word}`; there are none here"),
        None => format!("unknown {what} `{word}`, expected one of `{}`", known.join("`, `")),
    }
}

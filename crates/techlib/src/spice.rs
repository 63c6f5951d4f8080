//! The lexical rules of SPICE, which target files and netlists share.

use std::ops::Range;

/// One statement of a SPICE text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpiceCard {
    /// At least one word, in lower case. A parameter such as `w = 1u` is the one word `w=1u`.
    pub words: Vec<String>,
    /// The byte offsets of its first line.
    pub span: Range<usize>,
}

/// The cards of `text`, without comments, and with continuation lines joined.
pub fn spice_cards(text: &str) -> Vec<SpiceCard> {
    let (mut cards, mut start) = (Vec::<SpiceCard>::new(), 0);
    for line in text.split_inclusive('\n') {
        let code = line.split(';').next().unwrap_or_default().trim_start();
        let span = start + line.len() - line.trim_start().len()..start + line.trim_end().len();
        start += line.len();
        if code.is_empty() || code.starts_with(['*', '$', '#']) || code.starts_with("//") {
            continue;
        }
        let continued = code.strip_prefix('+');
        if continued.is_none() || cards.is_empty() {
            cards.push(SpiceCard { words: Vec::new(), span });
        }
        let Some(SpiceCard { words, .. }) = cards.last_mut() else { continue };
        let parts =
            continued.unwrap_or(code).split(|c: char| c.is_whitespace() || "(),".contains(c));
        let is_code = |word: &&str| *word != "$" && !word.starts_with("//");
        for word in parts.filter(|word| !word.is_empty()).take_while(is_code) {
            match words.last_mut() {
                Some(open) if open.ends_with('=') || word.starts_with('=') => {
                    open.push_str(&word.to_ascii_lowercase());
                }
                _ => words.push(word.to_ascii_lowercase()),
            }
        }
    }
    cards.retain(|card| !card.words.is_empty());
    cards
}

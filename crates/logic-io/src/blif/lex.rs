//! Splits BLIF into logical lines of words.

use std::borrow::Cow;

use crate::error::Fault;
use crate::text::{Span, raw_lines};

/// A run of non-blank characters. It owns its text only if a `\` splits it over lines.
pub(super) struct Word<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) span: Span,
}

/// Calls `take` with the first word and the other words of each logical line.
pub(super) fn for_each_line<'a>(
    text: &'a str,
    mut take: impl FnMut(&Word<'a>, &[Word<'a>]) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut finish = |words: &[Word<'a>]| match words {
        [first, rest @ ..] => take(first, rest),
        [] => Ok(()),
    };
    let mut words: Vec<Word> = Vec::new();
    let mut word_is_open = false;
    for line in raw_lines(text) {
        let continued = line.text.strip_suffix('\\');
        let line = line.part(continued.unwrap_or(line.text));
        for word in line.words() {
            match words.last_mut() {
                Some(open) if word_is_open && word.start == line.start => {
                    open.text.to_mut().push_str(word.text);
                    open.span.end = word.span().end;
                }
                _ => words.push(Word { text: word.text.into(), span: word.span() }),
            }
        }
        word_is_open = line.text.bytes().last().map_or(word_is_open, |b| !b.is_ascii_whitespace());
        if continued.is_none() {
            finish(&words)?;
            words.clear();
        }
    }
    finish(&words)
}

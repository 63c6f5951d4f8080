//! What the readers of tables share: their fields, and their error.

use std::ops::Range;

use crate::text::Excerpt;

/// What may part the fields of a line.
pub(crate) const DELIMITERS: [u8; 5] = *b",;\t| ";

/// Why a table of curves or of defects is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct TableError {
    /// The line, from 1.
    pub line: usize,
    /// Its bytes in [`decode`](crate::decode)'s text.
    pub span: Range<usize>,
    /// What is wrong.
    pub cause: String,
}

pub(crate) fn refusal((line, excerpt): (usize, Excerpt), cause: String) -> TableError {
    TableError { line, span: excerpt.span(), cause }
}

pub(crate) fn fields(line: &str, delimiter: u8) -> Vec<String> {
    if delimiter == b' ' {
        return line.split_whitespace().map(String::from).collect();
    }
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).delimiter(delimiter).buffer_capacity(line.len() + 1);
    let record =
        reader.from_reader(line.as_bytes()).into_records().flatten().next().unwrap_or_default();
    // After a blank, the reader takes quotes for text.
    let plain = |field: &str| match field.strip_prefix(' ') {
        Some(rest) => rest.trim().trim_matches('"').to_owned(),
        None => field.trim().to_owned(),
    };
    record.iter().map(plain).collect()
}

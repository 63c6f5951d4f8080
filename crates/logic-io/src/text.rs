//! From bytes to text, and from text to lines and words that know their place.

use std::borrow::Cow;
use std::ops::Range;

/// The text of a file, to which the spans of a [`ParseError`](crate::ParseError) refer.
///
/// It takes UTF-8 and UTF-16, with or without a byte-order mark, and reads a byte that is not
/// UTF-8 as Latin-1. Lines may end in LF, CRLF or CR. UTF-8 is not copied.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    const DOS_END_OF_FILE: &[u8] = b"\x1a";
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=0x7f, 0, 1..=0xff, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=0x7f, 0, 1..=0xff, ..] => utf16(bytes, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            utf8_or_latin1(rest.strip_suffix(DOS_END_OF_FILE).unwrap_or(rest))
        }
    };
    if text.contains('\r') { without_lone_returns(text) } else { text }
}

/// Puts LF for each CR that ends a line by itself. Next to an LF, a CR is only a blank.
fn without_lone_returns(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains('\n') {
        return text.replace('\r', "\n").into();
    }
    if !text.split('\n').any(|line| line.trim_ascii().contains('\r')) {
        return text;
    }
    let mend = |line: &str| {
        let inner = line.trim_ascii();
        line.replacen(inner, &inner.replace('\r', "\n"), 1)
    };
    text.split_inclusive('\n').map(mend).collect()
}

pub(crate) fn utf8_or_latin1(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text.into()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units).into()
}

/// Byte offsets in the decoded text.
pub(crate) type Span = Range<usize>;

/// A piece of the decoded text.
#[derive(Clone, Copy)]
pub(crate) struct Excerpt<'a> {
    pub(crate) text: &'a str,
    pub(crate) start: usize,
}

impl<'a> Excerpt<'a> {
    pub(crate) fn span(self) -> Span {
        self.start..self.start + self.text.len()
    }

    /// The runs of characters between blanks.
    pub(crate) fn words(self) -> impl Iterator<Item = Excerpt<'a>> {
        self.text.split_ascii_whitespace().map(move |word| self.part(word))
    }

    /// `text`, which is a slice of this excerpt, with its place.
    pub(crate) fn part(self, text: &'a str) -> Self {
        Self { text, start: self.start + (text.as_ptr().addr() - self.text.as_ptr().addr()) }
    }
}

/// Every line, without its `#` comment and its trailing blanks.
pub(crate) fn raw_lines(text: &str) -> impl Iterator<Item = Excerpt<'_>> {
    let whole = Excerpt { text, start: 0 };
    text.split('\n').map(move |line| {
        whole.part(line.split_once('#').map_or(line, |(code, _)| code).trim_ascii_end())
    })
}

/// The lines that hold more than a `#` comment, trimmed at both ends.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = Excerpt<'_>> {
    let filled = raw_lines(text).filter(|line| !line.text.is_empty());
    filled.map(|line| line.part(line.text.trim_ascii_start()))
}

//! From text to tokens, without blanks, comments and attributes.

use crate::ParseErrorKind;
use crate::error::Fault;
use crate::text::Span;

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) place: Place,
    /// Whether a [`Kind::FullCase`] stands right before it. The preprocessor tells.
    pub(super) follows_full_case: bool,
    /// Likewise for a [`Kind::Latch`].
    pub(super) follows_latch: bool,
    /// The number of the `init` attribute right before it, or 0. The preprocessor has its value.
    pub(super) init: u32,
}

impl<'a> Token<'a> {
    fn new(kind: Kind, text: &'a str, place: Place) -> Self {
        Self { kind, text, place, follows_full_case: false, follows_latch: false, init: 0 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword or a simple identifier.
    Word,
    /// An escaped identifier, without its `\`.
    Escaped,
    /// `$clog2`.
    System,
    /// `` `define ``, or the use of a macro.
    Directive,
    /// Anything that starts with a digit.
    Decimal,
    /// A number from its `'` on.
    Based,
    /// An operator, a string, or any other character.
    Symbol,
    /// A comment that starts code for simulation only.
    TranslateOff,
    /// A comment that ends it.
    TranslateOn,
    /// A comment or an attribute that says `full_case`.
    FullCase,
    /// The attribute `always_latch`, which is how Verilog-2001 says so to Yosys.
    Latch,
    /// The value of an `init` attribute.
    Init,
    End,
}

/// A [`Span`] that is small and `Copy`, since every expression and every net has one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    start: u32,
    end: u32,
}

impl Place {
    pub(super) fn new(span: Span) -> Self {
        Self { start: span.start as u32, end: span.end as u32 }
    }

    pub(super) fn span(self) -> Span {
        self.start as usize..self.end as usize
    }

    /// From the start of this place to the end of `last`.
    pub(super) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end.max(self.end) }
    }

    pub(super) fn fault(self, cause: impl Into<ParseErrorKind>) -> Fault {
        cause.into().at(self.span())
    }
}

/// Reads the tokens of the file, or of the body of a macro.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    /// The file, up to where this lexer stops.
    text: &'a str,
    position: usize,
    /// Where the text starts among those of all files.
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, offset: usize) -> Self {
        Self { text, position: 0, offset }
    }

    /// The place of all that is left.
    pub(super) fn remainder(&self) -> Place {
        self.place(self.position..self.text.len())
    }

    pub(super) fn text_at(&self, place: Place) -> &'a str {
        &self.text[place.span().start - self.offset..place.span().end - self.offset]
    }

    fn place(&self, span: Span) -> Place {
        Place::new(self.offset + span.start..self.offset + span.end)
    }

    /// Skips `symbol` if it comes next.
    pub(super) fn eat(&mut self, symbol: &str) -> Result<bool, Fault> {
        self.skip_blanks()?;
        let is_next = self.rest().starts_with(symbol.as_bytes());
        self.position += if is_next { symbol.len() } else { 0 };
        Ok(is_next)
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.position..]
    }

    pub(super) fn token(&mut self) -> Result<Token<'a>, Fault> {
        if let Some(pragma) = self.skip_blanks()? {
            return Ok(pragma);
        }
        let (start, rest) = (self.position, self.rest());
        let (kind, length) = match rest {
            [] => (Kind::End, 0),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Kind::Word, run(rest, 1, is_word)),
            [b'0'..=b'9', ..] => (Kind::Decimal, run(rest, 1, |b| is_word(b) || b == b'.')),
            [b'$', ..] => (Kind::System, run(rest, 1, is_word)),
            [b'`', ..] => (Kind::Directive, run(rest, 1, is_word)),
            [b'\\', _, ..] if !is_blank(rest[1]) => (Kind::Escaped, run(rest, 1, |b| !is_blank(b))),
            [b'\'', ..] => (Kind::Based, based_length(rest)),
            _ => (Kind::Symbol, symbol_length(rest)),
        };
        self.position += length;
        let text = &self.text[start + usize::from(kind == Kind::Escaped)..self.position];
        Ok(Token::new(kind, text, self.place(start..self.position)))
    }

    /// Splits off the rest of the line, which a final `\` or a block comment prolongs.
    pub(super) fn line(&mut self) -> Result<Self, Fault> {
        let start = self.position;
        loop {
            match self.rest() {
                [] | [b'\n', ..] => break,
                rest @ [b'/', b'/', ..] => match &rest[..run(rest, 2, |b| b != b'\n')] {
                    comment @ ([.., b'\\'] | [.., b'\\', b'\r']) => {
                        self.position += rest.len().min(comment.len() + 1);
                    }
                    _ => break,
                },
                [b'/', b'*', ..] => self.skip_enclosed(b"*/", "the end of this comment")?,
                [b'\\', b'\n', ..] => self.position += 2,
                [b'\\', b'\r', b'\n', ..] => self.position += 3,
                rest => self.position += symbol_length(rest),
            }
        }
        Ok(Self { text: &self.text[..self.position], position: start, ..*self })
    }

    /// Skips to the next token, or past a comment that is one.
    fn skip_blanks(&mut self) -> Result<Option<Token<'a>>, Fault> {
        loop {
            let start = self.position;
            match self.rest() {
                [byte, ..] if is_blank(*byte) => self.position += 1,
                [b'\\', b'\n' | b'\r', ..] => self.position += 2,
                rest @ [b'/', second @ (b'/' | b'*'), ..] => {
                    match second {
                        b'/' => self.position += run(rest, 2, |b| b != b'\n'),
                        _ => self.skip_enclosed(b"*/", "the end of this comment")?,
                    }
                    let text = self.text[start..self.position].trim_ascii_end();
                    if let Some(kind) = pragma(text) {
                        let place = self.place(start..start + text.len());
                        return Ok(Some(Token::new(kind, text, place)));
                    }
                }
                [b'(', b'*', rest @ ..] if !rest.trim_ascii_start().starts_with(b")") => {
                    self.skip_enclosed(b"*)", "the end of this attribute")?;
                    let text = &self.text[start..self.position];
                    let place = self.place(start..self.position);
                    if sets_full_case(text) {
                        return Ok(Some(Token::new(Kind::FullCase, text, place)));
                    } else if attribute(text, "always_latch").is_some() {
                        return Ok(Some(Token::new(Kind::Latch, text, place)));
                    } else if let Some(value) = attribute(text, "init") {
                        return Ok(Some(Token::new(Kind::Init, value, place)));
                    }
                }
                _ => return Ok(None),
            }
        }
    }

    fn skip_enclosed(&mut self, closer: &[u8], what: &'static str) -> Result<(), Fault> {
        let opener = self.place(self.position..self.position + 2).span();
        self.position += 2;
        while !self.rest().starts_with(closer) {
            self.position += match self.rest() {
                [] => return Err(ParseErrorKind::CutShort(what).at(opener)),
                rest @ [b'"', ..] if closer == b"*)" => string_length(rest),
                _ => 1,
            };
        }
        self.position += 2;
        Ok(())
    }
}

/// Whether an attribute list has `full_case`, with no value or with one that is not 0.
fn sets_full_case(attributes: &str) -> bool {
    attribute(attributes, "full_case").is_some_and(|value| {
        let digits = value.rsplit(['b', 'd', 'h']).next().unwrap_or_default();
        digits.bytes().any(|digit| digit != b'0')
    })
}

/// The value of `wanted` in a list such as `(* a, b = {c, d} *)`. It is 1 if none is given.
fn attribute<'t>(list: &'t str, wanted: &str) -> Option<&'t str> {
    let mut rest = &list[2..list.len() - 2];
    loop {
        let (mut end, mut depth) = (0, 0);
        loop {
            match rest.as_bytes()[end..] {
                [] => break,
                [b',', ..] if depth == 0 => break,
                [b'(' | b'{', ..] => depth += 1,
                [b')' | b'}', ..] => depth -= 1,
                [b'"', ..] => end += string_length(&rest.as_bytes()[end..]) - 1,
                _ => {}
            }
            end += 1;
        }
        let (name, value) = rest[..end].split_once('=').unwrap_or((&rest[..end], "1"));
        if name.trim() == wanted {
            return Some(value.trim());
        }
        rest = rest.get(end + 1..)?;
    }
}

/// Whether `comment` turns synthesis off or on, or calls a `case` full, in any vendor's spelling.
fn pragma(comment: &str) -> Option<Kind> {
    const PREFIXES: [&str; 9] = [
        "synthesis",
        "synopsys",
        "pragma",
        "cadence",
        "ambit",
        "exemplar",
        "altera",
        "xilinx",
        "rtl_synthesis",
    ];
    let body = comment.trim_matches(['/', '*']).trim_ascii_start();
    let (prefix, rest) = body.split_once(|c: char| c.is_ascii_whitespace())?;
    PREFIXES.iter().find(|known| known.eq_ignore_ascii_case(prefix))?;
    let rest = rest.to_ascii_lowercase();
    let words = rest.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|w| !w.is_empty());
    let is_bare = prefix.eq_ignore_ascii_case("rtl_synthesis");
    // A remark may follow only where the words cannot be the start of a sentence.
    match words.take(3).collect::<Vec<_>>()[..] {
        ["translate_off" | "synthesis_off", ..] | ["translate" | "synthesis", "off"] => {
            Some(Kind::TranslateOff)
        }
        ["translate_on" | "synthesis_on", ..] | ["translate" | "synthesis", "on"] => {
            Some(Kind::TranslateOn)
        }
        ["full_case", ..]
        | ["parallel_case", "full_case", ..]
        | ["parallel_case", _, "full_case"] => Some(Kind::FullCase),
        ["off"] if is_bare => Some(Kind::TranslateOff),
        ["on"] if is_bare => Some(Kind::TranslateOn),
        _ => None,
    }
}

/// The lines of `text` that hold the rising offsets `starts`.
pub(super) fn lines_of(starts: impl Iterator<Item = usize>, text: &str) -> Vec<usize> {
    let (mut lines, mut line, mut counted) = (Vec::new(), 1, 0);
    for start in starts {
        line += text[counted..start].matches('\n').count();
        counted = start;
        lines.push(line);
    }
    lines.dedup();
    lines
}

/// The end of the bytes from `start` on that `belong`.
pub(super) fn run(bytes: &[u8], start: usize, belong: impl Fn(u8) -> bool) -> usize {
    start + bytes[start..].iter().take_while(|&&byte| belong(byte)).count()
}

pub(super) fn is_blank(byte: u8) -> bool {
    byte.is_ascii_whitespace()
}

pub(super) fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

fn based_length(bytes: &[u8]) -> usize {
    let base = run(bytes, 1, |b| b.eq_ignore_ascii_case(&b's'));
    let digits = || run(bytes, base + 1, is_blank);
    match bytes.get(base).map(u8::to_ascii_lowercase) {
        Some(b'b' | b'o' | b'h') => run(bytes, digits(), |b| is_word(b) || b == b'?'),
        Some(b'd') => run(bytes, digits(), is_word),
        _ => run(bytes, 1, is_word),
    }
}

fn symbol_length(bytes: &[u8]) -> usize {
    match bytes {
        [b'<', b'<', b'<', ..] | [b'>', b'>', b'>', ..] | [b'=' | b'!', b'=', b'=', ..] => 3,
        [b'<' | b'>' | b'=' | b'!' | b'+' | b'-' | b'&' | b'|' | b'^', b'=', ..]
        | [b'~', b'&' | b'|' | b'^', ..]
        | [b'^', b'~', ..]
        | [b'+' | b'-', b':', ..] => 2,
        [first @ (b'<' | b'>' | b'&' | b'|' | b'*'), second, ..] if first == second => 2,
        [b'"', ..] => string_length(bytes),
        // A whole character, so that no token splits one.
        _ => run(bytes, 1, |b| b & 0xc0 == 0x80),
    }
}

/// A string ends with its line at the latest.
pub(super) fn string_length(bytes: &[u8]) -> usize {
    let mut length = 1;
    loop {
        match bytes[length..] {
            [] | [b'\n', ..] => return length,
            [b'"', ..] => return length + 1,
            [b'\\', b'"' | b'\\', ..] => length += 2,
            _ => length += 1,
        }
    }
}

//! Liberty's groups and attributes, as slices of the text.
//!
//! One pass lists the statements in the order of the file, and nesting costs no stack. A value is
//! only delimited here: most of a library is tables that nobody asks for.

use crate::error::Fault;
use crate::text::{Excerpt, Span};
use crate::{ParseErrorKind as Kind, limits};

/// The statements of a file.
pub(super) struct Tree<'a> {
    text: &'a str,
    statements: Vec<Statement<'a>>,
}

struct Statement<'a> {
    name: &'a str,
    /// What follows the colon, or stands between the parentheses.
    value: &'a str,
    /// The number of statements within it, at any depth.
    size: usize,
}

/// An attribute, or a group with all that it holds.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl<'a> Tree<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self, Fault> {
        let (mut scanner, mut statements) = (Scanner { text, at: 0 }, Vec::<Statement>::new());
        let mut open: Vec<usize> = Vec::new();
        while let Some(next) = scanner.next()? {
            if next == b';' {
                scanner.at += 1;
            } else if next == b'}' {
                let group = open.pop().ok_or_else(|| scanner.expected(LIBRARY))?;
                statements[group].size = statements.len() - group - 1;
                scanner.at += 1;
            } else {
                let start = scanner.at;
                let name = scanner.name(open.is_empty())?;
                let span = start..start + name.len();
                let (value, is_group) = scanner.value()?;
                match name {
                    "library" if !is_group => return Err(scanner.expected("`{`")),
                    "cell" if is_group && open.len() > 1 => {
                        return Err(Kind::Expected("`}` before this cell").at(span));
                    }
                    "include_file" => return Err(Kind::Unsupported(name.to_owned()).at(span)),
                    _ => open.extend(is_group.then_some(statements.len())),
                }
                statements.push(Statement { name, value, size: 0 });
                limits::STATEMENTS.check(statements.len(), &span)?;
            }
        }
        if !open.is_empty() {
            return Err(scanner.cut_short("the `}` that closes its library"));
        }
        Ok(Self { text, statements })
    }

    /// The `library` groups.
    pub(super) fn libraries(&'a self) -> impl Iterator<Item = Node<'a>> {
        self.siblings(0, self.statements.len())
    }

    fn siblings(&'a self, mut index: usize, end: usize) -> impl Iterator<Item = Node<'a>> {
        std::iter::from_fn(move || {
            let node = (index < end).then_some(Node { tree: self, index })?;
            index += 1 + self.statements[index].size;
            Some(node)
        })
    }
}

impl<'a> Node<'a> {
    pub(super) fn name(self) -> &'a str {
        self.tree.statements[self.index].name
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        let first = self.index + 1;
        self.tree.siblings(first, first + self.tree.statements[self.index].size)
    }

    pub(super) fn all(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.name() == name)
    }

    /// The child of this name. Of several, the last counts.
    pub(super) fn get(self, name: &str) -> Option<Self> {
        self.all(name).last()
    }

    /// The value or the group's name, without its quotes.
    pub(super) fn text(self) -> &'a str {
        let value = self.tree.statements[self.index].value.trim_ascii();
        value
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .unwrap_or(value)
            .trim_ascii()
    }

    pub(super) fn text_of(self, name: &str) -> Option<&'a str> {
        self.get(name).map(Self::text)
    }

    /// Whether it has this attribute, as `true`.
    pub(super) fn is(self, name: &str) -> bool {
        self.text_of(name).is_some_and(|text| text.eq_ignore_ascii_case("true"))
    }

    /// The words of the value, however they are quoted and parted.
    pub(super) fn words(self) -> impl Iterator<Item = &'a str> {
        let mut rest = self.tree.statements[self.index].value;
        let parts = |byte: u8| byte <= b' ' || matches!(byte, b',' | b'"' | b'\\');
        std::iter::from_fn(move || {
            loop {
                rest = &rest[rest.bytes().position(|byte| !parts(byte))?..];
                let Some(comment) = rest.strip_prefix("/*") else { break };
                rest = comment.split_once("*/")?.1;
            }
            let word;
            (word, rest) = rest.split_at(rest.bytes().position(parts).unwrap_or(rest.len()));
            Some(word)
        })
    }

    /// The numbers of the value, each times `unit`.
    pub(super) fn numbers(self, unit: f64) -> Result<Vec<f64>, Fault> {
        let number = |word: &str| {
            let number = word.parse().map(|number: f64| number * unit).ok();
            number.filter(|it| it.is_finite()).ok_or_else(|| self.expected("a number", word))
        };
        self.words().map(number).collect()
    }

    /// The one number of an attribute of this group, times `unit`.
    pub(super) fn number_of(self, name: &str, unit: f64) -> Result<Option<f64>, Fault> {
        let Some(attribute) = self.get(name) else { return Ok(None) };
        match attribute.numbers(unit)?[..] {
            [number] => Ok(Some(number)),
            _ => Err(attribute.refuse(Kind::Expected("one number"))),
        }
    }

    /// The same, for a figure that cannot be negative.
    pub(super) fn amount_of(self, name: &str, unit: f64) -> Result<Option<f64>, Fault> {
        match (self.number_of(name, unit)?, self.get(name)) {
            (Some(number), Some(attribute)) if number < 0.0 => {
                Err(attribute.refuse(Kind::Expected("a number of 0 or more")))
            }
            (number, _) => Ok(number),
        }
    }

    /// A fault of its value, or of its name if it has none.
    pub(super) fn refuse(self, kind: Kind) -> Fault {
        kind.at(self.span_of(if self.text().is_empty() { self.name() } else { self.text() }))
    }

    /// A fault of `part`, which is a slice of the text.
    pub(super) fn expected(self, what: &'static str, part: &str) -> Fault {
        Kind::Expected(what).at(self.span_of(part))
    }

    pub(super) fn span_of(self, part: &str) -> Span {
        Excerpt { text: self.tree.text, start: 0 }.part(part).span()
    }
}

const LIBRARY: &str = "`library (NAME) {`, which holds all else";

struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Goes to the next byte that is no blank, line continuation or comment.
    fn next(&mut self) -> Result<Option<u8>, Fault> {
        loop {
            self.pass(|byte| byte.is_ascii_whitespace() || byte == b'\\');
            match self.rest() {
                [b'/', b'/', ..] => self.pass(|byte| byte != b'\n'),
                [b'/', b'*', ..] => {
                    let unended = || Kind::CutShort("the end of this comment").at(self.here());
                    self.at += self.text[self.at + 2..].find("*/").ok_or_else(unended)? + 4;
                }
                rest => return Ok(rest.first().copied()),
            }
        }
    }

    fn pass(&mut self, is_passed: impl Fn(u8) -> bool) {
        let rest = self.rest();
        self.at += rest.iter().position(|&byte| !is_passed(byte)).unwrap_or(rest.len());
    }

    fn name(&mut self, is_outermost: bool) -> Result<&'a str, Fault> {
        let start = self.at;
        self.pass(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.'));
        let name = &self.text[start..self.at];
        if name.is_empty() || is_outermost && name != "library" {
            self.at = start;
            return Err(self.expected(if is_outermost {
                LIBRARY
            } else {
                "an attribute or a group"
            }));
        }
        Ok(name)
    }

    /// What follows a name, and whether it opens a group.
    fn value(&mut self) -> Result<(&'a str, bool), Fault> {
        let end_of_name = self.at;
        match self.next()? {
            Some(b':' | b'=') => Ok((self.simple()?, false)),
            Some(b'(') => {
                let arguments = self.arguments()?;
                let is_group = self.next()? == Some(b'{');
                self.at += usize::from(is_group);
                Ok((arguments, is_group))
            }
            Some(_) => {
                Err(Kind::Expected("`:` or `(` after this name").at(end_of_name - 1..end_of_name))
            }
            None => Err(self.cut_short("the value of its last attribute")),
        }
    }

    /// The value after a colon. Libraries leave out the `;` at the end of a line.
    fn simple(&mut self) -> Result<&'a str, Fault> {
        self.at += 1;
        let (first, start) = (self.next()?, self.at);
        if first == Some(b'"') {
            self.string()?;
            return Ok(&self.text[start..self.at]);
        }
        loop {
            self.pass(|byte| !matches!(byte, b';' | b'\n' | b'{' | b'}' | b'/' | b'"'));
            match self.rest() {
                [b'{' | b'"', ..] => return Err(self.expected("`;` before this")),
                [b'/', next, ..] if !matches!(next, b'*' | b'/') => self.at += 1,
                _ => return Ok(&self.text[start..self.at]),
            }
        }
    }

    fn arguments(&mut self) -> Result<&'a str, Fault> {
        let opening = self.here();
        self.at += 1;
        loop {
            match self.next()? {
                Some(b'"') => self.string()?,
                Some(b')') => break,
                Some(b'(' | b'{' | b'}' | b';') => {
                    return Err(Kind::Expected("a `)` for this `(`").at(opening));
                }
                Some(_) => self.at += 1,
                None => return Err(self.cut_short("a closing `)`")),
            }
        }
        self.at += 1;
        Ok(&self.text[opening.end..self.at - 1])
    }

    fn string(&mut self) -> Result<(), Fault> {
        let opening = self.here();
        self.at += 1;
        loop {
            let Some(length) = self.text[self.at..].find('"') else {
                return Err(Kind::CutShort("the end of this string").at(opening));
            };
            let inner = self.rest()[..length].iter().rev();
            let is_escaped = inner.take_while(|&&byte| byte == b'\\').count() % 2 == 1;
            self.at += length + 1;
            // If its own quote is lost, a string runs on to the start of the next.
            match self.rest().first() {
                _ if is_escaped => {}
                Some(next) if !next.is_ascii_whitespace() && !b",;)}\\/".contains(next) => {
                    return Err(Kind::Expected("a closing quote for this one").at(opening));
                }
                _ => return Ok(()),
            }
        }
    }

    /// The next character.
    fn here(&self) -> Span {
        self.at..self.at + self.text[self.at..].chars().next().map_or(0, char::len_utf8)
    }

    fn expected(&self, what: &'static str) -> Fault {
        if self.rest().is_empty() {
            self.cut_short(what)
        } else {
            Kind::Expected(what).at(self.here())
        }
    }

    fn cut_short(&self, what: &'static str) -> Fault {
        Kind::CutShort(what).at(self.text.len()..self.text.len())
    }
}

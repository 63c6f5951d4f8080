//! Parses genlib, in which a line break is a blank like any other.

use indexmap::{IndexMap, IndexSet};
use techlib::{Cell, CellError, Library, Pin};

use super::LibraryReading;
use super::gate::{Gate, Terms, joined};
use crate::error::Fault;
use crate::text::{Excerpt, Span, lines};
use crate::{ParseErrorKind as Kind, Warning, limits};

pub(super) fn parse(text: &str) -> Result<LibraryReading, Fault> {
    if lines(text).next().is_none() {
        return Err(Kind::Empty.at(0..0));
    }
    let code = without_comments(text);
    let rest = Excerpt { text: code.trim_ascii_end(), start: 0 };
    let mut parser = Parser { rest, negative: IndexSet::new() };
    let mut cells: IndexMap<String, (Vec<Gate>, Span)> = IndexMap::new();
    let mut latches = Vec::new();
    while !parser.rest.text.is_empty() && !parser.accept(".end") {
        if parser.accept("LATCH") {
            latches.push(parser.latch()?);
        } else if parser.accept("GATE") {
            let (gate, span) = parser.gate()?;
            let (gates, last) = cells.entry(gate.cell.name.clone()).or_default();
            add(gate, gates, &span)?;
            last.clone_from(&span);
            limits::CELLS.check(cells.len(), &span)?;
        } else {
            let expected = "`GATE`, `PIN` or `LATCH`";
            return Err(Kind::Expected(expected).at(parser.word(expected)?.span()));
        }
    }
    if cells.is_empty() {
        return Err(Kind::CutShort("its first gate").at(parser.rest.start..parser.rest.start));
    }
    let mut library = Library::default();
    for (gate, (gates, span)) in cells {
        let added = joined(&gates).and_then(|cell| library.add(cell));
        added.map_err(|cause| Kind::Cell { gate, cause }.at(span))?;
    }
    let negative = Vec::from_iter(parser.negative.into_iter().map(String::from));
    let warnings = [
        (!latches.is_empty()).then_some(Warning::LatchesSkipped(latches)),
        (!negative.is_empty()).then_some(Warning::NegativeDelays(negative)),
    ];
    Ok(LibraryReading { library, warnings: warnings.into_iter().flatten().collect() })
}

/// The text with a blank for each byte of a comment, so that all else keeps its place.
fn without_comments(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let (kept, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
        code.push_str(kept);
        code.extend(comment.bytes().map(|_| ' '));
    }
    code
}

/// Adds `gate` to the `earlier` ones of its name.
fn add(gate: Gate, earlier: &mut Vec<Gate>, span: &Span) -> Result<(), Fault> {
    let redefined = || Kind::GateRedefined(gate.cell.name.clone()).at(span.clone());
    if earlier.iter().any(|other| other.cell.area != gate.cell.area) {
        return Err(redefined());
    }
    if let Some(twin) = earlier.iter_mut().find(|other| other.cell.output == gate.cell.output) {
        return twin.merge(&gate).ok_or_else(redefined);
    }
    earlier.push(gate);
    limits::OUTPUTS.check(earlier.len(), span).map(drop)
}

struct Parser<'a> {
    /// What is not yet read. It does not end in a blank.
    rest: Excerpt<'a>,
    /// The gates with a negative figure, which a linear fit of a slow cell can give.
    negative: IndexSet<&'a str>,
}

impl<'a> Parser<'a> {
    /// What follows `GATE`, and the place of its name.
    fn gate(&mut self) -> Result<(Gate, Span), Fault> {
        let word = self.word("the name of a gate")?;
        let name = unquoted(word.text);
        let refuse = |cause, span| Kind::Cell { gate: name.to_owned(), cause }.at(span);
        let area = self.number("the area of the gate, which is 0 or more", |area| area >= 0.0)?;
        let (output, formula) = self.equation()?;
        let (mut pins, mut terms) = (Vec::new(), Vec::new());
        while self.accept("PIN") {
            let (pin, figures) = self.pin()?;
            if figures.iter().any(|&figure| figure < 0.0) {
                self.negative.insert(name);
            }
            pins.push(Pin::new(pin, 0.0));
            terms.push(figures.map(|figure| figure.max(0.0)));
        }
        let mut cell = Cell::new(name, area, formula.text, 0.0).map_err(|cause| {
            let offset = if let CellError::Formula(error) = &cause { error.offset } else { 0 };
            refuse(cause, formula.start + offset..formula.span().end + ";".len())
        })?;
        limits::PINS.check(cell.pins().len().max(pins.len()), &word.span())?;
        output.clone_into(&mut cell.output);
        if matches!(&pins[..], [pin] if pin.name == "*") {
            terms = vec![terms[0]; cell.pins().len()];
        } else {
            cell = cell.with_pins(pins).map_err(|cause| refuse(cause, word.span()))?;
        }
        if cell.pins().iter().any(|pin| pin.name == output) {
            return Err(Kind::Loop(vec![output.to_owned()]).at(formula.span()));
        }
        Ok((Gate { cell, terms }, word.span()))
    }

    /// Skips what follows `LATCH`, and returns its name.
    fn latch(&mut self) -> Result<String, Fault> {
        const LINES: [(&str, usize); 4] =
            [("PIN", 8), ("SEQ", 3), ("CONTROL", 7), ("CONSTRAINT", 3)];
        let name = self.word("the name of a latch")?;
        self.number("the area of the latch", |_| true)?;
        self.equation()?;
        while let Some((_, fields)) = LINES.into_iter().find(|(keyword, _)| self.accept(keyword)) {
            (0..fields).try_for_each(|_| self.word("the end of a latch").map(drop))?;
        }
        Ok(unquoted(name.text).to_owned())
    }

    /// The two sides of `output=formula;`.
    fn equation(&mut self) -> Result<(&'a str, Excerpt<'a>), Fault> {
        const EQUATION: &str = "`output=formula;`";
        let all = self.rest;
        let first = self.word(EQUATION)?;
        let unended = || Kind::Expected("`;` after this formula").at(first.span());
        let (equation, rest) = all.text.split_once(';').ok_or_else(unended)?;
        self.rest = all.part(rest);
        let sides = equation.split_once('=');
        match sides.map(|(output, formula)| (output.trim_ascii(), formula)) {
            Some((_, formula)) if formula.contains('=') => Err(unended()),
            Some((output, formula)) if output.split_ascii_whitespace().count() == 1 => {
                Ok((output, all.part(formula)))
            }
            _ => Err(Kind::Expected(EQUATION).at(first.span())),
        }
    }

    /// What follows `PIN`.
    fn pin(&mut self) -> Result<(&'a str, Terms), Fault> {
        const PHASE: &str = "the phase `INV`, `NONINV` or `UNKNOWN`";
        let name = self.word("the name of a pin")?;
        if !["INV", "NONINV", "UNKNOWN"].iter().any(|phase| self.accept(phase)) {
            return Err(Kind::Expected(PHASE).at(self.word(PHASE)?.span()));
        }
        let mut numbers = [0.0; 6];
        for number in &mut numbers {
            *number = self.number("the two loads and the four delays of a pin", |_| true)?;
        }
        let [load, _, rise, rise_per_load, fall, fall_per_load] = numbers;
        Ok((name.text, [load, rise, rise_per_load, fall, fall_per_load]))
    }

    fn number(&mut self, what: &'static str, is_fit: fn(f64) -> bool) -> Result<f64, Fault> {
        let word = self.word(what)?;
        let number = word.text.parse().ok().filter(|&n: &f64| n.is_finite() && is_fit(n));
        number.ok_or(Kind::Expected(what).at(word.span()))
    }

    /// Takes the next word if it is `keyword`, in any letter case.
    fn accept(&mut self, keyword: &str) -> bool {
        let word = self.rest.words().next().filter(|word| word.text.eq_ignore_ascii_case(keyword));
        word.inspect(|&word| self.pass(word)).is_some()
    }

    fn word(&mut self, what: &'static str) -> Result<Excerpt<'a>, Fault> {
        let word = self.rest.words().next().ok_or(Kind::CutShort(what).at(self.rest.span()))?;
        self.pass(word);
        Ok(word)
    }

    fn pass(&mut self, word: Excerpt) {
        self.rest = self.rest.part(&self.rest.text[word.span().end - self.rest.start..]);
    }
}

pub(crate) fn unquoted(name: &str) -> &str {
    let inner = name.strip_prefix('"').and_then(|name| name.strip_suffix('"'));
    inner.filter(|inner| !inner.is_empty()).unwrap_or(name)
}

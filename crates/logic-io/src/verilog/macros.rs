//! Text macros: their definitions, the arguments of a call, and the text that results.
//!
//! As IEEE 1800 has it, arguments are put into the body as text, and the result is read again.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::VerilogError;
use super::lex::{Kind, Lexer, Place, is_blank, is_word, run, string_length};
use super::limits::HIERARCHY;
use crate::ParseErrorKind::{CutShort, Expected, Repeated};
use crate::error::Fault;
use crate::limits::Limit;

pub(super) type Macros<'a> = FxHashMap<&'a str, Macro<'a>>;

#[derive(Default)]
pub(super) struct Macro<'a> {
    /// The default of each formal argument, if the macro has parentheses.
    defaults: Option<Vec<Option<Text<'a>>>>,
    positions: FxHashMap<&'a str, usize>,
    pub(super) body: Text<'a>,
}

/// A body or an argument.
#[derive(Clone, Copy, Default)]
pub(super) struct Text<'a> {
    pub(super) text: &'a str,
    pub(super) origin: Origin,
}

/// Where the tokens of a text are said to be.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// The text stands in a file, from this offset on.
    From(usize),
    /// All are at this place.
    At(Place),
}

/// The origins of a text that is made of pieces, each with its start.
pub(super) type Origins = Vec<(usize, Origin)>;

/// A lexer whose places are those of a file, though its text may be an expansion.
pub(super) struct Reader<'a> {
    pub(super) lexer: Lexer<'a>,
    /// Empty for a file.
    pub(super) origins: Origins,
}

impl Default for Origin {
    fn default() -> Self {
        Self::At(Place::default())
    }
}

impl Origin {
    fn after(self, bytes: usize) -> Self {
        match self {
            Self::From(start) => Self::From(start + bytes),
            at => at,
        }
    }
}

impl<'a> Reader<'a> {
    /// The place in a file of what the lexer has at `place`.
    pub(super) fn place(&self, place: Place) -> Place {
        match self.origin(place) {
            Origin::From(start) => Place::new(start..start + place.span().len()),
            Origin::At(place) => place,
        }
    }

    pub(super) fn fault(&self, fault: Fault) -> Fault {
        self.place(Place::new(fault.span)).fault(fault.kind)
    }

    fn origin(&self, place: Place) -> Origin {
        let span = place.span();
        let next = self.origins.partition_point(|&(start, _)| start <= span.start);
        let Some(&(start, origin)) = self.origins[..next].last() else {
            return Origin::From(span.start);
        };
        match (origin.after(span.start - start), self.origins.get(next)) {
            // Only the first piece of the text is known to stand there.
            (Origin::From(from), Some(&(end, _))) if end < span.end => {
                Origin::At(Place::new(from..from + end - span.start))
            }
            (origin, _) => origin,
        }
    }

    fn text(&self, place: Place) -> Text<'a> {
        Text { text: self.lexer.text_at(place), origin: self.origin(place) }
    }

    /// What follows the name in a `` `define ``. Its faults have the places of the lexer.
    pub(super) fn definition(&mut self) -> Result<Macro<'a>, Fault> {
        let (mut line, mut defined) = (self.lexer.line()?, Macro::default());
        if line.rest().starts_with(b"(") {
            let (opener, mut defaults) = (line.token()?.place, Vec::new());
            let mut goes_on = !line.eat(")")?;
            while goes_on {
                let name = line.token()?;
                if name.kind != Kind::Word {
                    return Err(opener.to(name.place).fault(Expected("the name of an argument")));
                }
                if defined.positions.insert(name.text, defaults.len()).is_some() {
                    return Err(name.place.fault(Repeated(name.text.into())));
                }
                let has_default = line.eat("=")?;
                let unclosed = || opener.fault(Expected("`)` on the line of this `define`"));
                let default;
                (default, goes_on) = argument(&mut line)?.ok_or_else(unclosed)?;
                if !has_default && !default.span().is_empty() {
                    return Err(default.fault(Expected("`,`, `=` or `)`")));
                }
                defaults.push(has_default.then(|| self.text(default)));
            }
            defined.defaults = Some(defaults);
        }
        Ok(Macro { body: self.text(line.remainder()), ..defined })
    }

    /// The arguments of the call of a macro at `place`.
    pub(super) fn arguments(&mut self, place: Place) -> Result<Vec<Text<'a>>, Fault> {
        if self.lexer.token().map_err(|fault| self.fault(fault))?.text != "(" {
            return Err(place.fault(Expected("the arguments of this macro, in parentheses")));
        }
        let mut arguments = Vec::new();
        loop {
            let next = argument(&mut self.lexer).map_err(|fault| self.fault(fault))?;
            let unclosed = || place.fault(CutShort("the `)` of this macro's arguments"));
            let (argument, goes_on) = next.ok_or_else(unclosed)?;
            arguments.push(self.text(argument));
            if !goes_on {
                return Ok(arguments);
            }
        }
    }
}

/// The text up to a `,` or a `)` outside brackets, and whether it is the `,`.
fn argument(lexer: &mut Lexer) -> Result<Option<(Place, bool)>, Fault> {
    let (mut whole, mut depth) = (None::<Place>, 0_usize);
    loop {
        let token = lexer.token()?;
        let mut span = token.place.span();
        match (token.kind, token.text) {
            (Kind::End, _) => return Ok(None),
            // The blank after an escaped name ends it.
            (Kind::Escaped, _) => span.end += lexer.rest().len().min(1),
            (_, "," | ")") if depth == 0 => {
                let empty = Place::new(span.start..span.start);
                return Ok(Some((whole.unwrap_or(empty), token.text == ",")));
            }
            (_, ")" | "]" | "}") => depth = depth.saturating_sub(1),
            (_, "(" | "[" | "{" | "'(" | "'{") => depth += 1,
            _ => {}
        }
        whole = Some(whole.unwrap_or(token.place).to(Place::new(span)));
    }
}

/// The use of a macro.
pub(super) struct Call<'a> {
    pub(super) name: &'a str,
    pub(super) place: Place,
    pub(super) arguments: Vec<Text<'a>>,
    /// Where the tokens of the body are said to be.
    pub(super) origin: Origin,
}

impl<'a> Macro<'a> {
    pub(super) fn constant(text: &'a str) -> Self {
        Self { body: Text { text, ..Text::default() }, ..Self::default() }
    }

    pub(super) fn has_arguments(&self) -> bool {
        self.defaults.is_some()
    }

    /// The work of one expansion, however little text it gives.
    pub(super) fn length(&self) -> usize {
        self.body.text.len() + self.positions.len()
    }

    /// The text of `call`, which may not take the `spent` bytes of expansions past `limit`.
    pub(super) fn expand(
        &self,
        call: &Call<'a>,
        macros: &Macros,
        (spent, limit): (usize, &Limit),
    ) -> Result<(Cow<'a, str>, Origins), Fault> {
        let (body, mut origins) = (self.body.text, vec![(0, call.origin)]);
        if !self.has_arguments() && !body.contains("``") && !body.contains("`\"") {
            return Ok((body.into(), origins));
        }
        let afford = |text: &str| limit.check(spent + text.len(), &call.place.span());
        let values = self.values(call)?;
        let (mut text, mut position, mut quote) = (String::new(), 0, None);
        while position < body.len() {
            let piece = &body[position..][..piece_length(&body[position..], quote.is_some())];
            position += piece.len();
            match (piece, self.positions.get(piece)) {
                (_, Some(&formal)) => {
                    origins.push((text.len(), values[formal].origin));
                    text += values[formal].text;
                }
                ("``", _) => {}
                ("`\\`\"", _) => text += "\\\"",
                ("\\\n" | "\\\r\n", _) => text += "\n",
                ("`\"", _) => {
                    match quote.take() {
                        None => quote = Some(text.len()),
                        Some(start) => {
                            origins.truncate(origins.partition_point(|&(at, _)| at <= start));
                            origins.push((start, Origin::At(call.place)));
                            let string = text.split_off(start);
                            text += &expanded_string(string, macros, call.place, afford)?;
                        }
                    }
                    text += "\"";
                }
                _ => {
                    text += piece;
                    continue;
                }
            }
            afford(&text)?;
            origins.push((text.len(), call.origin.after(position)));
        }
        Ok((text.into(), origins))
    }

    /// The text of each formal argument. An empty argument stands for its default, if it has one.
    fn values(&self, call: &Call<'a>) -> Result<Vec<Text<'a>>, Fault> {
        let defaults = self.defaults.as_deref().unwrap_or_default();
        let (wanted, given) = (defaults.len(), call.arguments.len());
        let value = |(position, default): (usize, &Option<Text<'a>>)| {
            let argument = call.arguments.get(position).copied();
            argument.filter(|argument| !argument.text.is_empty()).or(*default).or(argument)
        };
        let is_empty = matches!(call.arguments[..], [Text { text: "", .. }]);
        let values: Option<_> = defaults.iter().enumerate().map(value).collect();
        values.filter(|_| given <= wanted || is_empty).ok_or_else(|| {
            let name = call.name.into();
            call.place.fault(VerilogError::Count { name, what: "argument", wanted, given })
        })
    }
}

/// The length of the word, the operator or the other text that `body` starts with.
fn piece_length(body: &str, is_in_quotes: bool) -> usize {
    let bytes = body.as_bytes();
    match bytes {
        [b'`', b'\\', b'`', b'"', ..] => 4,
        [b'\\', b'\r', b'\n', ..] => 3,
        [b'`', b'`' | b'"', ..] | [b'\\', b'\n', ..] => 2,
        [b'"', ..] if !is_in_quotes => string_length(bytes),
        [b'\\', ..] if !is_in_quotes => run(bytes, 1, |byte| !is_blank(byte) && byte != b'`'),
        // The `b0` of `1'b0` is no name.
        [first, ..] if is_word(*first) || *first == b'\'' => run(bytes, 1, is_word),
        _ => body.chars().next().map_or(0, char::len_utf8),
    }
}

/// `string` with the bodies of the macros in it, which may not have arguments.
fn expanded_string(
    mut string: String,
    macros: &Macros,
    place: Place,
    afford: impl Fn(&str) -> Result<usize, Fault>,
) -> Result<String, Fault> {
    let mut count = 0;
    while let Some(start) = string.find('`') {
        let end = run(string.as_bytes(), start + 1, is_word);
        let body = match macros.get(&string[start + 1..end]) {
            Some(found) if !found.has_arguments() => found.body.text.trim_ascii(),
            Some(_) => return Err(place.fault(Expected("no macro with arguments in a string"))),
            None => {
                return Err(
                    place.fault(VerilogError::UndefinedMacro(string[start + 1..end].into()))
                );
            }
        };
        string.replace_range(start..end, body);
        count = HIERARCHY.check(count + 1, &place.span())?;
        afford(&string)?;
    }
    Ok(string.replace(['\r', '\n'], " "))
}

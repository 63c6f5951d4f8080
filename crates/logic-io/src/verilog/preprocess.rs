//! Obeys the compiler directives: included files, macros, conditional text, and the
//! `translate_off` comments that hide code from synthesis.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::VerilogError;
use super::lex::{Kind, Lexer, Place, Token};
use super::limits::{HIERARCHY, INCLUDE_BYTES, INCLUDED, INCLUDES, expansion};
use super::macros::{Call, Macro, Macros, Origin, Reader};
use super::sources::{Role, Sources};
use crate::ParseErrorKind::{CutShort, Expected};
use crate::error::Fault;

/// The tokens that the parser sees, of one root file after the other. Those of a macro's body have
/// the place of its use, and those of its arguments their own.
pub(super) struct Preprocessor<'a> {
    sources: &'a Sources<'a>,
    /// The root files that are still to come.
    roots: &'a [(usize, Role)],
    current: Frame<'a>,
    /// The files and macros around the current one, outermost first.
    outer: Vec<Frame<'a>>,
    macros: Macros<'a>,
    included: FxHashSet<usize>,
    included_bytes: usize,
    expanded_bytes: usize,
    conditionals: Vec<(Branch, Place)>,
    /// The `translate_off` that is in force.
    hidden_since: Option<Place>,
    /// The last token, if a module is open.
    within_module: Option<Place>,
    /// The value of each `init` attribute so far.
    inits: Vec<(&'a str, Place)>,
    /// Whether `` `default_nettype `` allows them here.
    pub(super) has_implicit_nets: bool,
}

/// A file or an expansion that is being read.
struct Frame<'a> {
    reader: Reader<'a>,
    /// The file, or the one that uses the macro.
    file: usize,
    cause: Cause<'a>,
}

#[derive(Clone, Copy, PartialEq)]
enum Cause<'a> {
    Root,
    Include(Place),
    Macro(&'a str),
}

impl<'a> Frame<'a> {
    fn new(lexer: Lexer<'a>, file: usize, cause: Cause<'a>) -> Self {
        Self { reader: Reader { lexer, origins: Vec::new() }, file, cause }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Sought,
    Taken,
    Past,
}

impl<'a> Preprocessor<'a> {
    pub(super) fn new(sources: &'a Sources<'a>) -> Self {
        Self {
            sources,
            roots: &sources.roots,
            current: Frame::new(Lexer::new("", 0), 0, Cause::Root),
            outer: Vec::new(),
            macros: predefined(),
            included: FxHashSet::default(),
            included_bytes: 0,
            expanded_bytes: 0,
            conditionals: Vec::new(),
            hidden_since: None,
            within_module: None,
            inits: Vec::new(),
            has_implicit_nets: true,
        }
    }

    pub(super) fn token(&mut self) -> Result<Token<'a>, Fault> {
        let mut token = self.live_token()?;
        match (token.kind, token.text) {
            (Kind::Word, "module" | "macromodule") => self.within_module = Some(token.place),
            (Kind::Word, "endmodule") => self.within_module = None,
            // A macro may give the digits of a number.
            (Kind::Based, base) if self.lexer().rest().starts_with(b"`") && lacks_digits(base) => {
                token.text = self.sources.keep(format!("{base}{}", self.live_token()?.text));
            }
            _ => {}
        }
        self.within_module = self.within_module.and(Some(token.place));
        Ok(token)
    }

    /// The value of the `init` attribute right before `token`.
    pub(super) fn init_before(&self, token: Token) -> Option<(&'a str, Place)> {
        Some(self.inits[token.init.checked_sub(1)? as usize])
    }

    fn live_token(&mut self) -> Result<Token<'a>, Fault> {
        let (mut follows_full_case, mut follows_latch, mut init) = (false, false, 0);
        loop {
            let token = self.raw_token()?;
            match (token.kind, self.conditionals.last()) {
                (Kind::Directive, _) => self.directive(token)?,
                (Kind::TranslateOff | Kind::TranslateOn, _) if !self.is_taken() => {}
                (Kind::TranslateOff, _) => _ = self.hidden_since.get_or_insert(token.place),
                (Kind::FullCase, _) => follows_full_case |= self.is_live(),
                (Kind::Latch, _) => follows_latch |= self.is_live(),
                (Kind::Init, _) if self.is_live() => {
                    self.inits.push((token.text, token.place));
                    init = self.inits.len() as u32;
                }
                (Kind::TranslateOn, _) => self.hidden_since = None,
                (Kind::End, None) => {
                    if let Some(place) = self.hidden_since {
                        let unclosed = CutShort("the `translate_on` that this comment needs");
                        return Err(place.fault(unclosed));
                    }
                    if !self.start_next_root()? {
                        return Ok(token);
                    }
                }
                (Kind::End, Some((_, place))) => {
                    return Err(place.fault(CutShort("the `endif` of this conditional")));
                }
                _ if self.is_live() => {
                    return Ok(Token { follows_full_case, follows_latch, init, ..token });
                }
                _ => {}
            }
        }
    }

    /// Whether there is one.
    fn start_next_root(&mut self) -> Result<bool, Fault> {
        while let Some(&(file, role)) = self.roots.split_off_first() {
            if let Some(last) = self.within_module {
                return Err(last.fault(CutShort("`endmodule`")));
            }
            if role != Role::UnlessIncluded || !self.included.contains(&file) {
                self.current = Frame::new(self.sources[file].lexer(), file, Cause::Root);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn raw_token(&mut self) -> Result<Token<'a>, Fault> {
        loop {
            let reader = &mut self.current.reader;
            let mut token = reader.lexer.token().map_err(|fault| reader.fault(fault))?;
            if !reader.origins.is_empty() {
                token.place = reader.place(token.place);
            }
            if token.kind != Kind::End || !self.leave() {
                return Ok(token);
            }
        }
    }

    fn enter(&mut self, frame: Frame<'a>) {
        self.outer.push(std::mem::replace(&mut self.current, frame));
    }

    /// Whether there was a frame to go back to.
    fn leave(&mut self) -> bool {
        self.outer.pop().map(|outer| self.current = outer).is_some()
    }

    fn frames(&self) -> impl Iterator<Item = &Frame<'a>> {
        self.outer.iter().chain([&self.current])
    }

    fn lexer(&mut self) -> &mut Lexer<'a> {
        &mut self.current.reader.lexer
    }

    fn is_live(&self) -> bool {
        self.hidden_since.is_none() && self.is_taken()
    }

    fn is_taken(&self) -> bool {
        self.conditionals.last().is_none_or(|&(branch, _)| branch == Branch::Taken)
    }

    fn name(&mut self) -> Result<&'a str, Fault> {
        match self.raw_token()? {
            Token { kind: Kind::Word | Kind::Escaped, text, .. } => Ok(text),
            other => Err(other.place.fault(Expected("a name after the directive"))),
        }
    }

    fn directive(&mut self, Token { text, place, .. }: Token<'a>) -> Result<(), Fault> {
        let unsupported = |word: &str| Err(place.fault(VerilogError::Unsupported(word.into())));
        match &text[1..] {
            word @ ("ifdef" | "ifndef" | "elsif" | "else" | "endif") => {
                self.conditional(word, place)?;
            }
            _ if !self.is_live() => {}
            "define" => {
                let name = self.name()?;
                let reader = &mut self.current.reader;
                let defined = reader.definition().map_err(|fault| reader.fault(fault))?;
                self.macros.insert(name, defined);
            }
            "undefineall" => self.macros = predefined(),
            "include" => self.include(place)?,
            "undef" => {
                let name = self.name()?;
                self.macros.remove(name);
            }
            "default_nettype" => match self.name()? {
                "none" => self.has_implicit_nets = false,
                "wire" | "tri" | "uwire" => self.has_implicit_nets = true,
                other => return unsupported(other),
            },
            "resetall" => self.has_implicit_nets = true,
            "timescale" | "line" | "pragma" | "begin_keywords" => {
                self.lexer().line().map_err(|fault| self.current.reader.fault(fault))?;
            }
            "celldefine" | "endcelldefine" | "end_keywords" | "nounconnected_drive" => {}
            "unconnected_drive" | "__FILE__" | "__LINE__" => return unsupported(text),
            name => self.expand(name, place)?,
        }
        Ok(())
    }

    fn conditional(&mut self, word: &str, place: Place) -> Result<(), Fault> {
        let branch = match word {
            "ifdef" | "ifndef" if self.is_taken() => Branch::Sought,
            "ifdef" | "ifndef" => Branch::Past,
            _ => self.conditionals.pop().ok_or_else(|| place.fault(Expected("`ifdef` first")))?.0,
        };
        let holds = match word {
            "endif" => return Ok(()),
            "else" => true,
            _ => self.name().map(|name| self.macros.contains_key(name))? != (word == "ifndef"),
        };
        let branch = match branch {
            Branch::Sought if holds => Branch::Taken,
            Branch::Sought => Branch::Sought,
            Branch::Taken | Branch::Past => Branch::Past,
        };
        self.conditionals.push((branch, place));
        Ok(())
    }

    fn include(&mut self, directive: Place) -> Result<(), Fault> {
        let (includer, mut token) = (self.current.file, self.raw_token()?);
        while token.kind == Kind::Directive {
            self.expand(&token.text[1..], token.place)?;
            token = self.raw_token()?;
        }
        let Some(name) = token.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'))
        else {
            return Err(directive.fault(Expected("the name of a file, in double quotes")));
        };
        let place = token.place;
        let file = self.sources.include(name, includer, place)?;
        // A file may come up again behind its guard. It is a cycle if the same `include` does.
        let cause = Cause::Include(place);
        let files = self.frames().filter(|frame| !matches!(frame.cause, Cause::Macro(_)));
        let files = Vec::from_iter(files.map(|frame| (frame.file, frame.cause)));
        if let Some(first) = files.iter().position(|&open| open == (file, cause)) {
            let chain = [includer].into_iter().chain(files[first..].iter().map(|open| open.0));
            let chain = chain.map(|file| self.sources[file].name()).collect();
            return Err(place.fault(VerilogError::IncludeCycle(chain)));
        }
        INCLUDES.check(files.len(), &place.span())?;
        let bytes = self.included_bytes + self.sources[file].text.len().max(INCLUDE_BYTES);
        self.included_bytes = INCLUDED.check(bytes, &place.span())?;
        self.included.insert(file);
        self.enter(Frame::new(self.sources[file].lexer(), file, cause));
        Ok(())
    }

    fn expand(&mut self, name: &'a str, place: Place) -> Result<(), Fault> {
        let Some(has_arguments) = self.macros.get(name).map(Macro::has_arguments) else {
            return Err(place.fault(VerilogError::UndefinedMacro(name.into())));
        };
        // A macro may stand in its own arguments, so only the depth shows that it never ends.
        if let Err(too_deep) = HIERARCHY.check(self.outer.len(), &place.span()) {
            let causes = Vec::from_iter(self.frames().map(|frame| frame.cause));
            let again = causes.iter().enumerate().find_map(|(depth, cause)| match cause {
                Cause::Macro(name) if causes[..depth].contains(cause) => Some(*name),
                _ => None,
            });
            return Err(
                again.map_or(too_deep, |it| place.fault(VerilogError::Recursive(it.into())))
            );
        }
        let arguments = if has_arguments {
            // The name may end one macro, with the arguments after the use of that.
            while self.lexer().rest().trim_ascii_start().is_empty() && self.leave() {}
            self.current.reader.arguments(place)?
        } else {
            Vec::new()
        };
        let (defined, limit) = (&self.macros[name], expansion(self.sources.length()));
        let origin = match defined.body.origin {
            origin @ Origin::From(_) if self.sources.points_into_macros => origin,
            _ => Origin::At(place),
        };
        let call = Call { name, place, arguments, origin };
        let (text, origins) = defined.expand(&call, &self.macros, (self.expanded_bytes, &limit))?;
        let bytes = self.expanded_bytes + text.len().max(defined.length());
        self.expanded_bytes = limit.check(bytes, &place.span())?;
        let lexer = match text {
            Cow::Borrowed(text) => Lexer::new(text, 0),
            Cow::Owned(text) => Lexer::new(self.sources.keep(text), 0),
        };
        let (file, cause) = (self.current.file, Cause::Macro(name));
        self.enter(Frame { reader: Reader { lexer, origins }, file, cause });
        Ok(())
    }
}

fn predefined<'a>() -> Macros<'a> {
    Macros::from_iter([("SYNTHESIS", Macro::constant("1"))])
}

/// Whether a number from its `'` on ends with its base.
fn lacks_digits(based: &str) -> bool {
    let base = based.trim_ascii_end().trim_start_matches(['\'', 's', 'S']);
    matches!(base, "b" | "o" | "d" | "h" | "B" | "O" | "D" | "H")
}

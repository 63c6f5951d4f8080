//! From tokens to the syntax tree, by recursive descent.

mod attribute;
mod declaration;
mod expression;
mod item;
mod process;
mod refusal;
mod statement;
mod types;
mod value;

use std::collections::VecDeque;

use super::VerilogError;
use super::lex::{Kind, Place, Token};
use super::limits::NESTING;
use super::preprocess::Preprocessor;
use super::sources::Sources;
use super::stack::Stack;
use super::syntax::{Block, BlockId, Name, Parameter, Source, StatementId};
use crate::ParseErrorKind;
use crate::error::Fault;

/// The modules of a file, of which there is at least one.
pub(super) fn parse<'a>(sources: &'a Sources, stack: &'a Stack) -> Result<Source<'a>, Fault> {
    let mut tokens = Preprocessor::new(sources);
    let (token, next) = (tokens.token()?, tokens.token()?);
    let (source, uses) = (Source::default(), Vec::new());
    let mut parser = Parser {
        tokens,
        token,
        next,
        last: Place::default(),
        depth: 0,
        stack,
        source,
        uses,
        ahead: VecDeque::new(),
        packages_used: Vec::new(),
        enumerators: Vec::new(),
        supplies: Vec::new(),
        atoms_as_names: Vec::new(),
        has_measured: false,
        in_function: false,
        initialisers: Vec::new(),
        refuses_delays: false,
    };
    while parser.token.kind != Kind::End {
        parser.description()?;
    }
    if parser.source.modules.is_empty() {
        return Err(ParseErrorKind::Empty.at(0..0));
    }
    Ok(parser.source)
}

struct Parser<'a> {
    tokens: Preprocessor<'a>,
    token: Token<'a>,
    next: Token<'a>,
    /// The place of the token before `token`.
    last: Place,
    depth: usize,
    stack: &'a Stack,
    source: Source<'a>,
    /// The modules that the current one has instances of.
    uses: Vec<&'a str>,
    /// The tokens after `next` that have been looked at.
    ahead: VecDeque<Token<'a>>,
    packages_used: Vec<Name<'a>>,
    /// The names of the last `enum`, until its block takes them.
    enumerators: Vec<Parameter<'a>>,
    /// The supply nets of the current module.
    supplies: Vec<&'a str>,
    /// Types such as `bit` that have been declared as names.
    atoms_as_names: Vec<&'a str>,
    /// Whether there has been a `$bits` since the last parameter.
    has_measured: bool,
    in_function: bool,
    /// The assignments in the declarations of automatic variables, until their block takes them.
    initialisers: Vec<StatementId>,
    /// Whether this is a block whose meaning a delay would change.
    refuses_delays: bool,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>, Fault> {
        let token = self.token;
        let after = self.ahead.pop_front().map_or_else(|| self.tokens.token(), Ok)?;
        (self.last, self.token, self.next) = (token.place, self.next, after);
        Ok(token)
    }

    /// The token `distance` after the current one, for a distance of at least 1.
    fn peek(&mut self, distance: usize) -> Result<Token<'a>, Fault> {
        while self.ahead.len() + 1 < distance {
            self.ahead.push_back(self.tokens.token()?);
        }
        Ok(distance.checked_sub(2).map_or(self.next, |position| self.ahead[position]))
    }

    /// The current token as a keyword or a symbol, which an escaped name never is.
    fn word(&self) -> &'a str {
        if self.token.kind == Kind::Escaped { "" } else { self.token.text }
    }

    #[inline]
    fn eat(&mut self, word: &str) -> Result<bool, Fault> {
        if self.word() == word { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, word: &str) -> Result<(), Fault> {
        if self.eat(word)? {
            return Ok(());
        }
        // A missing semicolon belongs to the line that it should have ended.
        let place = if word == ";" { self.last } else { self.token.place };
        Err(self.unexpected_at(&format!("`{word}`"), place))
    }

    fn unexpected(&self, expected: &str) -> Fault {
        self.unexpected_at(expected, self.token.place)
    }

    fn unexpected_at(&self, expected: &str, place: Place) -> Fault {
        let found = self.token.text.to_owned();
        match self.word() {
            _ if self.token.kind == Kind::End => {
                self.last.fault(ParseErrorKind::CutShort("`endmodule`"))
            }
            word if is_unsupported(word)
                || refusal::is_unsupported_in_system_verilog(word)
                || self.token.kind == Kind::System =>
            {
                self.token.place.fault(VerilogError::Unsupported(found))
            }
            "@" => self.token.place.fault(VerilogError::Timing),
            "#" if self.next.text == "#" => self.refuse("a cycle delay (`##`)"),
            "-" if self.next.text == ">" => self.refuse("an event trigger (`->`)"),
            _ => place.fault(VerilogError::Syntax { expected: expected.into(), found }),
        }
    }

    fn at_name(&self) -> bool {
        is_name(self.token)
    }

    fn name(&mut self) -> Result<Name<'a>, Fault> {
        if !self.at_name() {
            return Err(self.unexpected("a name"));
        }
        self.advance().map(|Token { text, place, .. }| Name { text, place })
    }

    /// The `: name` after `begin` or `end`.
    fn label(&mut self) -> Result<Option<Name<'a>>, Fault> {
        self.eat(":")?.then(|| self.name()).transpose()
    }

    /// One or more elements between commas, and then `closer`.
    fn list<T>(
        &mut self,
        closer: &str,
        mut element: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut elements = vec![element(self)?];
        while self.eat(",")? {
            elements.push(element(self)?);
        }
        self.expect(closer).map(|()| elements)
    }

    fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        self.depth = self.stack.descend(self.depth, &NESTING, self.token.place)?;
        let parsed = part(self);
        self.depth -= 1;
        parsed
    }

    /// Skips `#1`, `#DELAY` or `#(1:2:3, 4)`.
    fn skip_delay(&mut self) -> Result<(), Fault> {
        if self.refuses_delays && self.word() == "#" {
            return Err(self.token.place.fault(VerilogError::Timing));
        }
        let (mut is_open, mut depth) = (self.eat("#")?, 0);
        while is_open {
            match self.word() {
                "(" => depth += 1,
                ")" if depth > 0 => depth -= 1,
                word if matches!(word, ")" | ";") || self.token.kind == Kind::End => {
                    return Err(self.unexpected("a delay"));
                }
                // The sign of an exponent splits a number, as in `1.5e-1`.
                _ if depth == 0 && self.at_real() && self.word().ends_with(['e', 'E']) => {
                    return self.number().map(drop);
                }
                _ => {}
            }
            self.advance()?;
            is_open = depth > 0;
        }
        Ok(())
    }

    fn add_block(&mut self, block: Block<'a>) -> BlockId {
        self.source.blocks.push(block);
        BlockId(self.source.blocks.len() as u32 - 1)
    }
}

/// SystemVerilog's words are left free, since Verilog files use them as names.
#[rustfmt::skip]
fn is_name(token: Token) -> bool {
    token.kind == Kind::Escaped || token.kind == Kind::Word && !is_unsupported(token.text)
        && !matches!(
            token.text,
            "always" | "and" | "assign" | "begin" | "buf" | "case" | "casex" | "casez" | "default"
            | "else" | "end" | "endcase" | "endfunction" | "endgenerate" | "endmodule" | "for"
            | "function" | "generate" | "genvar" | "if" | "input" | "integer" | "localparam"
            | "module" | "nand" | "negedge" | "nor" | "not" | "or" | "output" | "parameter"
            | "posedge" | "reg" | "signed" | "specify" | "supply0" | "supply1" | "tri" | "while"
            | "initial" | "wire" | "xnor" | "xor" | "defparam" | "inout" | "typedef"
        )
}

#[rustfmt::skip]
fn is_unsupported(word: &str) -> bool {
    matches!(
        word,
        "bufif0" | "bufif1" | "cmos" | "deassign" | "disable"
        | "event" | "force" | "forever" | "fork" | "highz0" | "highz1"
        | "nmos" | "notif0" | "notif1" | "pmos" | "primitive" | "pull0" | "pull1" | "pulldown"
        | "pullup" | "rcmos" | "real" | "realtime" | "release" | "repeat" | "rnmos" | "rpmos"
        | "rtran" | "rtranif0" | "rtranif1" | "strong0" | "strong1" | "task" | "time" | "tran"
        | "tranif0" | "tranif1" | "tri0" | "tri1" | "triand" | "trior" | "trireg"
        | "wait" | "wand" | "weak0" | "weak1" | "wor"
    )
}

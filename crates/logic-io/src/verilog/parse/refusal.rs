//! Constructs outside the subset, which are refused by their names.

use super::Parser;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Token;

impl<'a> Parser<'a> {
    /// Refuses `construct`, which starts at the current token.
    pub(super) fn refuse(&self, construct: &'static str) -> Fault {
        self.token.place.fault(VerilogError::Construct(construct))
    }

    /// Reads `part`, which starts with a name. If it fails and SystemVerilog reserves that name,
    /// the construct of that name is the cause.
    pub(super) fn unless_reserved<T>(
        &mut self,
        part: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let (word, place) = (self.word(), self.token.place);
        part(self).map_err(|fault| {
            if is_unsupported_in_system_verilog(word) {
                place.fault(VerilogError::Unsupported(word.into()))
            } else {
                fault
            }
        })
    }

    pub(super) fn require_loop_part(&self) -> Result<(), Fault> {
        match self.word() {
            ";" | ")" => Err(self.refuse("a `for` without a start, a condition or a step")),
            _ => Ok(()),
        }
    }

    /// Refuses what SystemVerilog allows after an expression in parentheses.
    pub(super) fn refuse_within_parentheses(&self) -> Result<(), Fault> {
        match self.word() {
            "=" | "+=" | "-=" | "&=" | "|=" | "^=" => {
                Err(self.refuse("an assignment within an expression"))
            }
            ":" => Err(self.refuse("a `min:typ:max` expression")),
            _ => Ok(()),
        }
    }

    /// Refuses an operator that only starts as a binary one does.
    pub(super) fn refuse_longer_operator(&mut self) -> Result<(), Fault> {
        match (self.word(), self.next.text) {
            ("-", ">") => Err(self.refuse("an implication (`->`)")),
            ("<", "-") if self.peek(2)?.text == ">" => Err(self.refuse("an equivalence (`<->`)")),
            ("+", "+") | ("-", "-") if matches!(self.peek(2)?.text, ";" | "," | ")" | "]") => {
                Err(self.refuse("`++` or `--` within an expression"))
            }
            _ => Ok(()),
        }
    }

    /// Skips the `name :` before a statement or an item. Nothing that is read refers to it.
    pub(super) fn skip_prefix_label(&mut self) -> Result<(), Fault> {
        if self.next.text == ":" && self.at_name() {
            let Token { text, .. } = self.peek(2)?;
            if matches!(text, "assert" | "assume" | "cover" | "begin" | "for" | "if" | "case") {
                self.advance()?;
                self.advance()?;
            }
        }
        Ok(())
    }
}

/// Keywords that stay free as names, since older files use them so.
#[rustfmt::skip]
pub(super) fn is_unsupported_in_system_verilog(word: &str) -> bool {
    matches!(
        word,
        "alias" | "assert" | "assume" | "bind" | "break" | "chandle" | "checker" | "class"
        | "clocking" | "config" | "const" | "constraint" | "continue" | "cover" | "covergroup"
        | "dist" | "do" | "expect" | "export" | "extern" | "final" | "foreach" | "global" | "iff"
        | "interconnect" | "interface" | "let" | "library" | "matches" | "modport" | "nettype"
        | "program" | "property" | "rand" | "randcase" | "randsequence" | "ref" | "restrict"
        | "sequence" | "shortreal" | "static" | "string" | "tagged" | "type" | "union"
        | "virtual" | "void" | "wait_order"
    )
}

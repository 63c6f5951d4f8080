//! The `init` attribute, in which Yosys gives the initial value of a register.

use std::collections::VecDeque;

use super::Parser;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::{Kind, Lexer, Place, Token};
use crate::verilog::syntax::ExpressionId;

impl<'a> Parser<'a> {
    /// The value of the `init` attribute before the current token. A string is some vendor's own.
    pub(super) fn init_attribute(&mut self) -> Result<Option<ExpressionId>, Fault> {
        let Some((text, place)) = self.tokens.init_before(self.token) else { return Ok(None) };
        if text.starts_with('"') {
            return Ok(None);
        }
        let value = self.expression_in(text, place).ok().flatten();
        let refusal = VerilogError::Construct("an `init` attribute that is no plain expression");
        value.map(Some).ok_or_else(|| place.fault(refusal))
    }

    /// Reads `text` in place of the tokens that come next, if it is one expression.
    fn expression_in(
        &mut self,
        text: &'a str,
        place: Place,
    ) -> Result<Option<ExpressionId>, Fault> {
        /// So many that no look ahead reaches the file.
        const ENDS: usize = 8;
        let (mut lexer, mut tokens, mut ends) = (Lexer::new(text, 0), VecDeque::new(), 0);
        while ends < ENDS {
            let token = lexer.token()?;
            ends += usize::from(token.kind == Kind::End);
            tokens.push_back(Token { place, ..token });
        }
        let outer = (self.last, self.token, self.next, std::mem::replace(&mut self.ahead, tokens));
        let value = self.advance().and_then(|_| self.advance()).and_then(|_| self.expression());
        let is_whole = self.token.kind == Kind::End;
        (self.last, self.token, self.next, self.ahead) = outer;
        Ok(is_whole.then_some(value?))
    }
}

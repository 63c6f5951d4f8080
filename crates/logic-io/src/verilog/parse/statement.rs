//! The statements of `always` blocks and functions.

use super::Parser;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{
    Block, BlockId, Case, Declaration, Name, Statement, StatementId, Wildcards,
};

impl<'a> Parser<'a> {
    /// Statements up to `closer`.
    pub(super) fn sequence(
        &mut self,
        locals: Option<BlockId>,
        closer: &str,
    ) -> Result<StatementId, Fault> {
        let mut statements = std::mem::take(&mut self.initialisers);
        while !self.eat(closer)? {
            statements.push(self.statement()?);
        }
        self.label()?;
        Ok(self.add_statement(Statement::Sequence { locals, statements }))
    }

    pub(super) fn statement(&mut self) -> Result<StatementId, Fault> {
        self.nested(|parser| {
            parser.skip_delay()?;
            parser.skip_prefix_label()?;
            parser.put_step_last()?;
            let full = parser.fullness()?;
            let statement = match parser.word() {
                "@" => return Err(parser.token.place.fault(VerilogError::Timing)),
                "assign" => return Err(parser.refuse("an `assign` within a block")),
                "begin" => return parser.begin(),
                ";" => return parser.sequence(None, ";"),
                "if" => parser.if_chain(full)?,
                "case" => parser.case(Wildcards::None, full)?,
                "casez" => parser.case(Wildcards::Z, full)?,
                "casex" => parser.case(Wildcards::XAndZ, full)?,
                "for" => parser.for_loop()?,
                "while" => {
                    parser.advance()?;
                    let condition = parser.parenthesised()?;
                    Statement::Loop { start: None, condition, body: vec![parser.statement()?] }
                }
                "return" if parser.in_function && !matches!(parser.next.text, "=" | "[") => {
                    parser.advance()?;
                    let value = parser.expression()?;
                    parser.expect(";").map(|()| Statement::Return(value))?
                }
                word if word == "{" || parser.at_name() => {
                    return parser.unless_reserved(|parser| parser.assignment(";"));
                }
                _ => return Err(parser.unexpected("a statement")),
            };
            Ok(parser.add_statement(statement))
        })
    }

    fn begin(&mut self) -> Result<StatementId, Fault> {
        self.expect("begin")?;
        self.label()?;
        let mut locals = Block::default();
        self.locals(&mut locals)?;
        let has_locals = !locals.declarations.is_empty()
            || !locals.parameters.is_empty()
            || !locals.imports.is_empty();
        let locals = has_locals.then(|| self.add_block(locals));
        self.sequence(locals, "end")
    }

    fn assignment(&mut self, closer: &str) -> Result<StatementId, Fault> {
        self.put_step_last()?;
        let target = self.target()?;
        if self.word() == ";" {
            return Err(self
                .source
                .place(target)
                .fault(VerilogError::Construct("a call of a task")));
        }
        let is_blocking = !self.eat("<=")?;
        self.skip_delay()?;
        let value = if is_blocking { self.assigned_value(target) } else { self.expression() }?;
        if self.word() == "," {
            return Err(self.refuse("a list of assignments, as in the head of a `for`,"));
        }
        self.expect(closer)?;
        Ok(self.add_statement(Statement::Assign { target, value, is_blocking }))
    }

    /// Where the choice that starts here is said to leave out no value that occurs, if it is.
    /// That its arms exclude each other is of no use, since the first that matches is right anyway.
    fn fullness(&mut self) -> Result<Option<Place>, Fault> {
        let (mut is_full, place) = (self.token.follows_full_case, self.token.place);
        if matches!(self.word(), "unique" | "unique0" | "priority")
            && matches!(self.next.text, "if" | "case" | "casez" | "casex")
        {
            is_full |= self.advance()?.text != "unique0";
        } else if self.word() == "if" {
            is_full = false;
        }
        Ok(is_full.then_some(place))
    }

    fn if_chain(&mut self, full: Option<Place>) -> Result<Statement, Fault> {
        let mut arms = Vec::new();
        while self.eat("if")? {
            arms.push((self.parenthesised()?, self.statement()?));
            if !self.eat("else")? {
                return Ok(Statement::If { arms, otherwise: None, full });
            }
        }
        Ok(Statement::If { arms, otherwise: Some(self.statement()?), full })
    }

    fn case(&mut self, wildcards: Wildcards, full: Option<Place>) -> Result<Statement, Fault> {
        let keyword = self.advance()?.place;
        let subject = self.parenthesised()?;
        if self.word() == "inside" && self.next.text != ":" {
            return Err(self.refuse("`case inside`"));
        }
        let full = full.or(self.token.follows_full_case.then_some(keyword));
        let mut case = Case { wildcards, full, subject, arms: Vec::new(), otherwise: None };
        while !self.eat("endcase")? {
            if case.otherwise.is_none() && self.eat("default")? {
                self.eat(":")?;
                case.otherwise = Some(self.statement()?);
            } else {
                case.arms.push((self.list(":", Self::expression)?, self.statement()?));
            }
        }
        Ok(Statement::Case(Box::new(case)))
    }

    fn for_loop(&mut self) -> Result<Statement, Fault> {
        self.expect("for")?;
        self.expect("(")?;
        let mut locals = None;
        if self.at_type()? {
            let data_type = self.data_type()?;
            let name = Name { text: self.token.text, place: self.token.place };
            let counter = Declaration { name, direction: None, data_type, elements: None };
            locals =
                Some(self.add_block(Block { declarations: vec![counter], ..Block::default() }));
        }
        self.require_loop_part()?;
        let start = Some(self.assignment(";")?);
        self.require_loop_part()?;
        let condition = self.expression()?;
        self.expect(";")?;
        self.require_loop_part()?;
        let step = self.assignment(")")?;
        let body = vec![self.statement()?, step];
        let statements = vec![self.add_statement(Statement::Loop { start, condition, body })];
        Ok(Statement::Sequence { locals, statements })
    }

    pub(super) fn add_statement(&mut self, statement: Statement) -> StatementId {
        self.source.statements.push(statement);
        StatementId(self.source.statements.len() as u32 - 1)
    }
}

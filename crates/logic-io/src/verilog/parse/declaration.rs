//! Declarations of ports, nets, variables, parameters and functions.

use super::refusal::is_unsupported_in_system_verilog;
use super::types::is_atom;
use super::{Parser, is_name};
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::number::Digit;
use crate::verilog::syntax::{
    Block, Bounds, DataType, Declaration, Dimension, Direction, Expression, ExpressionId, Function,
    Item, Name, Parameter, Statement, Storage,
};

impl<'a> Parser<'a> {
    /// Reads a declaration into `block`, if one starts here.
    pub(super) fn declaration(&mut self, block: &mut Block<'a>) -> Result<bool, Fault> {
        let word = self.word();
        if matches!(word, "parameter" | "localparam") {
            self.parameters(block, ";")?;
        } else if matches!(word, "input" | "output" | "inout") || self.at_variable()? {
            let init = self.init_attribute()?;
            let (direction, data_type) = (self.direction()?, self.data_type()?);
            self.skip_delay()?;
            self.list(";", |parser| {
                let name = parser.declarator(block, direction, data_type, init)?;
                if matches!(word, "supply0" | "supply1") {
                    parser.supplies.push(name.text);
                    let level = if word == "supply1" { Digit::One } else { Digit::Zero };
                    let value = parser.add(Expression::Fill(level), name.place);
                    block.items.push(Item::Assign { target: parser.add_name(name), value });
                }
                Ok(())
            })?;
        } else {
            return self.definition(block);
        }
        Ok(true)
    }

    /// Parameters up to `closer`. Each has the type of the one before, unless it states its own.
    pub(super) fn parameters(&mut self, block: &mut Block<'a>, closer: &str) -> Result<(), Fault> {
        let (mut data_type, mut is_local, mut is_type) = (DataType::default(), false, false);
        self.list(closer, |parser| {
            let has_keyword = matches!(parser.word(), "parameter" | "localparam");
            if has_keyword {
                is_local = parser.advance()?.text == "localparam";
            }
            let word = if is_name(parser.next) { parser.word() } else { "" };
            if matches!(word, "type" | "string" | "real" | "realtime" | "shortreal") {
                parser.advance()?;
                let storage = if word.contains("real") { Storage::Real } else { Storage::Unstated };
                (data_type, is_type) =
                    (DataType { storage, ..DataType::default() }, word == "type");
            } else if has_keyword || parser.at_type()? {
                (data_type, is_type) = (parser.data_type()?, false);
            }
            let name = parser.declared_name()?;
            let is_typed = data_type.storage == Storage::Reg
                || data_type.bounds.is_some()
                || data_type.element.is_some();
            if parser.word() == "[" && !is_typed {
                return Err(parser.refuse("an array parameter without a type"));
            }
            let elements = parser.dimensions()?;
            if matches!(parser.word(), "," | ")") {
                return Err(parser.refuse("a parameter without a default"));
            }
            parser.expect("=")?;
            let value = if is_type { parser.type_expression() } else { parser.expression() }?;
            parser.add_parameter(
                block,
                Parameter { name, data_type, value, is_local, follows: 0, elements },
            );
            Ok(())
        })
        .map(drop)
    }

    fn declared_name(&mut self) -> Result<Name<'a>, Fault> {
        let name = self.name()?;
        if is_atom(name.text) && !self.atoms_as_names.contains(&name.text) {
            self.atoms_as_names.push(name.text);
        }
        Ok(name)
    }

    /// The list in a header, in either style, if there is one.
    pub(super) fn ports(
        &mut self,
        block: &mut Block<'a>,
        mut direction: Option<Direction>,
    ) -> Result<Vec<Name<'a>>, Fault> {
        if !self.eat("(")? || self.eat(")")? {
            return Ok(Vec::new());
        }
        let (mut data_type, mut init) = (DataType::default(), None);
        self.list(")", |parser| {
            let (own_init, stated) = (parser.init_attribute()?, parser.direction()?);
            init = own_init.or(init.filter(|_| stated.is_none()));
            direction = stated.or(direction);
            if parser.next.text == "." || direction.is_none() && parser.at_type()? {
                return Err(parser.refuse("an interface port, or a port without a direction,"));
            }
            if matches!(parser.word(), "." | "{") || direction.is_none() && parser.next.text == "["
            {
                return Err(parser.refuse("an expression in a list of ports"));
            }
            if is_name(parser.next) && is_unsupported_in_system_verilog(parser.word()) {
                return Err(parser.unexpected("a port"));
            }
            if direction.is_none() {
                return parser.name();
            }
            if stated.is_some() || parser.at_type()? || !parser.at_name() {
                data_type = parser.data_type()?;
            }
            parser.declarator(block, direction, data_type, init)
        })
    }

    pub(super) fn function(&mut self) -> Result<Function<'a>, Fault> {
        self.expect("function")?;
        let _ = self.eat("automatic")? || is_name(self.next) && self.eat("static")?;
        if is_name(self.next) && is_unsupported_in_system_verilog(self.word()) {
            return Err(self.unexpected("a type"));
        }
        let (data_type, name) = (self.data_type()?, self.name()?);
        let mut locals = Block::default();
        self.ports(&mut locals, Some(Direction::Input))?;
        self.expect(";")?;
        self.in_function = true;
        self.locals(&mut locals)?;
        let mut directed = locals.declarations.iter().filter(|it| it.direction.is_some());
        if let Some(output) = directed.find(|it| it.direction != Some(Direction::Input)) {
            return Err(output
                .name
                .place
                .fault(VerilogError::Construct("an output of a function")));
        }
        let body = self.sequence(None, "endfunction")?;
        self.in_function = false;
        let result = Declaration { name, direction: None, data_type, elements: None };
        Ok(Function { result, locals: self.add_block(locals), body })
    }

    /// The declarations at the top of a function or of a `begin` block.
    pub(super) fn locals(&mut self, block: &mut Block<'a>) -> Result<(), Fault> {
        loop {
            if matches!(self.word(), "output" | "wire") {
                return Err(self.unexpected("a variable or a statement"));
            }
            let (is_automatic, first) =
                (self.in_function || self.word() == "automatic", block.items.len());
            if !self.declaration(block)? {
                return Ok(());
            }
            // Such a variable takes its value each time that the block is entered.
            for item in block.items.split_off(if is_automatic { first } else { block.items.len() })
            {
                if let Item::Initial { target, value } = item {
                    let statement =
                        self.add_statement(Statement::Assign { target, value, is_blocking: true });
                    self.initialisers.push(statement);
                }
            }
        }
    }

    pub(super) fn storage(&self) -> Option<Storage> {
        let starts_type = || is_name(self.next) || matches!(self.next.text, "[" | "signed");
        match self.word() {
            "wire" | "tri" | "supply0" | "supply1" => Some(Storage::Wire),
            "reg" => Some(Storage::Reg),
            "integer" => Some(Storage::Reg),
            "uwire" if starts_type() => Some(Storage::Wire),
            "logic" => starts_type().then_some(Storage::Reg),
            "bit" if self.atoms_as_names.contains(&"bit") => None,
            "bit" => starts_type().then_some(Storage::Reg),
            "byte" | "shortint" | "int" | "longint" | "var" | "automatic" => (is_name(self.next)
                || matches!(self.next.text, "signed" | "reg" | "integer"))
            .then_some(Storage::Reg),
            _ => None,
        }
    }

    fn direction(&mut self) -> Result<Option<Direction>, Fault> {
        let direction = match self.word() {
            "input" => Direction::Input,
            "output" => Direction::Output,
            "inout" => Direction::Inout,
            _ => return Ok(None),
        };
        self.advance().map(|_| Some(direction))
    }

    pub(super) fn bounds(&mut self) -> Result<Option<Bounds>, Fault> {
        if !self.eat("[")? {
            return Ok(None);
        }
        let left = self.expression()?;
        self.expect(":")?;
        let right = self.expression()?;
        self.expect("]").map(|()| Some([left, right]))
    }

    /// The dimensions after the name of an unpacked array.
    fn dimensions(&mut self) -> Result<Option<Box<[Dimension]>>, Fault> {
        let mut dimensions = Vec::new();
        while self.eat("[")? {
            let is_type = is_atom(self.word()) && !self.atoms_as_names.contains(&self.word());
            if is_type || matches!(self.word(), "]" | "$" | "*") {
                return Err(self.refuse("a queue, or a dynamic or associative array,"));
            }
            let left = self.expression()?;
            dimensions.push(match self.eat(":")? {
                true => Dimension::Range([left, self.expression()?]),
                false => Dimension::Size(left),
            });
            self.expect("]")?;
        }
        Ok((!dimensions.is_empty()).then(|| dimensions.into()))
    }

    fn declarator(
        &mut self,
        block: &mut Block<'a>,
        direction: Option<Direction>,
        data_type: DataType,
        init: Option<ExpressionId>,
    ) -> Result<Name<'a>, Fault> {
        let name = self.declared_name()?;
        block.parameters.append(&mut self.enumerators);
        let is_net = matches!(data_type.storage, Storage::Wire | Storage::Unstated);
        if self.word() == "[" && direction.is_some() {
            return Err(name.place.fault(VerilogError::Memory(name.text.into())));
        }
        let elements = self.dimensions()?;
        if let Some(value) = init {
            if elements.is_some() {
                let refusal = VerilogError::Construct("an `init` attribute on an unpacked array");
                return Err(name.place.fault(refusal));
            }
            block.items.push(Item::InitAttribute { target: self.add_name(name), value });
        }
        block.declarations.push(Declaration { name, direction, data_type, elements });
        if self.word() == "=" {
            let target = self.add_name(name);
            let value = self.assigned_value(target)?;
            block.items.push(if is_net {
                Item::Assign { target, value }
            } else {
                Item::Initial { target, value }
            });
        }
        Ok(name)
    }
}

//! Declarations of ports, nets, variables, parameters and functions.

use super::{Parser, is_name};
use crate::error::Fault;
use crate::netlist::rail_level;
use crate::verilog::VerilogError;
use crate::verilog::number::Digit;
use crate::verilog::syntax::{
    Block, Bounds, DataType, Declaration, Dimension, Direction, Expression, Function, Item, Name,
    Parameter, Storage,
};

impl<'a> Parser<'a> {
    /// Reads a declaration into `block`, if one starts here.
    pub(super) fn declaration(&mut self, block: &mut Block<'a>) -> Result<bool, Fault> {
        let word = self.word();
        if matches!(word, "parameter" | "localparam") {
            self.parameters(block, ";")?;
        } else if matches!(word, "input" | "output")
            || self.at_power_port()
            || self.storage().is_some()
        {
            let (direction, data_type) = (self.direction()?, self.data_type()?);
            self.skip_delay()?;
            self.list(";", |parser| {
                let name = parser.declarator(block, direction, data_type)?;
                if matches!(word, "supply0" | "supply1") {
                    let level = if word == "supply1" { Digit::One } else { Digit::Zero };
                    let value = parser.add(Expression::Fill(level), name.place);
                    block.items.push(Item::Assign { target: parser.add_name(name), value });
                }
                Ok(())
            })?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Parameters up to `closer`. Each has the type of the one before, unless it states its own.
    pub(super) fn parameters(&mut self, block: &mut Block<'a>, closer: &str) -> Result<(), Fault> {
        let (mut data_type, mut is_local) = (DataType::default(), false);
        block.parameters.extend(self.list(closer, |parser| {
            if matches!(parser.word(), "parameter" | "localparam") {
                is_local = parser.advance()?.text == "localparam";
                data_type = parser.data_type()?;
            } else if parser.storage().is_some() {
                data_type = parser.data_type()?;
            }
            let name = parser.name()?;
            parser.expect("=")?;
            Ok(Parameter { name, data_type, value: parser.expression()?, is_local })
        })?);
        Ok(())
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
        let mut data_type = DataType::default();
        self.list(")", |parser| {
            let stated = parser.direction()?;
            direction = stated.or(direction);
            if direction.is_none() {
                return parser.name();
            }
            if stated.is_some() || parser.storage().is_some() || !parser.at_name() {
                data_type = parser.data_type()?;
            }
            parser.declarator(block, direction, data_type)
        })
    }

    pub(super) fn function(&mut self) -> Result<Function<'a>, Fault> {
        self.expect("function")?;
        self.eat("automatic")?;
        let (data_type, name) = (self.data_type()?, self.name()?);
        let mut locals = Block::default();
        self.ports(&mut locals, Some(Direction::Input))?;
        self.expect(";")?;
        self.locals(&mut locals)?;
        let body = self.sequence(None, "endfunction")?;
        let result = Declaration { name, direction: None, data_type, elements: None };
        Ok(Function { result, locals: self.add_block(locals), body })
    }

    /// The declarations at the top of a function or of a `begin` block.
    pub(super) fn locals(&mut self, block: &mut Block<'a>) -> Result<(), Fault> {
        loop {
            if matches!(self.word(), "output" | "wire") {
                return Err(self.unexpected("a variable or a statement"));
            }
            if !self.declaration(block)? {
                return Ok(());
            }
        }
    }

    pub(super) fn storage(&self) -> Option<Storage> {
        let starts_type = || is_name(self.next) || matches!(self.next.text, "[" | "signed");
        match self.word() {
            "wire" | "tri" | "supply0" | "supply1" => Some(Storage::Wire),
            "reg" => Some(Storage::Reg),
            "integer" => Some(Storage::Integer),
            "uwire" if starts_type() => Some(Storage::Wire),
            "logic" if starts_type() => Some(Storage::Reg),
            "int" if is_name(self.next) => Some(Storage::Integer),
            _ => None,
        }
    }

    pub(super) fn data_type(&mut self) -> Result<DataType, Fault> {
        let mut storage = Storage::Unstated;
        // `wire logic` is a wire.
        while let Some(stated) = self.storage() {
            storage = if storage == Storage::Unstated { stated } else { storage };
            self.advance()?;
        }
        let is_signed =
            self.eat("signed")? || !self.eat("unsigned")? && storage == Storage::Integer;
        Ok(DataType { storage, is_signed, bounds: self.bounds()? })
    }

    /// Tools declare the rails as `inout`, though they only ever enter a module.
    fn at_power_port(&self) -> bool {
        self.word() == "inout" && rail_level(self.next.text).is_some()
    }

    fn direction(&mut self) -> Result<Option<Direction>, Fault> {
        if self.at_power_port() {
            self.inout = Some(self.advance()?.place);
            return Ok(Some(Direction::Input));
        }
        self.inout.take_if(|_| matches!(self.token.text, "input" | "output"));
        if self.eat("input")? {
            return Ok(Some(Direction::Input));
        }
        Ok(self.eat("output")?.then_some(Direction::Output))
    }

    fn bounds(&mut self) -> Result<Option<Bounds>, Fault> {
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
    ) -> Result<Name<'a>, Fault> {
        let name = self.name()?;
        if let Some(inout) =
            self.inout.filter(|_| direction.is_some() && rail_level(name.text).is_none())
        {
            return Err(inout.fault(VerilogError::Unsupported("inout".to_owned())));
        }
        let is_net = matches!(data_type.storage, Storage::Wire | Storage::Unstated);
        if self.word() == "[" && direction.is_some() {
            return Err(name.place.fault(VerilogError::Memory(name.text.into())));
        }
        let elements = self.dimensions()?;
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

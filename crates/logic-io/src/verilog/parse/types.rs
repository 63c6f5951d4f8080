//! Data types, `typedef`, packages and imports.
//!
//! A `typedef` is kept as a local parameter whose value is a type, and the names of an `enum` as
//! local parameters of its base type. So all three take effect in the order of the text.

use super::refusal::is_unsupported_in_system_verilog;
use super::{Parser, is_name};
use crate::error::Fault;
use crate::verilog::identifier::is_keyword;
use crate::verilog::lex::Kind;
use crate::verilog::number::Number;
use crate::verilog::syntax::{
    Arithmetic, Binary, Block, DataType, Expression, ExpressionId, Import, Name, Package,
    Parameter, Storage,
};

impl<'a> Parser<'a> {
    /// Whether a type starts here. Verilog may use SystemVerilog's keywords as names, so what
    /// follows decides.
    pub(super) fn at_type(&mut self) -> Result<bool, Fault> {
        Ok(self.at_built_in_type() || self.name_after_type()?.is_some())
    }

    /// Whether a type and a variable start here, and not a module and its instance.
    pub(super) fn at_variable(&mut self) -> Result<bool, Fault> {
        if self.at_built_in_type() {
            return Ok(true);
        }
        let Some(name) = self.name_after_type()? else { return Ok(false) };
        let end = self.past_brackets(name + 1)?;
        Ok(matches!(self.peek(end)?.text, ";" | "," | "="))
    }

    fn at_built_in_type(&self) -> bool {
        self.storage().is_some() || self.at_braced_type()
    }

    fn at_braced_type(&self) -> bool {
        match self.word() {
            "enum" => is_name(self.next) || matches!(self.next.text, "{" | "reg" | "integer"),
            "struct" | "union" => matches!(self.next.text, "{" | "packed" | "tagged"),
            _ => false,
        }
    }

    /// In `p::t [3:0] x`, how far ahead `x` is.
    fn name_after_type(&mut self) -> Result<Option<usize>, Fault> {
        if !(is_name(self.next) || matches!(self.next.text, "[" | ":")) || !self.at_name() {
            return Ok(None);
        }
        let is_scoped = self.next.text == ":" && self.peek(2)?.text == ":";
        let end = self.past_brackets(if is_scoped { 4 } else { 1 })?;
        Ok((is_name(self.peek(end)?) && !is_keyword(self.word())).then_some(end))
    }

    fn past_brackets(&mut self, mut distance: usize) -> Result<usize, Fault> {
        let mut depth = 0;
        loop {
            let token = self.peek(distance)?;
            match (token.kind, token.text) {
                (Kind::Symbol, "[") => depth += 1,
                (Kind::Symbol, "]") if depth > 0 => depth -= 1,
                (kind, text) if depth == 0 || kind == Kind::End || text == ";" => {
                    return Ok(distance);
                }
                _ => {}
            }
            distance += 1;
        }
    }

    /// The type before a name. It may be left out.
    pub(super) fn data_type(&mut self) -> Result<DataType, Fault> {
        self.type_with(false)
    }

    fn type_with(&mut self, is_required: bool) -> Result<DataType, Fault> {
        let (start, mut storage, mut element) = (self.token.place, Storage::Unstated, None);
        let mut is_signed = false;
        // `wire logic` is a wire.
        while let Some(stated) = self.storage().or_else(|| {
            (is_required && storage == Storage::Unstated && is_atom(self.word()))
                .then_some(Storage::Reg)
        }) {
            storage = if storage == Storage::Unstated { stated } else { storage };
            if let Some(width) = integer_width(self.advance()?.text) {
                is_signed = true;
                element = Some(self.add(Expression::Vector(width), start));
            }
        }
        if self.at_braced_type() {
            let braced = if self.word() == "enum" { Self::enumeration } else { Self::structure };
            element = Some(self.nested(braced)?);
        } else if is_required && storage == Storage::Unstated || self.name_after_type()?.is_some() {
            if is_unsupported_in_system_verilog(self.word()) {
                return Err(self.unexpected("a type"));
            }
            element = Some(self.scoped_name()?);
        }
        if storage == Storage::Unstated && element.is_some() {
            storage = Storage::Reg;
        }
        if storage == Storage::Wire {
            if self.word() == "(" {
                return Err(self.refuse("a drive strength"));
            }
            let _ = self.eat("vectored")? || self.eat("scalared")?;
        }
        is_signed = self.eat("signed")? || !self.eat("unsigned")? && is_signed;
        let (bounds, mut inner) = (self.bounds()?, Vec::new());
        while let Some(bounds) = self.bounds()? {
            inner.push(bounds);
        }
        for bounds in inner.into_iter().rev().map(Some) {
            let array = DataType { bounds, element, ..DataType::default() };
            element = Some(self.add(Expression::Type(array), start));
        }
        Ok(DataType { storage, is_signed, bounds, element })
    }

    /// A type that stands where an expression could.
    pub(super) fn type_expression(&mut self) -> Result<ExpressionId, Fault> {
        let start = self.token.place;
        let data_type = self.type_with(true)?;
        Ok(self.add(Expression::Type(data_type), start))
    }

    /// The argument of `$bits`, or the value of a parameter.
    pub(super) fn type_or_expression(&mut self) -> Result<ExpressionId, Fault> {
        let is_type =
            is_atom(self.word()) && matches!(self.next.text, "[" | ")" | "signed" | "unsigned");
        // Verilog files do call a signal `bit` or `byte`.
        if is_type && !self.atoms_as_names.contains(&self.word()) {
            self.type_expression()
        } else {
            self.expression()
        }
    }

    /// `x` or `p::x`.
    pub(super) fn scoped_name(&mut self) -> Result<ExpressionId, Fault> {
        let name = self.name()?;
        if !self.eat_scope(name)? {
            return Ok(self.add_name(name));
        }
        let member = self.name()?.text;
        Ok(self.add(Expression::Scoped(name.text, member), name.place))
    }

    fn eat_scope(&mut self, package: Name<'a>) -> Result<bool, Fault> {
        let is_scope = self.word() == ":" && self.next.text == ":";
        if is_scope {
            self.packages_used.push(package);
            self.advance()?;
            self.advance()?;
        }
        Ok(is_scope)
    }

    fn enumeration(&mut self) -> Result<ExpressionId, Fault> {
        let start = self.advance()?.place;
        let base = if self.word() == "{" {
            let element = Some(self.add(Expression::Vector(32), start));
            DataType { is_signed: true, element, ..DataType::default() }
        } else {
            self.type_with(true)?
        };
        self.expect("{")?;
        let mut before = None;
        self.list("}", |parser| {
            let name = parser.name()?;
            if parser.word() == "[" {
                return Err(parser.refuse("a range of names in an `enum`"));
            }
            let value = match before.replace(name) {
                _ if parser.eat("=")? => parser.expression()?,
                None => parser.add_number("0", name)?,
                Some(before) => {
                    let (before, one) = (parser.add_name(before), parser.add_number("1", name)?);
                    let add = Binary::Arithmetic(Arithmetic::Add);
                    parser.add(Expression::Binary(add, before, one), name.place)
                }
            };
            parser.enumerators.push(Parameter::local(name, base, value));
            Ok(())
        })?;
        Ok(self.add(Expression::Type(base), start))
    }

    fn add_number(
        &mut self,
        digits: &str,
        Name { place, .. }: Name,
    ) -> Result<ExpressionId, Fault> {
        Ok(self.add(Expression::Number(Number::parse(digits, "", place)?), place))
    }

    fn structure(&mut self) -> Result<ExpressionId, Fault> {
        let start = self.token.place;
        if self.word() == "union" {
            return Err(self.refuse("a `union`"));
        }
        if self.next.text != "packed" {
            return Err(self.refuse("a `struct` that is not `packed`"));
        }
        self.advance()?;
        self.advance()?;
        let is_signed = !self.eat("unsigned")? && self.eat("signed")?;
        self.expect("{")?;
        let mut members = Vec::new();
        while members.is_empty() || !self.eat("}")? {
            let data_type = self.type_with(true)?;
            members.extend(self.list(";", Self::name)?.into_iter().map(|name| (name, data_type)));
        }
        Ok(self.add(Expression::Struct { members: members.into(), is_signed }, start))
    }

    /// Reads a `typedef` or an `import` into `block`, if one starts here.
    pub(super) fn definition(&mut self, block: &mut Block<'a>) -> Result<bool, Fault> {
        if self.eat("typedef")? {
            let (value, name) = (self.type_expression()?, self.name()?);
            if self.word() == "[" {
                return Err(self.refuse("a `typedef` of an unpacked array"));
            }
            self.add_parameter(block, Parameter::local(name, DataType::default(), value));
            self.expect(";")?;
        } else if self.word() == "import" && self.next.text.starts_with('"') {
            return Err(self.refuse("a DPI `import`"));
        } else if self.word() == "import" && is_name(self.next) && self.peek(2)?.text == ":" {
            self.advance()?;
            block.imports.extend(self.list(";", Self::import)?);
        } else if matches!(self.word(), "timeunit" | "timeprecision" | "specparam")
            && (self.next.kind == Kind::Decimal || self.word() == "specparam")
        {
            while self.token.kind != Kind::End && self.advance()?.text != ";" {}
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Adds `parameter` after the names of the `enum` in its type, if it has one.
    pub(super) fn add_parameter(&mut self, block: &mut Block<'a>, mut parameter: Parameter<'a>) {
        if std::mem::take(&mut self.has_measured) {
            parameter.follows = block.declarations.len();
        }
        block.parameters.append(&mut self.enumerators);
        block.parameters.push(parameter);
    }

    fn import(&mut self) -> Result<Import<'a>, Fault> {
        let package = self.name()?;
        if !self.eat_scope(package)? {
            return Err(self.unexpected("`::`"));
        }
        let name = if self.eat("*")? { None } else { Some(self.name()?) };
        Ok(Import { package, name })
    }

    /// A module, a package, or a definition outside both.
    pub(super) fn description(&mut self) -> Result<(), Fault> {
        if self.eat("package")? {
            self.eat("automatic")?;
            let (name, mut body) = (self.name()?, Block::default());
            self.expect(";")?;
            self.packages_used.clear();
            while !self.eat("endpackage")? {
                if !self.shared_item(&mut body)? {
                    return Err(if self.at_variable()? {
                        self.refuse("a variable in a package")
                    } else {
                        self.unexpected("a parameter, a type, a function or `endpackage`")
                    });
                }
            }
            let uses = std::mem::take(&mut self.packages_used);
            self.source.packages.push(Package { name, body, uses });
            return self.label().map(drop);
        }
        let mut unit = std::mem::take(&mut self.source.unit);
        let is_shared = self.shared_item(&mut unit)?;
        self.source.unit = unit;
        if is_shared { Ok(()) } else { self.module() }
    }

    /// Reads what may stand in a package into `block`, if that starts here.
    fn shared_item(&mut self, block: &mut Block<'a>) -> Result<bool, Fault> {
        match self.word() {
            ";" => drop(self.advance()?),
            "parameter" | "localparam" => self.parameters(block, ";")?,
            "function" => block.functions.push(self.function()?),
            _ => return self.definition(block),
        }
        Ok(true)
    }
}

/// The width of a signed integer type.
pub(super) fn integer_width(word: &str) -> Option<usize> {
    match word {
        "byte" => Some(8),
        "shortint" => Some(16),
        "int" | "integer" => Some(32),
        "longint" => Some(64),
        _ => None,
    }
}

/// Whether `word` is a type by itself.
pub(super) fn is_atom(word: &str) -> bool {
    matches!(word, "logic" | "bit" | "reg") || integer_width(word).is_some()
}

//! Modules and their items: assignments, gates, instances and generate constructs.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Parser;
use crate::ParseErrorKind::Expected;
use crate::error::Fault;
use crate::verilog::lex::{Kind, Place};
use crate::verilog::syntax::{
    Binary, Binding, Bitwise, Block, BlockId, Direction, Expression, ExpressionId, Gate, Generate,
    Instance, Item, Module, Relation,
};

impl<'a> Parser<'a> {
    pub(super) fn module(&mut self) -> Result<(), Fault> {
        let has_implicit_nets = self.tokens.has_implicit_nets;
        if !self.eat("macromodule")? {
            self.expect("module")?;
        }
        let _ = self.next.kind == Kind::Word && self.eat("automatic")?;
        let name = self.name()?;
        let mut body = Block::default();
        while self.word() == "import" && self.definition(&mut body)? {}
        if self.eat("#")? {
            self.expect("(")?;
            if !self.eat(")")? {
                self.parameters(&mut body, ")")?;
            }
        }
        let ports = self.ports(&mut body, None)?;
        self.expect(";")?;
        self.items(&mut body, "endmodule")?;
        let uses = std::mem::take(&mut self.uses);
        let supplies = FxHashSet::from_iter(self.supplies.drain(..));
        for port in body.declarations.iter_mut().filter(|it| supplies.contains(it.name.text)) {
            if matches!(port.direction, Some(Direction::Input | Direction::Inout)) {
                port.direction = Some(Direction::Supply);
            }
        }
        let namesakes = ports.iter().map(|&port| self.add_name(port)).collect();
        self.source.modules.push(Module { name, ports, body, uses, has_implicit_nets, namesakes });
        Ok(())
    }

    fn items(&mut self, block: &mut Block<'a>, closer: &str) -> Result<(), Fault> {
        while !self.eat(closer)? {
            self.item(block, closer)?;
        }
        self.label().map(drop)
    }

    fn item(&mut self, block: &mut Block<'a>, closer: &str) -> Result<(), Fault> {
        self.skip_prefix_label()?;
        match self.word() {
            "defparam" => self.defparams(block)?,
            "case" => block.generates.push(self.generate_case()?),
            "default" if matches!(self.next.text, "clocking" | "disable") => {
                self.advance()?;
                return Err(self.unexpected("a module item"));
            }
            "module" if closer == "endmodule" => {
                return Err(self.unexpected("`endmodule` (a nested module is not supported)"));
            }
            ";" | "generate" | "endgenerate" => drop(self.advance()?),
            "assign" => self.assignments(block)?,
            "always" | "always_comb" | "always_ff" | "always_latch" | "initial" => {
                block.items.push(self.process()?);
            }
            "function" => block.functions.push(self.function()?),
            "if" | "begin" => block.generates.push(self.generate_choice()?),
            "for" => block.generates.push(self.generate_loop()?),
            "genvar" => {
                self.advance()?;
                self.list(";", Self::name)?;
            }
            "specify" => {
                while self.token.kind != Kind::End && self.advance()?.text != "endspecify" {}
            }
            _ if self.declaration(block)? => {}
            word => match primitive(word) {
                Some(gate) => self.gates(block, gate)?,
                None if self.at_name() => self.unless_reserved(|parser| parser.instances(block))?,
                None => return Err(self.unexpected(&format!("a module item or `{closer}`"))),
            },
        }
        Ok(())
    }

    fn defparams(&mut self, block: &mut Block<'a>) -> Result<(), Fault> {
        self.advance()?;
        block.defparams.extend(self.list(";", |parser| {
            let mut path = vec![parser.name()?];
            while parser.eat(".")? {
                path.push(parser.name()?);
            }
            if path.len() < 2 || parser.word() == "[" {
                return Err(parser.refuse("a `defparam` on other than a path of instances"));
            }
            parser.expect("=")?;
            Ok((path, parser.expression()?))
        })?);
        Ok(())
    }

    fn assignments(&mut self, block: &mut Block<'a>) -> Result<(), Fault> {
        self.expect("assign")?;
        if self.word() == "(" {
            return Err(self.refuse("a drive strength"));
        }
        self.skip_delay()?;
        self.list(";", |parser| {
            let target = parser.target()?;
            parser.expect("=")?;
            block.items.push(Item::Assign { target, value: parser.expression()? });
            Ok(())
        })
        .map(drop)
    }

    fn gates(&mut self, block: &mut Block<'a>, gate: Gate) -> Result<(), Fault> {
        self.advance()?;
        self.skip_delay()?;
        self.list(";", |parser| {
            parser.instance_name()?;
            let terminals = parser.list(")", Self::expression)?;
            if terminals.len() < 2 {
                return Err(parser.last.fault(Expected("an output and an input")));
            }
            block.items.push(Item::Gate { gate, terminals: terminals.into() });
            Ok(())
        })
        .map(drop)
    }

    fn instances(&mut self, block: &mut Block<'a>) -> Result<(), Fault> {
        if matches!(self.word(), "assert" | "assume" | "cover" | "restrict")
            && self.next.text == "property"
        {
            return Err(self.unexpected("a module item"));
        }
        let module = self.name()?;
        self.uses.push(module.text);
        let parameters: Rc<[Binding]> = if self.word() == "#" && self.next.text == "(" {
            self.advance()?;
            self.advance()?;
            self.bindings(None)?.into()
        } else if self.eat("#")? {
            let place = self.token.place;
            let value = self.number().map(|number| self.add(number, place))?;
            Rc::new([Binding { name: None, value: Some(value), place }])
        } else {
            Rc::default()
        };
        self.list(";", |parser| {
            let (name, mut wildcard) = (parser.instance_name()?, None);
            let (parameters, ports) = (parameters.clone(), parser.bindings(Some(&mut wildcard))?);
            let instance = Instance { module, parameters, ports, name, wildcard };
            block.items.push(Item::Instance(Box::new(instance)));
            Ok(())
        })
        .map(drop)
    }

    /// The optional name of an instance, and the `(` after it.
    fn instance_name(&mut self) -> Result<&'a str, Fault> {
        let name = if self.at_name() { self.advance()?.text } else { "" };
        if self.word() == "[" {
            return Err(self.refuse("an array of instances"));
        }
        self.expect("(").map(|()| name)
    }

    /// Only ports may have a `.*`, whose place is left in `wildcard`.
    fn bindings(
        &mut self,
        mut wildcard: Option<&mut Option<Place>>,
    ) -> Result<Vec<Binding<'a>>, Fault> {
        if self.eat(")")? {
            return Ok(Vec::new());
        }
        let is_named = self.word() == ".";
        let bindings = self.list(")", |parser| {
            let place = parser.token.place;
            if !is_named {
                return Ok(Some(Binding { name: None, value: parser.bound_value()?, place }));
            }
            parser.expect(".")?;
            if let Some(wildcard) = &mut wildcard
                && parser.eat("*")?
            {
                **wildcard = Some(place);
                return Ok(None);
            }
            let name = parser.name()?;
            let value = if parser.eat("(")? {
                let value = parser.bound_value()?;
                parser.expect(")").map(|()| value)?
            } else {
                Some(parser.add_name(name))
            };
            Ok(Some(Binding { name: Some(name.text), value, place: name.place }))
        })?;
        Ok(bindings.into_iter().flatten().collect())
    }

    fn bound_value(&mut self) -> Result<Option<ExpressionId>, Fault> {
        (!matches!(self.word(), "," | ")")).then(|| self.type_or_expression()).transpose()
    }

    fn generate_choice(&mut self) -> Result<Generate<'a>, Fault> {
        let mut arms = Vec::new();
        loop {
            let condition = self.eat("if")?.then(|| self.parenthesised()).transpose()?;
            arms.push((condition, self.generate_block()?));
            if condition.is_none() || !self.eat("else")? {
                return Ok(Generate::Choice(arms));
            }
        }
    }

    fn generate_case(&mut self) -> Result<Generate<'a>, Fault> {
        self.advance()?;
        let (subject, mut arms, mut default) = (self.parenthesised()?, Vec::new(), None);
        let identical = Binary::Compare { relation: Relation::Identical, is_inverted: false };
        while !self.eat("endcase")? {
            if default.is_none() && self.eat("default")? {
                self.eat(":")?;
                default = Some((None, self.generate_block()?));
                continue;
            }
            let (labels, body) = (self.list(":", Self::expression)?, self.generate_block()?);
            for label in labels {
                let test = Expression::Binary(identical, subject, label);
                arms.push((Some(self.add(test, self.source.place(label))), body));
            }
        }
        arms.extend(default);
        Ok(Generate::Choice(arms))
    }

    fn generate_loop(&mut self) -> Result<Generate<'a>, Fault> {
        self.expect("for")?;
        self.expect("(")?;
        self.eat("genvar")?;
        let counter = self.name()?;
        self.expect("=")?;
        let start = self.expression()?;
        self.expect(";")?;
        let condition = self.expression()?;
        self.expect(";")?;
        self.put_step_last()?;
        if self.token.text != counter.text {
            return Err(self.unexpected("the counter of the loop"));
        }
        let target = self.target()?;
        let next = self.assigned_value(target)?;
        self.expect(")")?;
        Ok(Generate::Loop { counter, start, condition, next, body: self.generate_block()? })
    }

    fn generate_block(&mut self) -> Result<BlockId, Fault> {
        self.nested(|parser| {
            let mut block = Block::default();
            if parser.eat("begin")? {
                block.label = parser.label()?;
                parser.items(&mut block, "end")?;
            } else {
                parser.item(&mut block, "begin")?;
            }
            Ok(parser.add_block(block))
        })
    }
}

fn primitive(word: &str) -> Option<Gate> {
    let operator = match word {
        "and" | "nand" => Some(Bitwise::And),
        "or" | "nor" => Some(Bitwise::Or),
        "xor" | "xnor" => Some(Bitwise::Xor),
        "buf" | "not" => None,
        _ => return None,
    };
    Some(Gate { operator, is_inverted: matches!(word, "nand" | "nor" | "xnor" | "not") })
}

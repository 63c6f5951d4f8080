//! Modules and their items: assignments, gates, instances and generate constructs.

use std::rc::Rc;

use super::Parser;
use crate::ParseErrorKind::Expected;
use crate::error::Fault;
use crate::verilog::lex::Kind;
use crate::verilog::syntax::{
    Binding, Bitwise, Block, BlockId, ExpressionId, Gate, Generate, Instance, Item, Module,
};

impl<'a> Parser<'a> {
    pub(super) fn module(&mut self) -> Result<(), Fault> {
        let has_implicit_nets = self.tokens.has_implicit_nets;
        if !self.eat("macromodule")? {
            self.expect("module")?;
        }
        let name = self.name()?;
        let mut body = Block::default();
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
        self.source.modules.push(Module { name, ports, body, uses, has_implicit_nets });
        Ok(())
    }

    fn items(&mut self, block: &mut Block<'a>, closer: &str) -> Result<(), Fault> {
        while !self.eat(closer)? {
            self.item(block, closer)?;
        }
        self.label().map(drop)
    }

    fn item(&mut self, block: &mut Block<'a>, closer: &str) -> Result<(), Fault> {
        match self.word() {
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
                None if self.at_name() => self.instances(block)?,
                None => return Err(self.unexpected(&format!("a module item or `{closer}`"))),
            },
        }
        Ok(())
    }

    fn assignments(&mut self, block: &mut Block<'a>) -> Result<(), Fault> {
        self.expect("assign")?;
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
        let module = self.name()?;
        self.uses.push(module.text);
        let parameters: Rc<[Binding]> = if self.word() == "#" && self.next.text == "(" {
            self.advance()?;
            self.advance()?;
            self.bindings()?.into()
        } else if self.eat("#")? {
            let place = self.token.place;
            let value = self.number().map(|number| self.add(number, place))?;
            Rc::new([Binding { name: None, value: Some(value), place }])
        } else {
            Rc::default()
        };
        self.list(";", |parser| {
            parser.instance_name()?;
            let (parameters, ports) = (parameters.clone(), parser.bindings()?);
            block.items.push(Item::Instance(Box::new(Instance { module, parameters, ports })));
            Ok(())
        })
        .map(drop)
    }

    /// Skips the optional name of an instance, and the `(` after it.
    fn instance_name(&mut self) -> Result<(), Fault> {
        if self.at_name() {
            self.advance()?;
        }
        if self.word() == "[" {
            return Err(self.unexpected("one instance (for an array, write a `for` loop)"));
        }
        self.expect("(")
    }

    fn bindings(&mut self) -> Result<Vec<Binding<'a>>, Fault> {
        if self.eat(")")? {
            return Ok(Vec::new());
        }
        let is_named = self.word() == ".";
        self.list(")", |parser| {
            let place = parser.token.place;
            if !is_named {
                return Ok(Binding { name: None, value: parser.bound_value()?, place });
            }
            parser.expect(".")?;
            let name = parser.name()?;
            let value = if parser.eat("(")? {
                let value = parser.bound_value()?;
                parser.expect(")").map(|()| value)?
            } else {
                Some(parser.add_name(name))
            };
            Ok(Binding { name: Some(name.text), value, place: name.place })
        })
    }

    fn bound_value(&mut self) -> Result<Option<ExpressionId>, Fault> {
        (!matches!(self.word(), "," | ")")).then(|| self.expression()).transpose()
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

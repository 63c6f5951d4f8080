//! The heads of `always` and `initial` blocks.

use super::{Parser, is_name};
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::syntax::{Edge, Item, Trigger};

impl<'a> Parser<'a> {
    /// A block that starts with `initial`, or with `always` in any of its forms.
    pub(super) fn process(&mut self) -> Result<Item<'a>, Fault> {
        let keyword = self.advance()?;
        let trigger = match keyword.text {
            "initial" => Trigger::Start,
            "always_comb" => Trigger::Change,
            "always_latch" => Trigger::Level,
            "always" if self.word() != "@" => Trigger::Tick,
            _ => match self.events()? {
                Trigger::Change if keyword.follows_latch => Trigger::Level,
                events => events,
            },
        };
        self.refuses_delays = matches!(trigger, Trigger::Start | Trigger::Tick);
        let body = self.statement()?;
        self.refuses_delays = false;
        Ok(Item::Process { trigger, body, place: keyword.place })
    }

    /// An event control. A list of levels is taken to be complete, as in synthesis.
    fn events(&mut self) -> Result<Trigger, Fault> {
        let start = self.token.place;
        self.expect("@")?;
        let is_list = self.eat("(")?;
        let (mut is_open, mut has_level, mut edges) = (!self.eat("*")?, false, Vec::new());
        while is_open {
            if is_list && matches!(self.word(), "posedge" | "negedge") {
                let is_falling = self.advance()?.text == "negedge";
                edges.push(Edge { signal: self.expression()?, is_falling });
                if self.word() == "iff" {
                    return Err(self.token.place.fault(VerilogError::Unsupported("iff".into())));
                }
            } else if self.word() == "edge" && is_name(self.next) {
                return Err(self.refuse("an event on both edges (`edge`)"));
            } else {
                has_level = true;
                if is_list { self.expression().map(drop) } else { self.name().map(drop) }?;
            }
            is_open = is_list && (self.eat("or")? || self.eat(",")?);
        }
        if is_list {
            self.expect(")")?;
        }
        match (edges.is_empty(), has_level) {
            (true, _) => Ok(Trigger::Change),
            (false, false) => Ok(Trigger::Edges(edges.into())),
            (false, true) => Err(start.to(self.last).fault(VerilogError::EdgeAndLevel)),
        }
    }
}

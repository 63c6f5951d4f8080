//! `always` blocks and functions, by symbolic execution.

use logic_core::{Network, Signal};

use super::clocked::Clocked;
use super::expression::{Mode, Value};
use super::netlist::Driver;
use super::scope::{Entry, Overrides, ScopeId, Variable, VariableId};
use super::select::{Start, Window};
use super::word::{self, Word};
use super::{Elaborator, is_not};
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{Expression, ExpressionId, Function, Name, Statement, StatementId};

/// The `always` block or the function that is running.
#[derive(Default)]
pub(super) struct Process {
    pub(super) place: Option<Place>,
    /// The number of `always` blocks so far.
    serial: usize,
    /// A function may assign only its own variables, which start here.
    first_writable: VariableId,
    /// The earlier state of each bit that was assigned, so that a branch can be undone.
    pub(super) trail: Vec<(Bit, Held)>,
    /// Nothing unless the block has a clock.
    pub(super) clocked: Option<Clocked>,
    /// Whether a function is running.
    is_call: bool,
}

impl Process {
    /// Starts the block at `place`.
    pub(super) fn begin(&mut self, place: Place) {
        self.place = Some(place);
        self.serial += 1;
    }

    /// Whether the statements that run are those of a clocked block itself.
    pub(super) fn is_clocked(&self) -> bool {
        self.clocked.is_some() && !self.is_call
    }
}

/// A variable and an offset.
pub(super) type Bit = (u32, u32);

/// What the statements so far have left in a bit.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Held {
    pub(super) is_assigned: Signal,
    /// It means nothing where the bit is not assigned.
    pub(super) value: Signal,
}

impl Held {
    pub(super) const NOTHING: Self = Self { is_assigned: Signal::FALSE, value: Signal::FALSE };

    pub(super) fn new(value: Signal) -> Self {
        Self { is_assigned: Signal::TRUE, value }
    }

    pub(super) fn choose(logic: &mut Network, select: Signal, then: Self, otherwise: Self) -> Self {
        let value = match (then.is_assigned, otherwise.is_assigned) {
            (_, Signal::FALSE) => then.value,
            (Signal::FALSE, _) => otherwise.value,
            _ => logic.mux(select, then.value, otherwise.value),
        };
        Self { is_assigned: logic.mux(select, then.is_assigned, otherwise.is_assigned), value }
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn always(&mut self, body: StatementId, place: Place) -> Result<(), Fault> {
        for ((variable, offset), held) in self.changes_of(|this| this.execute(body))? {
            let Some(first) = self.variables[variable as usize].first_net else { continue };
            let is_total = self.always_holds(held.is_assigned)?;
            let driver =
                if is_total { Driver::Logic(self.value_of(held, place)) } else { Driver::Latch };
            self.netlist.drive(first + offset as usize, driver, place, &self.variables)?;
        }
        Ok(())
    }

    /// The value of a bit that every path assigns. Only an `x` can miss them all, and leaves `x`.
    fn value_of(&mut self, Held { is_assigned, value }: Held, place: Place) -> Signal {
        if is_assigned == Signal::TRUE || !self.netlist.unknowns.are_tracked {
            return value;
        }
        let unknown = self.netlist.unknown(place);
        let taint = self.netlist.logic.and(!is_assigned, unknown);
        self.netlist.logic.xor(value, taint)
    }

    pub(super) fn call(
        &mut self,
        callee: ExpressionId,
        arguments: &[ExpressionId],
    ) -> Result<Value, Fault> {
        let place = self.source.place(callee);
        // Within a function, its name is also the variable of its result.
        let found = match self.source[callee] {
            Expression::Name(name) => {
                self.visible(name, |entry| matches!(entry, Entry::Function(..)))
            }
            _ => Some(self.resolve(callee)?.1),
        };
        let Some(Entry::Function(function, home)) = found else {
            return Err(is_not(self.resolve(callee)?.0, "a function", place));
        };
        let Name { text, .. } = function.result.name;
        if self.mode.is_dead {
            let packed = self.within(home, |this| this.packed(function.result.data_type))?;
            return Ok(Value {
                bits: word::constant(0, packed.width()),
                is_signed: packed.is_signed,
            });
        }
        let (first, mark) = (self.variables.len(), self.process.trail.len());
        let outer = (self.process.place, self.process.first_writable);
        (self.process.place, self.process.first_writable) =
            (Some(function.result.name.place), first);
        let was_call = std::mem::replace(&mut self.process.is_call, true);
        let result = self.unfold(Name { text, place }, |this| {
            let (caller, scope) = (this.scope, this.add_scope(Some(home)));
            this.in_mode(Mode::default(), |this| {
                this.within(scope, |this| this.function_body(function, caller, arguments, place))
            })
        });
        (self.process.place, self.process.first_writable) = outer;
        self.process.is_call = was_call;
        self.process.trail.truncate(mark);
        result
    }

    fn function_body(
        &mut self,
        function: &'a Function<'a>,
        caller: ScopeId,
        arguments: &[ExpressionId],
        place: Place,
    ) -> Result<Value, Fault> {
        let name = function.result.name.text;
        let locals = &self.source[function.locals];
        self.declare(locals, &Overrides::default())?;
        self.declaration(&function.result)?;
        let result = self.own_variable(name, place)?;
        let inputs = locals.declarations.iter().filter(|local| local.direction.is_some());
        let (wanted, given) = (inputs.clone().count(), arguments.len());
        if wanted != given {
            let (name, what) = (name.into(), "argument");
            return Err(place.fault(VerilogError::Count { name, what, wanted, given }));
        }
        for (input, &argument) in inputs.zip(arguments) {
            let variable = self.own_variable(input.name.text, place)?;
            let width = self.variables[variable].width();
            let layout = self.variables[variable].layout.clone();
            let bits = self.within(caller, |this| this.assigned_as(argument, width, layout))?;
            self.variables[variable].held = bits.into_iter().map(Held::new).collect();
        }
        let (width, returned) = (self.variables[result].width(), self.variables.len());
        self.spend(width, place)?;
        self.variables
            .push(Variable { held: vec![Held::NOTHING; width], ..self.variables[result].clone() });
        let outer = self.returned.replace(returned);
        self.execute(function.body)?;
        let has_returned = self.has_returned();
        let mut bits = Word::from_iter(self.variables[returned].held.iter().map(|held| held.value));
        if !self.always_holds(has_returned)? {
            let assigned = self.read(result, 0..width, place)?;
            bits = word::mux(&mut self.netlist.logic, has_returned, &bits, &assigned);
        }
        self.returned = outer;
        Ok(Value { bits, is_signed: self.variables[result].is_signed })
    }

    /// Where the running function has returned. The statements after that still run, so that loops
    /// keep constant counters, but they have no effect on the result.
    fn has_returned(&self) -> Signal {
        self.returned.map_or(Signal::FALSE, |id| self.variables[id].held[0].is_assigned)
    }

    fn return_value(&mut self, value: ExpressionId) -> Result<(), Fault> {
        let Some(id) = self.returned else { return Ok(()) };
        let (width, layout) = (self.variables[id].width(), self.variables[id].layout.clone());
        for (offset, bit) in (0..).zip(self.assigned_as(value, width, layout)?) {
            let old = self.held((id as u32, offset));
            let first = self.netlist.logic.mux(old.is_assigned, old.value, bit);
            self.hold((id as u32, offset), Held::new(first));
        }
        Ok(())
    }

    pub(super) fn execute(&mut self, id: StatementId) -> Result<(), Fault> {
        if self.has_returned() == Signal::TRUE {
            return Ok(());
        }
        let source = self.source;
        self.nested(self.process.place.unwrap_or_default(), |this| match &source[id] {
            Statement::Sequence { locals: None, statements } => this.execute_all(statements),
            Statement::Sequence { locals: Some(locals), statements }
                if this.process.is_clocked() =>
            {
                let scope = this.static_scope(*locals)?;
                this.within(scope, |this| this.execute_all(statements))
            }
            Statement::Sequence { locals: Some(locals), statements } => {
                let scope = this.add_scope(Some(this.scope));
                this.within(scope, |this| {
                    this.declare(&source[*locals], &Overrides::default())?;
                    this.execute_all(statements)
                })?;
                this.scopes.truncate(scope);
                Ok(())
            }
            &Statement::Assign { target, value, is_blocking } => {
                this.assign(target, value, is_blocking)
            }
            Statement::If { arms, otherwise, full } => this.if_chain(arms, *otherwise, *full),
            Statement::Case(case) => this.case(case),
            &Statement::Return(value) => this.return_value(value),
            Statement::Loop { start, condition, body } => {
                if let Some(start) = *start {
                    this.start_loop(start)?;
                }
                this.unroll(source.place(*condition), |this| {
                    let goes_on = this.has_returned() != Signal::TRUE
                        && this.decision(*condition, "the condition of a loop")?;
                    if goes_on { this.execute_all(body).map(|()| true) } else { Ok(false) }
                })
            }
        })
    }

    fn execute_all(&mut self, statements: &[StatementId]) -> Result<(), Fault> {
        statements.iter().try_for_each(|&statement| self.execute(statement))
    }

    fn start_loop(&mut self, start: StatementId) -> Result<(), Fault> {
        if let Statement::Assign { target, .. } = self.source[start] {
            for (counter, _) in self.target(target)?.parts {
                self.variables[counter].is_counter = true;
            }
        }
        self.execute(start)
    }

    fn assign(
        &mut self,
        target: ExpressionId,
        value: ExpressionId,
        is_blocking: bool,
    ) -> Result<(), Fault> {
        let place = self.source.place(target);
        let target = self.target(target)?;
        let mut bits = self.assigned_as(value, target.width, target.layout)?.into_iter();
        for (id, window) in target.parts {
            let part = bits.by_ref().take(window.width).collect();
            if let Some(slice) = self.arrays.selection(id) {
                self.write_selected((id, &slice), (window, part), is_blocking, place)?;
            } else {
                let id = self.writable(id, is_blocking, place)?;
                self.write(id, window, part, place)?;
            }
        }
        Ok(())
    }

    /// The variable that holds an assignment to `id`, if this one is allowed.
    pub(super) fn writable(
        &mut self,
        mut id: VariableId,
        is_blocking: bool,
        place: Place,
    ) -> Result<VariableId, Fault> {
        let Name { text: name, .. } = self.variables[id].name;
        let serial = self.process.serial;
        if id < self.process.first_writable {
            return Err(is_not(name, "a variable of this function", place));
        }
        if self.process.is_clocked() {
            id = self.clocked_target(id, is_blocking);
        } else if self.variables[id].writer.replace((serial, is_blocking))
            == Some((serial, !is_blocking))
        {
            return Err(place.fault(VerilogError::MixedAssignments(name.into())));
        }
        let variable = &mut self.variables[id];
        variable.held.resize(variable.width(), Held::NOTHING);
        Ok(id)
    }

    pub(super) fn write(
        &mut self,
        id: VariableId,
        window: Window,
        bits: Word,
        place: Place,
    ) -> Result<(), Fault> {
        match window.start {
            Start::Fixed(start) => {
                for (offset, bit) in (start as u32..).zip(bits) {
                    self.hold((id as u32, offset), Held::new(bit));
                }
            }
            Start::Decoded(starts) => {
                self.spend(starts.len().saturating_mul(bits.len()), place)?;
                for (select, start) in starts {
                    for (offset, &bit) in (start as u32..).zip(&bits) {
                        let old = self.held((id as u32, offset));
                        let new =
                            Held::choose(&mut self.netlist.logic, select, Held::new(bit), old);
                        self.hold((id as u32, offset), new);
                    }
                }
            }
            Start::Moving { offset, margin, taint } => {
                let width = self.variables[id].width() + margin;
                self.spend(2 * width, place)?;
                self.afford(2 * word::shift_gates(width, &offset), place)?;
                // Under an index that is `x`, nothing is written.
                let is_known = !self.netlist.is_unknown(taint);
                let [mask, data] = [vec![is_known; window.width], bits].map(|bits| {
                    let bits = word::resized(bits, width, false);
                    word::shift_left(&mut self.netlist.logic, bits, &offset)
                });
                for (offset, (select, bit)) in (0..).zip(mask.into_iter().zip(data).skip(margin)) {
                    let old = self.held((id as u32, offset));
                    let new = Held::choose(&mut self.netlist.logic, select, Held::new(bit), old);
                    if select != Signal::FALSE {
                        self.hold((id as u32, offset), new);
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn held(&self, (variable, offset): Bit) -> Held {
        self.variables[variable as usize].held[offset as usize]
    }

    /// Changes a bit, and returns what it held.
    pub(super) fn replace(&mut self, (variable, offset): Bit, new: Held) -> Held {
        std::mem::replace(&mut self.variables[variable as usize].held[offset as usize], new)
    }

    /// Changes a bit in a way that can be undone.
    pub(super) fn hold(&mut self, bit: Bit, new: Held) {
        const TRAIL_STEPS: usize = 4;
        let old = self.replace(bit, new);
        if old != new {
            self.steps += TRAIL_STEPS;
            self.process.trail.push((bit, old));
        }
    }

    /// Bits of a variable: what the running block has assigned with `=`, and else their nets.
    pub(super) fn read(
        &mut self,
        id: VariableId,
        offsets: std::ops::Range<usize>,
        place: Place,
    ) -> Result<Word, Fault> {
        if let Some(slice) = self.arrays.selection(id) {
            return self.read_selected(&slice, offsets, place);
        }
        let is_deferred = matches!(self.variables[id].writer, Some((_, false)));
        let mut bits = Word::with_capacity(offsets.len());
        for offset in offsets {
            let held = self.variables[id].held.get(offset).filter(|_| !is_deferred);
            let Held { is_assigned, value } = held.copied().unwrap_or(Held::NOTHING);
            let is_local = self.variables[id].first_net.is_none();
            let is_moot = if is_local { self.has_returned() } else { Signal::FALSE };
            let is_settled = self.netlist.logic.or(is_assigned, is_moot);
            if self.always_holds(is_settled)? {
                bits.push(self.value_of(Held { is_assigned, value }, place));
                continue;
            }
            let net = match self.variables[id].first_net {
                Some(first) => first + offset,
                None => {
                    let (stale, place) =
                        (self.netlist.add(id, 1), self.process.place.unwrap_or(place));
                    self.netlist
                        .drive(stale, Driver::Latch, place, &self.variables)
                        .map(|()| stale)?
                }
            };
            let forced = self.process.clocked.as_mut().and_then(|it| it.forced_level(net));
            let before = forced.unwrap_or_else(|| self.netlist.read(net, place));
            bits.push(self.netlist.logic.mux(is_assigned, value, before));
        }
        Ok(bits)
    }
}

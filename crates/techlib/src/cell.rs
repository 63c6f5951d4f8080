//! The cells of a library.

use std::collections::HashSet;
use std::sync::Arc;

use logic_core::{Circuit, ExpressionError, Network, Signal, TruthTable, parse_expression};

use crate::topology::Topology;
use crate::{CellTables, Kind, TransistorNetlist};

/// A gate with one output or several.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// The name that instances use.
    pub name: String,
    /// The cost of an instance.
    pub area: f64,
    /// The power of an instance, if the library gives one.
    pub power_uw: Option<f64>,
    /// The name of the output pin, or of the first of several.
    pub output: String,
    /// Its loads, timing arcs and power. They refer to pins and outputs by position.
    pub tables: Option<Arc<CellTables>>,
    formula: String,
    pins: Vec<Pin>,
    later_outputs: Vec<Output>,
    /// The formulas over the pins, in their order.
    logic: Network,
    topology: Option<Topology>,
}

/// An output of a cell after its first.
#[derive(Clone, Debug, PartialEq)]
struct Output {
    name: String,
    formula: String,
    /// By pin.
    delays_ps: Vec<f64>,
}

/// An input of a [`Cell`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pin {
    /// The name that the formula uses.
    pub name: String,
    /// The delay to the cell's first output, without load. A Liberty cell has it at a typical load
    /// and transition.
    pub delay_ps: f64,
}

/// Why a cell is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CellError {
    /// The formula cannot be read.
    #[error("{0}")]
    Formula(#[from] ExpressionError),
    /// The pins are not the names that the formula reads.
    #[error("the pins are {} but the formula reads {}", listed(.pins), listed(.read))]
    Pins {
        /// The pins that were given.
        pins: Vec<String>,
        /// The names in the formula.
        read: Vec<String>,
    },
    /// The library has a cell of this name already.
    #[error("cell `{0}` is given twice")]
    RepeatedName(String),
    /// The cell has a pin or an output of this name already.
    #[error("pin `{0}` is given twice")]
    RepeatedPin(String),
    /// The topology cannot be read, or does not compute the formula at full swing.
    #[error("{cause}")]
    Topology {
        /// The index of the line at fault, if it is one line.
        line: Option<usize>,
        /// What is wrong, with a vector that shows it.
        cause: String,
    },
}

impl Cell {
    /// The most outputs that a genlib or a target file may give one cell.
    pub const MOST_OUTPUTS: usize = 16;

    /// A cell that computes `formula`, in the syntax of [`parse_expression`], at its output `Y`.
    /// Its pins are the formula's names in order of first use, each with `delay_ps`.
    pub fn new(name: &str, area: f64, formula: &str, delay_ps: f64) -> Result<Self, CellError> {
        let parsed = parse_expression(formula)?;
        Ok(Self {
            name: name.to_owned(),
            area,
            power_uw: None,
            output: "Y".to_owned(),
            tables: None,
            later_outputs: Vec::new(),
            formula: formula.split_whitespace().collect::<Vec<_>>().join(" "),
            pins: parsed.inputs().iter().map(|name| Pin::new(name, delay_ps)).collect(),
            logic: parsed.network().cleaned(),
            topology: None,
        })
    }

    /// The cell with the outputs of `other` after its own. Pins of one name are one pin, and new
    /// pins come last. The name, the area and the power stay; a topology and tables are dropped.
    ///
    /// ```
    /// use techlib::Cell;
    ///
    /// let mut carry = Cell::new("HA", 3.0, "a * b", 4.0)?;
    /// carry.output = "C".into();
    /// let half_adder = Cell::new("HA", 3.0, "b ^ a", 7.0)?.with_outputs_of(&carry)?;
    /// assert_eq!(Vec::from_iter(half_adder.outputs()), [("Y", "b ^ a"), ("C", "a * b")]);
    /// assert_eq!(half_adder.delay_ps(0, 1), 4.0);
    /// # Ok::<(), techlib::CellError>(())
    /// ```
    pub fn with_outputs_of(self, other: &Self) -> Result<Self, CellError> {
        let new = other.pins.iter().filter(|pin| self.pin(&pin.name).is_none());
        let pins = self.pins.iter().cloned().chain(new.map(|pin| Pin::new(&pin.name, 0.0)));
        let pins = Vec::from_iter(pins);
        let (mut logic, mut signals) = (Network::with_inputs(pins.len()), Vec::new());
        let mut outputs = Vec::new();
        for cell in [&self, other] {
            let arguments = cell.arguments(&pins, &logic).unwrap_or_default();
            signals.extend(logic.append(&cell.logic, &arguments));
            outputs.extend((0..cell.output_count()).map(|output| cell.output_on(output, &pins)));
        }
        logic.set_outputs(signals);
        let mut names = pins.iter().map(|pin| &pin.name).chain(outputs.iter().map(|it| &it.name));
        let mut seen = HashSet::new();
        if let Some(name) = names.find(|&name| !seen.insert(name)) {
            return Err(CellError::RepeatedPin(name.clone()));
        }
        let later_outputs = outputs.split_off(1);
        Ok(Self { pins, logic, later_outputs, topology: None, tables: None, ..self })
    }

    /// The input of `logic` for each pin, if all are among `pins`.
    fn arguments(&self, pins: &[Pin], logic: &Network) -> Option<Vec<Signal>> {
        let place = |old: &Pin| pins.iter().position(|pin| pin.name == old.name);
        self.pins.iter().map(|old| Some(logic.input(place(old)?))).collect()
    }

    /// An output, with its delays in the order of other `pins`.
    fn output_on(&self, output: usize, pins: &[Pin]) -> Output {
        let (name, formula) = self.outputs().nth(output).unwrap_or_default();
        let delay = |pin: &Pin| self.pin(&pin.name).map_or(0.0, |pin| self.delay_ps(pin, output));
        let delays_ps = pins.iter().map(delay).collect();
        Output { name: name.to_owned(), formula: formula.to_owned(), delays_ps }
    }

    /// The cell with its pins in another order, and with their own delays to the first output. Its
    /// tables are dropped.
    pub fn with_pins(self, pins: Vec<Pin>) -> Result<Self, CellError> {
        let mut logic = Network::with_inputs(pins.len());
        let arguments = self.arguments(&pins, &logic);
        let Some(arguments) = arguments.filter(|found| found.len() == pins.len()) else {
            return Err(CellError::Pins { pins: names(&pins), read: names(&self.pins) });
        };
        let outputs = logic.append(&self.logic, &arguments);
        logic.set_outputs(outputs);
        let later = (1..self.output_count()).map(|output| self.output_on(output, &pins));
        let mut cell = Self { later_outputs: later.collect(), pins, logic, tables: None, ..self };
        match cell.topology.take() {
            Some(topology) => cell.with_topology_of(topology.lines, &topology.netlist.kinds()),
            None => Ok(cell),
        }
    }

    /// The cell with its transistors, which are proved to compute each output at full swing.
    ///
    /// Each line drives a new net through branches, which are joined by `+`. A branch starts at
    /// `vdd`, `vss`, a pin or an earlier net, and goes on through devices: `*` is series, and `+`
    /// within parentheses is parallel. A device is a [`Model`](crate::Model) with its gates.
    ///
    /// ```
    /// let nand = techlib::Cell::new("NAND2", 2.0, "!(a*b)", 5.1)?;
    /// let nand = nand.with_topology(vec!["Y = vdd * plow(a, b) + vss * nhigh(a, b)".into()])?;
    /// assert!(nand.with_topology(vec!["Y = vdd * plow(a, b)".into()]).is_err());
    /// # Ok::<(), techlib::CellError>(())
    /// ```
    pub fn with_topology(self, lines: Vec<String>) -> Result<Self, CellError> {
        self.with_topology_of(lines, &[])
    }

    /// The same, with a target's `own` kinds of device beside the built-in ones.
    pub(crate) fn with_topology_of(
        self,
        lines: Vec<String>,
        own: &[&'static Kind],
    ) -> Result<Self, CellError> {
        Ok(Self { topology: Some(Topology::new(&self, lines, own)?), ..self })
    }

    /// The transistors, with an input for each pin, if the cell has a topology.
    pub fn transistors(&self) -> Option<&TransistorNetlist> {
        Some(&self.topology.as_ref()?.netlist)
    }

    pub(crate) fn topology(&self) -> Option<&[String]> {
        Some(&self.topology.as_ref()?.lines)
    }

    /// The number of outputs.
    pub fn output_count(&self) -> usize {
        1 + self.later_outputs.len()
    }

    /// The name and the formula of each output, in the order of an instance's nets.
    pub fn outputs(&self) -> impl Iterator<Item = (&str, &str)> {
        let later = self.later_outputs.iter().map(|output| (&*output.name, &*output.formula));
        [(&*self.output, &*self.formula)].into_iter().chain(later)
    }

    /// The names of the inputs, and then those of the outputs.
    pub fn pin_names(&self) -> impl Iterator<Item = &str> {
        self.pins.iter().map(|pin| &*pin.name).chain(self.outputs().map(|(name, _)| name))
    }

    /// The position of the input with this name.
    pub fn pin(&self, name: &str) -> Option<usize> {
        self.pins.iter().position(|pin| pin.name == name)
    }

    /// The delay from a pin to an output, as [`Pin::delay_ps`] has it for the first.
    pub fn delay_ps(&self, pin: usize, output: usize) -> f64 {
        match output.checked_sub(1) {
            Some(later) => self.later_outputs[later].delays_ps[pin],
            None => self.pins[pin].delay_ps,
        }
    }

    /// Takes the longer of each pair of delays, which are by output and pin.
    pub(crate) fn set_delays(&mut self, delays_ps: &[Vec<[f64; 2]>]) {
        let longer = |output: usize| delays_ps[output].iter().map(|&[rise, fall]| rise.max(fall));
        self.pins.iter_mut().zip(longer(0)).for_each(|(pin, delay)| pin.delay_ps = delay);
        for (output, later) in (1..).zip(&mut self.later_outputs) {
            later.delays_ps = longer(output).collect();
        }
    }

    /// The longest of those delays.
    pub fn slowest_ps(&self) -> f64 {
        let later = self.later_outputs.iter().flat_map(|output| output.delays_ps.iter().copied());
        self.pins.iter().map(|pin| pin.delay_ps).chain(later).fold(0.0, f64::max)
    }

    /// The function of the first output, as it was written.
    pub fn formula(&self) -> &str {
        &self.formula
    }

    /// The inputs, in the order in which an instance lists them.
    pub fn pins(&self) -> &[Pin] {
        &self.pins
    }

    /// The first output's function of the pins. It doubles in size with each pin.
    pub fn truth_table(&self) -> TruthTable {
        self.truth_tables().swap_remove(0)
    }

    /// The same for every output.
    pub fn truth_tables(&self) -> Vec<TruthTable> {
        self.logic.truth_tables()
    }

    /// Builds the first output in `network`, given a signal for each pin.
    pub fn build(&self, network: &mut Network, pins: &[Signal]) -> Signal {
        self.build_outputs(network, pins)[0]
    }

    /// The same for every output.
    pub fn build_outputs(&self, network: &mut Network, pins: &[Signal]) -> Vec<Signal> {
        network.append(&self.logic, pins)
    }

    /// The cell as a circuit of its own.
    pub fn circuit(&self) -> Circuit {
        let outputs = self.outputs().map(|(name, _)| name.to_owned()).collect();
        Circuit::new(&self.name, names(&self.pins), outputs, self.logic.clone())
    }
}

impl Pin {
    /// A pin with this name and delay.
    pub fn new(name: &str, delay_ps: f64) -> Self {
        Self { name: name.to_owned(), delay_ps }
    }
}

fn names(pins: &[Pin]) -> Vec<String> {
    pins.iter().map(|pin| pin.name.clone()).collect()
}

fn listed(names: &[String]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| format!("`{name}`")).collect();
    if quoted.is_empty() { "none".to_owned() } else { quoted.join(", ") }
}

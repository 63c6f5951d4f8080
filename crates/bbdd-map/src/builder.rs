//! The device-level parts that netlists are assembled from.
//!
//! An ambipolar device conducts when its gates are equal: as n-type, strong for 0, when both are 1,
//! and as p-type, strong for 1, when both are 0. With one gate on a rail it is a MOSFET.

use rustc_hash::FxHashMap;
use techlib::{Family, Model, Net, Transistor, TransistorNetlist};

/// A netlist under construction, which shares inverters and CMOS selects between all their users.
pub(crate) struct Builder {
    pub(crate) netlist: TransistorNetlist,
    family: Family,
    inverters: FxHashMap<Net, Net>,
    selects: FxHashMap<(Net, Net), Net>,
}

/// A net, or its complement. The inverter is built only if a device needs it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Control {
    pub(crate) net: Net,
    pub(crate) inverted: bool,
}

impl std::ops::Not for Control {
    type Output = Self;

    fn not(self) -> Self {
        Self { inverted: !self.inverted, ..self }
    }
}

impl From<Net> for Control {
    fn from(net: Net) -> Self {
        Self { net, inverted: false }
    }
}

impl Builder {
    pub(crate) fn new(family: Family, inputs: usize) -> Self {
        let netlist = TransistorNetlist::new(inputs);
        Self { netlist, family, inverters: FxHashMap::default(), selects: FxHashMap::default() }
    }

    /// A netlist whose inputs are `pins` signals and then their complements.
    pub(crate) fn with_both_phases(family: Family, pins: usize) -> Self {
        let mut builder = Self::new(family, 2 * pins);
        let input = |index| builder.netlist.input(index);
        builder.inverters = (0..pins).map(|pin| (input(pin), input(pins + pin))).collect();
        builder
    }

    /// The output of the one inverter on `input`.
    pub(crate) fn inverter(&mut self, input: Net) -> Net {
        if let Some(&output) = self.inverters.get(&input) {
            return output;
        }
        let output = self.netlist.add_net();
        self.mosfet(true, input, Net::SUPPLY, output);
        self.mosfet(false, input, Net::GROUND, output);
        self.inverters.insert(input, output);
        output
    }

    /// Two inverters in series.
    pub(crate) fn buffer(&mut self, input: Net) -> Net {
        let complement = self.inverter(input);
        self.inverter(complement)
    }

    /// A net that follows `high` when `select` is 1, and `low` otherwise.
    fn multiplexer(&mut self, select: Net, high: Net, low: Net) -> Net {
        let output = self.netlist.add_net();
        self.pass_if(select.into(), high, output);
        self.pass_if(!Control::from(select), low, output);
        output
    }

    /// A net that follows `equal` when the variables of `node` are equal, and `differ` otherwise.
    pub(crate) fn node(&mut self, node: &bbdd_core::Node, equal: Net, differ: Net) -> Net {
        let v = self.netlist.input(node.primary);
        let Some(w) = node.secondary else { return self.multiplexer(v, equal, differ) };
        let w = self.netlist.input(w);
        if self.family == Family::Cmos {
            let select = self.select(v, w);
            return match (equal, differ) {
                (Net::SUPPLY, Net::GROUND) => select,
                _ => self.multiplexer(select, equal, differ),
            };
        }
        let output = self.netlist.add_net();
        self.pass_if_equal(v.into(), w, equal, output);
        self.pass_if_equal(!Control::from(v), w, differ, output);
        output
    }

    /// The one transmission-gate XNOR of `v` and `w`.
    fn select(&mut self, v: Net, w: Net) -> Net {
        if let Some(&select) = self.selects.get(&(v, w)) {
            return select;
        }
        let not_w = self.inverter(w);
        let select = self.multiplexer(v, w, not_w);
        self.selects.insert((v, w), select);
        select
    }

    /// A transmission gate, or the half of it that a rail needs.
    fn pass_if(&mut self, closed: Control, source: Net, drain: Net) {
        for (level, gate) in [(false, closed), (true, !closed)] {
            if source != Net::rail(!level) {
                let gate = self.net(gate);
                self.mosfet(level, gate, source, drain);
            }
        }
    }

    /// Two ambipolar devices, of which one is n-type whenever the other is p-type.
    fn pass_if_equal(&mut self, v: Control, w: Net, source: Net, drain: Net) {
        let w = Control::from(w);
        // A device whose gate opposes its source always has the right type, and needs no partner.
        let needless = |gate: Control| self.existing(gate) == Some(source);
        let pairs = [(v, w), (!v, !w)].map(|pair| (!needless(pair.1)).then_some(pair));
        for (first, second) in pairs.into_iter().flatten() {
            let gates = [self.net(first), self.net(second)];
            self.netlist.add(Transistor { model: Model::Ambipolar, drain, gates, source });
        }
    }

    /// A device that passes `level` at full swing when `gate` is at the other level.
    pub(crate) fn mosfet(&mut self, level: bool, gate: Net, source: Net, drain: Net) {
        let (model, second) = match (self.family, level) {
            (Family::Cmos, false) => (Model::Nmos, gate),
            (Family::Cmos, true) => (Model::Pmos, gate),
            _ => (Model::Ambipolar, Net::rail(!level)),
        };
        self.netlist.add(Transistor { model, drain, gates: [gate, second], source });
    }

    pub(crate) fn net(&mut self, control: Control) -> Net {
        if control.inverted { self.inverter(control.net) } else { control.net }
    }

    fn existing(&self, control: Control) -> Option<Net> {
        if control.inverted { self.inverters.get(&control.net).copied() } else { Some(control.net) }
    }
}

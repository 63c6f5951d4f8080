//! A cell: its devices, and the figures that the search reads off them.

use logic_opt::mapping::Gate;
use techlib::{Family, Model, Net, Transistor, TransistorNetlist};

use crate::builder::{Builder, Control};

pub(super) struct Cell {
    pub(super) gate: Gate,
    pub(super) is_static: bool,
    /// Without the inverters on the pins, which cells share.
    devices: TransistorNetlist,
    /// The nets that carry a pin: each with the pin, and whether it is complemented.
    literals: Vec<(Net, usize, bool)>,
}

impl Cell {
    /// The cell whose output is joined to its sources by `branches`, in the syntax of a
    /// [topology](techlib::Cell::with_topology), where `a'` is the complement of the pin `a`.
    ///
    /// # Panics
    /// Unless the devices compute `formula` at full swing.
    pub(super) fn new(formula: &str, branches: &str) -> Self {
        let cell = techlib::Cell::new("", 0.0, formula, 0.0).expect("a formula");
        let names: Vec<String> = cell.pins().iter().map(|pin| pin.name.clone()).collect();
        let duals: Vec<usize> = (0..names.len())
            .filter(|&pin| branches.contains(&format!("{}'", names[pin])))
            .collect();
        let inverter =
            |&pin: &usize| format!("{0}' = vdd * pmos({0}) + vss * nmos({0})", names[pin]);
        let lines = duals.iter().map(inverter).chain([format!("Y = {branches}")]).collect();
        let cell = cell.with_topology(lines).expect("a right topology");
        let all = cell.transistors().expect("a topology");

        let (inverters, own) = all.transistors().split_at(2 * duals.len());
        let mut literals: Vec<_> =
            (0..names.len()).map(|pin| (all.input(pin), pin, false)).collect();
        literals.extend(
            duals.iter().zip(inverters.chunks(2)).map(|(&pin, pair)| (pair[0].drain, pin, true)),
        );
        let mut gate = Gate::new(0, names.len(), cell.truth_table().blocks()[0], own.len() as u32);
        gate.dual = duals.iter().map(|pin| 1 << pin).sum();
        let channels =
            literals.iter().filter(|literal| own.iter().any(|device| device.source == literal.0));
        gate.channels = channels
            .map(|&(_, pin, complemented)| 1 << (2 * pin + usize::from(complemented)))
            .sum();
        let mut series = vec![0; all.nets().len()];
        for device in own {
            series[device.drain.index()] =
                series[device.drain.index()].max(series[device.source.index()] + 1);
        }
        gate.series = series[all.outputs()[0].index()];
        let is_static =
            gate.channels == 0 && own.iter().all(|device| device.model != Model::Ambipolar);
        Self { gate, is_static, devices: all.with_transistors(own.iter().copied()), literals }
    }

    /// The complementary gate that inverts `and_or`, a formula in which every product is in
    /// brackets.
    pub(super) fn inverting(and_or: &str) -> Self {
        let network = |model: &str, series: char| {
            let part = |mark: char| match mark {
                'a'..='z' => format!("{model}({mark})"),
                '*' | '+' => (if mark == series { "*" } else { "+" }).to_owned(),
                _ => mark.to_string(),
            };
            and_or.chars().map(part).collect::<String>()
        };
        let (up, down) = (network("pmos", '+'), network("nmos", '*'));
        Self::new(&format!("!({and_or})"), &format!("vdd * ({up}) + vss * ({down})"))
    }

    /// The cell built in `family`, on inputs that are its pins and then their complements.
    pub(super) fn alone(&self, family: Family) -> TransistorNetlist {
        let pins = self.gate.fanins().len();
        let mut builder = Builder::with_both_phases(family, pins);
        let inputs = Vec::from_iter((0..pins).map(|pin| builder.netlist.input(pin).into()));
        let output = self.build(&mut builder, &inputs);
        builder.netlist.add_output(output);
        builder.netlist
    }

    /// Adds a copy on `pins`, and returns its output.
    pub(super) fn build(&self, builder: &mut Builder, pins: &[Control]) -> Net {
        let mut nets: Vec<Option<Net>> =
            self.devices.nets().map(|net| net.level().map(Net::rail)).collect();
        for &(net, pin, complemented) in &self.literals {
            nets[net.index()] =
                Some(builder.net(if complemented { !pins[pin] } else { pins[pin] }));
        }
        let mut image = |net: Net, builder: &mut Builder| {
            *nets[net.index()].get_or_insert_with(|| builder.netlist.add_net())
        };
        for &Transistor { model, drain, gates: [first, second], source } in
            self.devices.transistors()
        {
            let [source, drain, first, second] =
                [source, drain, first, second].map(|net| image(net, builder));
            match model {
                Model::Ambipolar => {
                    builder.netlist.add(Transistor {
                        model,
                        drain,
                        gates: [first, second],
                        source,
                    });
                }
                _ => builder.mosfet(model == Model::Pmos, first, source, drain),
            }
        }
        image(self.devices.outputs()[0], builder)
    }
}

//! Sound netlists in many styles, and ways to damage them.

use logic_core::Rng;
use techlib::{Model, Net, Transistor, TransistorNetlist};

pub(crate) struct Builder(pub(crate) TransistorNetlist);

impl Builder {
    pub(crate) fn device(&mut self, model: Model, source: Net, gates: [Net; 2], drain: Net) {
        self.0.add(Transistor { model, drain, gates, source });
    }

    /// A static cell. Its nets are numbered: 0 the rail, 1 the output, then the inner ones.
    pub(crate) fn cell(&mut self, down: &[(usize, Net, usize)], up: &[(usize, Net, usize)]) -> Net {
        let out = self.0.add_net();
        for (model, rail, devices) in
            [(Model::Nmos, Net::GROUND, down), (Model::Pmos, Net::SUPPLY, up)]
        {
            let mut nets = vec![rail, out];
            for &(from, gate, to) in devices {
                nets.resize_with(nets.len().max(from.max(to) + 1), || self.0.add_net());
                self.device(model, nets[from], [gate; 2], nets[to]);
            }
        }
        out
    }

    pub(crate) fn not(&mut self, a: Net) -> Net {
        self.nand(&[a])
    }

    pub(crate) fn nand(&mut self, pins: &[Net]) -> Net {
        let joint = |k| if k == 0 { 0 } else { k % pins.len() + 1 };
        let down: Vec<_> = (0..pins.len()).map(|k| (joint(k), pins[k], joint(k + 1))).collect();
        self.cell(&down, &pins.iter().map(|&pin| (0, pin, 1)).collect::<Vec<_>>())
    }

    /// A cell that is not series-parallel.
    pub(crate) fn bridge(&mut self, [a, b, c, d, e]: [Net; 5]) -> Net {
        let bridge = |b, c| [(0, a, 2), (0, b, 3), (2, c, 1), (3, d, 1), (2, e, 3)];
        self.cell(&bridge(b, c), &bridge(c, b))
    }

    pub(crate) fn finfet_nor(&mut self, gates: [Net; 2]) -> Net {
        let out = self.0.add_net();
        self.device(Model::NLow, Net::GROUND, gates, out);
        self.device(Model::PHigh, Net::SUPPLY, gates, out);
        out
    }

    pub(crate) fn mux(&mut self, [select, inverse]: [Net; 2], then: Net, otherwise: Net) -> Net {
        let out = self.0.add_net();
        for (child, on, off) in [(then, select, inverse), (otherwise, inverse, select)] {
            self.device(Model::Nmos, child, [on; 2], out);
            self.device(Model::Pmos, child, [off; 2], out);
        }
        out
    }

    /// `equal` if `v` and `w`, each given with its inverse, are equal; else `unequal`.
    pub(crate) fn node(&mut self, v: [Net; 2], w: [Net; 2], equal: Net, unequal: Net) -> Net {
        let out = self.0.add_net();
        for k in 0..2 {
            self.device(Model::Ambipolar, equal, [v[k], w[k]], out);
            self.device(Model::Ambipolar, unequal, [v[k], w[1 - k]], out);
        }
        out
    }

    /// Two multiplexers in a ring that `select` always cuts.
    pub(crate) fn false_loop(&mut self, select: [Net; 2], data: Net) -> Net {
        let back = self.0.add_net();
        let first = self.mux(select, data, back);
        let inverse = self.not(first);
        let second = self.mux(select, inverse, data);
        self.device(Model::Nmos, Net::GROUND, [second; 2], back);
        self.device(Model::Pmos, Net::SUPPLY, [second; 2], back);
        second
    }
}

pub(crate) fn random_netlist(rng: &mut Rng) -> TransistorNetlist {
    let mut builder = Builder(TransistorNetlist::new(1 + rng.below(8)));
    let mut pool: Vec<Net> = builder.0.nets().collect();
    for _ in 0..1 + rng.below(8) {
        let pins: [Net; 9] = std::array::from_fn(|_| pool[rng.below(pool.len())]);
        let [a, b, c, d, e, ..] = pins;
        let style = rng.below(8);
        let mut both = |net| [net, if style < 5 { builder.not(net) } else { net }];
        let (v, w) = (both(a), both(b));
        pool.push(match style {
            0 | 1 => builder.node(v, w, c, d),
            2 | 3 => builder.mux(v, c, d),
            4 => builder.false_loop(v, c),
            5 => builder.bridge([a, b, c, d, e]),
            6 => builder.finfet_nor([a, b]),
            _ => builder.nand(&pins[rng.below(8)..]),
        });
    }
    builder.0.add_output(pool[pool.len() - 1]);
    builder.0.add_output(pool[rng.below(pool.len())]);
    builder.0
}

/// The same netlist with its devices in another order and some of them turned round.
pub(crate) fn scrambled(netlist: &TransistorNetlist, rng: &mut Rng) -> TransistorNetlist {
    let mut devices = netlist.transistors().to_vec();
    rng.shuffle(&mut devices);
    for device in devices.iter_mut().filter(|_| rng.coin()) {
        std::mem::swap(&mut device.drain, &mut device.source);
    }
    netlist.with_transistors(devices)
}

/// The netlist with one device removed, miswired or added.
pub(crate) fn damaged(netlist: &TransistorNetlist, rng: &mut Rng) -> TransistorNetlist {
    let mut devices = netlist.transistors().to_vec();
    let nets: Vec<Net> = netlist.nets().collect();
    let (victim, net) = (rng.below(devices.len()), nets[rng.below(nets.len())]);
    let device = devices[victim];
    match rng.below(5) {
        0 if devices.len() > 1 => _ = devices.remove(victim),
        1 => devices[victim].drain = net,
        2 => devices[victim].source = net,
        3 => devices[victim].gates[2 - device.model.gate_count()] = net,
        _ => devices.push(Transistor { drain: net, ..device }),
    }
    if let Some(device) = devices.get_mut(victim).filter(|device| device.model.gate_count() == 1) {
        device.gates[0] = device.gates[1];
    }
    netlist.with_transistors(devices)
}

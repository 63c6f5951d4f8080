//! A slow and plain switch-level simulator that shares nothing with the extractor.

use techlib::{Model, Transistor, TransistorNetlist};

/// Per net under one vector, whether it is at 0 and at 1.
pub(crate) struct Levels {
    pub(crate) strong: Vec<[bool; 2]>,
    pub(crate) seen: Vec<[bool; 2]>,
}

pub(crate) fn simulate(netlist: &TransistorNetlist, vector: &[bool]) -> Levels {
    let mut strong = vec![[false; 2]; netlist.nets().len()];
    for (net, &level) in [false, true].iter().chain(vector).enumerate() {
        strong[net][usize::from(level)] = true;
    }
    while spread(netlist, &mut strong, passes) {}
    let mut seen = strong.clone();
    while spread(netlist, &mut seen, |device, _| [passes(device, &strong).contains(&true); 2]) {}
    Levels { strong, seen }
}

impl Levels {
    pub(crate) fn is_sound(&self, netlist: &TransistorNetlist) -> bool {
        let gates = netlist.transistors().iter().flat_map(|device| &device.gates);
        !self.seen.contains(&[true; 2])
            && gates.chain(netlist.outputs()).all(|net| self.strong[net.index()] != [false; 2])
    }
}

fn passes(device: &Transistor, strong: &[[bool; 2]]) -> [bool; 2] {
    let [[a0, a1], [b0, b1]] = device.gates.map(|gate| strong[gate.index()]);
    match device.model {
        Model::Nmos | Model::NHigh => [a1 && b1, false],
        Model::Pmos | Model::PHigh => [false, a0 && b0],
        Model::NLow => [a1 || b1, false],
        Model::PLow => [false, a0 || b0],
        Model::Ambipolar => [a1 && b1, a0 && b0],
        model => panic!("unknown model {model:?}"),
    }
}

fn spread(
    netlist: &TransistorNetlist,
    levels: &mut [[bool; 2]],
    closed: impl Fn(&Transistor, &[[bool; 2]]) -> [bool; 2],
) -> bool {
    let mut changed = false;
    for device in netlist.transistors() {
        let (a, b) = (device.drain.index(), device.source.index());
        for (level, closed) in closed(device, levels).into_iter().enumerate() {
            if closed && levels[a][level] != levels[b][level] {
                (levels[a][level], levels[b][level], changed) = (true, true, true);
            }
        }
    }
    changed
}

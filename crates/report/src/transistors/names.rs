//! What the nets are called in a drawing.

use std::collections::BTreeSet;
use std::ops::Index;

use logic_core::Circuit;
use techlib::{Net, TransistorNetlist};

use super::stages::Stage;
use crate::name::Name;
use crate::text::port_name;

/// A name for each net.
pub(super) struct Names(Vec<Name>);

impl Names {
    /// A port keeps its name, an inverter's output is named after its input, and any other net
    /// after its number. The number also tells apart what would be alike.
    pub(super) fn new(netlist: &TransistorNetlist, circuit: &Circuit, stages: &[Stage]) -> Self {
        let plain = |text: String, is_port| Name { text, barred: false, is_port };
        let mut names: Vec<Option<Name>> = vec![None; netlist.nets().len()];
        let mut taken = BTreeSet::new();
        let mut assign = |names: &mut [Option<Name>], net: Net, mut name: Name| {
            if names[net.index()].is_none() {
                while !taken.insert(name.to_string()) {
                    name.text += &format!("#{}", net.index());
                }
                names[net.index()] = Some(name);
            }
        };
        for index in 0..netlist.input_count() {
            assign(
                &mut names,
                netlist.input(index),
                plain(port_name(circuit.inputs(), index), true),
            );
        }
        for (index, &net) in netlist.outputs().iter().enumerate() {
            if net.level().is_none() {
                assign(&mut names, net, plain(port_name(circuit.outputs(), index), true));
            }
        }
        assign(&mut names, Net::GROUND, plain("GND".into(), false));
        assign(&mut names, Net::SUPPLY, plain("VDD".into(), false));
        let numbered = |net: Net| plain(format!("n{}", net.index()), false);
        for stage in stages {
            let input = stage.inverts.and_then(|input| names[input.index()].clone());
            let complement =
                input.filter(|name| !name.barred).map(|name| Name { barred: true, ..name });
            assign(&mut names, stage.net, complement.unwrap_or_else(|| numbered(stage.net)));
        }
        netlist.nets().for_each(|net| assign(&mut names, net, numbered(net)));
        Self(names.into_iter().flatten().collect())
    }
}

impl Index<Net> for Names {
    type Output = Name;

    fn index(&self, net: Net) -> &Name {
        &self.0[net.index()]
    }
}

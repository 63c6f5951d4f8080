//! Which nets are the rails. A netlist does not say, so each doubtful choice gets a warning.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::deck::{Deck, NODE_ZERO};
use super::flatten::Flat;
use crate::netlist::rail_level;
use crate::spice::names::{GROUND, SUPPLY};
use crate::{ParseErrorKind as Kind, Warning};

/// The nets of the ground, and those of the supply.
#[derive(Default)]
pub(super) struct Rails([Vec<String>; 2]);

impl Rails {
    /// Parts `ports` into rails and signals. The circuit's ports are `wanted`.
    pub(super) fn among(
        ports: &[String],
        wanted: &[String],
        flat: &Flat,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Self, Vec<String>), Kind> {
        let miscount = || {
            let what = "ports, with the rails,";
            Kind::PortCount { what, found: ports.len(), wanted: wanted.len() + 2 }
        };
        let spare = ports.len().checked_sub(wanted.len()).ok_or_else(miscount)?;
        let wanted = BTreeSet::from_iter(wanted);
        // The likeliest rails come first. We write `vdd` and `vss` even if the circuit has them.
        let is_usual = |port: &str| port == SUPPLY || port == GROUND || NODE_ZERO.contains(&port);
        let named =
            |port: &String| rail_level(port).filter(|_| is_usual(port) || !wanted.contains(port));
        let mut ranked = Vec::from_iter(ports.iter().rev());
        ranked.sort_by_key(|&port| Reverse((is_usual(port), named(port).is_some())));
        if ranked[spare..].iter().any(|&port| is_usual(port) && !wanted.contains(port)) {
            return Err(miscount());
        }
        // If the circuit's names are all there, the rails are the other ports.
        let named_count = ranked[..spare].iter().filter(|port| named(port).is_some()).count();
        let rest = &mut ranked[named_count..];
        if rest.iter().filter(|port| wanted.contains(*port)).count() == wanted.len() {
            rest.sort_by_key(|port| wanted.contains(port));
        }

        let mut rails = Self::default();
        let (known, unnamed) = ranked[..spare].split_at(named_count);
        for &port in known {
            rails.0[usize::from(rail_level(port) == Some(true))].push(port.clone());
        }
        // A port without a telling name is the rail of the bulks on it. Failing that, the supply
        // comes before the ground.
        let mut unnamed = Vec::from_iter(unnamed.iter().rev().map(|&p| (p, well(flat, p))));
        unnamed.sort_by_key(|(_, well)| well.is_none());
        for (port, well) in unnamed {
            let is_supply = well.unwrap_or(rails.0[1].is_empty());
            if !rails.0[usize::from(is_supply)].is_empty() {
                return Err(miscount());
            }
            rails.0[usize::from(is_supply)].push(port.clone());
            warnings.push(Warning::TakenForRail { nets: vec![port.clone()], is_supply });
        }
        let taken = BTreeSet::from_iter(&ranked[..spare]);
        Ok((rails, ports.iter().filter(|port| !taken.contains(port)).cloned().collect()))
    }

    /// For each rail that is neither a port nor a global net, the plainest name that could be its.
    pub(super) fn undeclared(&self, deck: &Deck, ports: &[String], flat: &Flat) -> Vec<String> {
        let is_missing = |&rail: &bool| {
            self.0[usize::from(rail)].is_empty()
                && !flat
                    .terminals()
                    .any(|net| deck.globals.contains(net) && rail_level(net) == Some(rail))
        };
        let plainest = |rail: bool| {
            let names = flat.terminals().filter_map(|net| net.split(' ').next());
            let names = BTreeSet::from_iter(names.filter(|name| rail_level(name) == Some(rail)));
            let names = names.into_iter().filter(|name| !ports.iter().any(|port| port == name));
            names.min_by_key(|name| name.len()).map(String::from)
        };
        [true, false].into_iter().filter(is_missing).filter_map(plainest).collect()
    }

    /// Adds the global rails, and wires the nets of each rail together. Returns a net of the ground
    /// and one of the supply.
    pub(super) fn join(
        mut self,
        deck: &Deck,
        flat: &mut Flat,
        warnings: &mut Vec<Warning>,
    ) -> Result<[String; 2], Kind> {
        let (mut inner, mut uses_zero) = (Vec::new(), false);
        let ports = BTreeSet::from_iter(self.0.concat());
        for net in BTreeSet::from_iter(flat.nets().filter(|net| deck.globals.contains(*net))) {
            match rail_level(net) {
                _ if NODE_ZERO.contains(&net.as_str()) => uses_zero = true,
                _ if ports.contains(net) => {}
                Some(rail) => self.0[usize::from(rail)].push(net.clone()),
                None if deck.is_used_outside(net) => {
                    return Err(Kind::NetName(
                        net.clone(),
                        "it is global, and used outside the design",
                    ));
                }
                None => inner.push(net.clone()),
            }
        }
        warnings.extend((!inner.is_empty()).then_some(Warning::GlobalNets(inner)));
        for (nets, is_supply) in self.0.iter().zip([false, true]) {
            // Beside node 0, a global net with a ground's name may be a switched one.
            let rivals_zero =
                !is_supply && uses_zero && nets.iter().any(|net| !ports.contains(net));
            if nets.len() > 1 || rivals_zero {
                warnings.push(Warning::TakenForRail { nets: nets.clone(), is_supply });
            }
        }
        self.0[0].extend(NODE_ZERO.map(String::from));
        self.0[1].push("the supply".to_owned());
        Ok(self.0.map(|nets| {
            flat.wires.extend(nets[1..].iter().map(|net| [nets[0].clone(), net.clone()]));
            nets[0].clone()
        }))
    }
}

/// The level that the first bulk on `net` needs.
fn well(flat: &Flat, net: &String) -> Option<bool> {
    let element = flat.transistors.iter().find(|element| element.bulk.as_ref() == Some(net))?;
    element.kind.bulk()
}

//! The inputs or the outputs of a circuit, with those of a bus side by side and their number.

use logic_core::{Circuit, Direction};

use super::escaped;

/// Ports that stand together, the most significant first.
struct Bus {
    bits: Vec<usize>,
    /// Whether they are all the bits of a number.
    is_number: bool,
    is_signed: bool,
}

/// The index in a port's name, and the port.
type Bit = (Option<u16>, usize);

/// A button for each input, or an indicator for each output.
pub(super) fn ports(circuit: &Circuit, direction: Direction) -> String {
    let (names, tag) = match direction {
        Direction::Input => (circuit.inputs(), "button"),
        _ => (circuit.outputs(), "output"),
    };
    let declared = circuit.ports().into_iter().flatten().filter(|it| it.direction == direction);
    let mut buses = Vec::from_iter(declared.map(|port| Bus {
        bits: port.bits.iter().rev().copied().collect(),
        is_number: port.bits.len() > 1,
        is_signed: port.is_signed,
    }));
    let mut is_declared = vec![false; names.len()];
    buses.iter().flat_map(|bus| &bus.bits).for_each(|&bit| is_declared[bit] = true);
    buses.extend(by_name(
        names,
        (0..names.len()).filter(|&port| !is_declared[port]),
        buses.is_empty(),
    ));
    let bus = |bus: Bus| {
        let member = |&port: &usize| {
            format!("<{tag} data-port=\"{port}\">{}</{tag}>", escaped(&names[port]))
        };
        let number = match bus {
            Bus { is_number: false, .. } => "",
            Bus { is_signed: true, .. } => "<var data-signed></var>",
            _ => "<var></var>",
        };
        format!("<span>{}{number}</span>", String::from_iter(bus.bits.iter().map(member)))
    };
    buses.into_iter().map(bus).collect()
}

/// Buses from names such as `a[3]` or `a3`. They are numbers if the source had no ranges to say which
/// end is the higher, and they count up from 0.
fn by_name(names: &[String], ports: impl Iterator<Item = usize>, may_be_numbers: bool) -> Vec<Bus> {
    let mut groups: Vec<(&str, Vec<Bit>)> = Vec::new();
    for port in ports {
        let bare = names[port].strip_suffix(']').unwrap_or(&names[port]);
        let stem = bare.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let bit = bare[stem.len()..].parse().ok();
        let fits = |bits: &[Bit]| bits.iter().all(|old| old.0.is_some() && old.0 != bit);
        match groups.iter_mut().find(|group| group.0 == stem && bit.is_some() && fits(&group.1)) {
            Some((_, bits)) => bits.push((bit, port)),
            None => groups.push((stem, vec![(bit, port)])),
        }
    }
    let bus = |(_, mut bits): (_, Vec<Bit>)| {
        bits.sort_unstable();
        let counts_up = bits.iter().zip(0..=u16::MAX).all(|(&(bit, _), place)| bit == Some(place));
        let is_number = may_be_numbers && counts_up && bits.len() > 1;
        Bus { bits: bits.iter().rev().map(|bit| bit.1).collect(), is_number, is_signed: false }
    };
    groups.into_iter().map(bus).collect()
}

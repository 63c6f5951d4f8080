//! What the readers of device netlists share: their result, and the matching of ports.

use rustc_hash::FxHashMap;

use crate::Warning;

/// A netlist as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NetlistReading<T> {
    /// The devices, with their ports in the order of the circuit.
    pub netlist: T,
    /// The name that the file gives each net, by its number in the netlist.
    pub nets: Vec<String>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// For each of `ports`, the position of its namesake among `others`, if both have the same names.
/// A repeated name has a partner for each of its uses, in order.
pub fn pair_by_name(ports: &[String], others: &[String]) -> Option<Vec<usize>> {
    let mut unmatched: FxHashMap<&String, Vec<usize>> = FxHashMap::default();
    for (place, name) in others.iter().enumerate().rev() {
        unmatched.entry(name).or_default().push(place);
    }
    let places: Option<_> = ports.iter().map(|name| unmatched.get_mut(name)?.pop()).collect();
    places.filter(|_| ports.len() == others.len())
}

/// [`pair_by_name`], or else by position and with a warning.
pub(crate) fn pair(
    what: &'static str,
    ports: &[String],
    others: &[String],
    warnings: &mut Vec<Warning>,
) -> Vec<usize> {
    pair_by_name(ports, others).unwrap_or_else(|| {
        warnings.push(Warning::ByPosition(what));
        (0..ports.len()).collect()
    })
}

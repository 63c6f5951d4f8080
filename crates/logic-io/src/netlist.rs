//! What the readers of device netlists share: their result, and the meaning of ports.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Warning;

/// How the names of the ground and of the supply start, at once or after one letter.
const RAIL_STEMS: [[&str; 4]; 2] = [["vss", "gnd", "vgnd", "vnb"], ["vdd", "vcc", "vpwr", "vpb"]];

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

/// For each of `ports`, the position of its partner among as many `others`.
///
/// Namesakes are partners. Yosys lists all the names of an AIGER latch with blanks between them,
/// and any one will do. If ports are left over, names that differ only in case and punctuation
/// pair next, and the rest in order. That adds a warning about `what`: [`Warning::ByPosition`] if
/// no port moves, and [`Warning::PartlyByName`] if position would pair them otherwise.
///
/// # Panics
/// If the lists differ in length.
pub fn pair(
    what: &'static str,
    ports: &[String],
    others: &[String],
    warnings: &mut Vec<Warning>,
) -> Vec<usize> {
    assert_eq!(ports.len(), others.len(), "a partner for each port");
    if let Some(places) = pair_by_name(ports, others) {
        return places;
    }
    let mut places = Vec::from_iter((0..ports.len()).map(|k| (ports[k] == others[k]).then_some(k)));
    pair_by_keys(&mut places, ports, others, |name| vec![name.to_owned()]);
    pair_by_keys(&mut places, ports, others, aliases);
    if let Some(places) = places.iter().copied().collect() {
        return places;
    }
    pair_by_keys(&mut places, ports, others, |name| vec![letters_and_digits(name)]);
    let mut free = unpaired(&places).into_iter();
    let places = Vec::from_iter(places.iter().filter_map(|place| place.or_else(|| free.next())));
    let warning = if places.is_sorted() { Warning::ByPosition } else { Warning::PartlyByName };
    warnings.push(warning(what));
    places
}

/// [`pair`] for a format with one list of ports, which by position has `inputs` inputs first.
pub(crate) fn pair_joined(
    ports: &[String],
    others: &[String],
    inputs: usize,
    warnings: &mut Vec<Warning>,
) -> Vec<usize> {
    let mut of_all = Vec::new();
    let places = pair("ports", ports, others, &mut of_all);
    if of_all.is_empty() || places[..inputs].iter().any(|&place| place >= inputs) {
        warnings.extend(of_all);
        return places;
    }
    let first = pair("inputs", &ports[..inputs], &others[..inputs], warnings);
    let second = pair("outputs", &ports[inputs..], &others[inputs..], warnings);
    first.into_iter().chain(second.into_iter().map(|place| inputs + place)).collect()
}

/// The level of the rail that a name such as `vdd!`, `VDDA` or `dgnd` suggests.
pub(crate) fn rail_level(name: &str) -> Option<bool> {
    let name = name.to_ascii_lowercase();
    let starts =
        |stem: &&str| name.starts_with(stem) || name.get(1..).is_some_and(|n| n.starts_with(stem));
    let rail = RAIL_STEMS.iter().position(|stems| stems.iter().any(starts));
    if name == "0" { Some(false) } else { rail.map(|rail| rail == 1) }
}

/// Pairs the ports that are left by a key that just one on each side has.
fn pair_by_keys(
    places: &mut [Option<usize>],
    ports: &[String],
    others: &[String],
    keys: fn(&str) -> Vec<String>,
) {
    let left = Vec::from_iter((0..ports.len()).filter(|&port| places[port].is_none()));
    let mut owners: IndexMap<String, [Vec<usize>; 2]> = IndexMap::new();
    for (side, (names, left)) in [(ports, left), (others, unpaired(places))].iter().enumerate() {
        for &place in left {
            for key in keys(&names[place]).into_iter().filter(|key| !key.is_empty()) {
                owners.entry(key).or_default()[side].push(place);
            }
        }
    }
    let mut taken = FxHashSet::default();
    for [ours, theirs] in owners.values() {
        if let (&[port], &[other]) = (&ours[..], &theirs[..])
            && places[port].is_none()
            && taken.insert(other)
        {
            places[port] = Some(other);
        }
    }
}

/// The positions that are no port's partner yet.
fn unpaired(places: &[Option<usize>]) -> Vec<usize> {
    let taken: FxHashSet<usize> = places.iter().flatten().copied().collect();
    (0..places.len()).filter(|place| !taken.contains(place)).collect()
}

/// The words of a name. The data of the cut latch `p q` is `p q_in`, and so `p_in` or `q_in`.
fn aliases(name: &str) -> Vec<String> {
    let stem = name.strip_suffix("_in").unwrap_or(name);
    stem.split_ascii_whitespace().map(|word| format!("{word}{}", &name[stem.len()..])).collect()
}

/// What is left of `A[0]` or `a_0_` whichever tool has written it. `a[1][1]` is not `a[11]`.
fn letters_and_digits(name: &str) -> String {
    let mut key = String::new();
    for word in name.split(|c: char| !c.is_alphanumeric()) {
        if key.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            key.push('_');
        }
        key.push_str(&word.to_lowercase());
    }
    key
}

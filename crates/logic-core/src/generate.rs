//! Circuits made from a short description, such as `adder:8`.

use crate::{Circuit, ExpressionError, Network, Rng, Signal, TruthTable, parse_expression};

/// The circuit that `description` names, or nothing if it does not start with a generator's name
/// and a colon.
///
/// | Description | Inputs | Outputs |
/// |---|---|---|
/// | `adder:n` | `a[0..n]`, `b[0..n]` | `s[0..=n]`, the sum |
/// | `multiplier:n` | `a[0..n]`, `b[0..n]` | `p[0..2n]`, the product |
/// | `comparator:n` | `a[0..n]`, `b[0..n]` | `lt`, `eq`, `gt` |
/// | `majority:n` | `x[0..n]` | `y`: more than half are 1 |
/// | `parity:n` | `x[0..n]` | `y`: an odd number are 1 |
/// | `truth:e8` | `x[0..]` | `y`, from a hexadecimal truth table |
/// | `expr:a ^ b & c` | as named | `y`; see [`parse_expression`] |
pub fn from_description(description: &str) -> Option<Result<Circuit, Error>> {
    let (generator, argument) = description.split_once(':')?;
    let sized = |build: fn(usize) -> Circuit, most: usize| match argument.trim().parse() {
        Ok(size) if (1..=most).contains(&size) => Ok(build(size)),
        _ => Err(Error::Size { most }),
    };
    Some(match generator {
        "adder" => sized(adder, MOST_BITS),
        "multiplier" => sized(multiplier, MOST_MULTIPLIER_BITS),
        "comparator" => sized(comparator, MOST_BITS),
        "majority" => sized(majority, MOST_BITS),
        "parity" => sized(parity, MOST_BITS),
        "truth" => truth(argument),
        "expr" => parse_expression(argument).map_err(Error::Expression),
        _ => return None,
    })
}

/// Why a description gives no circuit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The size is no number, or out of range.
    #[error("the size must be a whole number from 1 to {most}")]
    Size {
        /// The largest size that the generator takes.
        most: usize,
    },
    /// The truth table is malformed.
    #[error("a truth table is 1, 2, 4, 8, ... hexadecimal digits, such as e8")]
    TruthTable,
    /// The formula is malformed.
    #[error("at byte {offset} of the formula: {0}", offset = .0.offset + 1)]
    Expression(ExpressionError),
}

const MOST_BITS: usize = 1_000_000;
const MOST_MULTIPLIER_BITS: usize = 1024;

/// A ripple-carry adder without a carry in.
pub fn adder(bits: usize) -> Circuit {
    binary("adder", bits, bus("s", bits + 1), |network, a, b| network.add(a, b, Signal::FALSE))
}

/// An unsigned array multiplier.
pub fn multiplier(bits: usize) -> Circuit {
    binary("multiplier", bits, bus("p", 2 * bits), |network, a, b| network.multiply(a, b, 2 * bits))
}

/// An unsigned comparator with the outputs `lt`, `eq` and `gt`.
pub fn comparator(bits: usize) -> Circuit {
    binary("comparator", bits, ["lt", "eq", "gt"].map(String::from).into(), |network, a, b| {
        let (less, equal) = (network.less_than(a, b), network.equal(a, b));
        vec![less, equal, network.and(!less, !equal)]
    })
}

/// Whether more than half of the inputs are 1: a counter, then a comparison.
pub fn majority(inputs: usize) -> Circuit {
    unary(format!("majority{inputs}"), inputs, |network, x| {
        let count = network.count_ones(x);
        let needed = inputs / 2 + 1;
        let bound: Vec<Signal> =
            (0..=needed.ilog2()).map(|bit| Signal::constant(needed >> bit & 1 == 1)).collect();
        !network.less_than(&count, &bound)
    })
}

/// Whether an odd number of the inputs are 1.
pub fn parity(inputs: usize) -> Circuit {
    unary(format!("parity{inputs}"), inputs, |network, x| network.xor_all(x.iter().copied()))
}

/// A seeded random circuit of at most `gates` gates, for property tests. An output may be a
/// constant, an input or another output, and an input may be unused.
pub fn random(inputs: usize, gates: usize, outputs: usize, seed: u64) -> Circuit {
    let mut rng = Rng::new(seed);
    let mut network = Network::with_inputs(inputs);
    let mut pool = [&[Signal::FALSE], network.inputs()].concat();
    // The later of two draws favours deep signals.
    let pick = |pool: &[Signal], rng: &mut Rng| {
        pool[rng.below(pool.len()).max(rng.below(pool.len()))] ^ rng.coin()
    };
    for _ in 0..gates {
        let (a, b) = (pick(&pool, &mut rng), pool[rng.below(pool.len())] ^ rng.coin());
        pool.push(if rng.below(4) == 0 { network.xor(a, b) } else { network.and(a, b) });
    }
    network.set_outputs((0..outputs).map(|_| pick(&pool, &mut rng)).collect());
    Circuit::new("random", bus("x", inputs), bus("y", outputs), network.cleaned())
}

fn truth(hexadecimal: &str) -> Result<Circuit, Error> {
    let digits = hexadecimal.trim().trim_start_matches("0x");
    if !digits.len().is_power_of_two() || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err(Error::TruthTable);
    }
    let inputs = digits.len().ilog2() as usize + 2;
    let table = TruthTable::from_hex_string(inputs, digits).map_err(|_| Error::TruthTable)?;
    Ok(unary("truth".to_owned(), inputs, |network, x| network.table(&table, x)))
}

fn unary(
    name: String,
    inputs: usize,
    build: impl Fn(&mut Network, &[Signal]) -> Signal,
) -> Circuit {
    let mut network = Network::with_inputs(inputs);
    let x = network.inputs().to_vec();
    let output = build(&mut network, &x);
    network.add_output(output);
    Circuit::new(name, bus("x", inputs), vec!["y".to_owned()], network.cleaned())
}

fn binary(
    name: &str,
    bits: usize,
    output_names: Vec<String>,
    build: impl Fn(&mut Network, &[Signal], &[Signal]) -> Vec<Signal>,
) -> Circuit {
    let mut network = Network::with_inputs(2 * bits);
    let operands = network.inputs().to_vec();
    let outputs = build(&mut network, &operands[..bits], &operands[bits..]);
    network.set_outputs(outputs);
    let input_names = [bus("a", bits), bus("b", bits)].concat();
    Circuit::new(format!("{name}{bits}"), input_names, output_names, network)
}

fn bus(name: &str, bits: usize) -> Vec<String> {
    (0..bits).map(|bit| format!("{name}[{bit}]")).collect()
}

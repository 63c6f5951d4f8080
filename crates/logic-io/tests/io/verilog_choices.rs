//! Long `case` statements and `else if` chains: their values, against a search for the first arm
//! that matches, and their depth and size.

use logic_core::{Network, Rng};
use logic_io::{Format, ParseError, ReadOptions, read};

/// The bits of the subject `s`, of the data `d`, and of the output `y`.
const SUBJECT: usize = 8;
const DATA: usize = 16;
const OUTPUT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Labels {
    Distinct,
    /// Two distinct constants for each arm.
    Paired,
    /// Cubes that overlap.
    Wild,
    /// Slices of the data.
    Variable,
    /// Distinct constants, in an `else if` chain.
    Compared,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bodies {
    Constants,
    Slices,
    /// Each assigns one bit, and some do so under a condition.
    Partial,
}

/// The text of a part of a statement, and what it does given `s`, `d` and, for a body, `y`.
type Label = (String, Box<dyn Fn(usize, usize) -> bool>);
type Body = (String, Box<dyn Fn(usize, usize) -> usize>);

fn label(labels: Labels, [first, second]: [usize; 2], rng: &mut Rng) -> Label {
    match labels {
        Labels::Distinct | Labels::Compared => {
            (format!("8'd{first}"), Box::new(move |s, _| s == first))
        }
        Labels::Paired => {
            (format!("{first}, {second}"), Box::new(move |s, _| s == first || s == second))
        }
        Labels::Wild => {
            let cares = rng.below(256) | rng.below(256) | 1;
            let digit =
                |k: usize| if cares >> k & 1 == 0 { '?' } else { ['0', '1'][first >> k & 1] };
            let digits = String::from_iter((0..SUBJECT).rev().map(digit));
            (format!("8'b{digits}"), Box::new(move |s, _| (s ^ first) & cares == 0))
        }
        Labels::Variable => {
            let low = rng.below(DATA - SUBJECT);
            let text = format!("d[{low}+:8] ^ 8'd{first}");
            (text, Box::new(move |s, d| s == (d >> low ^ first) & 255))
        }
    }
}

fn body(bodies: Bodies, rng: &mut Rng) -> Body {
    let (value, low, bit) = (rng.below(16), rng.below(DATA - OUTPUT), rng.below(OUTPUT));
    let set = move |y: usize, to: usize| y & !(1 << bit) | (to & 1) << bit;
    match bodies {
        Bodies::Constants => (format!("y = {value};"), Box::new(move |_, _| value)),
        Bodies::Slices => (format!("y = d[{low}+:4];"), Box::new(move |d, _| d >> low & 15)),
        Bodies::Partial if rng.coin() => {
            (format!("y[{bit}] = d[{low}];"), Box::new(move |d, y| set(y, d >> low)))
        }
        Bodies::Partial => (
            format!("begin if (d[{low}]) y[{bit}] = {}; end", value & 1),
            Box::new(move |d, y| if d >> low & 1 == 1 { set(y, value) } else { y }),
        ),
    }
}

fn network(statements: &str) -> Result<Network, ParseError> {
    let text = format!(
        "module m(input [7:0] s, input [15:0] d, output reg [3:0] y);
         always @* begin {statements} end endmodule"
    );
    let options = ReadOptions::default().with_format(Some(Format::Verilog));
    Ok(read(text.as_bytes(), &options)?.circuit.network().cleaned())
}

/// Reads a random choice, and checks it under every subject.
fn checked(labels: Labels, bodies: Bodies, count: usize, has_default: bool) -> Network {
    let (mut rng, mut values) = (Rng::new(count as u64), Vec::from_iter(0..1 << SUBJECT));
    rng.shuffle(&mut values);
    let arms = Vec::from_iter((0..count).map(|arm| {
        (label(labels, [values[arm], values[255 - arm]], &mut rng), body(bodies, &mut rng))
    }));
    let default = has_default.then(|| body(bodies, &mut rng));
    let last = default.as_ref().map_or(";", |(text, _)| text);
    let items = |item: fn(&str, &str) -> String| {
        String::from_iter(arms.iter().map(|((label, _), (body, _))| item(label, body)))
    };
    let choice = match labels {
        Labels::Compared => items(|label, body| format!("if (s == {label}) {body} else ")) + last,
        _ => {
            let default = if has_default { format!("default: {last}") } else { String::new() };
            format!(
                "casez (s) {} {default} endcase",
                items(|label, body| format!("{label}: {body} "))
            )
        }
    };
    let network = network(&format!("y = d[15:12]; {choice}"));
    let network = network.unwrap_or_else(|error| panic!("{error} in {choice}"));
    for s in (0..1 << SUBJECT).chain(0..1 << SUBJECT) {
        let d = rng.below(1 << DATA);
        let first = arms.iter().find(|((_, matches), _)| matches(s, d)).map(|(_, body)| body);
        let y = first.or(default.as_ref()).map_or(d >> 12, |(_, run)| run(d, d >> 12));
        let bits = |word: usize, width| Vec::from_iter((0..width).map(|k| word >> k & 1 == 1));
        let found = network.evaluate(&bits(s | d << SUBJECT, SUBJECT + DATA));
        assert_eq!(found, bits(y, OUTPUT), "at s={s} d={d}: {choice}");
    }
    network
}

#[test]
fn every_kind_of_long_choice_is_right_and_has_logarithmic_depth() {
    use Labels::{Compared, Distinct, Paired, Variable, Wild};
    for labels in [Distinct, Paired, Wild, Variable, Compared] {
        for bodies in [Bodies::Constants, Bodies::Slices, Bodies::Partial] {
            for (count, has_default) in
                [(8, true), (9, false), (37, true), (128, false), (128, true)]
            {
                let depth = checked(labels, bodies, count, has_default).depth();
                // A prefix goes up and down its tree, and an OR follows.
                let most = 3 * count.ilog2() as usize + 12;
                assert!(depth <= most, "{count} {labels:?} {bodies:?}: {depth}");
            }
        }
    }
}

#[test]
fn a_full_table_is_shallower_and_smaller_than_a_chain() {
    // A chain takes a multiplexer for each arm and bit, which is one gate if it selects a constant.
    for (bodies, gates) in [(Bodies::Constants, 1), (Bodies::Slices, 3)] {
        let network = checked(Labels::Distinct, bodies, 256, false);
        assert!(network.depth() <= 14, "{}", network.depth());
        assert!(network.gate_count() < 256 * OUTPUT * gates, "{}", network.gate_count());
    }
}

#[test]
fn a_long_case_is_a_latch_only_if_some_path_leaves_a_bit_out() {
    let case = |odd: &str, last: &str| {
        let item = |k| if k == 77 { odd.to_owned() } else { format!("{k}: y = d[{}+:4];", k % 12) };
        network(&format!("case (s) {} endcase {last}", String::from_iter((0..256).map(item))))
    };
    for odd in ["", "77: y[2:0] = 0;", "77: if (d[0]) y = 0;", "76: y = 0;"] {
        assert!(case(odd, "").unwrap_err().to_string().contains("latch"), "{odd}");
        assert!(case(odd, "if (s == 77) y = 1;").is_ok(), "{odd}");
    }
}

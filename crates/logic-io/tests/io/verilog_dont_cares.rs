//! `full_case` and its kin, and the care set that `x` gives.

use logic_io::{ReadOptions, Reading, read};

/// Truth tables over `a`, `b` and the state of a register.
const A: u8 = 0b1010_1010;
const B: u8 = 0b1100_1100;
const STATE: u8 = 0b1111_0000;
const ALL: u8 = u8::MAX;

fn text(body: &str) -> String {
    format!("module m(input a, b, output logic y);\n{body}\nendmodule")
}

/// The last output, where it matters, and whether an `x` is warned of.
fn verdict(body: &str, uses_dont_cares: bool) -> (u8, u8, bool) {
    let options = ReadOptions::default().with_uses_dont_cares(uses_dont_cares);
    let Reading { circuit, warnings, .. } =
        read(text(body).as_bytes(), &options).unwrap_or_else(|error| panic!("{error} in {body}"));
    let inputs = &[A, B, STATE].map(u64::from)[..circuit.inputs().len()];
    let last =
        |network: &logic_core::Network| network.simulate(inputs)[circuit.outputs().len() - 1] as u8;
    let care = circuit.care().map_or(ALL, last);
    let is_warned = warnings.iter().any(|warning| warning.to_string().contains("`x`"));
    (last(circuit.network()) & care, care, is_warned)
}

#[test]
fn every_spelling_of_a_full_case_leaves_the_rest_open() {
    let arms = "0: y = 1; 1: y = 0; 2: y = 1; endcase";
    for choice in [
        format!("case ({{b, a}}) // synopsys full_case parallel_case\n{arms}"),
        format!("casez ({{b, a}}) /* synthesis parallel_case full_case */ {arms}"),
        format!("case ({{b, a}}) //synopsys full_case\r\n`define NOTHING\n`NOTHING {arms}"),
        format!("(* parallel_case, full_case *) case ({{b, a}}) {arms}"),
        format!("(* full_case = 32'd1 *) (* keep *) case ({{b, a}}) {arms}"),
        format!("unique case ({{b, a}}) {arms}"),
        format!("priority casex ({{b, a}}) {arms}"),
        "unique if (!a) y = 1; else if (!b) y = 0;".into(),
    ] {
        let body = format!("always @* {choice}");
        assert_eq!(verdict(&body, false), (!A, ALL, true), "{choice}");
        assert_eq!(verdict(&body, true), (!A, !(A & B), false), "{choice}");
    }
    for head in ["(* full_case = 0 *)", "(* parallel_case *)", "unique0", "/* no full_case */"] {
        let text = text(&format!("always @* {head} case ({{b, a}}) {arms}"));
        let error = read(text.as_bytes(), &ReadOptions::default()).expect_err(head);
        assert!(error.to_string().contains("latch"), "{error}");
    }
}

#[test]
fn a_full_case_keeps_earlier_values_unless_dont_cares_are_used() {
    let body = "always @* begin y = 1; unique case (1'b1) a: y = 0; b: y = 1; endcase end";
    assert_eq!(verdict(body, false), (!A, ALL, false));
    assert_eq!(verdict(body, true), (!A & B, A | B, false));
    let body = "always @(posedge a) priority case (b) 1: y <= !y; endcase";
    assert_eq!(verdict(body, false), (B ^ STATE, ALL, false));
    assert_eq!(verdict(body, true), (B & !STATE, B, false));
}

#[test]
fn only_an_x_of_the_language_is_a_dont_care() {
    for (body, value, care) in [
        ("assign y = a ? b : 1'bx;", A & B, A),
        ("assign y = a | b & 1'bx;", A, A | !B),
        ("assign y = 1'bx ? a : b;", A & B, !(A ^ B)),
        ("wire w = 1'bx; always @* if (w) y = a; else y = b;", B, ALL),
        ("wire [2:0] w = 5; assign y = w[{b, a}];", !A, !(A & B)),
        ("reg t [1:3]; initial begin t[1] = 1; t[2] = 0; end assign y = t[{b, a}];", A & !B, A ^ B),
        ("always @(posedge a) y <= b ? y : 1'bx;", B & STATE, B),
        ("always @(posedge a) y <= 1'bx;", 0, 0),
    ] {
        assert_eq!(verdict(body, true), (value, care, false), "{body}");
        assert_eq!(verdict(body, false).2, care != ALL, "{body}");
    }
}

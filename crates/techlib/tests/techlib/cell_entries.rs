//! The cells of a target file that have several outputs, or figures that depend on the load.

use techlib::{Cell, Sense, Style, Target};

const CELLS: &str = r#"format = 1
name = "mine"
style = "cells"
[cells.ONE]
function = "1"
area = 0
[cells.INV]
function = "!a"
area = 2
delay_ps = [0.1, 0.7]
pin_ff = 0.5
delay_ps_per_ff = 0.2
internal_fj = [3, 1]
leakage_nw = 6
[cells.HA]
function = { CN = "!(a*b)", SN = "!(a^b)" }
topology = [
  "CN = vdd * (pmos(a) + pmos(b)) + vss * nmos(a) * nmos(b)",
  "SN = vdd * (pmos(a) * pmos(b) + pmos(CN)) + vss * (nmos(a) + nmos(b)) * nmos(CN)",
]
delay_ps = { SN = { b = 9, a = [7, 8] }, CN = 4 }
pin_ff = { a = 1, b = 1.5 }
delay_ps_per_ff = { CN = [2, 3], SN = 5 }
internal_fj = { CN = 1, SN = 2 }
leakage_nw = 20
"#;

fn cell(target: &Target, name: &str) -> Cell {
    let Style::Cells(style) = &target.style else { panic!("another style") };
    style.library.cells()[style.library.find(name).expect("a cell")].clone()
}

#[test]
fn outputs_share_transistors_and_have_their_own_delays() {
    let adder = cell(&Target::parse(CELLS).unwrap(), "HA");
    assert_eq!(Vec::from_iter(adder.outputs()), [("CN", "!(a*b)"), ("SN", "!(a^b)")]);
    assert_eq!((adder.area, adder.transistors().unwrap().outputs().len()), (10.0, 2));
    assert_eq!([adder.pin("b"), adder.pin("a")], [Some(0), Some(1)]);
    let delays = [0, 1].map(|output| [0, 1].map(|pin| adder.delay_ps(pin, output)));
    assert_eq!(delays, [[4.0, 4.0], [9.0, 8.0]]);
}

#[test]
fn load_terms_become_tables() {
    let target = Target::parse(CELLS).unwrap();
    let tables = cell(&target, "HA").tables.unwrap();
    assert_eq!(tables.pins_ff, [[1.5; 2], [1.0; 2]]);
    let of_a = tables.arcs.iter().filter(|arc| arc.pin == 1);
    let arcs = of_a.map(|arc| (arc.output, arc.sense, arc.falls, arc.delay_ps.at(50.0, 10.0)));
    let right = [
        (0, Sense::Negative, false, 24.0),
        (0, Sense::Negative, true, 34.0),
        (1, Sense::NonUnate, false, 57.0),
        (1, Sense::NonUnate, true, 58.0),
    ];
    assert_eq!(Vec::from_iter(arcs), right);
    let inverter = cell(&target, "INV").tables.unwrap();
    let energies = inverter.internal_power[0].energy_fj.each_ref().map(|it| it.at(0.0, 9.0));
    assert_eq!((energies, inverter.leakage_nw[0]), ([3.0, 1.0], 6.0));
    assert_eq!(cell(&target, "ONE").tables.unwrap().leakage_nw, [0.0]);
}

#[test]
fn they_survive_a_round_trip_and_take_settings() {
    let apart = "[cells.TWO]\nfunction = { X = '!p', Y = 'q*r' }\narea = 1\npin_ff = 1\n\
        delay_ps = { X = { p = 1 }, Y = { r = 2, q = 3 } }\n\
        delay_ps_per_ff = 1\ninternal_fj = 1\nleakage_nw = 1";
    let target = Target::parse(&[CELLS, apart].concat()).unwrap();
    assert_eq!(Target::parse(&target.to_toml()).unwrap(), target);
    assert!(target.to_toml().contains("delay_ps_per_ff = 0.2\n"));
    assert_eq!(cell(&target, "TWO").tables.unwrap().arcs.len(), 6);
    let changed = target.with_setting("HA.delay_ps.SN.b", "30").unwrap();
    assert_eq!(cell(&changed, "HA").slowest_ps(), 30.0);
}

#[test]
fn a_bad_output_or_figure_is_refused_at_its_line() {
    let refusals = [
        ("\"!(a^b)\"", "\"a^b\""),
        ("\"!(a^b)\"", "\"CN*(a+b)\""),
        ("\"!(a^b)\"", "3"),
        ("{ CN = \"!(a*b)\", SN = \"!(a^b)\" }", "{}"),
        ("leakage_nw = 20", "output = 'S'"),
        (" + pmos(CN)", ""),
        ("\"SN = ", "\"S = "),
        (", CN = 4", ""),
        ("CN = 4", "CN = 4, a = 1"),
        ("b = 9, ", ""),
        ("[7, 8]", "[7]"),
        ("a = 1, b = 1.5", "a = 1, c = 1.5"),
        ("pin_ff = 0.5", "pin_ff = '0.5 fF'"),
        ("pin_ff = 0.5", ""),
        ("delay_ps_per_ff = 0.2", ""),
        ("internal_fj = [3, 1]", ""),
        ("leakage_nw = 20", ""),
    ]
    .map(|(good, bad)| Target::parse(&CELLS.replace(good, bad)).unwrap_err())
    .map(|error| format!("{}: {error}", error.line.unwrap()));
    insta::assert_snapshot!(refusals.join("\n"));
}

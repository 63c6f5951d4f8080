//! Target files and settings.

use techlib::{DiagramKind, Pin, Style, Target};

#[test]
fn every_built_in_reads_and_survives_a_round_trip() {
    for name in Target::built_in_names() {
        let target = Target::parse(Target::built_in_file(name).unwrap()).unwrap();
        assert_eq!(target.name, name);
        assert_eq!(Target::parse(&target.to_toml()).unwrap(), target);
    }
}

#[test]
fn a_setting_takes_a_whole_path_or_its_end() {
    let target = Target::built_in("cmos").unwrap().with_setting("diagram", "weak-bbdd").unwrap();
    let target = target.with_setting("electrical.supply_v", "1").unwrap();
    let Style::Transistor(style) = target.style else { panic!("another style") };
    assert_eq!((style.method.diagram, style.electrical.supply_v), (DiagramKind::WeakBbdd, 1.0));
}

#[test]
fn a_bad_setting_says_what_is_wrong() {
    let target = Target::built_in("cmos").unwrap();
    let refusal = |key, value| target.with_setting(key, value).unwrap_err().to_string();
    insta::assert_snapshot!(refusal("max_serie", "3"), @"`max_serie`: no such key; did you mean `method.max_series`?");
    insta::assert_snapshot!(refusal("switching", "2"), @"`electrical.switching`: expected a number from 0 to 1, found 2");
    insta::assert_snapshot!(refusal("diagram", "zdd"), @"`method.diagram`: unknown variant `zdd`, expected one of `bbdd`, `weak-bbdd`, `bdd`");
}

#[test]
fn a_bad_file_is_refused_at_its_line() {
    let file = Target::built_in_file("ambipolar").unwrap();
    for (good, bad) in [
        ("format = 1", "format = 2"),
        ("style = \"transistor\"", "style = \"quantum\""),
        ("max_series = 4", "max_serie = 4"),
        ("max_series = 4", "max_series = -4"),
        ("supply_v = 0.9", "supply_v = nan"),
        ("supply_v = 0.9", "supply_v = = 1"),
        ("[budget]", "[bugdet]"),
    ] {
        let line = file.lines().position(|line| line.starts_with(good)).unwrap() + 1;
        assert_eq!(Target::parse(&file.replace(good, bad)).unwrap_err().line, Some(line), "{bad}");
    }
}

const CELLS: &str = r#"format = 1
name = "mine"
style = "cells"
[cells.NAND]
function = "!(a*b)"
topology = [
  "m = vss * nmos(b)",
  "Y = vdd * (pmos(a) + pmos(b)) + m * nmos(a)",
]
delay_ps = { b = 2, a = 1.5 }
power_uw = 3
[cells.MAJ]
function = "a*b + a*c + b*c"
area = 1
delay_ps = 4
power_uw = 5
"#;

#[test]
fn a_cell_has_its_own_pin_delays_and_its_devices_are_its_area() {
    let target = Target::parse(CELLS).unwrap().with_setting("MAJ.area", "7").unwrap();
    assert_eq!(Target::parse(&target.to_toml()).unwrap().style, target.style);
    let Style::Cells(style) = target.style else { panic!("another style") };
    let [nand, majority] = style.library.cells() else { panic!("two cells") };
    assert_eq!((nand.area, majority.area, style.library.area_unit()), (4.0, 7.0, "area"));
    assert_eq!(nand.pins(), [Pin::new("b", 2.0), Pin::new("a", 1.5)]);
}

#[test]
fn a_bad_cell_is_refused_at_its_line() {
    let refusals = [
        ("vss * nmos(b)", "vss * nmos(a)"),
        ("vss * nmos(b)", "vss * pmos(b)"),
        ("(pmos(a) + pmos(b))", "pmos(a)"),
        ("!(a*b)", "!(a+b)"),
        ("vss * nmos(b)", "vss * nfet(b)"),
        ("vss * nmos(b)", "vss * nmos(a, b)"),
        ("vss * nmos(b)", "gnd * nmos(b)"),
        ("m * nmos(a)", "m"),
        ("m = ", "a = "),
        ("Y = ", "Z = "),
        ("!(a*b)", "!(a*Y)"),
        ("!(a*b)", "!(a*b"),
        ("b = 2,", "c = 2,"),
        ("delay_ps = 4", "delay_ps = -4"),
        ("delay_ps = 4", "delay = 4"),
        ("area = 1", "area = inf"),
        ("area = 1", ""),
        ("power_uw = 5", ""),
    ]
    .map(|(good, bad)| Target::parse(&CELLS.replace(good, bad)).unwrap_err())
    .map(|error| format!("{}: {error}", error.line.unwrap()));
    insta::assert_snapshot!(refusals.join("\n"));
}

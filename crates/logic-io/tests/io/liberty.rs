//! The Liberty reader.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use logic_io::{ParseErrorKind, read_liberty};
use techlib::{Cell, Exclusion, Liberty, Sense};

const PLANES: &str = include_str!("../../../../fixtures/cells/planes.lib");

fn read(text: &str) -> Liberty {
    read_liberty(text.as_bytes()).expect("the library is sound")
}

/// A library of one cell with the inputs A, B and C, and an output with these statements.
fn with_output(header: &str, output: &str) -> String {
    let inputs = "pin (A, B, C) { direction : input; }";
    format!(
        "library (l) {{ {header} cell (X) {{ area : 1; {inputs} pin (Y) {{ direction : output; {output} }} }} }}"
    )
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).expect("memory takes it");
    encoder.finish().expect("memory takes it")
}

#[track_caller]
fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 1e-9, "{found} is not {wanted}");
}

#[test]
fn figures_come_in_our_units() {
    let liberty = read(PLANES);
    assert_eq!(liberty.supply_v, Some(1.2));
    let wires = &liberty.wire_load;
    assert_near(wires.length(3) * wires.length_ff, 1.1);
    assert_eq!((wires.length_kilohms, wires.thresholds), (0.002, [0.1, 0.9]));
    let inverter = liberty.cells[0].tables.as_ref().expect("tables");
    assert_eq!((&inverter.pins_ff, &inverter.leakage_nw), (&vec![[2.0; 2]], &vec![2.0, 4.0]));
    assert_near(inverter.arcs[0].delay_ps.at(50.0, 5.0), 35.0);
    assert_near(inverter.internal_power[0].energy_fj[0].at(50.0, 5.0), 3.0);
    let adder = &liberty.cells[6];
    assert_eq!(Vec::from_iter(adder.truth_tables().iter().map(|it| it.blocks()[0])), [0x96, 0xe8]);
    assert_eq!(adder.tables.as_ref().expect("tables").arcs.len(), 12);
    assert_eq!(
        liberty.summary_of_excluded().expect("a summary"),
        "skipped 3 of 11 cells: 1 sequential, 1 three-state, 1 marked `dont_use`"
    );
}

#[test]
fn functions_have_the_precedence_of_liberty() {
    let (a, b, c) = (0xaa_u8, 0xcc_u8, 0xf0_u8);
    for (function, wanted) in [
        ("A ^ B & C", (a ^ b) & c),
        ("A B ^ C", a & (b ^ c)),
        ("A + B * C", a | b & c),
        ("A | B ^ C", a | b ^ c),
        ("!A B' + C", !a & !b | c),
        ("!(A+B)'(C)", (a | b) & c),
        ("A !B \\\n !!C", a & !b & c),
        (r#"(\"A\" ^ 1) (B + 0) C"#, !a & b & c),
    ] {
        let power = format!("internal_power () {{ when : \"{function}\"; }}");
        let arc = "timing () { related_pin : \"A B C\"; cell_rise (scalar) { values (1); } cell_fall (scalar) { values (1); } }";
        let liberty = read(&with_output("", &format!("function : \"{function}\"; {arc} {power}")));
        let cell = &liberty.cells[0];
        assert_eq!(cell.truth_table().blocks(), [u64::from(wanted)], "{function}");
        assert_eq!(
            cell.tables.as_ref().expect("tables").internal_power[0].when,
            Some(cell.truth_table())
        );
    }
}

#[test]
fn tables_have_any_axes() {
    let header = r#"time_unit : "10ps"; capacitive_load_unit (1, ff);
        lu_table_template (turned) { index_1 ("1, 3"); index_2 ("1, 2, 4");
            variable_1 : total_output_net_capacitance; variable_2 : input_net_transition; }
        lu_table_template (line) { variable_1 : total_output_net_capacitance; index_1 ("0, 1"); }"#;
    let output = r#"function : "A & !B & C"; capacitance : 0.5;
        timing () { related_pin : "A B"; timing_type : combinational_fall; when : "C";
            cell_fall (turned) { values ("1, 2, 3", /* the second load */ \
                                         "4, 5, 6"); }
            fall_transition (line) { index_1 ("1, 2"); values ("7, 9"); } }
        timing () { related_pin : C; cell_rise (scalar) { values ("8"); } }
        timing () { related_pin : C; timing_type : rising_edge; cell_rise (scalar) { values ("9"); } }"#;
    assert_eq!(read(&with_output(header, output)).cells[0].tables, None, "each pin lacks an edge");
    let rest = r#"timing () { related_pin : "A B"; cell_rise (scalar) { values (1); } }
        timing () { related_pin : C; cell_fall (scalar) { values (1); } }"#;
    let liberty = read(&with_output(header, &format!("{output} {rest}")));
    let arcs = &liberty.cells[0].tables.as_ref().expect("tables").arcs;
    let found =
        Vec::from_iter(arcs.iter().map(|arc| (arc.pin, arc.sense, arc.falls, arc.when.is_some())));
    let wanted = [
        (0, Sense::Positive, true, true),
        (1, Sense::Negative, true, true),
        (2, Sense::Positive, false, false),
    ];
    assert_eq!((&found[..3], found.len()), (&wanted[..], 6));
    // The output's own 0.5 fF adds to the load.
    assert_near(arcs[0].delay_ps.at(40.0, 0.5), 30.0);
    assert_near(arcs[0].delay_ps.at(20.0, 2.5), 50.0);
    assert_near(arcs[0].transition_ps.at(99.0, 1.0), 80.0);
    assert_near(arcs[2].delay_ps.at(99.0, 99.0), 80.0);
}

#[test]
fn capacitance_and_leakage_fall_back_in_order() {
    let text = PLANES
        .replace("nom_voltage", "default_input_pin_cap : 0.009; default_cell_leakage_power : 7; nom_voltage")
        .replace("capacitance : 0.007;", "")
        .replace("cell_leakage_power : 5;", "")
        .replace("capacitance : 0.0025;", "capacitance : 1; rise_capacitance : 2; fall_capacitance : 3; fall_capacitance_range (4, 5);")
        .replace("cell_leakage_power : 3;", "cell_leakage_power : 3; leakage_power () { when : \"A B\"; value : 1; } leakage_power () { when : \"!Y & A\"; value : 10; }");
    let liberty = read(&text);
    let [wide, nand] = [1, 3].map(|cell| liberty.cells[cell].tables.clone().expect("tables"));
    assert_eq!((wide.pins_ff[0], &wide.leakage_nw), ([9.0; 2], &vec![7.0]));
    assert_eq!((nand.pins_ff[0], &nand.leakage_nw), ([2e3, 5e3], &vec![3.0, 3.0, 3.0, 11.0]));
}

#[test]
fn each_cell_that_cannot_be_used_has_its_cause() {
    let sound = with_output("", "function : \"A B C\";");
    let coupled = "pin (Z) { direction : output; function : A; timing () { related_pin : Z; cell_rise (scalar) { values (1); } } } area";
    for (old, new, wanted) in [
        ("area", "latch (Q, QN) { } area", Exclusion::Sequential),
        ("area", "bus (D) { pin (D[0]) { } } area", Exclusion::Bus),
        ("area", "is_level_shifter : \"true\"; area", Exclusion::Special),
        ("area", "pin (P) { direction : inout; } area", Exclusion::ThreeState),
        ("area", coupled, Exclusion::CoupledOutputs),
        ("area", "height", Exclusion::NoArea),
        ("function", "state_function", Exclusion::NoFunction),
        ("A B C", "A B", Exclusion::Pins),
    ] {
        assert_eq!(read(&sound.replace(old, new)).excluded, [("X".to_owned(), wanted)]);
    }
    let mut joined = read(PLANES);
    joined.join(read(&sound)).expect("the names differ");
    assert!(
        joined
            .summary_of_excluded()
            .expect("a summary")
            .contains("1 without delay tables (such as `")
    );
    assert_eq!(joined.cells.last().map(Cell::formula), Some("A*B*C"));
}

#[test]
fn a_file_reads_alike_however_it_is_saved() {
    let wanted = read(PLANES);
    for text in [
        PLANES.replace('\n', "\r\n"),
        PLANES.replace(";\n", "\n"),
        PLANES.replace(";\n", " // a note\n").replace("{\n", "{ \\\n"),
        PLANES.replace(" : ", ":").replace(" (", "(").replace("}\n", "};"),
        format!("\u{feff}{PLANES}"),
    ] {
        assert!(read(&text) == wanted, "{text}");
    }
    let (first, second) = PLANES.as_bytes().split_at(999);
    assert!(read_liberty(&[gzipped(first), gzipped(second)].concat()) == Ok(wanted));
}

#[test]
fn damage_gets_its_line_and_cause() {
    for (old, new, cause) in [
        ("0.01, 0.2", "0.2, 0.01", "expected an index of rising numbers"),
        ("0.015, 0.055", "0.015", "the table has 5 values where its indices need 6"),
        ("0.015, 0.055", "0.015, 0.0x5", "expected a number"),
        ("0.015, 0.055", "0.015, 1e999", "expected a number"),
        ("cell_rise (plane)", "cell_rise (plain)", "table template `plain` is not defined"),
        ("load : short", "load : long", "wire load model `long` is not defined"),
        ("\"!A\"", "\"!Q\"", "pin `Q` is not defined"),
        ("\"!A\"", "\"!(A\"", "expected a `)` in this expression"),
        ("\"!A\"", "\"A +\"", "expected a pin at the end of this expression"),
        ("\"!A\"", "\"!A", "expected a closing quote for this one"),
        ("related_pin : \"A\"", "related_pin : \"a\"", "pin `a` is not defined"),
        ("when : \"A\"", "when : \"Z\"", "pin `Z` is not defined"),
        ("area : 2", "area : -2", "expected a number of 0 or more"),
        ("area : 2", "area 2", "expected `:` or `(` after this name"),
        ("cell (INV_4)", "cell (INV_4", "expected a `)` for this `(`"),
        ("cell (INV_4)", "cell (INV_1)", "`INV_1` is given twice"),
        ("  cell (INV_4)", "x () { cell (INV_4)", "expected `}` before this cell"),
        ("  cell (INV_4)", "} cell (INV_4)", "expected `library (NAME) {`, which holds all else"),
        ("1ns", "1nm", "expected a number and a unit, as in `1ns` or `(1, pf)`"),
    ] {
        let line = 1 + PLANES[..PLANES.find(old).expect("it is there")].matches('\n').count();
        let error = read_liberty(PLANES.replacen(old, new, 1).as_bytes()).expect_err(new);
        assert_eq!(error.to_string(), format!("line {line}: {cause}"));
    }
}

#[test]
fn no_part_of_a_file_passes_for_a_library() {
    for end in 0..PLANES.trim_end().len() {
        let error = read_liberty(&PLANES.as_bytes()[..end]).expect_err("it is cut off");
        let is_in_library = PLANES[..end].contains("library (");
        assert!(
            !is_in_library || matches!(error.kind, ParseErrorKind::CutShort(_)),
            "{end}: {error}"
        );
    }
    let mut packed = gzipped(PLANES.as_bytes());
    let error = read_liberty(&packed[..packed.len() / 2]).expect_err("it is cut off");
    assert!(error.line > 1 && matches!(error.kind, ParseErrorKind::CutShort(_)), "{error}");
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    assert!(matches!(
        read_liberty(&packed).expect_err("it is damaged").kind,
        ParseErrorKind::Gzip(_)
    ));
}

#[test]
fn no_changed_byte_causes_a_panic() {
    let mut rng = logic_core::Rng::new(0);
    let is_refused = |_: &usize| {
        let (mut bytes, others) = (PLANES.as_bytes().to_vec(), b"\"\\(){};:,/*'!^ 0\n\xb5");
        bytes[rng.below(PLANES.len())] = others[rng.below(others.len())];
        read_liberty(&bytes).is_err()
    };
    assert!((0..2000).filter(is_refused).count() > 500);
}

#[test]
fn depth_costs_no_stack_and_sizes_have_limits() {
    let groups = "g () { ".repeat(200_000) + &"}".repeat(200_000);
    let function =
        |depth| format!("function : \"{}A B C{}\";", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(read(&with_output(&groups, &function(30_000))).cells[0].formula(), "A*B*C");
    let error = read_liberty(with_output("", &function(40_000)).as_bytes()).expect_err("too long");
    assert!(matches!(error.kind, ParseErrorKind::TooLarge { .. }), "{error}");
    let four_gibibytes = gzipped(&vec![b' '; 1 << 20]).repeat(4096);
    assert_eq!(
        read_liberty(&four_gibibytes).expect_err("too large").kind,
        ParseErrorKind::Unpacked(256)
    );
}

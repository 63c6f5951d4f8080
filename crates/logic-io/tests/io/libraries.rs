//! Cell libraries, and netlists that are mapped to them.

use crate::common::{assert_same, circuit, function};
use logic_io::{ReadOptions, read, read_library, write_genlib};
use techlib::{Cell, Library, LinearModel};

const CELLS: &str = "GATE \"inv\" 1 O=!a; PIN * INV 1 999 1 0 2.5 0\n\
                     GATE nimp 3 O=a # the second pin; inverted\n b';\n\
                     PIN b INV 1 999 4 9 3 9 PIN a NONINV 1 999 5 9 6 9\n";

fn library(text: impl AsRef<[u8]>) -> Library {
    read_library(text.as_ref()).expect("the library is sound").library
}

fn with_cells() -> ReadOptions {
    ReadOptions::default().with_library(Some(library(CELLS)))
}

fn delays(cell: &Cell) -> Vec<(&str, f64)> {
    cell.pins().iter().map(|pin| (pin.name.as_str(), pin.delay_ps)).collect()
}

#[test]
fn a_pin_takes_its_longer_block_delay() {
    let library = library(CELLS);
    assert_eq!(delays(&library.cells()[0]), [("a", 2.5)]);
    assert_eq!(delays(&library.cells()[1]), [("b", 4.0), ("a", 6.0)]);
}

#[test]
fn two_forms_of_one_gate_are_one_cell() {
    let library = library(
        "GATE xor 5 O=a*!b+!a*b; PIN * UNKNOWN 1 9 2 0 2 0\n\
         GATE xor 5 O=!(b*a+!a*!b); PIN b UNKNOWN 1 9 3 0 3 0 PIN a UNKNOWN 1 9 1 0 1 0",
    );
    assert_eq!(Vec::from_iter(library.cells().iter().map(delays)), [[("a", 2.0), ("b", 3.0)]]);
}

#[test]
fn gates_of_one_name_are_the_outputs_of_one_cell() {
    let original = library(
        "GATE g 5 C=a*b; PIN * NONINV 1 9 2 0.1 3 0.2\nGATE inv 1 O=!a; PIN * INV 1 9 1 0 1 0\n\
         GATE g 5 S=c^b; PIN c UNKNOWN 2 9 4 0 4 0 PIN b UNKNOWN 3 9 6 0.7 5 0",
    );
    let written = write_genlib(&original).bytes;
    for library in [original, library(written)] {
        let [cell, _] = library.cells() else { panic!("two cells") };
        let right = ".inputs a b c\n.outputs C S\n.names a b C\n11 1\n.names b c S\n01 1\n10 1";
        assert_same(&cell.circuit(), &circuit(right));
        let model = LinearModel::of(cell);
        assert_eq!((cell.area, model.pins_ff), (5.0, vec![[1.0; 2], [3.0; 2], [2.0; 2]]));
        assert_eq!(model.delay_ps[1], [[0.0; 2], [6.0, 5.0], [4.0; 2]]);
        assert_eq!(model.delay_ps_per_ff[0], [[0.1, 0.2], [0.1, 0.2], [0.0; 2]]);
    }
}

#[test]
fn a_cell_has_only_so_many_outputs() {
    let gates = |count| String::from_iter((0..count).map(|k| format!("GATE g 1 O{k}=1;\n")));
    assert_eq!(library(gates(16)).cells()[0].output_count(), 16);
    assert_eq!(read_library(gates(17).as_bytes()).unwrap_err().line, 17);
}

#[test]
fn gates_bind_their_pins_by_name() {
    let mapped = ".inputs p q\n.outputs y low high copy\n.gate nimp O=y a=t b=q\n\
                  .gate inv a=p O=t\n.gate _const0_ z=low\n.gate _const1_ z=high\n.barbuf q copy";
    let plain = ".inputs p q\n.outputs y low high copy\n.names p q y\n00 1\n\
                 .names low\n.names high\n1\n.names q copy\n1 1";
    assert_same(&read(mapped.as_bytes(), &with_cells()).unwrap().circuit, &circuit(plain));
}

#[test]
fn a_library_reads_back() {
    let mut original = library(CELLS);
    let odd = [("two words", "~(1A | b) c ^ !!(d & CONST1)"), ("high", "!0"), ("same", "Y'")];
    for (name, formula) in odd {
        original.add(Cell::new(name, 0.25, formula, 1.5).unwrap()).unwrap();
    }
    let written = write_genlib(&original);
    let copy = library(&written.bytes);
    let figures = |cell: &Cell| {
        let delays = Vec::from_iter(cell.pins().iter().map(|pin| pin.delay_ps));
        (cell.area, delays, function(&cell.circuit()))
    };
    assert!(copy.cells().iter().map(figures).eq(original.cells().iter().map(figures)));
    let shown = format!("{}\n{}", written.warnings[0], String::from_utf8_lossy(&written.bytes));
    insta::assert_snapshot!(shown);
}

#[test]
fn refusals_give_line_cause_and_cure() {
    let files = [
        "GATE g",
        "GATE g -1 O=1;",
        "GATE g NaN O=1;",
        "GATE g 1 O=1\nGATE h 1 O=0;",
        "GATE g 1 1;",
        "GATE g 1 O=a +\n(b;",
        "GATE g 1 O=a;",
        "GATE g 1 a=!a; PIN * INV 1 1 1 1 1 1",
        "GATE g 1 O=a;\nPIN a UP 1 1 1 1 1 1",
        "GATE g 1 O=a;\nPIN a INV 1 1 1",
        "GATE g 1 O=1;\nGATE g 1 O=0;",
        "GATE g 1 S=1;\nGATE g 2 C=1;",
        "GATE g 1 S=a; PIN * INV 1 1 1 1 1 1\nGATE g 1 a=1;",
        "LATCH l 1 Q=D;\nGAET g 1 O=1;",
        "LATCH l 1 Q=D;",
        ".outputs y\n.gate nor a=x O=y",
        ".outputs y\n.gate inv b=x O=y",
        ".outputs y\n.gate inv a=x a=x O=y",
        ".outputs y\n.gate nimp a=x O=y",
        ".outputs y\n.barbuf y",
    ];
    let report = |file: &str| {
        let error = read(file.as_bytes(), &with_cells()).unwrap_err();
        let help = error.kind.help().map(|help| format!("  = {help}\n")).unwrap_or_default();
        format!("{}\n  {error}\n  | {:?}\n{help}", file.escape_default(), &file[error.span.clone()])
    };
    insta::assert_snapshot!(files.map(report).concat());
}

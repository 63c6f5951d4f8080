//! Care sets, truth tables, and the registers of the netlist formats.

use logic_core::{Circuit, Clock, Signal};
use logic_io::{Format, ReadOptions, read};

use crate::common::circuit;

/// The care set of each output as a truth table, with no warning.
fn cares(text: &str) -> Option<Vec<u64>> {
    let reading = read(text.as_bytes(), &ReadOptions::default().with_uses_dont_cares(true));
    let reading = reading.expect("it is sound");
    assert!(reading.warnings.iter().all(|it| !it.to_string().contains("don't")), "{text}");
    Some(reading.circuit.care()?.truth_tables().iter().map(|it| it.blocks()[0]).collect())
}

#[test]
fn a_pla_has_the_care_set_of_its_type() {
    // The vectors 00, 10, 01 and 11 are on, off, `-` and unlisted.
    for (kind, care) in [
        ("f", 0b1111),
        ("fd", 0b1011),
        ("fr", 0b0011),
        ("fdr", 0b0011),
        ("r", 0b1111),
        ("dr", 0b1011),
    ] {
        let text = format!(".i 2\n.o 1\n.type {kind}\n00 1\n10 0\n01 -\n.e\n");
        assert_eq!(cares(&text), (care != 0b1111).then(|| vec![care]), "{kind}");
        assert!(circuit(&text).care().is_none());
    }
    assert_eq!(cares(".i 2\n.o 2\n1- 11\n11 -0\n.e\n"), Some(vec![0b0111, 0b1111]));
}

#[test]
fn exdc_frees_the_outputs_that_it_names() {
    let model = ".model m\n.inputs a b\n.outputs y z\n.names a b y\n11 1\n.names a z\n0 1\n.exdc\n";
    assert_eq!(
        cares(&format!("{model}.names b t\n1 1\n.names t a z\n10 1\n.end\n")),
        Some(vec![0b1111, 0b1011])
    );
    let options = ReadOptions::default().with_uses_dont_cares(true);
    let error = read(format!("{model}.names c z\n1 1\n.end\n").as_bytes(), &options).unwrap_err();
    assert_eq!((error.line, error.kind.to_string()), (9, "net `c` has no driver".to_owned()));
}

#[test]
fn a_truth_table_has_its_last_row_first() {
    let wide = format!("1{}1{}\r\n{}\r\n", "0".repeat(62), "0".repeat(64), "10".repeat(64));
    let tables = circuit(wide).network().truth_tables();
    assert_eq!(
        [tables[0].blocks(), tables[1].blocks()],
        [[0, 1 << 63 | 1], [0xaaaa_aaaa_aaaa_aaaa; 2]]
    );
    let options = ReadOptions::default().with_format(Some(Format::Truth));
    for (text, line, cause) in
        [("110\n", 1, "power of two"), ("10\n1100\n", 2, "as long as"), ("10\ne8\n", 2, "'e'")]
    {
        let error = read(text.as_bytes(), &options).unwrap_err();
        assert!(error.line == line && error.to_string().contains(cause), "{error}");
    }
}

/// The next state, the clock, the set and the clear of the one register, over `d`, `c`, `r`, `s`, `e`
/// and the state.
fn behaviour(circuit: &Circuit) -> [u64; 4] {
    let (register, mut controls) =
        (circuit.registers()[0], circuit.controls().expect("some").clone());
    let clock = if let Clock::Edge(clock) | Clock::Level(clock) = register.clock {
        clock
    } else {
        Signal::FALSE
    };
    controls.set_outputs(vec![clock, register.set, register.clear]);
    let tables = [circuit.network().truth_tables().split_off(1), controls.truth_tables()].concat();
    std::array::from_fn(|at| tables[at].blocks()[0])
}

#[test]
fn latches_and_the_flip_flops_of_yosys_are_registers() {
    let [d, c, r, s, e, q] = std::array::from_fn(|input| logic_core::exhaustive_word(input, 0));
    let design =
        |line: &str| circuit(format!(".model m\n.inputs d c r s e\n.outputs q\n{line}\n.end\n"));
    for (line, wanted) in [
        (".latch d q fe c 1", [d, !c, 0, 0]),
        (".clock k\n.latch d q re k", [d, 0, 0, 0]),
        (".subckt $_DFF_PN1_ C=c D=d Q=q R=r", [d, c, !r, 0]),
        (".subckt $_DFFE_NP0N_ C=c D=d Q=q R=r E=e", [!e & d | e & q, !c, 0, r]),
        (".subckt $_SDFFE_PP1P_ C=c D=d Q=q R=r E=e", [r | e & d | !e & q, c, 0, 0]),
        (".subckt $_SDFFCE_PN0P_ C=c D=d Q=q R=r E=e", [e & r & d | !e & q, c, 0, 0]),
        (".subckt $_DFFSR_PPN_ C=c D=d Q=q R=r S=s", [d, c, s & r, !r]),
        (".subckt $_DLATCH_N_ E=e D=d Q=q", [d, !e, 0, 0]),
    ] {
        assert_eq!(behaviour(&design(line)), wanted, "{line}");
    }
    let initial =
        |circuit: Circuit| Vec::from_iter(circuit.registers().iter().map(|it| it.initial));
    let values = [Some(false), Some(true), None];
    assert_eq!(initial(design(".latch d q 0\n.latch d u ah c 1\n.latch d v 2")), values);
    assert_eq!(initial(circuit("aag 3 0 3 0 0\n2 3\n4 5 1\n6 7 6\n")), values);
}

//! Registers that are written back, as cells or not, and read again.

use logic_core::{Circuit, Clock};
use logic_io::{ReadOptions, Writer, Written, read, read_cell_verilog, read_liberty};
use techlib::{CellNetlist, Library};

use crate::common::{assert_same, circuit, function};

/// The flip-flop has an inverted output alone, as those of ASAP7.
const LIBRARY: &str = r#"library (l) {
    cell (IV) { area : 1; pin (I) { direction : input; } pin (O) { direction : output; function : "!I"; } }
    cell (FF) { area : 5; ff (S, SN) { clocked_on : C; next_state : D; }
        pin (C, D) { direction : input; } pin (QN) { direction : output; function : SN; } }
    cell (LA) { area : 4; latch (S, SN) { enable : G; data_in : D; clear : "!R"; }
        pin (G, D, R) { direction : input; } pin (Q) { direction : output; function : S; }
        pin (QN) { direction : output; function : SN; } }
    cell (LB) { area : 3; latch (S, SN) { enable : G; data_in : D; }
        pin (G, D) { direction : input; } pin (Q) { direction : output; function : S; } }
}"#;

fn library() -> Library {
    read_liberty(LIBRARY.as_bytes()).expect("the library is sound").functions()
}

fn writer() -> Writer {
    Writer::default().with_keeps_registers(true)
}

fn text(written: Written) -> String {
    String::from_utf8(written.bytes).expect("it is text")
}

fn module(body: &str) -> String {
    format!("module m(input c, r, s, d, output logic y); {body} endmodule")
}

fn with_cells(text: &str) -> Circuit {
    let options = ReadOptions::default().with_library(Some(library()));
    read(text.as_bytes(), &options).unwrap_or_else(|error| panic!("{error} in {text}")).circuit
}

/// The netlist of a [`module`] whose one register is `y`, and takes `!d`.
fn netlist(source: &Circuit) -> String {
    let mut netlist = CellNetlist::new(5);
    let data = netlist.add_with_outputs(0, vec![3], 1).start;
    [4, data].into_iter().for_each(|net| netlist.add_output(net));
    text(writer().cell_instances(&netlist, &library(), source))
}

#[track_caller]
fn assert_same_register(found: &Circuit, expected: &Circuit) {
    let controls = |circuit: &Circuit| {
        let (register, mut logic) =
            (circuit.registers()[0], circuit.controls().expect("it has registers").clone());
        let (Clock::Edge(clock) | Clock::Level(clock)) = register.clock else { panic!() };
        logic.set_outputs(vec![clock, register.set, register.clear]);
        (register.clock == Clock::Edge(clock), logic.truth_tables())
    };
    assert_same(found, expected);
    assert_eq!(controls(found), controls(expected));
}

#[test]
fn latches_and_set_reset_flip_flops_are_written_and_read_again() {
    for (cell, pins, in_blif) in [
        ("DLATCH_P", ".E(c)", " ah c"),
        ("DLATCH_N", ".E(c)", " al c"),
        ("DLATCH_PN0", ".E(c), .R(r)", "$_DLATCH_PN0_"),
        ("DLATCH_NP1", ".E(c), .R(r)", "$_DLATCH_NP1_"),
        ("DLATCHSR_PNP", ".E(c), .S(s), .R(r)", "$_DLATCHSR_"),
        ("DFFSR_NPN", ".C(c), .S(s), .R(r)", "$_DFFSR_"),
    ] {
        let source = circuit(module(&format!("\\$_{cell}_ u(.D(d), .Q(y), {pins});")));
        let blif = text(writer().blif(&source));
        assert!(blif.contains(in_blif), "{blif}");
        assert_same_register(&circuit(blif), &source);
        // The set and the clear of a latch come back from Verilog as logic before it.
        if cell.starts_with("DFF") || pins == ".E(c)" {
            assert_same_register(&circuit(writer().verilog(&source).bytes), &source);
        }
    }
}

#[test]
fn a_netlist_of_register_cells_reads_back() {
    for (body, cell) in [
        ("always @(posedge c) y <= !d;", "FF g"),
        ("always_latch if (!c) y = !d;", "LB g"),
        ("\\$_DLATCH_PP0_ u(.D(!d), .Q(y), .E(c), .R(r));", "LA g"),
    ] {
        let source = circuit(module(body));
        let written = netlist(&source);
        assert!(written.contains(cell), "{written}");
        assert_same_register(&with_cells(&written), &source);
        let cells = read_cell_verilog(written.as_bytes(), &library(), &source).unwrap().netlist;
        assert_eq!(cells.instances().len(), 2, "{written}");
        assert_eq!(
            function(&source.clone().with_network(cells.to_network(&library()))),
            function(&source)
        );
    }
}

#[test]
fn an_inverted_output_is_the_complement_of_the_state() {
    let expected = circuit(module("reg q; always @(posedge c) q <= d; assign y = !q;"));
    let alone = module("FF q(.C(c), .D(d), .QN(y), .VDD(VDD));");
    assert_same_register(&with_cells(&alone), &expected);
    let error = read_cell_verilog(alone.as_bytes(), &library(), &expected).unwrap_err();
    assert!(error.to_string().contains("feeds no inverter"), "{error}");

    let shared = module("FF u(.C(c), .D(d), .QN(y)); IV i(.I(y), .O(q));");
    assert_same_register(&with_cells(&shared), &expected);
    let cells = read_cell_verilog(shared.as_bytes(), &library(), &expected).unwrap().netlist;
    assert_eq!(
        function(&expected.clone().with_network(cells.to_network(&library()))),
        function(&expected)
    );
    assert_same(&with_cells(&module("LA u(.G(c), .D(d), .R(r), .Q(q), .QN(y));")), &expected);
}

#[test]
fn signs_stay_in_a_netlist_with_its_registers() {
    let source =
        circuit(module("always @(posedge c) y <= !d;").replace("s, d", "s, input signed d"));
    let written = netlist(&source);
    assert!(written.contains("\n  `ifndef NANOSYN_UNSIGNED wire signed d; `endif\n"), "{written}");
    assert_eq!(with_cells(&written).ports(), source.ports());
}

//! What is written reads back as the same function, whatever the names and the size.

use crate::common::{circuit, function};
use logic_core::{Circuit, Cube, Network, Rng, Row, generate};
use logic_io::{
    Warning, Written, write_aiger, write_aiger_ascii, write_bench, write_blif, write_pla,
};

const WRITERS: [fn(&Circuit) -> Written; 4] =
    [write_blif, write_bench, write_aiger, write_aiger_ascii];

fn awkward_names(rng: &mut Rng, count: usize) -> Vec<String> {
    let pool = "a A a[3] 1GAT(0) module vdd gnd 0 n0 n1 n_2 INPUT OUTPUT_1 x=y p,q a|b #1 .end \
                back\\ é c two\nlines tab\tbed ";
    let pool = Vec::from_iter(pool.split(' ').chain(["two words", " padded "]));
    (0..count).map(|_| pool[rng.below(pool.len())].to_owned()).collect()
}

/// The file has the circuit's function, and its warning lists exactly the names that changed.
#[track_caller]
fn assert_reads_back(written: &Written, original: &Circuit) {
    let copy = circuit(&written.bytes);
    assert_eq!(function(&copy), function(original));
    let ports = |circuit: &Circuit| [circuit.inputs(), circuit.outputs()].concat();
    let pairs = ports(original).into_iter().zip(ports(&copy));
    let changed = Vec::from_iter(pairs.filter(|(old, new)| old != new));
    let expected = (!changed.is_empty()).then_some(Warning::Renamed(changed));
    assert_eq!(written.warnings, Vec::from_iter(expected));
}

#[test]
fn random_networks_read_back() {
    let mut rng = Rng::new(3);
    for seed in 0..200 {
        let plain = generate::random(7, 150, 12, seed);
        let (inputs, outputs) = (awkward_names(&mut rng, 7), awkward_names(&mut rng, 12));
        let awkward = Circuit::new("odd\none", inputs, outputs, plain.network().clone());
        for write in WRITERS {
            assert_eq!(write(&plain).warnings, []);
            assert_reads_back(&write(&plain), &plain);
            assert_reads_back(&write(&awkward), &awkward);
        }
    }
}

#[test]
fn random_rows_read_back() {
    let mut rng = Rng::new(4);
    for _ in 0..300 {
        let (inputs, outputs, rows) = (rng.below(7), 1 + rng.below(4), rng.below(8));
        let row = |_| Row {
            cube: Cube::from_values((0..inputs).map(|_| rng.coin().then(|| rng.coin()))),
            outputs: (0..outputs).filter(|&output| output == 0 || rng.coin()).collect(),
        };
        let rows = (0..rows).map(row).collect();
        let (inputs, outputs) = (awkward_names(&mut rng, inputs), awkward_names(&mut rng, outputs));
        let original = Circuit::from_rows("rows", inputs, outputs, rows);
        let written = write_pla(&original).unwrap();
        assert_eq!(circuit(&written.bytes).rows(), original.rows());
        assert_reads_back(&written, &original);
        WRITERS.iter().for_each(|write| assert_reads_back(&write(&original), &original));
    }
    assert!(write_pla(&generate::adder(2)).is_none());
}

const MILLION: usize = 1_000_000;

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(work);
    thread.expect("the thread starts").join().expect("the work succeeds");
}

fn assert_chain_reads_back(write: fn(&Circuit) -> Written) {
    on_a_small_stack(move || {
        let mut network = Network::with_inputs(3);
        let mut last = network.input(2);
        for gate in 0..MILLION {
            last = !network.and(last, network.input(gate % 2));
        }
        network.add_output(last);
        let inputs = ["a", "b", "c"].map(String::from).into();
        let chain = Circuit::new("chain", inputs, vec!["y".into()], network);
        let copy = circuit(write(&chain).bytes);
        assert_eq!((copy.network().depth(), function(&copy)), (MILLION, function(&chain)));
    });
}

#[test]
fn a_million_gates_in_blif_need_no_stack() {
    assert_chain_reads_back(write_blif);
}

#[test]
fn a_million_gates_in_bench_need_no_stack() {
    assert_chain_reads_back(write_bench);
}

#[test]
fn a_million_gates_in_aiger_need_no_stack() {
    assert_chain_reads_back(write_aiger);
    assert_chain_reads_back(write_aiger_ascii);
}

#[test]
fn a_million_rows_or_parentheses_need_no_stack() {
    on_a_small_stack(|| {
        let nand = function(&circuit(".i 2\n.o 1\n0- 1\n-0 1"));
        let pla = format!(".i 2\n.o 1\n{}", "0- 1\n-0 1\n".repeat(MILLION / 2));
        assert_eq!(function(&circuit(pla)), nand);
        let (open, close) = ("(!a+!b*".repeat(MILLION / 2), ")".repeat(MILLION / 2));
        let genlib = format!("GATE deep 1 y={open}1{close}; PIN * INV 1 1 1 1 1 1");
        assert_eq!(function(&circuit(genlib)), nand);
    });
}

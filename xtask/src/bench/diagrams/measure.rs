//! The three measurements, in processor time.

use anyhow::{Result, ensure};
use bbdd_core::{Function, Kind, Manager};
use logic_core::{Network, generate};

use super::loads::{Operand, evaluate, queens};
use super::oxidd;
use crate::bench::timing::{RUNS, timed};
use crate::judge::{abc, number_after};
use crate::lab::Lab;
use crate::markdown::{self, comparisons, figures};
use crate::reference::Row;

const CIRCUITS: [&str; 11] =
    ["C432", "C499", "C880", "C1355", "C1908", "C2670", "C3540", "C5315", "C7552", "i10", "des"];

pub(super) fn render(lab: &Lab) -> Result<String> {
    Ok([construction(lab)?, apply(lab)?, biconditional(lab)?].join("\n"))
}

fn construction(lab: &Lab) -> Result<String> {
    let mut rows = Vec::new();
    for name in CIRCUITS {
        let (source, mut row) = (source(name), Row::named(name));
        for _ in 0..RUNS {
            let (run, ms) =
                timed(|| lab.run("diagram", &source, "--kind bdd --effort 0 --threads 1", &[]))?;
            row.set("nodes", run.figure("nodes")?);
            row.keep_least("ms", ms);

            let log =
                abc(&format!("read \"{}\"; strash; collapse -v", lab.file(&source).display()))?;
            // CUDD counts the terminal.
            row.set("peer_nodes", number_after("Shared BDD size =", &log)? - 1.0);
            // ABC prints hundredths of a second, so a zero is rounded.
            let seconds = number_after("construction time =", &log)?.max(0.005);
            row.keep_least("peer_ms", (1e3 * seconds).round());
        }
        rows.push(row);
    }
    Ok(section(
        "Construction with reordering",
        &rows,
        &[("Nodes", "nodes"), ("CUDD nodes", "peer_nodes"), ("ms", "ms"), ("CUDD ms", "peer_ms")],
        &[("Nodes / CUDD", "nodes", "peer_nodes"), ("Time / CUDD", "ms", "peer_ms")],
    ))
}

fn apply(lab: &Lab) -> Result<String> {
    let mut rows = Vec::new();
    for (name, network) in loads(lab, 12, 10, ["C880", "C3540"])? {
        let mut row = Row::named(&name);
        for _ in 0..RUNS {
            let ((manager, outputs), ms) = timed(|| build(&network, Kind::Bdd))?;
            row.keep_least("ms", ms);
            row.set("made", manager.nodes_made());
            row.set("bytes", manager.table_bytes() as f64 / manager.peak_nodes() as f64);
            let sizes: Vec<_> = outputs.iter().map(Function::node_count).collect();
            for cache in [1 << 16, 1 << 18, 1 << 20, 1 << 22] {
                let (peer_sizes, ms) = timed(|| oxidd::build(&network, cache))?;
                ensure!(peer_sizes() == sizes, "the two packages disagree on {name}");
                row.keep_least("peer_ms", ms);
            }
        }
        rows.push(row);
    }
    let bytes = rows.iter().map(|row| row.number("bytes")).fold(0.0, f64::max);
    let table = section(
        "Apply at a fixed order",
        &rows,
        &[("Nodes made", "made"), ("ms", "ms"), ("OxiDD ms", "peer_ms")],
        &[("Time / OxiDD", "ms", "peer_ms")],
    );
    Ok(format!(
        "{table}\nNodes and unique table take at most {bytes:.1} bytes a node at the peak.\n"
    ))
}

fn biconditional(lab: &Lab) -> Result<String> {
    let mut rows = Vec::new();
    for (name, network) in loads(lab, 10, 10, ["C499", "C1908"])? {
        let mut row = Row::named(&name);
        for (kind, column) in [(Kind::Bbdd, "bbdd"), (Kind::Bdd, "bdd")].repeat(RUNS) {
            let ((manager, _), ms) = timed(|| build(&network, kind))?;
            row.set(&format!("{column}_made"), manager.nodes_made());
            row.keep_least(column, 1e6 * ms / manager.nodes_made() as f64);
        }
        rows.push(row);
    }
    Ok(section(
        "Apply on BBDDs and BDDs",
        &rows,
        &[
            ("BBDD nodes made", "bbdd_made"),
            ("BDD nodes made", "bdd_made"),
            ("BBDD ns a node", "bbdd"),
            ("BDD ns a node", "bdd"),
        ],
        &[("Time a node, BBDD / BDD", "bbdd", "bdd")],
    ))
}

/// A multiplier, a queens puzzle and two public circuits, each in the order of its inputs.
fn loads(
    lab: &Lab,
    bits: usize,
    board: usize,
    circuits: [&str; 2],
) -> Result<Vec<(String, Network)>> {
    let mut loads = vec![
        (format!("multiplier:{bits}"), generate::multiplier(bits).network().cleaned()),
        (format!("{board} queens"), queens(board)),
    ];
    for name in circuits {
        let bytes = std::fs::read(lab.file(&source(name)))?;
        let circuit = logic_io::read(&bytes, &logic_io::ReadOptions::default())?.circuit;
        loads.push((name.to_owned(), circuit.network().with_xors()));
    }
    Ok(loads)
}

fn build(network: &Network, kind: Kind) -> Result<(Manager, Vec<Function>)> {
    let manager = Manager::new(kind, network.inputs().len())?;
    let outputs = evaluate(network, &manager.variables()?, &manager.constant(false))?;
    Ok((manager, outputs))
}

impl Operand for Function {
    fn not(&self) -> Result<Self> {
        Ok(!self)
    }

    fn and(&self, other: &Self) -> Result<Self> {
        Ok((self & other)?)
    }

    fn xor(&self, other: &Self) -> Result<Self> {
        Ok((self ^ other)?)
    }
}

fn source(name: &str) -> String {
    format!("hdl-benchmarks/lgsynth91/blif/{name}.blif")
}

fn section(
    title: &str,
    rows: &[Row],
    columns: &[(&str, &str)],
    pairs: &[(&str, &str, &str)],
) -> String {
    markdown::section(title, &[figures(rows, columns), comparisons(rows, pairs)])
}

//! Table I of Amarú, Gaillardon and De Micheli, and a wider set of circuits, beside our figures.

use anyhow::{Result, ensure};

use crate::judge;
use crate::lab::{Lab, Run};
use crate::markdown::{comparisons, figures, section};
use crate::reference::{self, Row};

/// Each technology's target, and its name in the reference columns.
const TECHNOLOGIES: [(&str, &str); 2] = [("ambipolar", "amb"), ("cmos", "cmos")];

/// The rows of the table, with our diagrams and the figures of `paper` in columns that start with
/// `our_`.
pub fn measure(lab: &Lab) -> Result<Vec<Row>> {
    reference::measure(reference::rows("bbdd")?, |row| {
        let source = row.text("source").to_owned();
        for kind in ["bbdd", "bdd"] {
            let run = lab.run("diagram", &source, &format!("--kind {kind}"), &["blif"])?;
            judge::equivalent(&lab.file(&source), &run.file("blif"))?;
            row.set(&format!("our_{kind}"), run.figure("nodes")?);
        }
        for (target, column) in TECHNOLOGIES {
            let run = judged(lab, &source, &format!("--target {target} --method paper"))?;
            row.set(&format!("our_{column}"), run.figure("unbuffered")?);
            row.set(&format!("our_{column}_buffered"), run.figure("cost")?);
        }
        Ok(())
    })
}

/// Adds the figures of `best` on `target` to `row`, in columns that start with `best_` and
/// `column`.
pub fn measure_best(lab: &Lab, row: &mut Row, target: &str, column: &str) -> Result<()> {
    let run = judged(lab, row.text("source"), &format!("--target {target}"))?;
    row.set(&format!("best_{column}"), run.figure("cost")?);
    for key in ["whole_diagram", "pass_devices", "static_devices", "cpu_seconds"] {
        row.set(&format!("best_{column}_{key}"), run.figure(key).unwrap_or(f64::NAN));
    }
    Ok(())
}

/// A transistor netlist that we, ABC and the switch-level checker all accept.
pub fn judged(lab: &Lab, source: &str, options: &str) -> Result<Run> {
    let run = lab.run("map", source, options, &["sp", "blif"])?.proved()?;
    judge::equivalent(&lab.file(source), &run.file("blif"))?;
    let stack = judge::transistors(&run, &lab.file(source))?;
    ensure!(stack <= 5.0, "{stack} devices in series");
    Ok(run)
}

pub(super) fn render(lab: &Lab) -> Result<String> {
    let rows = reference::measure(measure(lab)?, |row| {
        TECHNOLOGIES.iter().try_for_each(|(target, column)| measure_best(lab, row, target, column))
    })?;
    let nodes = [
        ("BBDD, published", "paper_bbdd"),
        ("BBDD, ours", "our_bbdd"),
        ("BDD, published", "paper_bdd"),
        ("BDD, ours", "our_bdd"),
    ];
    let node_pairs = [
        ("Our BBDD / published BBDD", "our_bbdd", "paper_bbdd"),
        ("Our BBDD / our BDD", "our_bbdd", "our_bdd"),
    ];
    let mut sections =
        vec![section("Nodes", &[figures(&rows, &nodes), comparisons(&rows, &node_pairs)])];
    sections.extend(TECHNOLOGIES.map(|(target, column)| transistors(&rows, target, column)));
    sections.push(wide(lab)?);
    Ok(sections.join("\n"))
}

fn transistors(rows: &[Row], target: &str, column: &str) -> String {
    let [published_bare, published, compiler, abc, bare, paper, whole, best] = [
        "paper_@",
        "paper_@_buffered",
        "paper_@_dc",
        "abc_@_best",
        "our_@",
        "our_@_buffered",
        "best_@_whole_diagram",
        "best_@",
    ]
    .map(|pattern| pattern.replace('@', column));
    let columns = [
        ("Published, no buffers", &*published_bare),
        ("Published", &published),
        ("Design Compiler, published", &compiler),
        ("ABC", &abc),
        ("`paper`, no buffers", &bare),
        ("`paper`", &paper),
        ("Whole diagram", &whole),
        ("`best`", &best),
    ];
    let pairs = [
        ("`paper` / published", &*paper, &*published),
        ("`paper` / ABC", &paper, &abc),
        ("`best` / published", &best, &published),
        ("`best` / Design Compiler", &best, &compiler),
        ("`best` / ABC", &best, &abc),
    ];
    section(
        &format!("Transistors on `{target}`"),
        &[figures(rows, &columns), comparisons(rows, &pairs)],
    )
}

fn wide(lab: &Lab) -> Result<String> {
    let rows = reference::measure(reference::rows("bbdd-wide")?, |row| {
        measure_best(lab, row, "ambipolar", "amb")
    })?;
    let columns = [
        ("ABC usual", "abc_amb_usual"),
        ("ABC best", "abc_amb_best"),
        ("Whole diagram", "best_amb_whole_diagram"),
        ("`best`", "best_amb"),
        ("In pass cells", "best_amb_pass_devices"),
        ("In static cells", "best_amb_static_devices"),
        ("CPU seconds", "best_amb_cpu_seconds"),
    ];
    let pairs = [("`best` / ABC best", "best_amb", "abc_amb_best")];
    Ok(section(
        "Other circuits on `ambipolar`",
        &[figures(&rows, &columns), comparisons(&rows, &pairs)],
    ))
}

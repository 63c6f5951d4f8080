//! Table I of Amarú, Gaillardon and De Micheli, beside our figures.

use anyhow::{Result, ensure};

use crate::judge;
use crate::lab::{Lab, Run};
use crate::markdown::{comparisons, figures};
use crate::reference::{self, Row};

/// Each technology's target, and its name in the reference columns.
const TECHNOLOGIES: [(&str, &str); 2] = [("ambipolar", "amb"), ("cmos", "cmos")];

/// The rows of the table, with our figures in columns that start with `our_`.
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

/// A transistor netlist that we, ABC and the switch-level checker all accept.
pub fn judged(lab: &Lab, source: &str, options: &str) -> Result<Run> {
    let run = lab.run("map", source, options, &["sp", "blif"])?.proved()?;
    judge::equivalent(&lab.file(source), &run.file("blif"))?;
    let stack = judge::transistors(&run, &lab.file(source))?;
    ensure!(stack <= 5.0, "{stack} devices in series");
    Ok(run)
}

pub(super) fn render(lab: &Lab) -> Result<String> {
    let rows = measure(lab)?;
    let nodes = [
        ("BBDD, published", "paper_bbdd"),
        ("BBDD, ours", "our_bbdd"),
        ("BDD, published", "paper_bdd"),
        ("BDD, ours", "our_bdd"),
    ];
    let mut sections = vec![
        "### Nodes\n".to_owned(),
        figures(&rows, &nodes),
        comparisons(
            &rows,
            &[
                ("Our BBDD / published BBDD", "our_bbdd", "paper_bbdd"),
                ("Our BBDD / our BDD", "our_bbdd", "our_bdd"),
            ],
        ),
    ];
    for (target, column) in TECHNOLOGIES {
        let [published_bare, published, compiler, abc, bare, ours] =
            ["paper_@", "paper_@_buffered", "paper_@_dc", "abc_@_best", "our_@", "our_@_buffered"]
                .map(|pattern| pattern.replace('@', column));
        sections.push(format!("### Transistors on `{target}`\n"));
        sections.push(figures(
            &rows,
            &[
                ("Published, no buffers", &published_bare),
                ("Published", &published),
                ("Design Compiler, published", &compiler),
                ("ABC", &abc),
                ("`paper`, no buffers", &bare),
                ("`paper`", &ours),
            ],
        ));
        sections.push(comparisons(
            &rows,
            &[("`paper` / published", &ours, &published), ("`paper` / ABC", &ours, &abc)],
        ));
    }
    Ok(sections.join("\n"))
}

//! Tables I and II of the paper on single-electron transistor arrays, beside our figures.
//!
//! Each experiment adds columns to a row of `reference/set.csv`.

use anyhow::Result;

use crate::judge;
use crate::lab::{Lab, Run};
use crate::markdown::{comparisons, figures, section};
use crate::reference::{self, Row};

/// The keys that switch the paper's techniques off.
const TECHNIQUES: [&str; 5] = [
    "threshold_terms",
    "reorder_variables",
    "branch_then_share",
    "hybrid_polarities",
    "order_terms",
];

/// The MCNC rows, with Chen's figures where Table II has them, and the IWLS rows that have a file.
pub fn rows() -> Result<(Vec<Row>, Vec<Row>)> {
    let mut rows = reference::rows("set")?;
    rows.retain(|row| !row.text("source").is_empty());
    for second in reference::rows("set-table2")? {
        for row in rows.iter_mut().filter(|row| row.text("circuit") == second.text("circuit")) {
            for column in ["chen_terms", "chen_hexagons", "chen_width"] {
                row.set(column, second.text(column));
            }
        }
    }
    Ok(rows.into_iter().partition(|row| row.text("ports_match") == "yes"))
}

/// The paper's method, as the columns `our_paper_*`.
pub fn paper(lab: &Lab, row: &mut Row) -> Result<()> {
    let run = judged(lab, row, "our_paper", "--method paper")?;
    for key in ["terms", "bts"] {
        row.set(&format!("our_paper_{key}"), run.figure(key)?);
    }
    Ok(())
}

/// Our method, as the columns `our_best_*`.
pub fn best(lab: &Lab, row: &mut Row) -> Result<()> {
    judged(lab, row, "our_best", "--method best").map(drop)
}

/// The paper's method without each technique, as `KEY_width` and so on.
fn ablation(lab: &Lab, row: &mut Row) -> Result<()> {
    TECHNIQUES.iter().try_for_each(|key| {
        judged(lab, row, key, &format!("--method paper --set {key}=false")).map(drop)
    })
}

/// Arrays that we and the checker both accept, recorded as `NAME_width`, `NAME_hexagons` and
/// `NAME_seconds`.
fn judged(lab: &Lab, row: &mut Row, name: &str, options: &str) -> Result<Run> {
    let source = row.text("source");
    let run = lab.run("map", source, &format!("--target set {options}"), &["json"])?.proved()?;
    judge::set_arrays(&run, &lab.file(source))?;
    for (column, key) in [("width", "cost"), ("hexagons", "hexagons"), ("seconds", "cpu_seconds")] {
        row.set(&format!("{name}_{column}"), run.figure(key)?);
    }
    Ok(run)
}

pub(super) fn render(lab: &Lab) -> Result<String> {
    let both = |row: &mut Row| paper(lab, row).and_then(|()| best(lab, row));
    let (mcnc, iwls) = rows()?;
    let mcnc = reference::measure(mcnc, |row| both(row).and_then(|()| ablation(lab, row)))?;
    let iwls = reference::measure(iwls, both)?;
    let mut second = mcnc.clone();
    second.retain(|row| !row.text("chen_width").is_empty());
    let baseline = ("Baseline", "baseline");
    let sections = [
        beside("MCNC circuits (Table I)", &mcnc, baseline),
        beside("IWLS circuits (Table I)", &iwls, baseline),
        beside("Against Chen et al. (Table II)", &second, ("Chen", "chen")),
        techniques(&mcnc),
        section(
            "CPU seconds, with the proof",
            &[figures(
                &[mcnc, iwls].concat(),
                &[("`paper`", "our_paper_seconds"), ("`best`", "our_best_seconds")],
            )],
        ),
    ];
    Ok(sections.join("\n"))
}

/// All the columns of a published table, in which `peer` stands beside the paper, and ours.
fn beside(title: &str, rows: &[Row], (peer, prefix): (&str, &str)) -> String {
    let mut named =
        vec![("In".to_owned(), "paper_pi".to_owned()), ("Out".to_owned(), "paper_po".to_owned())];
    let methods =
        [(peer, prefix), ("Published", "paper"), ("`paper`", "our_paper"), ("`best`", "our_best")];
    for (heading, name) in methods {
        let keys = ["terms", "hexagons", "width"].into_iter().skip(usize::from(name == "our_best"));
        named.extend(keys.map(|key| (format!("{heading} {key}"), format!("{name}_{key}"))));
    }
    let columns: Vec<_> =
        named.iter().map(|(heading, column)| (&heading[..], &column[..])).collect();
    let (against_peer, theirs) = (format!("Width, `best` / {peer}"), format!("{prefix}_width"));
    let pairs = [
        ("Width, `paper` / published", "our_paper_width", "paper_width"),
        ("Width, `best` / published", "our_best_width", "paper_width"),
        (&against_peer, "our_best_width", &theirs),
    ];
    section(title, &[figures(rows, &columns), comparisons(rows, &pairs)])
}

fn techniques(rows: &[Row]) -> String {
    let named = TECHNIQUES.map(|key| {
        [format!("No `{key}`"), format!("{key}_width"), format!("With / without `{key}`")]
    });
    let mut columns = vec![("BTS", "our_paper_bts"), ("All five", "our_paper_width")];
    columns.extend(named.iter().map(|[heading, column, _]| (&heading[..], &column[..])));
    let pairs =
        named.each_ref().map(|[_, column, what]| (&what[..], "our_paper_width", &column[..]));
    section(
        "Width of `paper` without each technique",
        &[figures(rows, &columns), comparisons(rows, &pairs)],
    )
}

//! Table 2 and Figs 5 to 7 of Tenace, Calimera, Macii and Poncino, beside our figures.
//!
//! Each experiment adds columns to a row of `reference/mfpd.csv`.

use anyhow::{Result, ensure};

use crate::judge;
use crate::lab::{Lab, Run};
use crate::markdown::{comparisons, figures, section};
use crate::reference::{self, Row};

/// Each technology's target, and its name in the columns.
pub const TECHNOLOGIES: [(&str, &str); 3] =
    [("graphene", "graphene"), ("nanowire", "nanowire"), ("mos-pass", "mos_pass")];

/// The BBDD baseline, under a budget that keeps the table quick.
const BBDD: &str = "--method paper --set shape=bbdd --set budget.nodes=200000";

/// The paper's method on `pass-gate`, as the columns `our_paper_*`.
pub fn paper(lab: &Lab, row: &mut Row) -> Result<()> {
    let run = nodes(lab, row, "our_paper", "--method paper --set directed=true")?;
    for key in ["row_count", "unoptimised_nodes", "directed_nodes"] {
        row.set(&format!("our_paper_{key}"), run.figure(key)?);
    }
    Ok(())
}

/// Our method on `pass-gate`, as the columns `our_best_*`.
pub fn best(lab: &Lab, row: &mut Row) -> Result<()> {
    nodes(lab, row, "our_best", "--method best").map(drop)
}

/// The balanced objective on `pass-gate`. Nodes times depth go to the columns `*_product`.
pub fn balanced(lab: &Lab, row: &mut Row) -> Result<()> {
    nodes(lab, row, "our_balanced", "--method best --objective balanced")?;
    for name in ["our_balanced", "prototype_factored", "prototype_best"] {
        let [nodes, depth] = ["nodes", "depth"].map(|key| row.number(&format!("{name}_{key}")));
        row.set(&format!("{name}_product"), nodes * depth);
    }
    Ok(())
}

/// The devices of both methods in each technology, as `our_paper_graphene` and so on.
pub fn devices(lab: &Lab, row: &mut Row) -> Result<()> {
    for (target, column) in TECHNOLOGIES {
        for method in ["paper", "best"] {
            let run = judged(lab, row, target, &format!("--method {method}"))?;
            row.set(&format!("our_{method}_{column}"), run.figure("cost")?);
        }
    }
    Ok(())
}

/// The paper's baselines, as `xnor_*`, `bdd_*`, `bbdd_*` and `aig_*`. The BBDD's columns stay empty
/// where it outgrows its budget.
pub fn baselines(lab: &Lab, row: &mut Row) -> Result<()> {
    nodes(lab, row, "xnor", "--method paper --set primary=xnor")?;
    nodes(lab, row, "bdd", "--method paper --set shape=bdd")?;
    let file = lab.file(row.text("source"));
    let log = judge::abc(&format!("read \"{}\"; strash; dc2; dc2; print_stats", file.display()))?;
    row.set("aig_nodes", judge::number_after("and =", &log)?);
    row.set("aig_depth", judge::number_after("lev =", &log)?);
    match nodes(lab, row, "bbdd", BBDD) {
        Err(error) if error.to_string().contains("ended with exit status: 3:") => return Ok(()),
        other => other?,
    };
    for (target, column) in TECHNOLOGIES {
        row.set(&format!("bbdd_{column}"), judged(lab, row, target, BBDD)?.figure("cost")?);
    }
    Ok(())
}

/// A network that we and the checker both accept.
fn judged(lab: &Lab, row: &Row, target: &str, options: &str) -> Result<Run> {
    let source = row.text("source");
    let run =
        lab.run("map", source, &format!("--target {target} {options}"), &["json"])?.proved()?;
    judge::pass_network(&run, &lab.file(source))?;
    Ok(run)
}

/// A run on `pass-gate`, recorded as `NAME_nodes`, `NAME_depth` and `NAME_ms`.
fn nodes(lab: &Lab, row: &mut Row, name: &str, options: &str) -> Result<Run> {
    let run = judged(lab, row, "pass-gate", options)?;
    ensure!(run.figure("cost")? == run.figure("nodes")?, "the cost is not the nodes: {}", run.json);
    for key in ["nodes", "depth"] {
        row.set(&format!("{name}_{key}"), run.figure(key)?);
    }
    row.set(&format!("{name}_ms"), 1e3 * run.figure("seconds")?);
    Ok(run)
}

pub(super) fn render(lab: &Lab) -> Result<String> {
    let rows = reference::measure(reference::rows("mfpd")?, |row| {
        [paper, best, balanced, devices, baselines].iter().try_for_each(|add| add(lab, row))
    })?;
    let pass = [("XNOR only", "xnor"), ("BDD", "bdd"), ("BBDD", "bbdd")];
    let all = [&pass[..], &[("AIG", "aig")]].concat();
    let mut sections = vec![
        table_two(&rows),
        against(&rows, "Nodes against the baselines (Fig. 5)", "nodes", &all),
        against(&rows, "Depth against the baselines (Fig. 5)", "depth", &all),
        against(&rows, "Milliseconds, with the proof (Fig. 6)", "ms", &pass[1..]),
    ];
    sections.extend(TECHNOLOGIES.map(|(target, column)| {
        against(&rows, &format!("Devices on `{target}` (Fig. 7)"), column, &pass[2..])
    }));
    sections.push(nodes_times_depth(&rows));
    Ok(sections.join("\n"))
}

fn table_two(rows: &[Row]) -> String {
    let columns = [
        ("Published, unoptimised", "paper_nodes_unoptimised"),
        ("Row count", "our_paper_row_count"),
        ("Unoptimised", "our_paper_unoptimised_nodes"),
        ("Published", "paper_nodes_optimised"),
        ("Directed", "our_paper_directed_nodes"),
        ("`paper`", "our_paper_nodes"),
        ("`best`", "our_best_nodes"),
    ];
    let pairs = [
        ("Directed / published", "our_paper_directed_nodes", "paper_nodes_optimised"),
        ("`paper` / published", "our_paper_nodes", "paper_nodes_optimised"),
        ("`best` / published", "our_best_nodes", "paper_nodes_optimised"),
    ];
    section("Nodes (Table 2)", &[figures(rows, &columns), comparisons(rows, &pairs)])
}

/// Both methods against `baselines`, in the columns that end with `key`. A comparison leaves out
/// the rows on which its baseline has no figure.
fn against(rows: &[Row], title: &str, key: &str, baselines: &[(&str, &str)]) -> String {
    let named = [("`paper`", "our_paper"), ("`best`", "our_best")].iter().chain(baselines);
    let named: Vec<_> = named.map(|&(heading, name)| (heading, format!("{name}_{key}"))).collect();
    let columns: Vec<_> = named.iter().map(|(heading, column)| (*heading, &column[..])).collect();
    let (methods, baselines) = columns.split_at(2);
    let mut lines = comparisons(rows, &[]);
    let header = lines.len();
    for &(baseline, theirs) in baselines {
        let mut known = rows.to_vec();
        known.retain(|row| !row.number(theirs).is_nan());
        for &(method, ours) in methods {
            let what = format!("{method} / {baseline}");
            lines += &comparisons(&known, &[(&what, ours, theirs)])[header..];
        }
    }
    section(title, &[figures(rows, &columns), lines])
}

fn nodes_times_depth(rows: &[Row]) -> String {
    let columns = [
        ("Nodes", "our_balanced_nodes"),
        ("Depth", "our_balanced_depth"),
        ("Nodes × depth", "our_balanced_product"),
        ("Prototype, factored", "prototype_factored_product"),
        ("Prototype, smallest", "prototype_best_product"),
    ];
    let pairs = [
        ("`balanced` / prototype, factored", "our_balanced_product", "prototype_factored_product"),
        ("`balanced` / prototype, smallest", "our_balanced_product", "prototype_best_product"),
    ];
    section("The balanced objective", &[figures(rows, &columns), comparisons(rows, &pairs)])
}

//! How time and memory grow at effort 0, from a circuit to one with ten times the gates.

use anyhow::Result;

use super::timing::least_of_runs;
use crate::lab::Lab;
use crate::markdown::{listed, number, table};
use crate::process::Status;
use crate::selection::Selection;

const PAIRS: [[&str; 2]; 2] = [["adder:1000", "adder:10000"], ["multiplier:20", "multiplier:64"]];

pub(super) fn render(lab: &Lab, selection: &Selection) -> Result<String> {
    let (pairs, _) = selection.circuits.among(PAIRS.to_vec(), |pair| pair[0])?;
    let (mut rows, mut short) = (Vec::new(), Vec::new());
    for pair in pairs {
        for target in &selection.targets {
            let (mut seconds, mut megabytes) = (Vec::new(), Vec::new());
            for source in pair {
                let command = lab.map_command(source, target, 0, 1);
                let (run, ms) = least_of_runs(&command, selection.timeout)?;
                short
                    .extend(run.shortfall().map(|why| format!("`{source}` on `{target}` ({why})")));
                if run.status == Status::Done {
                    seconds.push(ms / 1e3);
                    megabytes.push(run.peak_mb);
                }
            }
            let labels = [format!("`{}` to `{}`", pair[0], pair[1]), format!("`{target}`")];
            rows.push([labels, growth(&seconds), growth(&megabytes)].concat());
        }
    }
    let headings = ["Circuits", "Target", "Seconds", "Growth", "MB", "Growth"];
    Ok(table(&headings, rows) + &listed("Not proved", &short))
}

/// Both figures and their ratio, or blanks if one is missing.
fn growth(figures: &[f64]) -> [String; 2] {
    match *figures {
        [small, large] => {
            [format!("{} to {}", number(small), number(large)), format!("{:.1}", large / small)]
        }
        _ => Default::default(),
    }
}

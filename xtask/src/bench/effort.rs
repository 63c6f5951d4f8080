//! The processor time of the default effort with its proof, over that of c880 on `finfet`.

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::lab::{Lab, read_circuit};
use crate::markdown::{listed, number, table};
use crate::process::limited;
use crate::selection::Selection;

const YARDSTICK: &str = "hdl-benchmarks/iscas85/bench/c880.bench";
/// A circuit of up to so many gates should take at most so many times as long as the yardstick.
const MOST_GATES: usize = 5000;
const MOST_TIMES: f64 = 5.0;

pub(super) fn render(lab: &Lab, selection: &Selection) -> Result<String> {
    let mut files = Vec::new();
    for file in lab.all_files()?.into_iter().chain(lab.hard_files()?) {
        let gates = read_circuit(&file)?.network().gate_count();
        files.extend((gates <= MOST_GATES).then(|| lab.source_of(&file)));
    }
    let (files, how_many) = selection.circuits.among(files, String::as_str)?;
    let run =
        |file: &str, target: &str| limited(&lab.map_command(file, target, 1, 1), selection.timeout);
    let yardstick = run(YARDSTICK, "finfet")?;
    ensure!(yardstick.shortfall().is_none(), "c880 has no result");

    let (mut lines, mut slow, mut short) = (Vec::new(), Vec::new(), Vec::new());
    for target in &selection.targets {
        let runs = files.par_iter().with_max_len(1).map(|file| run(file, target));
        let (runs, mut times) = (runs.collect::<Result<Vec<_>>>()?, Vec::new());
        for (file, run) in files.iter().zip(runs) {
            let name = file.rsplit('/').next().unwrap_or_default();
            let ratio = run.cpu_seconds / yardstick.cpu_seconds;
            slow.extend((ratio > MOST_TIMES).then(|| format!("{name} on `{target}` ({ratio:.1})")));
            short.extend(run.shortfall().map(|cause| format!("{name} on `{target}` ({cause})")));
            times.push((ratio, name));
        }
        times.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (median, (most, name)) = (times[times.len() / 2].0, times[times.len() - 1]);
        lines.push(vec![
            format!("`{target}`"),
            format!("{median:.2}"),
            format!("{most:.2} ({name})"),
        ]);
    }
    Ok(format!(
        "On {how_many} files of up to {MOST_GATES} gates, where c880 takes {} s:\n\n{}{}{}",
        number(yardstick.cpu_seconds),
        table(&["Target", "Median, over c880", "Most"], lines),
        listed(&format!("Above {MOST_TIMES} times"), &slow),
        listed("Not proved", &short),
    ))
}

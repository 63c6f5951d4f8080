//! Two threads against one at the default effort, by the clock. Both must write the same bytes.

use anyhow::{Result, ensure};

use crate::lab::Lab;
use crate::markdown::{listed, number, table};
use crate::process::{Status, limited};
use crate::reference::{Row, mean_ratio, total};
use crate::selection::Selection;
use crate::table::finfet::large_rows;

/// The runs of each kind, in turn, whose mean counts. The fastest would favour one thread, which
/// needs only one core at its best.
const RUNS: usize = 3;

pub(super) fn render(lab: &Lab, selection: &Selection) -> Result<String> {
    let (circuits, how_many) =
        selection.circuits.among(large_rows("iscas85")?, |row| row.text("source"))?;
    let (mut lines, mut short) = (Vec::new(), Vec::new());
    for target in &selection.targets {
        let mut rows = Vec::new();
        for mut row in circuits.iter().cloned() {
            match measure(lab, &mut row, target, selection.timeout)? {
                Status::Done => rows.push(row),
                status => short.push(format!("{} on `{target}` ({status})", row.text("circuit"))),
            }
        }
        let speed_up = |row: &Row| row.number("1") / row.number("2");
        if let Some(least) = rows.iter().min_by(|a, b| speed_up(a).total_cmp(&speed_up(b))) {
            lines.push(vec![
                format!("`{target}`"),
                number(total(&rows, "1")),
                number(total(&rows, "2")),
                format!("{:.2}", mean_ratio(&rows, "1", "2")),
                format!("{:.2} ({})", speed_up(least), least.text("circuit")),
                format!("{:.2}", mean_ratio(&rows, "busy", "2")),
            ]);
        }
    }
    let headings = [
        "Target",
        "Seconds on one",
        "Seconds on two",
        "Speed-up, geometric mean",
        "Least",
        "Cores busy",
    ];
    let (table, short) = (table(&headings, lines), listed("Left out, with no result", &short));
    Ok(format!("On {how_many} circuits:\n\n{table}{short}"))
}

/// Records the seconds in the columns `1` and `2`, and the processor time of the latter in `busy`.
fn measure(lab: &Lab, row: &mut Row, target: &str, timeout: u32) -> Result<Status> {
    let folder = tempfile::tempdir()?;
    let files = ["result.json", "result.blif"].map(|name| folder.path().join(name));
    let (mut results, mut seconds, mut busy) = (Vec::new(), [0.0; 2], 0.0);
    for threads in [1, 2].repeat(RUNS) {
        let mut command = lab.map_command(row.text("source"), target, 1, threads);
        command.arg("-o").arg(&files[0]).arg("-o").arg(&files[1]);
        let run = limited(&command, timeout)?;
        if run.status != Status::Done {
            return Ok(run.status);
        }
        seconds[threads as usize - 1] += run.seconds;
        busy += if threads == 2 { run.cpu_seconds } else { 0.0 };
        let mut summary = run.json();
        summary["seconds"].take();
        results.push((summary, std::fs::read(&files[0])?, std::fs::read(&files[1])?));
    }
    for (column, sum) in [("1", seconds[0]), ("2", seconds[1]), ("busy", busy)] {
        row.set(column, sum / RUNS as f64);
    }
    results.dedup();
    ensure!(results.len() == 1, "threads change {} on {target}", row.text("circuit"));
    Ok(Status::Done)
}

//! The speed of the readers against ABC, and their growth with the size of a file.

use anyhow::Result;

use super::timing::{RUNS, footprint, timed};
use crate::judge::abc;
use crate::lab::{Lab, stdout_of};
use crate::markdown::{comparisons, figures, section};
use crate::reference::Row;

/// How many of the largest benchmarks of each format are read.
const LARGEST: usize = 3;
/// The second multiplier has ten times the gates of the first.
const MULTIPLIER_BITS: [usize; 2] = [130, 411];

pub(super) fn render(lab: &Lab) -> Result<String> {
    Ok([against_abc(lab)?, growth(lab)?].join("\n"))
}

fn against_abc(lab: &Lab) -> Result<String> {
    let mut files = lab.all_files()?;
    files.sort_by_key(|file| std::cmp::Reverse(file.metadata().map_or(0, |data| data.len())));
    let mut rows = Vec::new();
    for ending in ["blif", "aig"] {
        for file in
            files.iter().filter(|file| file.extension() == Some(ending.as_ref())).take(LARGEST)
        {
            let mut row = Row::named(&file.file_name().unwrap_or_default().to_string_lossy());
            for _ in 0..RUNS {
                row.keep_least("ms", timed(|| stdout_of(lab.nanosyn().arg("stats").arg(file)))?.1);
                row.keep_least(
                    "abc",
                    timed(|| abc(&format!("read \"{}\"; strash", file.display())))?.1,
                );
            }
            rows.push(row);
        }
    }
    let table = figures(&rows, &[("ms", "ms"), ("ABC ms", "abc")]);
    Ok(section(
        "The largest benchmarks",
        &[table, comparisons(&rows, &[("Time / ABC", "ms", "abc")])],
    ))
}

fn growth(lab: &Lab) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let mut rows = Vec::new();
    for ending in ["blif", "aig", "aag", "bench", "v"] {
        let mut row = Row::named(&format!("`.{ending}`"));
        for (bits, size) in MULTIPLIER_BITS.into_iter().zip(["small", "large"]) {
            let file = folder.path().join(format!("{size}.{ending}"));
            stdout_of(
                lab.nanosyn().args(["convert", &format!("multiplier:{bits}"), "-o"]).arg(&file),
            )?;
            for _ in 0..RUNS {
                let (ms, megabytes) = footprint(lab.nanosyn().arg("stats").arg(&file))?;
                row.keep_least(&format!("{size} ms"), ms);
                row.keep_least(&format!("{size} MB"), megabytes);
            }
        }
        rows.push(row);
    }
    let columns = ["small ms", "large ms", "small MB", "large MB"].map(|column| (column, column));
    let title = "Multipliers of 100,000 and of a million gates";
    Ok(section(title, &[figures(&rows, &columns)]))
}

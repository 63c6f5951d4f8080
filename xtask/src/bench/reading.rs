//! The speed of the readers against ABC and Yosys, and their growth with the size of a file.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use super::timing::{RUNS, footprint, timed};
use crate::fetch::{CORES, LIBERTY};
use crate::judge::abc;
use crate::lab::{Lab, stdout_of};
use crate::markdown::{comparisons, figures, section};
use crate::reference::Row;

/// How many of the largest benchmarks of each format are read.
const LARGEST: usize = 3;
/// The second multiplier has ten times the gates of the first.
const MULTIPLIER_BITS: [usize; 2] = [130, 411];

pub(super) fn render(lab: &Lab) -> Result<String> {
    Ok([against_abc(lab)?, against_yosys(lab)?, liberty(lab)?, growth(lab)?].join("\n"))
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

/// Both parse every file of a core, and unfold the same top module.
fn against_yosys(lab: &Lab) -> Result<String> {
    let mut rows = Vec::new();
    for name in CORES {
        let (folder, mut row) = (lab.core(name)?, Row::named(name));
        let ours = || stdout_of(lab.nanosyn().args(["stats", "--json"]).arg(&folder));
        let stats: Value = serde_json::from_str(&ours()?)?;
        let top = stats["name"].as_str().context("`stats` names no module")?;
        let script =
            format!("read_verilog -nooverwrite *.v; hierarchy -top {top}; proc; flatten; techmap");
        let yosys =
            || stdout_of(Command::new("yosys").current_dir(&folder).args(["-q", "-p", &script]));
        for _ in 0..RUNS {
            row.keep_least("ms", timed(ours)?.1);
            row.keep_least("yosys", timed(yosys)?.1);
        }
        rows.push(row);
    }
    let table = figures(&rows, &[("ms", "ms"), ("Yosys ms", "yosys")]);
    let ratios = comparisons(&rows, &[("Time / Yosys", "ms", "yosys")]);
    Ok(section("Folders of Verilog", &[table, ratios]))
}

/// Both read the unpacked file, since ABC reads no other.
fn liberty(lab: &Lab) -> Result<String> {
    let (folder, circuit) = (tempfile::tempdir()?, lab.file("fixtures/adder4.blif"));
    let ours = |library: &Path| {
        stdout_of(lab.nanosyn().arg("stats").arg(&circuit).arg("--library").arg(library))
    };
    let mut rows = Vec::new();
    for name in LIBERTY {
        let (packed, plain) = (lab.liberty(name)?, folder.path().join("plain.lib"));
        fs::write(&plain, logic_io::unpack(&fs::read(&packed)?)?)?;
        let mut row = Row::named(name);
        for _ in 0..RUNS {
            row.keep_least("ms", timed(|| ours(&plain))?.1);
            row.keep_least("packed", timed(|| ours(&packed))?.1);
            row.keep_least(
                "abc",
                timed(|| abc(&format!("read_lib -w \"{}\"", plain.display())))?.1,
            );
        }
        rows.push(row);
    }
    let table = figures(&rows, &[("ms", "ms"), ("gzipped ms", "packed"), ("ABC ms", "abc")]);
    let ratios = comparisons(&rows, &[("Time / ABC's `read_lib`", "ms", "abc")]);
    Ok(section("Liberty libraries", &[table, ratios]))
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

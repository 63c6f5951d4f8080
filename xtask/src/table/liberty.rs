//! Our smallest and fastest netlists on SkyWater 130 as OpenSTA measures them, and our adders and
//! multipliers on a library with full adders, beside ABC's.
//!
//! ABC's figures need a recent ABC, so they are read from `reference/liberty.csv` and `emap.csv`,
//! which [`write_peers`] makes.

use std::fmt::Write as _;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{Measure, Part};
use crate::judge;
use crate::lab::{Lab, Run, root, stdout_of};
use crate::markdown::{comparisons, ratios, section};
use crate::reference::{self, Row};

/// The conditions of `liberty_peer.py`.
pub const CONDITIONS: &str = "--set load_ff=5 --set ramp_ps=50";
/// The share by which our area and delay may differ from OpenSTA's.
const TOLERANCE: f64 = 0.02;
/// The structures that `emap -a` starts from.
const EMAP_STARTS: [&str; 3] = ["strash", "strash; dc2", "strash; dch"];

/// Writes SkyWater 130 into `folder`, unpacked for the outside tools.
pub fn sky130(lab: &Lab, folder: &Path) -> Result<PathBuf> {
    let (packed, file) = (fs::read(lab.liberty("sky130hd_tt")?)?, folder.join("sky130.lib"));
    fs::write(&file, logic_io::unpack(&packed)?)?;
    Ok(file)
}

/// The area and the delay that OpenSTA finds in a run's `.v`, if they are near the run's own and ABC
/// proves Yosys's reading of it equal to `circuit`.
pub fn judged(run: &Run, library: &Path, circuit: &Path) -> Result<[f64; 2]> {
    let (netlist, logic) = (run.file("v"), run.file("logic.blif"));
    let script = format!(
        "read_liberty -ignore_miss_func {library:?}; read_verilog {netlist:?}; hierarchy -auto-top; \
         flatten; techmap; opt_clean; write_blif {logic:?}"
    );
    stdout_of(Command::new("yosys").args(["-q", "-p", &script]))?;
    judge::equivalent(circuit, &logic)?;
    let printed = stdout_of(judge::checker("liberty_peer.py").arg(library).arg(netlist))?;
    let (area, delay) = printed.trim().split_once(' ').context("OpenSTA gives no figures")?;
    let found = [area.parse()?, delay.parse()?];
    for (key, theirs) in ["cost", "delay_ps"].into_iter().zip::<[f64; 2]>(found) {
        let is_near = (run.figure(key)? / theirs - 1.0).abs() <= TOLERANCE;
        ensure!(is_near, "OpenSTA finds another {key}: {theirs}, for {}", run.json);
    }
    Ok(found)
}

/// Adds `area` and `adders`, the number of full adders, to a row of `reference/emap.csv`.
pub fn with_adders(lab: &Lab, row: &mut Row, effort: u32) -> Result<()> {
    let (folder, library) = (tempfile::tempdir()?, lab.genlib("multioutput")?);
    let (source, options) = (row.text("source"), format!("--effort {effort}"));
    let run = lab.map(source, &library, &options, &["blif"])?.proved()?;
    let circuit = lab.reference(source, folder.path())?;
    let is_proved = judge::cells(&run, &library, &circuit)?;
    let cells = run.json["details"]["cells"].as_object().context("there are no cells")?;
    let adders = cells.iter().filter(|(name, _)| name.starts_with("FA"));
    row.set("adders", adders.filter_map(|(_, count)| count.as_u64()).sum::<u64>());
    row.set("area", run.figure("cost")?);
    ensure!(is_proved, "ABC does not prove the netlist");
    Ok(())
}

/// Runs ABC's flows again, and replaces both files. `ABC` may give its path.
pub fn write_peers(lab: &Lab) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (library, genlib) = (sky130(lab, folder.path())?, lab.genlib("multioutput")?);
    let rewrite = |name: &str, columns: &str, figures: &dyn Fn(&Path) -> Result<String>| {
        let mut csv = format!("circuit,source,{columns}\n");
        for row in reference::rows(name)? {
            let (circuit, source) = (row.text("circuit"), row.text("source"));
            writeln!(
                csv,
                "{circuit},{source},{}",
                figures(&lab.reference(source, folder.path())?)?
            )?;
        }
        anyhow::Ok(fs::write(root().join(format!("xtask/reference/{name}.csv")), csv)?)
    };
    let columns = "fastest_area,fastest_delay_ps,smallest_area,smallest_delay_ps";
    rewrite("liberty", columns, &|circuit| {
        let printed = stdout_of(judge::checker("liberty_peer.py").arg(&library).arg(circuit))?;
        Ok(Vec::from_iter(printed.split_whitespace()).join(","))
    })?;
    rewrite("emap", "emap_area", &|circuit| {
        let area = |least: f64, start| {
            let script =
                format!("read_genlib {genlib:?}; read {circuit:?}; {start}; emap -a; print_stats");
            let mut abc = Command::new(std::env::var_os("ABC").unwrap_or("yosys-abc".into()));
            anyhow::Ok(
                least.min(judge::number_after("area =", &stdout_of(abc.args(["-q", &script]))?)?),
            )
        };
        Ok(EMAP_STARTS.into_iter().try_fold(f64::INFINITY, area)?.to_string())
    })
}

pub(super) fn render(lab: &Lab, part: &Part) -> Result<String> {
    let (rows, how_many) = part.rows(reference::rows("liberty")?)?;
    let measures = part.measures(&[Measure::Cost, Measure::Delay, Measure::Bounded])?;
    let folder = tempfile::tempdir()?;
    let library = sky130(lab, folder.path())?;
    let rows = reference::measure(rows, |row| {
        measures.iter().try_for_each(|&measure| record(lab, row, &library, measure))
    })?;
    let mut text = section(&format!("SkyWater 130, {how_many} circuits"), &tables(&rows));
    if part.is_whole() {
        let rows = reference::measure(reference::rows("emap")?, |row| with_adders(lab, row, 1))?;
        let columns = [("Area", "area", Some("emap_area")), ("Full adders", "adders", None)];
        let means = comparisons(&rows, &[("Area, ours / `emap -a`", "area", "emap_area")]);
        text +=
            &format!("\n{}", section("`multioutput.genlib`", &[ratios(&rows, &columns), means]));
    }
    Ok(text)
}

/// Adds OpenSTA's figures for one run to `row`, and our greatest difference from its delay.
fn record(lab: &Lab, row: &mut Row, library: &Path, measure: Measure) -> Result<()> {
    let (name, options) = match measure {
        Measure::Delay => ("delay", "--objective delay".to_owned()),
        Measure::Bounded => ("bounded", format!("--max-delay {}", row.number("fastest_delay_ps"))),
        _ => ("cost", String::new()),
    };
    let (source, folder) = (row.text("source"), tempfile::tempdir()?);
    let options = format!("{CONDITIONS} --set dont_use=*probe* {options}");
    let run = lab.map(source, library, &options, &["v"])?.proved()?;
    let [area, delay] = judged(&run, library, &lab.reference(source, folder.path())?)?;
    row.set(
        "error",
        row.number("error").max(100.0 * (run.figure("delay_ps")? / delay - 1.0).abs()),
    );
    for (key, value) in [("area", area), ("delay", delay), ("seconds", run.figure("cpu_seconds")?)]
    {
        row.set(&format!("{name}_{key}"), value);
    }
    Ok(())
}

fn tables(rows: &[Row]) -> [String; 2] {
    let columns = [
        ("Least area", "cost_area", Some("smallest_area")),
        ("Its delay", "cost_delay", Some("smallest_delay_ps")),
        ("Least delay", "delay_delay", Some("fastest_delay_ps")),
        ("Its area", "delay_area", Some("fastest_area")),
        ("CPU seconds", "delay_seconds", None),
        ("Area at ABC's least delay", "bounded_area", Some("fastest_area")),
        ("Our timer's error, %", "error", None),
    ];
    let mut pairs = vec![
        ("Area, `cost` / ABC's smallest", "cost_area", "smallest_area"),
        ("Delay, `cost` / ABC's smallest", "cost_delay", "smallest_delay_ps"),
        ("Delay, `delay` / ABC's fastest", "delay_delay", "fastest_delay_ps"),
        ("Area, `delay` / ABC's fastest", "delay_area", "fastest_area"),
        ("Area within ABC's least delay / ABC's", "bounded_area", "fastest_area"),
    ];
    pairs.retain(|(_, ours, _)| rows.iter().all(|row| !row.number(ours).is_nan()));
    [ratios(rows, &columns), comparisons(rows, &pairs)]
}

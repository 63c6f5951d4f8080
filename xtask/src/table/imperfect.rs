//! SET arrays under defects, beside sliding and mirroring; and threshold gates under variation, beside
//! uniform margins.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use itertools::iproduct;
use logic_core::Rng;
use serde_json::Value;

use super::set;
use crate::judge;
use crate::lab::{Failure, Lab, Run};
use crate::markdown::{comparisons, figures, number, section, table};
use crate::reference::{self, Row, mean_ratio, total};

/// The columns that a fabric has beyond the widest perfect array of its circuit.
const SPARE_COLUMNS: usize = 8;
/// The fabrics of each circuit whose arrays the checker judges.
const JUDGED_FABRICS: u64 = 16;
/// The multiples of a circuit's own rate at which the product samples its yield, and the samples.
const MULTIPLES: [f64; 4] = [0.5, 1.0, 2.0, 4.0];
const SAMPLES: usize = 16;

const VARIATION: f64 = 0.08;
const MIN_YIELD: f64 = 0.99;
const MONTE_CARLO_SAMPLES: usize = 50_000;

/// Maps a row onto seeded fabrics with so many broken edges, both ways. The checker judges every array.
/// The columns `slid_failures` and `routed_failures` count the fabrics that have none.
pub fn defects(lab: &Lab, row: &mut Row, (width, rate): (usize, f64), fabrics: u64) -> Result<()> {
    let (source, folder) = (row.text("source").to_owned(), tempfile::tempdir()?);
    let (circuit, file) = (lab.file(&source), folder.path().join("defects.csv"));
    let ports = logic_io::read(&std::fs::read(&circuit)?, &Default::default())?.circuit;
    let (mut slid, mut routed) = (0, 0);
    for seed in 0..fabrics {
        std::fs::write(&file, random_defects(&ports, width, rate, &mut Rng::new(seed))?)?;
        let options = format!("--set fabric_width={width} --defects {}", file.display());
        let place = |more: &str| -> Result<bool> {
            let Some(run) = placed(lab, &source, &format!("{options} {more}"))? else {
                return Ok(false);
            };
            judge::placed_arrays(&run, &circuit, width, &file).map(|()| true)
        };
        // Routing starts by sliding, so it need not be run where that works.
        if !place("--set reroute=false")? {
            slid += 1;
            routed += usize::from(!place("")?);
        }
    }
    row.set("slid_failures", slid);
    row.set("routed_failures", routed);
    Ok(())
}

/// Half of the broken edges are open, and half short.
fn random_defects(
    ports: &logic_core::Circuit,
    width: usize,
    rate: f64,
    rng: &mut Rng,
) -> Result<String> {
    let (mut text, reach) = ("output,x,y,edge,fault\n".to_owned(), width as i32 / 2);
    let (rows, sides) = (0..ports.inputs().len() as i32, ["left", "right"]);
    for (output, y, x, edge) in iproduct!(ports.outputs(), rows, -reach..=reach, sides) {
        if (x + y) % 2 == 0 && rng.unit() <= rate {
            writeln!(
                text,
                "{output},{x},{y},{edge},{}",
                if rng.coin() { "open" } else { "short" }
            )?;
        }
    }
    Ok(text)
}

/// A proved run on `set`, unless an output cannot be placed.
fn placed(lab: &Lab, source: &str, options: &str) -> Result<Option<Run>> {
    match lab.map(source, Path::new("set"), options, &["json"]) {
        Err(error) if Failure::is_unmet(&error) => Ok(None),
        run => run?.proved().map(Some),
    }
}

/// The product's own yield under random defects, and its mean width.
fn sampled(lab: &Lab, row: &Row, rate: f64, samples: usize, reroute: bool) -> Result<[f64; 2]> {
    let keys = [
        format!("fabric_width={}", row.text("fabric_width")),
        format!("defect_rate={}", rate.min(1.0)),
        format!("defect_samples={samples}"),
        format!("reroute={reroute}"),
    ];
    match placed(lab, row.text("source"), &keys.map(|key| format!("--set {key}")).join(" "))? {
        Some(run) => Ok([run.figure("yield")?, run.figure("mean_width")?]),
        None => Ok([0.0, f64::NAN]),
    }
}

/// The width of a row's fabrics, and the rate at which sliding works on about half of them.
fn calibrate(lab: &Lab, row: &mut Row) -> Result<(usize, f64)> {
    let perfect = placed(lab, row.text("source"), "")?.context("no perfect arrays")?;
    let document: Value = serde_json::from_slice(&std::fs::read(perfect.file("json"))?)?;
    let widths = document["arrays"].as_array().into_iter().flatten();
    let widest = widths.filter_map(|array| array["width"].as_u64()).max().unwrap_or(0) as usize;
    let width = widest.next_multiple_of(2) + SPARE_COLUMNS;
    row.set("fabric_width", width);
    row.set("perfect_width", perfect.figure("cost")?);
    // Rates from 0.1% to 40%, bisected on a logarithmic scale.
    let (mut rate, mut factor) = (0.02, 20_f64.sqrt());
    while factor > 1.01 {
        let [share, _] = sampled(lab, row, rate, 100, false)?;
        if (0.42..=0.58).contains(&share) {
            break;
        }
        (rate, factor) = (if share > 0.5 { rate * factor } else { rate / factor }, factor.sqrt());
    }
    row.set("percent", 100.0 * rate);
    Ok((width, rate))
}

fn arrays(lab: &Lab) -> Result<[String; 2]> {
    let rows = reference::measure(set::rows()?.0, |row| {
        let (width, rate) = calibrate(lab, row)?;
        for (multiple, (way, reroute)) in iproduct!(MULTIPLES, [("slid", false), ("routed", true)])
        {
            let [share, mean_width] = sampled(lab, row, multiple * rate, SAMPLES, reroute)?;
            row.set(&format!("{way}_{multiple}_yield"), share);
            row.set(&format!("{way}_{multiple}_width"), mean_width);
        }
        defects(lab, row, (width, rate), JUDGED_FABRICS)
    })?;
    let columns = [
        ("Perfect width", "perfect_width"),
        ("`fabric_width`", "fabric_width"),
        ("Broken edges, %", "percent"),
        ("Failures, slid", "slid_failures"),
        ("Failures, routed", "routed_failures"),
    ];
    let line = |multiple: f64| {
        let cells = ["slid", "routed"].into_iter().flat_map(|way| {
            let [share, width] = ["yield", "width"].map(|it| format!("{way}_{multiple}_{it}"));
            let working =
                Vec::from_iter(rows.iter().filter(|row| row.number(&share) > 0.0).cloned());
            let ratio = number(mean_ratio(&working, &width, "perfect_width"));
            [
                number(total(&rows, &share) / rows.len() as f64),
                format!("{ratio} ({})", working.len()),
            ]
        });
        [format!("× {multiple}")].into_iter().chain(cells).collect()
    };
    let headings = ["Rate", "Yield, slid", "Width, slid", "Yield, routed", "Width, routed"];
    Ok([
        section(&format!("Failures on {JUDGED_FABRICS} fabrics each"), &[figures(&rows, &columns)]),
        section("Yield and width against the rate", &[table(&headings, MULTIPLES.map(line))]),
    ])
}

/// The network that reaches the yield, as the columns `our_*`. ABC proves it, and `our_checked` is the
/// yield by the checker's own `samples`.
pub fn reached(lab: &Lab, row: &mut Row, samples: usize) -> Result<()> {
    let options = format!("--set variation={VARIATION} --set min_yield={MIN_YIELD}");
    let (source, folder) = (row.text("circuit"), tempfile::tempdir()?);
    let run = lab.map(source, Path::new("threshold"), &options, &["json", "blif"])?.proved()?;
    judge::equivalent(&lab.reference(source, folder.path())?, &run.file("blif"))?;
    let checked = judge::threshold_yield(&run, VARIATION, samples)?;
    ensure!(checked >= MIN_YIELD, "the checker finds a yield of {checked} for {}", run.json);
    row.set("our_checked", 100.0 * checked);
    row.set("our_gates", run.figure("cost")?);
    row.set("our_area", run.figure("area_um2")?);
    Ok(())
}

/// The least area that uniform margins reach the yield with, under any limit on fan-in.
fn uniform(lab: &Lab, row: &mut Row) -> Result<()> {
    let margins = [(0, 1), (1, 1), (1, 2), (2, 1), (2, 3), (3, 2)];
    for (fanin, (on, off), objective) in iproduct!([2, 3, 4, 6], margins, ["cost", "area"]) {
        let options = format!(
            "--objective {objective} --set variation={VARIATION} --set max_fanin={fanin} \
             --set margin_on={on} --set margin_off={off}"
        );
        let run = lab.map(row.text("circuit"), Path::new("threshold"), &options, &[])?.proved()?;
        let (share, area) = (run.figure("yield")?, run.figure("area_um2")?);
        if (fanin, on, off, objective) == (6, 0, 1, "cost") {
            row.set("plain_area", area);
        }
        row.set("uniform_most", (100.0 * share).max(row.number("uniform_most")));
        if share >= MIN_YIELD {
            row.keep_least("uniform_area", area);
        }
    }
    Ok(())
}

fn gates(lab: &Lab) -> Result<String> {
    let rows = ["adder:4", "comparator:4", "majority:7"].map(Row::named).into();
    let rows = reference::measure(rows, |row| {
        reached(lab, row, MONTE_CARLO_SAMPLES).and_then(|()| uniform(lab, row))
    })?;
    let line = |row: &Row| {
        let areas = ["plain_area", "uniform_area", "our_area", "our_gates"]
            .map(|it| number(row.number(it)));
        let yields = ["uniform_most", "our_checked"].map(|it| format!("{:.2}", row.number(it)));
        [row.text("circuit").to_owned()].into_iter().chain(areas).chain(yields).collect()
    };
    let headings = [
        "Circuit",
        "µm², perfect devices",
        "µm², uniform margins",
        "µm², `min_yield`",
        "Its gates",
        "Highest yield of uniform margins, %",
        "Yield of `min_yield`, %",
    ];
    let lines = table(&headings, rows.iter().map(line));
    let rivals =
        Vec::from_iter(rows.iter().filter(|row| !row.number("uniform_area").is_nan()).cloned());
    let tables = [
        lines,
        comparisons(
            &rivals,
            &[("Area, `min_yield` / uniform margins", "our_area", "uniform_area")],
        ),
    ];
    Ok(section(
        &format!("Threshold gates at `variation={VARIATION}`, for a yield of {MIN_YIELD}"),
        &tables,
    ))
}

pub(super) fn render(lab: &Lab) -> Result<String> {
    Ok(format!("{}\n{}", arrays(lab)?.join("\n"), gates(lab)?))
}

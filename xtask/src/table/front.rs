//! Our fastest cell netlists, our smallest at that speed, and our least area × delay, beside ABC's.
//!
//! ABC's Pareto fronts need a recent ABC, so they are read from `reference/front-peers.csv`, which
//! [`write_peers`] makes.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use super::{Measure, Part};
use crate::disguise::disguised;
use crate::judge;
use crate::lab::{Failure, Lab, root, stdout_of};
use crate::markdown::{comparisons, listed, ratios, section};
use crate::reference::{self, Row};

/// The measurements of this table.
const MEASURES: [Measure; 3] = [Measure::Delay, Measure::Bounded, Measure::Balanced];

/// The circuits and the library.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Variant {
    /// The circuits as they are, on `asap7.genlib`
    Asap7,
    /// The same with other names, order and structure
    Disguised,
    /// On `sky130.genlib`
    Sky130,
    /// On `mcnc.genlib`
    Mcnc,
}

impl Variant {
    fn library(self) -> &'static str {
        match self {
            Self::Asap7 | Self::Disguised => "asap7",
            Self::Sky130 => "sky130",
            Self::Mcnc => "mcnc",
        }
    }
}

/// Adds `measures` to a row of `reference/front.csv`, as the columns `MEASURE_*`, and ABC's figures
/// as `abc_*`. `bounded_area` is infinite if the bound is refused.
pub fn judged(
    lab: &Lab,
    row: &mut Row,
    variant: Variant,
    measures: &[Measure],
    effort: u32,
) -> Result<()> {
    let front = abc_front(row.text("circuit"), variant.library())?;
    let &(fastest_area, fastest_delay) = front.first().context("ABC's front is not stored")?;
    row.set("abc_delay", fastest_delay);
    row.set("abc_area", fastest_area);
    front.iter().for_each(|(area, delay)| row.keep_least("abc_product", area * delay));

    let folder = tempfile::tempdir()?;
    let mapper = Mapper::new(lab, row.text("source"), variant, effort, folder.path())?;
    let fastest = |row: &mut Row| mapper.record(row, "delay", "--objective delay");
    if measures.contains(&Measure::Delay) {
        fastest(row)?;
    }
    if measures.contains(&Measure::Bounded) {
        let bound = |row: &Row| fastest_delay.max(row.number("delay_delay"));
        // Where ABC's delay is met, our own least delay need not be known.
        if !mapper.record_bounded(row, bound(row))? && !measures.contains(&Measure::Delay) {
            fastest(row)?;
            mapper.record_bounded(row, bound(row))?;
        }
        let bound = bound(row);
        let within = front.iter().filter(|&&(_, delay)| delay <= bound);
        within.for_each(|&(area, _)| row.keep_least("abc_bounded_area", area));
        row.set("bound", bound);
    }
    if measures.contains(&Measure::Balanced) {
        mapper.record(row, "balanced", "--objective balanced")?;
    }
    Ok(())
}

/// ABC's points as area and delay, from the fastest to the smallest.
pub fn abc_front(circuit: &str, library: &str) -> Result<Vec<(f64, f64)>> {
    let mut peers = reference::rows("front-peers")?;
    peers.retain(|peer| (peer.text("circuit"), peer.text("library")) == (circuit, library));
    Ok(peers.iter().map(|peer| (peer.number("area"), peer.number("delay"))).collect())
}

/// Runs ABC's flows again, and replaces `reference/front-peers.csv`.
pub fn write_peers(lab: &Lab) -> Result<()> {
    let (folder, mut csv) = (tempfile::tempdir()?, "circuit,library,area,delay\n".to_owned());
    for library in [Variant::Asap7, Variant::Sky130, Variant::Mcnc].map(Variant::library) {
        for row in reference::rows("front")? {
            let (circuit, mut script) = (row.text("circuit"), judge::checker("abc_front.py"));
            script.arg(lab.genlib(library)?).arg(lab.reference(row.text("source"), folder.path())?);
            let points = stdout_of(&mut script)?;
            ensure!(!points.is_empty(), "ABC maps no {circuit} on {library}");
            for point in points.lines() {
                writeln!(csv, "{circuit},{library},{}", point.replace(' ', ","))?;
            }
        }
    }
    Ok(std::fs::write(root().join("xtask/reference/front-peers.csv"), csv)?)
}

/// One circuit on one library.
struct Mapper<'a> {
    lab: &'a Lab,
    source: String,
    /// The file that ABC holds each netlist to.
    reference: PathBuf,
    genlib: PathBuf,
    effort: u32,
}

impl<'a> Mapper<'a> {
    fn new(
        lab: &'a Lab,
        source: &str,
        variant: Variant,
        effort: u32,
        folder: &Path,
    ) -> Result<Self> {
        let (mut source, mut reference) = (source.to_owned(), lab.reference(source, folder)?);
        if variant == Variant::Disguised {
            reference = disguised(&reference, folder)?;
            source = reference.to_string_lossy().into_owned();
        }
        Ok(Self { lab, source, reference, genlib: lab.genlib(variant.library())?, effort })
    }

    /// Records a netlist that we and ABC prove, as the columns `NAME_*`.
    fn record(&self, row: &mut Row, name: &str, options: &str) -> Result<()> {
        let options = format!("{options} --effort {}", self.effort);
        let run = self.lab.map(&self.source, &self.genlib, &options, &["blif"])?.proved()?;
        let is_proved = judge::cells(&run, &self.genlib, &self.reference)?;
        ensure!(is_proved, "ABC does not prove the netlist of `{options}`");
        let (area, delay) = (run.figure("cost")?, run.figure("delay_ps")?);
        let seconds = run.figure("cpu_seconds")?;
        let (circuit, mut progress) = (row.text("circuit"), std::io::stderr());
        writeln!(progress, "{circuit} {options}: area {area:.2}, delay {delay}, {seconds} s")?;
        let figures =
            [("area", area), ("delay", delay), ("product", area * delay), ("seconds", seconds)];
        figures.into_iter().for_each(|(key, value)| row.set(&format!("{name}_{key}"), value));
        Ok(())
    }

    /// Records the smallest netlist within `bound`, and tells whether there is one.
    fn record_bounded(&self, row: &mut Row, bound: f64) -> Result<bool> {
        match self.record(row, "bounded", &format!("--max-delay {bound}")) {
            Ok(()) => ensure!(row.number("bounded_delay") <= bound, "the bound {bound} is broken"),
            Err(error) if Failure::is_unmet(&error) => {
                row.set("bounded_area", f64::INFINITY);
            }
            Err(error) => return Err(error),
        }
        Ok(row.number("bounded_area").is_finite())
    }
}

pub(super) fn render(lab: &Lab, part: &Part) -> Result<String> {
    let (rows, how_many) = part.rows(reference::rows("front")?)?;
    let measures = part.measures(&MEASURES)?;
    let variant = |variant: Variant| {
        let rows = reference::measure(rows.clone(), |row| judged(lab, row, variant, &measures, 1))?;
        let disguise = if variant == Variant::Disguised { ", disguised" } else { "" };
        let title = format!("On `{}.genlib`, {how_many} circuits{disguise}", variant.library());
        Ok(section(&title, &tables(&rows, &measures)))
    };
    let sections = part.variants(Variant::value_variants())?.into_iter().map(variant);
    Ok(sections.collect::<Result<Vec<_>>>()?.join("\n"))
}

fn tables(rows: &[Row], measures: &[Measure]) -> [String; 2] {
    let (mut columns, mut pairs) = (Vec::new(), Vec::new());
    if measures.contains(&Measure::Delay) {
        columns.extend([
            ("Least delay", "delay_delay", Some("abc_delay")),
            ("Its area", "delay_area", Some("abc_area")),
            ("CPU seconds", "delay_seconds", None),
        ]);
        pairs.extend([
            ("Delay, `delay` / ABC's fastest", "delay_delay", "abc_delay"),
            ("Area, `delay` / ABC's fastest", "delay_area", "abc_area"),
        ]);
    }
    if measures.contains(&Measure::Bounded) {
        columns.extend([
            ("Bound", "bound", None),
            ("Area within it", "bounded_area", Some("abc_bounded_area")),
            ("CPU seconds", "bounded_seconds", None),
        ]);
        pairs.push(("Area within the bound, ours / ABC's", "bounded_area", "abc_bounded_area"));
    }
    if measures.contains(&Measure::Balanced) {
        columns.extend([
            ("Least product", "balanced_product", Some("abc_product")),
            ("CPU seconds", "balanced_seconds", None),
        ]);
        pairs.push(("Product, `balanced` / ABC's least", "balanced_product", "abc_product"));
    }
    let refused = rows.iter().filter(|row| row.number("bounded_area").is_infinite());
    let refused = Vec::from_iter(refused.map(|row| row.text("circuit").to_owned()));
    [ratios(rows, &columns), comparisons(rows, &pairs) + &listed("The bound is refused", &refused)]
}

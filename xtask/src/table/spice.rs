//! The simulator beside ngspice on the PTM 22 nm card, and the estimate beside the simulator.
//!
//! Each netlist is measured on the built-in MOSFETs, and on others that enter through `fit` alone.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result};
use logic_core::Rng;
use techlib::{Style, Target};

use crate::judge::{checker, number_after};
use crate::lab::{Lab, Run, root, stdout_of};
use crate::markdown::{number, section, table};
use crate::reference::{self, Row};

/// The figures that `spice_measure.py` prints.
pub const FIGURES: [&str; 3] = ["delay_ps", "energy_fj", "leakage_nw"];

/// The name of a flow, and its options.
pub const FLOWS: [(&str, &str); 3] = [
    ("`cmos`, `paper`", "--target cmos --method paper"),
    ("`cmos`, `best`", "--target cmos"),
    ("`static-cmos`", "--target static-cmos"),
];

/// MOSFETs of the card: a target that has them, and the same as options of `spice_measure.py`.
pub struct Mosfets {
    target: PathBuf,
    options: String,
}

impl Mosfets {
    /// Those of `cmos` and `static-cmos`.
    pub fn built_in() -> Self {
        Self { target: "cmos".into(), options: String::new() }
    }

    /// The same, under this many random vectors. The count moves the mean energy by several per
    /// cent, so it must be that of the figures compared.
    pub fn under_vectors(count: &str) -> Self {
        Self { options: format!("--vectors={count}"), ..Self::built_in() }
    }

    /// Wider and longer ones at 0.65 V, from their curves and capacitances. Files go in `folder`.
    pub fn fitted(lab: &Lab, folder: &Path) -> Result<Self> {
        let mut file =
            "format = 1\nextends = 'cmos'\nname = 'fitted'\nelectrical.supply_v = 0.65\n"
                .to_owned();
        for (kind, width) in [("nmos", "66"), ("pmos", "132")] {
            let (mut script, csv) = (checker("characterise_mosfet.py"), folder.join("iv.csv"));
            script.arg(card()).arg(kind).arg(&csv).args([
                "--width",
                width,
                "--length=25",
                "--vdd=0.65",
            ]);
            file += &stdout_of(&mut script)?;
            file += &stdout_of(lab.nanosyn().arg("fit").arg(&csv).args(["--device", kind]))?;
        }
        let target = folder.join("fitted.toml");
        fs::write(&target, file)?;
        Ok(Self {
            target,
            options: "--wn=66 --wp=132 --length=25 --vdd=0.65 --period=20000".to_owned(),
        })
    }

    /// Our figures of the `.sp` file of `run`, and ngspice's with our worst pair.
    pub fn measure(&self, lab: &Lab, run: &Run, source: &str) -> Result<[[f64; 3]; 2]> {
        let ours = lab.check(&run.file("sp"), source, &self.target, "")?;
        Ok([physical(&ours)?, self.ngspice(&run.file("sp"), &ours)?])
    }

    /// The figures of `netlist` in ngspice, over random vectors and the worst pair of `ours`.
    pub fn ngspice(&self, netlist: &Path, ours: &Run) -> Result<[f64; 3]> {
        let pair = &ours.json["physical"]["worst_pair"];
        anyhow::ensure!(pair.is_array(), "no worst pair in {}", ours.json);
        let [from, to] = [0, 1].map(|side| pair[side].as_str().unwrap_or_default());
        let mut script = checker("spice_measure.py");
        script.arg(netlist).arg(card()).args(self.options.split_whitespace());
        let log = stdout_of(
            script.args([format!("--inputs={}", from.len()), format!("--pair={from}:{to}")]),
        )?;
        let [delay, energy, leakage] = FIGURES.map(|key| number_after(&format!("{key}="), &log));
        Ok([delay?, energy?, leakage?])
    }
}

/// The model card, which is not ours to ship.
fn card() -> PathBuf {
    std::env::var_os("PTM_CARD")
        .map_or_else(|| root().join("../shared/devices/22nm_HP.pm"), PathBuf::from)
}

fn physical(run: &Run) -> Result<[f64; 3]> {
    let [delay, energy, leakage] =
        FIGURES.map(|key| run.json["physical"][key].as_f64().context(key));
    Ok([delay?, energy?, leakage?])
}

pub(super) fn render(lab: &Lab) -> Result<String> {
    let folder = tempfile::tempdir()?;
    let devices =
        [("built-in", Mosfets::built_in()), ("fitted", Mosfets::fitted(lab, folder.path())?)];
    let each_flow = |row: Row| {
        FLOWS.map(|(flow, options)| {
            let mut row = row.clone();
            row.set("flow", flow);
            row.set("options", options);
            row
        })
    };
    let rows = reference::rows("spice")?.into_iter().flat_map(each_flow).collect();
    let rows = reference::measure(rows, |row| {
        let source = row.text("source").to_owned();
        let run = lab.run("map", &source, row.text("options"), &["sp"])?.proved()?;
        row.set("transistors", run.figure("cost")?);
        for (name, mosfets) in &devices {
            record(row, name, mosfets.measure(lab, &run, &source)?);
        }
        let estimate =
            lab.check(&run.file("sp"), &source, Path::new("cmos"), "--set simulated_devices=0")?;
        record(row, "estimate", [physical(&estimate)?, physical(&run)?]);
        Ok(())
    })?;
    let sections =
        [("Agreement", summary(&rows)), ("Each netlist", netlists(&rows)), ("Speed", speed(lab)?)];
    Ok(sections.map(|(title, table)| section(title, &[table])).join("\n"))
}

/// Sets the columns `NAME FIGURE`, `NAME FIGURE judge` and `NAME FIGURE ratio`.
fn record(row: &mut Row, name: &str, [ours, judge]: [[f64; 3]; 2]) {
    for ((key, ours), judge) in FIGURES.into_iter().zip(ours).zip(judge) {
        row.set(&format!("{name} {key}"), ours);
        row.set(&format!("{name} {key} judge"), judge);
        row.set(&format!("{name} {key} ratio"), ours / judge);
    }
}

fn summary(rows: &[Row]) -> String {
    let groups = [
        ("built-in", "Simulator / ngspice"),
        ("fitted", "The same, on fitted MOSFETs"),
        ("estimate", "Estimate / simulator"),
    ];
    let lines = groups.into_iter().flat_map(|(name, title)| {
        FIGURES.map(|key| {
            let [ours, judge, ratio] =
                ["", " judge", " ratio"].map(|end| format!("{name} {key}{end}"));
            let ratios = || rows.iter().map(|row| row.number(&ratio));
            let pairs = rows.iter().flat_map(|a| rows.iter().map(move |b| (a, b)));
            let apart =
                Vec::from_iter(pairs.filter(|(a, b)| a.number(&judge) > 1.15 * b.number(&judge)));
            let backwards =
                apart.iter().filter(|(a, b)| a.number(&ours) <= b.number(&ours)).count();
            let figures = [
                reference::mean_ratio(rows, &ours, &judge),
                ratios().fold(f64::INFINITY, f64::min),
                ratios().fold(0.0, f64::max),
            ];
            let near = ratios().filter(|ratio| (ratio - 1.0).abs() <= 0.25).count();
            let counts =
                [format!("{near} of {}", rows.len()), format!("{backwards} of {}", apart.len())];
            [title.to_owned(), format!("`{key}`")]
                .into_iter()
                .chain(figures.map(|it| format!("{it:.2}")))
                .chain(counts)
                .collect()
        })
    });
    table(
        &[
            "Ratio",
            "Figure",
            "Geometric mean",
            "Least",
            "Greatest",
            "Within 25%",
            "Pairs over 15% apart, ranked backwards",
        ],
        lines,
    )
}

fn netlists(rows: &[Row]) -> String {
    let line = |row: &Row| {
        let ours = FIGURES.map(|key| number(row.number(&format!("built-in {key}"))));
        let ratios = ["built-in", "fitted", "estimate"].map(|name| {
            FIGURES
                .map(|key| format!("{:.2}", row.number(&format!("{name} {key} ratio"))))
                .join(", ")
        });
        ["circuit", "flow", "transistors"]
            .map(|key| row.text(key).to_owned())
            .into_iter()
            .chain(ours)
            .chain(ratios)
            .collect()
    };
    let headings = [
        "Circuit",
        "Flow",
        "Transistors",
        "Delay, ps",
        "Energy, fJ",
        "Leakage, nW",
        "Over ngspice",
        "Fitted, over ngspice",
        "Estimate, over these",
    ];
    table(&headings, rows.iter().map(line))
}

/// The time of a random transition on one thread, with its operating point, in both simulators.
fn speed(lab: &Lab) -> Result<String> {
    const OURS: usize = 1024;
    const THEIRS: usize = 48;
    let target = Target::built_in("cmos").context("no target")?;
    let Style::Transistor(style) = &target.style else { anyhow::bail!("no transistors") };
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let line = |source: &str| {
        let run = lab.run("map", source, "--target cmos --effort 0", &["sp"])?;
        let circuit = logic_core::generate::from_description(source).context("no generator")??;
        let netlist = logic_io::read_spice(&fs::read(run.file("sp"))?, &circuit)?.netlist;
        let logic = fet_sim::logic_proof::extract_transistors(&netlist, &Default::default())?;
        let bench = fet_sim::Bench::new(
            &netlist,
            (&logic.network, &logic.nets),
            &target.devices,
            &style.electrical,
        );
        let mut rng = Rng::new(0);
        let mut vector = |_| circuit.inputs().iter().map(|_| rng.coin()).collect();
        let transitions = Vec::from_iter((0..OURS).map(|_| std::array::from_fn(&mut vector)));
        let start = Instant::now();
        one_thread.install(|| bench.respond(&transitions))?;
        let (ours, start) = (start.elapsed().as_secs_f64() / OURS as f64, Instant::now());
        let options =
            [format!("--inputs={}", circuit.inputs().len()), format!("--vectors={THEIRS}")];
        stdout_of(checker("spice_measure.py").arg(run.file("sp")).arg(card()).args(options))?;
        let theirs = start.elapsed().as_secs_f64() / THEIRS as f64;
        let figures = [run.figure("cost")?, 1e3 * ours, 1e3 * theirs, theirs / ours];
        Ok([format!("`{source}`")].into_iter().chain(figures.map(number)).collect())
    };
    let lines =
        ["adder:4", "adder:8", "multiplier:4"].into_iter().map(line).collect::<Result<Vec<_>>>()?;
    Ok(table(&["Circuit", "Transistors", "Ours, ms", "ngspice, ms", "ngspice / ours"], lines))
}

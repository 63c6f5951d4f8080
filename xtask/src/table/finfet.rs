//! Cell netlists of both methods beside ABC's, on the FinFET libraries and on one of CMOS.
//!
//! ABC's search is slow and varies between runs, so its figures are read from
//! `reference/finfet-peers.csv`, which [`write_peers`] makes.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::judge;
use crate::lab::{Lab, root, stdout_of};
use crate::markdown::{comparisons, figures, section};
use crate::reference::{self, Row};

const FIGURES: [&str; 4] = ["cost", "delay_ps", "power_uw", "pdp_aj"];
/// The switch-level checker is too slow for more devices.
const MOST_DEVICES: f64 = 15_000.0;

/// A library of `xtask/reference`.
#[derive(Clone, Copy)]
pub struct Cells {
    /// The stem of its genlib file.
    pub library: &'static str,
    /// The built-in target that has the same cells. Without one, the file is the target.
    pub target: Option<&'static str>,
}

/// Independent-gate FinFETs.
pub const FINFET: Cells = Cells { library: "dtig", target: Some("finfet") };
/// Common-gate FinFETs.
pub const COMMON_GATE: Cells = Cells { library: "cg", target: Some("finfet-cg") };
/// The CMOS cells of the BBDD paper.
pub const CMOS: Cells = Cells { library: "cmos", target: None };

impl Cells {
    /// The genlib file that ABC reads.
    pub fn genlib(self) -> PathBuf {
        root().join(format!("xtask/reference/{}.genlib", self.library))
    }

    /// Records a netlist that we, ABC and the switch-level checker accept, as the columns `FLOW_*`.
    /// `FLOW_open` is 1 if ABC ran out of time without finding a fault.
    pub fn judged(self, lab: &Lab, row: &mut Row, flow: &str, options: &str) -> Result<()> {
        let source = row.text("source").to_owned();
        let target = self.target.map_or_else(|| self.genlib(), PathBuf::from);
        let endings: &[&str] = if self.target.is_some() { &["blif", "sp"] } else { &["blif"] };
        let run = lab.map(&source, &target, options, endings)?.proved()?;
        let is_proved = judge::cells(&run, &self.genlib(), &lab.file(&source))?;
        if self.target.is_some() && run.figure("cost")? <= MOST_DEVICES {
            judge::transistors(&run, &lab.file(&source))?;
        }
        row.set(&format!("{flow}_open"), u8::from(!is_proved));
        for key in FIGURES.into_iter().chain(["cpu_seconds"]) {
            row.set(&format!("{flow}_{key}"), run.figure(key).unwrap_or(f64::NAN));
        }
        Ok(())
    }

    /// The 24 small circuits, with ABC's figures as `abc_FLOW_*` and ours for each `(flow,
    /// options)`.
    pub fn measure(self, lab: &Lab, flows: &[(&str, &str)]) -> Result<Vec<Row>> {
        self.measure_rows(lab, reference::rows("finfet")?, flows)
    }

    /// [Measures](Self::measure) some of those circuits.
    pub fn measure_rows(
        self,
        lab: &Lab,
        rows: Vec<Row>,
        flows: &[(&str, &str)],
    ) -> Result<Vec<Row>> {
        let peers = reference::rows("finfet-peers")?;
        reference::measure(rows, |row| {
            let circuit = row.text("circuit").to_owned();
            let is_own = |peer: &&Row| {
                (peer.text("circuit"), peer.text("library")) == (&circuit, self.library)
            };
            for peer in peers.iter().filter(is_own) {
                for key in FIGURES {
                    row.set(&format!("abc_{}_{key}", peer.text("flow")), peer.text(key));
                }
                row.keep_least("abc_least_pdp_aj", peer.number("pdp_aj"));
            }
            flows.iter().try_for_each(|(flow, options)| {
                self.judged(lab, row, flow, options)?;
                ensure!(row.number(&format!("{flow}_open")) == 0.0, "ABC does not prove `{flow}`");
                Ok(())
            })
        })
    }
}

/// Runs ABC's flows again, and replaces `reference/finfet-peers.csv`.
pub fn write_peers(lab: &Lab) -> Result<()> {
    let csv = stdout_of(judge::checker("abc_cell_peers.py").arg(lab.file("")))?;
    Ok(std::fs::write(root().join("xtask/reference/finfet-peers.csv"), csv)?)
}

pub(super) fn render(lab: &Lab) -> Result<String> {
    let sections = [finfet(lab, FINFET)?, finfet(lab, COMMON_GATE)?, cmos(lab)?, large(lab)?];
    Ok(sections.join("\n"))
}

fn finfet(lab: &Lab, cells: Cells) -> Result<String> {
    let flows = [
        ("mux", "--method paper --set structures=false"),
        ("paper", "--method paper"),
        ("best", ""),
    ];
    let rows = cells.measure(lab, &flows)?;
    let mut sizes = vec![
        ("ABC usual", "abc_usual_cost"),
        ("ABC best", "abc_best_cost"),
        ("All MUX", "mux_cost"),
        ("`paper`", "paper_cost"),
        ("`best`", "best_cost"),
        ("`best` CPU seconds", "best_cpu_seconds"),
    ];
    let mut size_pairs = vec![
        ("`paper` / all MUX", "paper_cost", "mux_cost"),
        ("`paper` / ABC usual", "paper_cost", "abc_usual_cost"),
        ("`paper` / ABC best", "paper_cost", "abc_best_cost"),
        ("`best` / ABC best", "best_cost", "abc_best_cost"),
    ];
    if cells.library == FINFET.library {
        sizes.insert(2, ("ABC best, another run", "abc_best"));
        size_pairs.push(("`best` / ABC best, another run", "best_cost", "abc_best"));
    }
    let estimates = [
        ("ABC ps", "abc_best_delay_ps"),
        ("`paper` ps", "paper_delay_ps"),
        ("`best` ps", "best_delay_ps"),
        ("ABC µW", "abc_best_power_uw"),
        ("`paper` µW", "paper_power_uw"),
        ("`best` µW", "best_power_uw"),
        ("ABC aJ", "abc_best_pdp_aj"),
        ("`paper` aJ", "paper_pdp_aj"),
        ("`best` aJ", "best_pdp_aj"),
        ("ABC's least aJ", "abc_least_pdp_aj"),
    ];
    let estimate_pairs = [
        ("Delay, `paper` / ABC best", "paper_delay_ps", "abc_best_delay_ps"),
        ("Delay, `best` / ABC best", "best_delay_ps", "abc_best_delay_ps"),
        ("Power, `paper` / ABC best", "paper_power_uw", "abc_best_power_uw"),
        ("Power, `best` / ABC best", "best_power_uw", "abc_best_power_uw"),
        ("Product, `paper` / ABC's least", "paper_pdp_aj", "abc_least_pdp_aj"),
        ("Product, `best` / ABC's least", "best_pdp_aj", "abc_least_pdp_aj"),
    ];
    let part = |what: &str, columns: &[_], pairs: &[_]| {
        let title = format!("{what} on `{}`", cells.target.unwrap_or_default());
        section(&title, &[figures(&rows, columns), comparisons(&rows, pairs)])
    };
    let sizes = part("Transistors", &sizes, &size_pairs);
    Ok([sizes, part("Delay, power and their product", &estimates, &estimate_pairs)].join("\n"))
}

fn cmos(lab: &Lab) -> Result<String> {
    let rows = CMOS.measure(lab, &[("best", "")])?;
    let columns =
        [("ABC usual", "abc_usual_cost"), ("ABC best", "abc_best_cost"), ("`best`", "best_cost")];
    let pairs = [("`best` / ABC best", "best_cost", "abc_best_cost")];
    Ok(section(
        "Transistors on `cmos.genlib`",
        &[figures(&rows, &columns), comparisons(&rows, &pairs)],
    ))
}

/// The rows of `reference/finfet-large.csv` whose file lies in the folder `suite`, without c17.
pub fn large_rows(suite: &str) -> Result<Vec<Row>> {
    let mut rows = reference::rows("finfet-large")?;
    rows.retain(|row| row.text("source").contains(suite) && row.text("circuit") != "c17");
    Ok(rows)
}

fn large(lab: &Lab) -> Result<String> {
    let suite = |(title, folder): (&str, &str)| {
        let rows =
            reference::measure(large_rows(folder)?, |row| FINFET.judged(lab, row, "best", ""))?;
        let columns = [
            ("ABC usual", "abc_usual"),
            ("`best`", "best_cost"),
            ("CPU seconds", "best_cpu_seconds"),
        ];
        let pairs = [("`best` / ABC usual", "best_cost", "abc_usual")];
        let mut parts = vec![figures(&rows, &columns), comparisons(&rows, &pairs)];
        let open = rows.iter().filter(|row| row.number("best_open") > 0.0);
        let open = Vec::from_iter(open.map(|row| row.text("circuit"))).join(", ");
        if !open.is_empty() {
            parts.push(format!("Only we prove {open}: ABC's `cec` runs out of time.\n"));
        }
        Ok(section(&format!("{title} on `finfet`"), &parts))
    };
    let sections = [("ISCAS85", "iscas85/"), ("EPFL", "epfl/")].into_iter().map(suite);
    Ok(sections.collect::<Result<Vec<_>>>()?.join("\n"))
}

//! The options and the listing of an outcome, which `map` and `check` deliver alike.

use std::path::PathBuf;

use flows::{Arrival, Outcome, Summary};
use report::{port_counts, three_digits};
use rim::Failure;
use rim::output::{self, Outputs};
use rim::results::{self, File, Manner};
use serde_json::{Value, json};
use techlib::Target;

use crate::terminal::{self, warn};

/// A longer list shows this many items: half from its start, and half from its end.
const MOST_LISTED: usize = 6;

#[derive(clap::Args)]
pub(crate) struct Results {
    #[arg(long, short, value_name = "FILE", help = output::help("the result", &results::endings()))]
    output: Vec<PathBuf>,
    /// Leave the title and the legend out of .svg files
    #[arg(long)]
    bare: bool,
    /// Print the figures as one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

impl Results {
    /// The files to write, if results of `target` have them and none is one of `sources`.
    pub(crate) fn plan(&self, sources: &[&str], target: &Target) -> Result<Outputs<File>, Failure> {
        results::plan(&self.output, sources, target)
    }

    /// Writes the files and prints the figures. `circuit` is the argument that named the circuit.
    pub(crate) fn deliver(
        &self,
        outcome: Outcome,
        files: &Outputs<File>,
        keeps_registers: bool,
        circuit: &str,
        reading_warnings: Vec<String>,
    ) -> Result<(), Failure> {
        outcome.summary.warnings.iter().for_each(|warning| warn(warning));
        let manner = Manner { keeps_registers, is_bare: self.bare };
        let writing_warnings = results::write(&outcome, files, manner, &warn)?;

        let mut summary = outcome.summary;
        circuit.clone_into(&mut summary.circuit);
        summary.warnings.splice(..0, reading_warnings);
        summary.warnings.extend(writing_warnings);
        let text = if self.json {
            flows::to_json_text(&json!(summary))
        } else {
            listing(&summary, &outcome.target)
        };
        terminal::print(&text)
    }
}

fn listing(summary: &Summary, technology: &Target) -> String {
    let ports = port_counts(summary.inputs, summary.outputs);
    let target = [std::slice::from_ref(&summary.target), &summary.settings].concat().join(", ");
    let mut rows = vec![
        ("circuit", format!("{} ({ports})", summary.circuit)),
        ("target", format!("{target}, method {}", summary.method)),
        ("cost", format!("{} {}", summary.cost, summary.cost_unit)),
    ];
    if summary.registers > 0 {
        rows.push(("registers", format!("{}, which the figures leave out", summary.registers)));
    }
    if summary.periphery > 0 {
        rows.push(("periphery", summary.periphery.to_string()));
    }
    rows.push(("depth", summary.depth.to_string()));
    rows.extend(figures(summary));
    if !technology.assumed.is_empty() {
        rows.push(("assumed", abridged(technology.assumed.clone()).join(", ")));
    }
    if !summary.details.is_empty() {
        rows.push(("details", details(&summary.details)));
    }
    rows.extend(summary.departures.iter().map(|departure| ("departure", departure.clone())));
    let scope = if summary.dont_cares { " on the care set" } else { "" };
    rows.push(("proof", format!("{}{scope}", summary.proof)));
    terminal::listing(&rows)
}

/// The figures of the bench, and what the target's own model adds to them.
fn figures(summary: &Summary) -> Vec<(&'static str, String)> {
    let shown = |figure, unit| format!("{} {unit}", three_digits(figure));
    let mut rows = Vec::new();
    if let Some(found) = &summary.physical {
        let assumed = if found.assumed { ", with assumed parameters" } else { "" };
        rows.extend([
            ("area", shown(found.area_um2, "µm²")),
            ("delay", shown(found.delay_ps, "ps")),
            ("energy", shown(found.energy_fj, "fJ per operation")),
            ("leakage", shown(found.leakage_nw, "nW")),
            ("basis", format!("{}{assumed}", found.basis)),
        ]);
    } else {
        rows.extend(summary.area_um2.map(|area| ("area", shown(area, "µm²"))));
    }
    if !summary.critical_path.is_empty() {
        let step = |Arrival { net, arrival_ps, .. }: &Arrival| {
            format!("{} ({} ps)", net.replace(char::is_control, "?"), three_digits(*arrival_ps))
        };
        rows.push(("path", abridged(summary.critical_path.iter().map(step).collect()).join(" → ")));
    }
    if let (Some(model), Some(delay)) = (&summary.model, summary.delay_ps) {
        let power = summary.power_uw.map(|power| shown(power, "µW"));
        if summary.physical.as_ref().is_some_and(|found| found.delay_ps == delay) {
            rows.extend(power.map(|power| ("power", format!("{power} (model {model})"))));
        } else {
            let both = Vec::from_iter([shown(delay, "ps")].into_iter().chain(power)).join(", ");
            rows.push(("estimate", format!("{both} (model {model})")));
        }
    }
    rows
}

fn abridged(mut items: Vec<String>) -> Vec<String> {
    if items.len() > MOST_LISTED + 1 {
        let middle = MOST_LISTED / 2..items.len() - MOST_LISTED / 2;
        items.splice(middle.clone(), [format!("… {} more …", middle.len())]);
    }
    items
}

fn details(fields: &serde_json::Map<String, Value>) -> String {
    let field = |(key, value): (&String, &Value)| match value {
        Value::String(text) => format!("{key} {text}"),
        Value::Object(inner) => format!("{key} ({})", details(inner)),
        _ => format!("{key} {value}"),
    };
    fields.iter().map(field).collect::<Vec<_>>().join(", ")
}

//! The files and the figures of an outcome, which `map` and `check` deliver alike.

use std::path::PathBuf;

use flows::{Arrival, Export, Outcome, Summary};
use report::three_digits;
use serde_json::{Value, json};
use techlib::Target;

use crate::failure::Failure;
use crate::output::{self, Outputs};
use crate::terminal::{self, counted};

/// A longer list shows this many items: half from its start, and half from its end.
const MOST_LISTED: usize = 6;

#[derive(clap::Args)]
pub(crate) struct Results {
    #[arg(long, short, value_name = "FILE", help = output::help("the result", &endings()))]
    output: Vec<PathBuf>,
    /// Print the figures as one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum File {
    Export(Export),
    Svg,
    Dot,
}

impl File {
    pub(crate) fn holds_registers(self) -> bool {
        matches!(self, Self::Export(format) if format.holds_registers())
    }
}

fn endings() -> Vec<(&'static str, File)> {
    let exports = Export::ENDINGS.iter().map(|&(ending, format)| (ending, File::Export(format)));
    exports.chain([("svg", File::Svg), ("dot", File::Dot)]).collect()
}

fn exports(files: &Outputs<File>) -> impl Iterator<Item = Export> {
    files.formats().filter_map(|file| if let File::Export(it) = file { Some(it) } else { None })
}

impl Results {
    /// The files to write, if results of `target` have them and none is one of `sources`.
    pub(crate) fn plan(&self, sources: &[&str], target: &Target) -> Result<Outputs<File>, Failure> {
        let libraries = target.liberty().into_iter().flat_map(|liberty| &liberty.files);
        let sources = Vec::from_iter(sources.iter().copied().chain(libraries.map(String::as_str)));
        let files = Outputs::plan(&self.output, &sources, &endings())?;
        exports(&files).try_for_each(|format| format.check(target)).map_err(Failure::usage)?;
        Ok(files)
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
        outcome.summary.warnings.iter().for_each(terminal::warn);
        let writing_warnings = files.write(|file| match file {
            File::Export(format) => {
                let format = exports(files).fold(format, Export::beside);
                let written = if keeps_registers && format.holds_registers() {
                    outcome.export_with_registers(format)
                } else {
                    outcome.export(format)
                };
                written.map_err(|error| Failure::of_flow(&error, &outcome.logic))
            }
            File::Svg => Ok(report::outcome_svg(&outcome).into()),
            File::Dot => Ok(report::outcome_dot(&outcome).into()),
        })?;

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
    let (inputs, outputs) = (counted(summary.inputs, "input"), counted(summary.outputs, "output"));
    let target = [std::slice::from_ref(&summary.target), &summary.settings].concat().join(", ");
    let mut rows = vec![
        ("circuit", format!("{} ({inputs}, {outputs})", summary.circuit)),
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

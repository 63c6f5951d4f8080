//! Staged results for ISCAS85, beside ABC's covers by six-input look-up tables.

use std::fs;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::judge::{self, abc, checker, number_after};
use crate::lab::{Lab, Run, stdout_of};
use crate::markdown::{comparisons, figures, section};
use crate::reference::{self, Row};

/// The targets of the table.
pub const TARGETS: [&str; 2] = ["graphene", "set"];

/// A row for each circuit of ISCAS85, with ABC's LUTs for the circuit as it is and after `dch`.
pub fn rows(lab: &Lab) -> Result<Vec<Row>> {
    reference::measure(reference::rows("threshold")?, |row| {
        let file = lab.file(row.text("source"));
        for (column, script) in [("luts", ""), ("optimised_luts", "dc2; dc2; dch;")] {
            let script =
                format!("read \"{}\"; strash; {script} if -K 6 -a; print_stats", file.display());
            row.set(column, number_after("nd =", &abc(&script)?)?);
        }
        Ok(())
    })
}

/// A staged result that we prove, with its `.blif` and `.json`, as the columns `TARGET_EFFORT_*`.
pub fn staged(lab: &Lab, row: &mut Row, target: &str, effort: u32) -> Result<Run> {
    let options = format!("--target {target} --effort {effort} --set stage=always");
    let run = lab.run("map", row.text("source"), &options, &["blif", "json"])?.proved()?;
    for key in ["cost", "cones", "stages"] {
        row.set(&format!("{target}_{effort}_{key}"), run.figure(key)?);
    }
    Ok(run)
}

/// Has the style's checker hold each cone of a run's `.json` to its stated function, and their
/// sizes to the run's. Has ABC hold those functions, wired as stated, and the `.blif` to the
/// circuit.
pub fn judge_cones(lab: &Lab, run: &Run, source: &str) -> Result<()> {
    let document: Value = serde_json::from_slice(&fs::read(run.file("json"))?)?;
    let (arguments, label, figure): (&[&str], _, _) = match document["style"].as_str() {
        Some("set") => (&["check_set_array.py", "--full-height"], "width=", "cost"),
        _ => (&["check_pass_network.py"], "nodes=", "nodes"),
    };
    let (mut tables, mut size) = (String::new(), 0.0);
    let [cone_file, function_file, whole_file] =
        ["cone.json", "cone.blif", "whole.blif"].map(|ending| run.file(ending));
    for cone in list(&document["cones"]) {
        let (name, inputs) = (text(&cone["name"]), words(list(&cone["inputs"]).iter()));
        let table = names_block(cone)?;
        fs::write(&cone_file, cone.to_string())?;
        fs::write(
            &function_file,
            format!(".model cone\n.inputs {inputs}\n.outputs {name}\n{table}.end\n"),
        )?;
        let mut checker = checker(arguments[0]);
        size += number_after(
            label,
            &stdout_of(checker.args(&arguments[1..]).args([&cone_file, &function_file]))?,
        )?;
        tables += &table;
    }
    ensure!(size == run.figure(figure)?, "the cones have {label}{size}, for {}", run.json);
    ensure!(list(&document["cones"]).len() as f64 == run.figure("periphery")?, "{}", run.json);

    let outputs = list(&document["outputs"]);
    for output in outputs {
        tables += &format!(".names {} {}\n1 1\n", text(&output["cone"]), text(&output["name"]));
    }
    let inputs = words(list(&document["inputs"]).iter());
    let outputs = words(outputs.iter().map(|output| &output["name"]));
    fs::write(
        &whole_file,
        format!(".model whole\n.inputs {inputs}\n.outputs {outputs}\n{tables}.end\n"),
    )?;
    judge::equivalent(&lab.file(source), &whole_file)?;
    judge::equivalent(&lab.file(source), &run.file("blif"))
}

/// A cone's function as a BLIF table of minterms.
fn names_block(cone: &Value) -> Result<String> {
    let inputs = list(&cone["inputs"]);
    let digits = text(&cone["function"]).chars().rev().map(|digit| digit.to_digit(16));
    let digits: Vec<u32> =
        digits.collect::<Option<_>>().context("the function is not hexadecimal")?;
    let mut block = format!(".names {} {}\n", words(inputs.iter()), text(&cone["name"]));
    for row in (0..1 << inputs.len()).filter(|row: &usize| digits[row / 4] >> (row % 4) & 1 == 1) {
        block.extend((0..inputs.len()).map(|input| if row >> input & 1 == 1 { '1' } else { '0' }));
        block += " 1\n";
    }
    Ok(block)
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn words<'a>(values: impl Iterator<Item = &'a Value>) -> String {
    values.map(text).collect::<Vec<_>>().join(" ")
}

pub(super) fn render(lab: &Lab) -> Result<String> {
    let rows = reference::measure(rows(lab)?, |row| {
        for target in TARGETS {
            staged(lab, row, target, 0)?;
            staged(lab, row, target, 1)?;
        }
        Ok(())
    })?;
    let cones = [
        ("LUTs", "luts"),
        ("Optimised LUTs", "optimised_luts"),
        ("`graphene`, effort 0", "graphene_0_cones"),
        ("`graphene`", "graphene_1_cones"),
        ("`set`, effort 0", "set_0_cones"),
        ("`set`", "set_1_cones"),
    ];
    let pairs = [
        ("`graphene`, effort 0 / LUTs", "graphene_0_cones", "luts"),
        ("`graphene` / LUTs", "graphene_1_cones", "luts"),
        ("`graphene` / optimised LUTs", "graphene_1_cones", "optimised_luts"),
        ("`set`, effort 0 / LUTs", "set_0_cones", "luts"),
        ("`set` / LUTs", "set_1_cones", "luts"),
        ("`set` / optimised LUTs", "set_1_cones", "optimised_luts"),
    ];
    let sizes = [
        ("`graphene` devices", "graphene_1_cost"),
        ("`graphene` stages", "graphene_1_stages"),
        ("`set` width", "set_1_cost"),
        ("`set` stages", "set_1_stages"),
    ];
    let sections = [
        section("Cones", &[figures(&rows, &cones), comparisons(&rows, &pairs)]),
        section("Cost and stages, at the default effort", &[figures(&rows, &sizes)]),
    ];
    Ok(sections.join("\n"))
}

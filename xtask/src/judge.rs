//! The outside judges: ABC, ngspice, and checkers that share no code with the product.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::lab::{Run, root, stdout_of};

/// What ABC prints for `script`. It exits with 0 whatever happens, so read the text.
pub fn abc(script: &str) -> Result<String> {
    stdout_of(&mut abc_command(script)?)
}

/// ABC, ready to run `script`.
pub fn abc_command(script: &str) -> Result<Command> {
    let installed = |name: &&str| {
        let path = std::env::var_os("PATH").unwrap_or_default();
        std::env::split_paths(&path).any(|folder| folder.join(name).is_file())
    };
    let program = ["berkeley-abc", "abc", "yosys-abc"].into_iter().find(installed);
    let mut command = Command::new(program.context("ABC is not on PATH")?);
    command.args(["-c", script]);
    Ok(command)
}

/// Has ABC prove two files equal, with ports matched by position and latches cut.
pub fn equivalent(reference: &Path, ours: &Path) -> Result<()> {
    let (reference, ours) = (reference.display(), ours.display());
    let folder = tempfile::tempdir()?;
    // The AIGER copy has no don't cares and no latches.
    let plain = folder.path().join("plain.aig");
    let plain = plain.display();
    let log = abc(&format!(
        "read \"{reference}\"; strash; comb; write_aiger {plain}; cec -n -T 600 -C 10000000 {plain} \"{ours}\""
    ))?;
    ensure!(
        log.contains("Networks are equivalent"),
        "{ours} is not proved equal to {reference}:\n{log}"
    );
    Ok(())
}

/// Has ABC read a run's `.blif` on `genlib`, find the area and delay that the run reported, and
/// hold it to `circuit`. Returns false if ABC runs out of time without finding a fault.
pub fn cells(run: &Run, genlib: &Path, circuit: &Path) -> Result<bool> {
    let (plain, ours) = (run.file("aig"), run.file("blif"));
    let [genlib, circuit, plain, ours] = [genlib, circuit, &plain, &ours].map(Path::display);
    let log = abc(&format!(
        "read \"{circuit}\"; strash; comb; write_aiger {plain}; read_library \"{genlib}\"; \
         read {ours}; print_stats; cec -n -T 60 -C 10000000 {plain}"
    ))?;
    for (label, key) in [("area =", "cost"), ("delay =", "delay_ps")] {
        // ABC adds delays in single precision, and prints two decimals.
        let slack = if key == "cost" { 0.005 } else { 0.01 + 1e-4 * run.figure(key)? };
        let difference = (number_after(label, &log)? - run.figure(key)?).abs();
        ensure!(difference <= slack, "ABC finds another {key}:\n{log}for {}", run.json);
    }
    let is_proved = log.contains("Networks are equivalent");
    ensure!(is_proved || log.contains("Networks are undecided"), "{log}for {}", run.json);
    Ok(is_proved)
}

/// The number that follows `label` in a tool's output.
pub fn number_after(label: &str, text: &str) -> Result<f64> {
    let (_, rest) = text.split_once(label).with_context(|| format!("no `{label}` in:\n{text}"))?;
    let mut tokens = rest.trim_start().split(|c: char| !c.is_ascii_digit() && !".e+-".contains(c));
    tokens.next().unwrap_or_default().parse().with_context(|| format!("no number after `{label}`"))
}

/// Simulates a run's `.sp` at switch level, and holds it to the count that the run reported.
/// Returns the most devices in series.
pub fn transistors(run: &Run, circuit: &Path) -> Result<f64> {
    let verdict = stdout_of(checker("check_transistors.py").arg(run.file("sp")).arg(circuit))?;
    ensure!(
        number_after("devices=", &verdict)? == run.figure("cost")?,
        "{verdict} for {}",
        run.json
    );
    number_after("stack=", &verdict)
}

/// Proves a run's `.json` with gates that conduct both ways, and holds it to the nodes that the run
/// reported and to the connectives of its built-in target.
pub fn pass_network(run: &Run, circuit: &Path) -> Result<()> {
    let file = run.file("json");
    let verdict = stdout_of(checker("check_pass_network.py").arg(&file).arg(circuit))?;
    let expected = format!("ok nodes={} conduction=bidirectional", run.figure("nodes")?);
    ensure!(verdict.trim() == expected, "{verdict} for {}", run.json);
    let style = pass_style(run.json["target"].as_str().unwrap_or_default())?;
    let network: serde_json::Value = serde_json::from_slice(&std::fs::read(file)?)?;
    for gate in network["gates"].as_array().context("the network has no gates")? {
        let offered = style.connectives.keys().any(|op| gate["op"] == op.name());
        ensure!(offered, "{} has no such gate: {gate}", run.json["target"]);
    }
    Ok(())
}

/// Proves a run's `.json` as arrays of full height, and holds it to the size that the run reported.
pub fn set_arrays(run: &Run, circuit: &Path) -> Result<()> {
    set_arrays_by(&mut checker("check_set_array.py"), run, circuit)
}

/// The same on fabrics of this `width`, with the `defects` in a file.
pub fn placed_arrays(run: &Run, circuit: &Path, width: usize, defects: &Path) -> Result<()> {
    let mut checker = checker("check_set_array.py");
    set_arrays_by(checker.args(["--fabric", &width.to_string()]).arg(defects), run, circuit)
}

/// The yield of a run's `.json` of threshold gates, from so many samples.
pub fn threshold_yield(run: &Run, variation: f64, samples: usize) -> Result<f64> {
    let mut checker = checker("threshold_yield.py");
    checker.arg(run.file("json")).args([variation.to_string(), samples.to_string()]);
    number_after("yield=", &stdout_of(&mut checker)?)
}

fn set_arrays_by(checker: &mut Command, run: &Run, circuit: &Path) -> Result<()> {
    let verdict = stdout_of(checker.arg("--full-height").arg(run.file("json")).arg(circuit))?;
    let (width, hexagons) = (run.figure("cost")?, run.figure("hexagons")?);
    let expected = format!("ok width={width} hexagons={hexagons}");
    ensure!(verdict.trim() == expected, "{verdict} for {}", run.json);
    Ok(())
}

/// The gates of a built-in pass-gate target.
pub(crate) fn pass_style(target: &str) -> Result<techlib::PassStyle> {
    match techlib::Target::built_in(target).map(|target| target.style) {
        Some(techlib::Style::Pass(style)) => Ok(style),
        _ => anyhow::bail!("`{target}` is no built-in target of pass gates"),
    }
}

/// Runs a test bench in ngspice, and holds it to its own verdict.
pub fn bench_passes(bench: &Path) -> Result<()> {
    let log = stdout_of(Command::new("ngspice").arg("-b").arg(bench))?;
    ensure!(log.lines().any(|line| line.starts_with("PASS")), "{log}");
    Ok(())
}

/// Yosys's reading of a Verilog file, as a BLIF file in `folder`.
pub fn yosys_to_blif(verilog: &Path, folder: &Path) -> Result<PathBuf> {
    let blif = folder.join("yosys.blif");
    let script = "hierarchy -auto-top; proc; flatten; techmap; opt_clean";
    stdout_of(Command::new("yosys").args(["-q", "-p", script, "-o"]).arg(&blif).arg(verilog))?;
    Ok(blif)
}

/// One of the Python checkers, ready for its arguments.
pub fn checker(script: &str) -> Command {
    let mut python = Command::new("python3");
    python.arg("-B").arg(root().join("xtask/checkers").join(script));
    python
}

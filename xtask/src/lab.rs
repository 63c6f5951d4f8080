//! The binary, the benchmark folder, and runs of the one on the other.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use logic_core::Circuit;
use logic_io::{Format, ReadOptions};
use serde_json::Value;
use tempfile::TempDir;

use crate::fetch::{CONTEST, DESIGNS};

/// The root of the workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

/// Where `cargo xtask fetch-benchmarks` puts the public circuits.
pub fn fetched_folder() -> PathBuf {
    root().join("benchmarks")
}

/// The standard output of a command that must succeed.
pub fn stdout_of(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let [out, error] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    let message = || format!("{command:?} ended with {}:\n{out}{error}", output.status);
    ensure!(output.status.success(), Failure { code: output.status.code(), message: message() });
    Ok(out.into_owned())
}

/// The circuit in `file`, whose ending gives its format.
pub(crate) fn read_circuit(file: &Path) -> Result<Circuit> {
    let format = file.extension().and_then(|ending| Format::from_extension(ending.to_str()?));
    let options = ReadOptions::default().with_format(format);
    Ok(logic_io::read(&std::fs::read(file)?, &options)?.circuit)
}

/// The error of a command that ran and failed.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Failure {
    /// Its exit status.
    pub code: Option<i32>,
    message: String,
}

impl Failure {
    /// Whether `error` is the product's status 3: a budget, a bound or a fabric cannot be met.
    pub fn is_unmet(error: &anyhow::Error) -> bool {
        error.downcast_ref().is_some_and(|failure: &Self| failure.code == Some(3))
    }
}

/// What every experiment needs.
pub struct Lab {
    benchmarks: PathBuf,
    binary: PathBuf,
}

/// The JSON that a command printed, and the files that it wrote.
pub struct Run {
    /// The printed object, with the processor time of all threads added as `cpu_seconds`.
    pub json: Value,
    folder: TempDir,
}

impl Lab {
    /// Builds the binary. The benchmarks default to those that were fetched, or else to
    /// `../shared/benchmarks`.
    pub fn new(benchmarks: Option<PathBuf>) -> Result<Self> {
        Self::with_binary(benchmarks, None)
    }

    /// As [`new`](Self::new), but nothing is built if `binary` is given.
    pub fn with_binary(benchmarks: Option<PathBuf>, binary: Option<PathBuf>) -> Result<Self> {
        let fetched = Some(fetched_folder()).filter(|folder| folder.exists());
        let folder = benchmarks.or(fetched).unwrap_or_else(|| root().join("../shared/benchmarks"));
        let benchmarks = folder.canonicalize().with_context(|| {
            format!("no benchmarks in {}; run `cargo xtask fetch-benchmarks`", folder.display())
        })?;
        if let Some(binary) = binary {
            return Ok(Self { benchmarks, binary: std::path::absolute(binary)? });
        }
        // Tests take the binary that `cargo test --workspace` builds, which spares a second build.
        let which: &[&str] = if cfg!(debug_assertions) {
            &["--workspace", "--test", "cli"]
        } else {
            &["--release", "--package", "nanosyn"]
        };
        let mut build = Command::new(env!("CARGO"));
        build.args(["build", "--quiet"]).args(which);
        build.arg("--message-format=json-render-diagnostics").current_dir(root());
        let binary = stdout_of(build.stderr(Stdio::inherit()))?
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .filter(|message| message["target"]["name"] == "nanosyn")
            .find_map(|message| message["executable"].as_str().map(PathBuf::from))
            .context("cargo built no binary")?;
        Ok(Self { benchmarks, binary })
    }

    /// The binary, ready for its arguments.
    pub fn nanosyn(&self) -> Command {
        Command::new(&self.binary)
    }

    /// The file of `source`, which is a path among the benchmarks, a fixture or a generator. A generator's
    /// file was written apart from the product, as its reference.
    pub fn file(&self, source: &str) -> PathBuf {
        match source.split_once(':') {
            Some((name, size)) => self.benchmarks.join(format!("generated/{name}{size}.blif")),
            None if source.starts_with("fixtures/") => root().join(source),
            None => self.benchmarks.join(source),
        }
    }

    /// A file of `source` for the judges. A generator that has none is written into `folder`.
    pub fn reference(&self, source: &str, folder: &Path) -> Result<PathBuf> {
        let (file, written) = (self.file(source), folder.join("generated.blif"));
        if file.exists() || !source.contains(':') {
            return Ok(file);
        }
        stdout_of(self.nanosyn().args(["convert", source, "-o"]).arg(&written))?;
        Ok(written)
    }

    /// The public library `NAME.genlib`: the fetched one, or else that in `libraries` beside the
    /// benchmarks.
    pub fn genlib(&self, name: &str) -> Result<PathBuf> {
        self.library(&format!("{name}.genlib"), &["mockturtle/experiments/cell_libraries"])
    }

    /// The same for `NAME.lib.gz`.
    pub fn liberty(&self, name: &str) -> Result<PathBuf> {
        self.library(&format!("{name}.lib.gz"), &["opensta/examples", "opensta/test"])
    }

    /// The folder of one of [`CORES`](crate::fetch::CORES): the fetched one, or else that in
    /// `designs` beside the benchmarks.
    pub fn core(&self, name: &str) -> Result<PathBuf> {
        let folders = [
            format!("{DESIGNS}/iwls05/opencores/rtl/{name}"),
            format!("{DESIGNS}/{name}/verilog"),
            format!("../{DESIGNS}/{name}"),
        ];
        self.first_of(folders, name)
    }

    /// The truth tables of one function of the IWLS 2022 contest: the fetched ones, or else those in
    /// `iwls2022` beside the benchmarks.
    pub fn contest(&self, name: &str) -> Result<PathBuf> {
        let folders = [format!("{CONTEST}/benchmarks"), format!("../{CONTEST}")];
        self.first_of(folders.map(|folder| format!("{folder}/{name}.truth")), name)
    }

    fn library(&self, file: &str, fetched: &[&str]) -> Result<PathBuf> {
        self.first_of(
            fetched.iter().chain(&["../libraries"]).map(|it| format!("{it}/{file}")),
            file,
        )
    }

    /// The first of `paths` from the benchmarks that exists.
    fn first_of(&self, paths: impl IntoIterator<Item = String>, name: &str) -> Result<PathBuf> {
        let found = paths.into_iter().map(|it| self.benchmarks.join(it)).find(|it| it.exists());
        found.with_context(|| format!("no {name}; run `cargo xtask fetch-benchmarks`"))
    }

    /// The path of `file` among the benchmarks.
    pub fn source_of(&self, file: &Path) -> String {
        file.strip_prefix(&self.benchmarks).unwrap_or(file).to_string_lossy().into_owned()
    }

    /// The argument that names `source` to the binary.
    fn argument(&self, source: &str) -> PathBuf {
        if source.contains(':') { source.into() } else { self.file(source) }
    }

    /// `nanosyn map --json`, ready to be timed.
    pub fn map_command(&self, source: &str, target: &str, effort: u32, threads: u32) -> Command {
        let mut command = self.nanosyn();
        command.arg("map").arg(self.argument(source)).args(["--json", "--target", target]);
        command.args([format!("--effort={effort}"), format!("--threads={threads}")]);
        command
    }

    /// Every circuit among the benchmarks, sorted by path.
    pub fn all_files(&self) -> Result<Vec<PathBuf>> {
        self.circuits_in(self.benchmarks.clone())
    }

    /// The circuits in the folder `hard` beside the benchmarks, if there is one.
    pub(crate) fn hard_files(&self) -> Result<Vec<PathBuf>> {
        let folder = self.benchmarks.with_file_name("hard");
        if folder.exists() { self.circuits_in(folder) } else { Ok(Vec::new()) }
    }

    fn circuits_in(&self, folder: PathBuf) -> Result<Vec<PathBuf>> {
        let is_circuit = |path: &Path| {
            let ending = path.extension().and_then(|ending| ending.to_str());
            ending.and_then(Format::from_extension).is_some()
        };
        let (mut files, mut folders) = (Vec::new(), vec![folder]);
        while let Some(folder) = folders.pop() {
            for entry in std::fs::read_dir(folder)? {
                match entry?.path() {
                    path if [CONTEST, DESIGNS]
                        .iter()
                        .any(|it| path == self.benchmarks.join(it)) => {}
                    path if path.is_dir() => folders.push(path),
                    path if is_circuit(&path) => files.push(path),
                    _ => {}
                }
            }
        }
        files.sort();
        Ok(files)
    }

    /// Runs `nanosyn COMMAND SOURCE OPTIONS --json`, with an `-o` file for each of `endings`.
    pub fn run(&self, command: &str, source: &str, options: &str, endings: &[&str]) -> Result<Run> {
        self.run_with(self.nanosyn().arg(command), source, options, endings)
    }

    /// [Runs](Self::run) `map` on a target whose path may hold blanks.
    pub fn map(&self, source: &str, target: &Path, options: &str, endings: &[&str]) -> Result<Run> {
        self.run_with(
            self.nanosyn().args(["map", "--target"]).arg(target),
            source,
            options,
            endings,
        )
    }

    /// [Runs](Self::run) `check` on the implementation in `file`.
    pub fn check(&self, file: &Path, source: &str, target: &Path, options: &str) -> Result<Run> {
        self.run_with(
            self.nanosyn().args(["check", "--target"]).arg(target).arg(file),
            source,
            options,
            &[],
        )
    }

    fn run_with(
        &self,
        nanosyn: &mut Command,
        source: &str,
        options: &str,
        endings: &[&str],
    ) -> Result<Run> {
        let mut run = Run { json: Value::Null, folder: tempfile::tempdir()? };
        nanosyn.arg(self.argument(source)).args(options.split_whitespace()).arg("--json");
        for ending in endings {
            nanosyn.arg("-o").arg(run.file(ending));
        }
        let mut timed = Command::new("time");
        timed.args(["--quiet", "--format=%U", "--output"]).arg(run.file("time"));
        timed.arg(nanosyn.get_program()).args(nanosyn.get_args());
        run.json = serde_json::from_str(&stdout_of(&mut timed)?)?;
        run.json["cpu_seconds"] =
            std::fs::read_to_string(run.file("time"))?.trim().parse::<f64>()?.into();
        Ok(run)
    }
}

impl Run {
    /// The file that was written with this ending.
    pub fn file(&self, ending: &str) -> PathBuf {
        self.folder.path().join(format!("result.{ending}"))
    }

    /// A number of the printed object, or of its `details`.
    pub fn figure(&self, key: &str) -> Result<f64> {
        let value = self.json.get(key).unwrap_or(&self.json["details"][key]);
        value.as_f64().with_context(|| format!("no figure `{key}` in {}", self.json))
    }

    /// The run, if the product proved its own result.
    pub fn proved(self) -> Result<Self> {
        ensure!(self.json["proof"] == "proved", "not proved: {}", self.json);
        Ok(self)
    }
}

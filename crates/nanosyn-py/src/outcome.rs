//! One implementation: mapped or checked, and then written and drawn.

use std::path::PathBuf;
use std::sync::Arc;

use flows::{FailedRun, Refutation};
use pyo3::prelude::*;
use rim::results::{self, File, Manner};
use rim::{DefectsFile, Failure, Search, Status, Warn};
use serde::Deserialize;
use serde_json::json;
use techlib::Target;

use crate::circuit::{Circuit, matching};
use crate::work::{Fault, parsed, run};

/// A proved implementation.
#[pyclass(frozen, module = "nanosyn._native")]
pub(crate) struct Outcome {
    inner: Arc<flows::Outcome>,
    /// The files that no output may replace.
    sources: Vec<String>,
}

/// A target as the options name it.
#[derive(Deserialize)]
struct Technology {
    target: String,
    settings: Vec<String>,
    defects: DefectsFile,
}

impl Technology {
    fn read(&self, circuit: &Circuit, warn: Warn) -> Result<Target, Failure> {
        let mut target = rim::targets::target(&self.target, &self.settings, warn)?;
        self.defects.apply(&mut target, &circuit.logic).map(|()| target)
    }
}

impl Outcome {
    fn new(
        mut inner: flows::Outcome,
        circuit: Circuit,
        technology: Technology,
        warn: Warn,
    ) -> Self {
        inner.summary.warnings.iter().for_each(|warning| warn(warning));
        inner.summary.warnings.splice(..0, circuit.warnings);
        inner.summary.circuit = circuit.label;
        let files = [technology.target].into_iter().chain(technology.defects.file);
        Self { inner: Arc::new(inner), sources: files.chain(circuit.sources).collect() }
    }
}

#[pymethods]
impl Outcome {
    fn summary(&self) -> String {
        json!(self.inner.summary).to_string()
    }

    fn svg(&self, py: Python<'_>, bare: bool) -> PyResult<String> {
        let outcome = self.inner.clone();
        run(py, 1, move |_| Ok(report::outcome_drawing(&outcome).into_svg(bare)))
    }

    fn write(
        &self,
        py: Python<'_>,
        paths: Vec<PathBuf>,
        keep_registers: bool,
        bare: bool,
    ) -> PyResult<()> {
        let (outcome, sources) = (self.inner.clone(), self.sources.clone());
        run(py, 0, move |warn| {
            let sources = Vec::from_iter(sources.iter().map(String::as_str));
            let files = results::plan(&paths, &sources, &outcome.target)?;
            if keep_registers {
                files.expect_registers(File::holds_registers, warn)?;
            }
            let manner = Manner { keeps_registers: keep_registers, is_bare: bare };
            Ok(results::write(&outcome, &files, manner, warn).map(drop)?)
        })
    }
}

#[pyfunction]
pub(crate) fn map(
    py: Python<'_>,
    circuit: Circuit,
    technology: &str,
    search: &str,
    threads: usize,
) -> PyResult<Outcome> {
    let (technology, search): (Technology, Search) = (parsed(technology)?, parsed(search)?);
    run(py, threads, move |warn| {
        let (target, options) = (technology.read(&circuit, warn)?, search.options());
        let found = flows::map(&circuit.logic, &target, &options).map_err(|error| {
            let run = FailedRun::new(&error, &circuit.label, &target, &options);
            Fault(Failure::of_flow(&error, &circuit.logic), Some(json!(run).to_string()))
        })?;
        Ok(Outcome::new(found, circuit, technology, warn))
    })
}

/// The implementation is in `file`, or is the `text` that such a file would hold.
#[pyfunction]
pub(crate) fn check(
    py: Python<'_>,
    file: String,
    text: Option<String>,
    circuit: Circuit,
    technology: &str,
    by_name: Option<bool>,
) -> PyResult<Outcome> {
    let technology: Technology = parsed(technology)?;
    run(py, 0, move |warn| {
        let target = technology.read(&circuit, warn)?;
        let bytes = text.map_or_else(|| rim::read(&file), |text| Ok(text.into_bytes()))?;
        let checked = results::check((&file, &bytes), &circuit.logic, &target, matching(by_name))?;
        let found = checked.map_err(|error| {
            let refutation = json!(Refutation::of(&error, &circuit.logic));
            Fault(Failure::new(Status::Different, error), Some(refutation.to_string()))
        })?;
        let mut outcome = Outcome::new(found, circuit, technology, warn);
        outcome.sources.push(file);
        Ok(outcome)
    })
}

/// The name and the file of each built-in target.
#[pyfunction]
pub(crate) fn targets() -> Vec<(&'static str, &'static str)> {
    Target::built_in_names().filter_map(|name| Some((name, Target::built_in_file(name)?))).collect()
}

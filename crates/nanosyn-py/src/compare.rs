//! Several circuits on several targets.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use rim::output::Outputs;
use rim::{Contest, Status};
use serde_json::json;

use crate::circuit::Circuit;
use crate::work::{parsed, run};

/// The results of a comparison.
#[pyclass(frozen, module = "nanosyn._native")]
pub(crate) struct Comparison {
    inner: Arc<flows::Comparison>,
    /// The files that no output may replace.
    sources: Vec<String>,
}

#[pymethods]
impl Comparison {
    fn rows(&self) -> String {
        json!(report::comparison_rows(&self.inner)).to_string()
    }

    fn text(&self) -> String {
        report::comparison_text(&self.inner)
    }

    fn svg(&self, bare: bool) -> String {
        report::comparison_drawing(&self.inner).into_svg(bare)
    }

    /// `command` is what the reports quote as their origin.
    fn write(
        &self,
        py: Python<'_>,
        paths: Vec<PathBuf>,
        command: String,
        bare: bool,
    ) -> PyResult<()> {
        let (comparison, sources) = (self.inner.clone(), self.sources.clone());
        run(py, 0, move |warn| {
            let sources = Vec::from_iter(sources.iter().map(String::as_str));
            let files = Outputs::plan(&paths, &sources, rim::REPORTS)?;
            Ok(rim::write_reports(&comparison, &files, &command, bare, warn)?)
        })
    }
}

/// A run that fails keeps its row, and gives a warning. One that fails its proof is an error.
#[pyfunction]
pub(crate) fn compare(
    py: Python<'_>,
    circuits: Vec<Circuit>,
    contest: &str,
    threads: usize,
) -> PyResult<Comparison> {
    let contest: Contest = parsed(contest)?;
    run(py, threads, move |warn| {
        let (mut plan, mut sources) = contest.plan(warn)?;
        for Circuit { logic, label, warnings, sources: own } in circuits {
            plan.subjects.push(rim::subject(&label, Ok((Arc::unwrap_or_clone(logic), warnings))));
            sources.extend(own);
        }
        let (comparison, mut bug) = (flows::compare(plan), None);
        rim::diagnose(&comparison, warn, |failure| match failure.status() {
            Status::Internal => bug = Some(failure),
            _ => warn(&failure.cause()),
        });
        bug.map_or(Ok(Comparison { inner: Arc::new(comparison), sources }), |it| Err(it.into()))
    })
}

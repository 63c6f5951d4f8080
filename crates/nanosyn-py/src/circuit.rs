//! Circuits, and their equivalence.

use std::sync::Arc;

use flows::Matching;
use logic_proof::{Params, Verdict};
use pyo3::prelude::*;
use rim::{Failure, Reader};

use crate::work::{Fault, parsed, run};

/// A circuit, with what its reader said and read.
#[pyclass(frozen, module = "nanosyn._native", from_py_object)]
#[derive(Clone)]
pub(crate) struct Circuit {
    pub(crate) logic: Arc<logic_core::Circuit>,
    /// What results call it.
    #[pyo3(get)]
    pub(crate) label: String,
    pub(crate) warnings: Vec<String>,
    /// The files that no output may replace.
    pub(crate) sources: Vec<String>,
}

#[pymethods]
impl Circuit {
    /// Reads a file, a folder or a generator; or `text`, as if it were the file `label`.
    #[new]
    fn new(py: Python<'_>, label: String, text: Option<String>, reader: &str) -> PyResult<Self> {
        let reader: Reader = parsed(reader)?;
        run(py, 1, move |warn| {
            let (logic, warnings) = match &text {
                Some(text) => reader.text(&label, text.as_bytes(), warn)?,
                None => reader.circuit(&label, warn)?,
            };
            let own = Vec::from_iter(text.is_none().then_some(label.as_str()));
            let files = reader.files_read().into_iter().map(|it| it.display().to_string());
            let sources = reader.sources(&own).into_iter().map(String::from).chain(files).collect();
            Ok(Self { logic: Arc::new(logic), label, warnings, sources })
        })
    }

    #[getter]
    fn inputs(&self) -> &[String] {
        self.logic.inputs()
    }

    #[getter]
    fn outputs(&self) -> &[String] {
        self.logic.outputs()
    }

    /// The same logic under other names.
    fn renamed(
        &self,
        label: String,
        inputs: Vec<String>,
        outputs: Vec<String>,
    ) -> Result<Self, Fault> {
        expect("names of inputs", inputs.len(), self.inputs().len())?;
        expect("names of outputs", outputs.len(), self.outputs().len())?;
        let logic = logic_core::Circuit::new(&label, inputs, outputs, self.logic.network().clone());
        Ok(Self { logic: Arc::new(logic), label, ..self.clone() })
    }

    fn evaluate(&self, values: Vec<bool>) -> Result<Vec<bool>, Fault> {
        expect("values", values.len(), self.inputs().len())?;
        Ok(self.logic.network().evaluate(&values))
    }
}

pub(crate) fn expect(what: &str, found: usize, wanted: usize) -> Result<(), Fault> {
    let refusal = || Failure::usage(format!("expected {wanted} {what}, found {found}")).into();
    if found == wanted { Ok(()) } else { Err(refusal()) }
}

pub(crate) fn matching(by_name: Option<bool>) -> Option<Matching> {
    by_name.map(|by_name| if by_name { Matching::ByName } else { Matching::ByPosition })
}

/// Nothing if the circuits are equal, and otherwise an output and a vector that tell them apart.
#[pyfunction]
pub(crate) fn verify(
    py: Python<'_>,
    circuits: [Circuit; 2],
    by_name: Option<bool>,
    max_conflicts: Option<u64>,
) -> PyResult<Option<(usize, Vec<bool>)>> {
    run(py, 0, move |warn| {
        let [first, second] = circuits.each_ref().map(|circuit| &*circuit.logic);
        let params = Params::default();
        let params = params.clone().with_conflicts(max_conflicts.unwrap_or(params.conflicts));
        let found = match matching(by_name) {
            Some(matching) => flows::verify_matched(first, second, matching, &params),
            None => flows::verify(first, second, &params),
        };
        let found = found.map_err(|error| Failure::of_flow(&error, first))?;
        found.registers.iter().for_each(|difference| warn(difference));
        match found.verdict {
            Verdict::Proved => Ok(None),
            Verdict::Refuted(example) => Ok(Some((example.output, example.inputs))),
            Verdict::Undecided => Err(Failure::undecided().help("raise `max_conflicts`").into()),
        }
    })
}

//! The compiled part of the Python package. Options come in and figures go out as JSON text, which
//! `python/nanosyn` turns into typed arguments and results.

mod circuit;
mod compare;
mod diagram;
mod outcome;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::circuit::{Circuit, verify};
    #[pymodule_export]
    use crate::compare::{Comparison, compare};
    #[pymodule_export]
    use crate::diagram::{Function, Manager};
    #[pymodule_export]
    use crate::outcome::{Outcome, check, map, targets};

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "it is Python's name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}

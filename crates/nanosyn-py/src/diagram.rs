//! The decision diagrams, with operators. A manager and its functions stay on the thread that made them.

use std::rc::Rc;

use bbdd_core::{Error, Kind};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use rim::{Failure, Status};

use crate::circuit::{Circuit, expect};
use crate::work::Fault;

/// The nodes of biconditional or plain decision diagrams over named variables.
#[pyclass(unsendable, frozen, module = "nanosyn")]
pub(crate) struct Manager {
    inner: bbdd_core::Manager,
    names: Rc<[String]>,
}

/// A Boolean function. `&`, `|`, `^` and `~` make others, and `==` is equivalence.
#[pyclass(unsendable, frozen, eq, hash, module = "nanosyn")]
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Function {
    inner: bbdd_core::Function,
    names: Rc<[String]>,
}

fn fault(error: Error) -> Fault {
    let status =
        if matches!(error, Error::NodeLimit { .. }) { Status::Limit } else { Status::BadInput };
    Failure::new(status, error).into()
}

fn position(names: &[String], name: &str) -> Result<usize, Fault> {
    let refusal = || Failure::usage(format!("there is no variable `{name}`")).into();
    names.iter().position(|known| known == name).ok_or_else(refusal)
}

fn positions(names: &[String], wanted: &[String]) -> Result<Vec<usize>, Fault> {
    wanted.iter().map(|name| position(names, name)).collect()
}

fn named(names: &[String], variables: Vec<usize>) -> Vec<String> {
    variables.into_iter().map(|variable| names[variable].clone()).collect()
}

fn function(
    names: &Rc<[String]>,
    made: Result<bbdd_core::Function, Error>,
) -> Result<Function, Fault> {
    Ok(Function { inner: made.map_err(fault)?, names: names.clone() })
}

#[pymethods]
impl Manager {
    #[new]
    #[pyo3(signature = (names, kind = "bbdd"))]
    fn new(names: Vec<String>, kind: &str) -> Result<Self, Fault> {
        let kind = match kind {
            "bbdd" => Kind::Bbdd,
            "weak-bbdd" => Kind::WeakBbdd,
            "bdd" => Kind::Bdd,
            _ => return Err(Failure::usage("the kinds are `bbdd`, `weak-bbdd` and `bdd`").into()),
        };
        expect("distinct names", std::collections::BTreeSet::from_iter(&names).len(), names.len())?;
        Ok(Self {
            inner: bbdd_core::Manager::new(kind, names.len()).map_err(fault)?,
            names: names.into(),
        })
    }

    /// A function for each variable.
    #[getter]
    fn variables(&self) -> Result<Vec<Function>, Fault> {
        (0..self.names.len()).map(|it| function(&self.names, self.inner.variable(it))).collect()
    }

    /// The names of the variables, from the top.
    #[getter]
    fn order(&self) -> Vec<String> {
        named(&self.names, self.inner.order())
    }

    /// The function that is always `value`.
    fn constant(&self, value: bool) -> Result<Function, Fault> {
        function(&self.names, Ok(self.inner.constant(value)))
    }

    /// A function for each output of a circuit, whose inputs are among the variables.
    fn build(&self, circuit: &Bound<'_, PyAny>) -> PyResult<Vec<Function>> {
        let circuit: Circuit = circuit.getattr("_native")?.extract()?;
        let variables = positions(&self.names, circuit.logic.inputs())?.into_iter();
        let inputs: Result<Vec<_>, _> = variables.map(|it| self.inner.variable(it)).collect();
        let roots =
            inputs.and_then(|it| self.inner.build(circuit.logic.network(), &it)).map_err(fault)?;
        Ok(roots.into_iter().map(|inner| Function { inner, names: self.names.clone() }).collect())
    }

    /// Puts the variables in this order, from the top. Every function keeps its meaning.
    fn reorder(&self, order: Vec<String>) -> Result<(), Fault> {
        self.inner.set_order(&positions(&self.names, &order)?).map_err(fault)
    }

    /// Searches for an order with fewer nodes.
    fn sift(&self) {
        self.inner.sift();
    }
}

#[pymethods]
impl Function {
    fn __and__(&self, other: &Self) -> Result<Self, Fault> {
        function(&self.names, &self.inner & &other.inner)
    }

    fn __or__(&self, other: &Self) -> Result<Self, Fault> {
        function(&self.names, &self.inner | &other.inner)
    }

    fn __xor__(&self, other: &Self) -> Result<Self, Fault> {
        function(&self.names, &self.inner ^ &other.inner)
    }

    fn __invert__(&self) -> Result<Self, Fault> {
        function(&self.names, Ok(!&self.inner))
    }

    /// `a and b` would otherwise give `b` without a word.
    fn __bool__(&self) -> PyResult<bool> {
        Err(PyTypeError::new_err("a function has no truth value; use `&`, `|` and `~`"))
    }

    fn __repr__(&self) -> String {
        format!("<Function of {} with {} nodes>", self.support().join(", "), self.node_count())
    }

    fn _repr_svg_(&self) -> Result<String, Fault> {
        let diagram =
            self.inner.manager().diagram(std::slice::from_ref(&self.inner)).map_err(fault)?;
        let ports = logic_core::Circuit::new(
            "f",
            self.names.to_vec(),
            vec!["f".into()],
            diagram.to_network(),
        );
        Ok(report::diagram_svg(&diagram, &ports))
    }

    /// The nodes of its diagram.
    #[getter]
    fn node_count(&self) -> usize {
        self.inner.node_count()
    }

    /// The vectors of all variables under which it is 1, unless they pass 128 bits.
    #[getter]
    fn model_count(&self) -> Option<u128> {
        self.inner.model_count()
    }

    /// The names of the variables that it depends on.
    #[getter]
    fn support(&self) -> Vec<String> {
        named(&self.names, self.inner.support())
    }

    /// Its value, given that of each variable.
    fn evaluate(&self, values: Vec<Bound<'_, PyAny>>) -> PyResult<bool> {
        let values = values.iter().map(Bound::is_truthy).collect::<PyResult<Vec<_>>>()?;
        Ok(self.inner.evaluate(&values).map_err(fault)?)
    }

    /// A value of each variable under which it is 1, if there is one.
    fn satisfying_assignment(&self) -> Option<Vec<bool>> {
        self.inner.satisfying_assignment()
    }

    /// `then` where this is 1, and `otherwise` elsewhere.
    fn ite(&self, then: &Self, otherwise: &Self) -> Result<Self, Fault> {
        function(&self.names, self.inner.ite(&then.inner, &otherwise.inner))
    }

    /// Its cofactor for a value of one variable.
    fn restrict(&self, variable: &str, value: &Bound<'_, PyAny>) -> PyResult<Self> {
        let cofactor = self.inner.restrict(position(&self.names, variable)?, value.is_truthy()?);
        Ok(function(&self.names, cofactor)?)
    }

    /// The function with another in place of a variable.
    fn compose(&self, variable: &str, replacement: &Self) -> Result<Self, Fault> {
        function(
            &self.names,
            self.inner.compose(position(&self.names, variable)?, &replacement.inner),
        )
    }

    /// Where some values of these variables make it 1.
    fn exists(&self, variables: Vec<String>) -> Result<Self, Fault> {
        function(&self.names, self.inner.exists(&positions(&self.names, &variables)?))
    }

    /// Where all their values do.
    fn forall(&self, variables: Vec<String>) -> Result<Self, Fault> {
        function(&self.names, self.inner.forall(&positions(&self.names, &variables)?))
    }
}

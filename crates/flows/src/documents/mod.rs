//! Our JSON. Each form has one type, which is written, read and described alike.
//!
//! A reader ignores keys that it does not know, and takes any numbers for nets.

mod cells;
mod circuit;
mod diagram;
mod failure;
mod nets;
mod pass;
mod ports;
mod set;
mod source;
mod staged;
mod threshold;
mod transistor;

use schemars::{Schema, schema_for};
use serde_json::Value;

pub(crate) use self::cells::Document as Cells;
pub use self::circuit::CircuitSummary;
pub use self::diagram::{DiagramSummary, diagram_json};
pub use self::failure::{FailedRun, Refutation};
pub(crate) use self::pass::Document as PassGates;
pub(crate) use self::ports::{with_names, without_names};
pub(crate) use self::set::Document as Arrays;
pub(crate) use self::source::{Form, Given, Source, text};
pub(crate) use self::staged::{read as read_stageable, write as write_staged};
pub(crate) use self::threshold::Document as Threshold;
pub(crate) use self::transistor::Document as Transistors;
use crate::summary::Summary;

macro_rules! schemas {
    ($($name:literal: $form:ty),+ $(,)?) => {
        /// The names of the [`schema`]s: first what the commands print, and then the
        /// implementations of each style.
        pub const SCHEMAS: &[&str] = &[$($name),+];
        const GENERATORS: &[fn() -> Schema] = &[$(|| schema_for!($form)),+];
    };
}

schemas! {
    "result": Summary, "refutation": Refutation, "failure": FailedRun, "stats": CircuitSummary,
    "diagram": DiagramSummary, "transistor": Transistors, "pass": PassGates,
    "staged-pass": staged::Document<PassGates>, "cells": Cells, "threshold": Threshold,
    "set": Arrays, "staged-set": staged::Document<Arrays>,
}

/// The JSON Schema that has one of the names in [`SCHEMAS`].
pub fn schema(name: &str) -> Option<Value> {
    Some(GENERATORS[SCHEMAS.iter().position(|&known| known == name)?]().into())
}

//! Cones in stages as JSON. Each cone is an unstaged document of one output, with a name.

use std::hash::Hash;

use indexmap::IndexSet;
use logic_core::{Circuit, Network, Signal, Staged, TruthTable};
use logic_io::Written;
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::nets;
use super::ports::{Matcher, Renamed, with_names};
use super::source::{Form, Given, Header, Source};
use crate::error::Error;
use crate::outcome::{Implementation, Outcome};

/// A document that can describe one cone.
pub(crate) trait Unstaged: Serialize + DeserializeOwned {
    type Piece: Eq + Hash;
    const FORM: Form;
    const STAGED: fn(Staged<Self::Piece>) -> Implementation;

    fn of_piece(piece: &Self::Piece, inputs: &[String], output: &str) -> Self;

    /// The names of what the cone reads.
    fn inputs(&self) -> Vec<String>;

    /// The implementation of a whole circuit.
    fn whole(&self, circuit: &Circuit) -> Result<Given, Error>;

    /// Its devices, with the ports of `cone`.
    fn piece(&self, cone: &Circuit) -> Result<Self::Piece, Error>;
}

/// Cones of one output each, whose restored outputs control later cones.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(title = "Cones in stages")]
pub(crate) struct Document<D> {
    #[serde(flatten)]
    header: Header,
    /// The names of the inputs.
    inputs: Vec<String>,
    /// The cones, in any order. The inputs of each are inputs of the circuit and other cones.
    cones: Vec<Cone<D>>,
    outputs: Vec<Output>,
    /// The original of each port name that had to be replaced.
    #[serde(default, skip_serializing_if = "Renamed::is_empty")]
    renamed: Renamed,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Cone<D> {
    /// The name by which other cones and the outputs read it.
    name: String,
    /// Its stage, from 1. A reader works this out anew.
    stage: Option<usize>,
    /// Its truth table in hexadecimal. A reader works this out anew.
    function: Option<String>,
    #[serde(flatten)]
    devices: D,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Output {
    name: String,
    /// The cone that drives it.
    cone: String,
}

/// The implementation in a document of the style of `D`, which may be in stages.
pub(crate) fn read<D: Unstaged>(file: &[u8], circuit: &Circuit) -> Result<Given, Error> {
    match Source::open(file)? {
        source if source.is_staged => source.parse::<Document<D>>(D::FORM)?.read(circuit),
        source => source.parse::<D>(D::FORM)?.whole(circuit),
    }
}

pub(crate) fn write<D: Unstaged>(staged: &Staged<D::Piece>, outcome: &Outcome) -> Written {
    let table = |piece: &Network| piece.truth_tables().first().map(TruthTable::to_hex_string);
    let tables = Vec::from_iter(outcome.cones.iter().flat_map(Staged::pieces).map(table));
    with_names(&outcome.logic, |inputs, outputs, renamed| {
        let mut prefix = "cone".to_owned();
        while inputs.iter().chain(outputs).any(|name| name.starts_with(&prefix)) {
            prefix.push('_');
        }
        let names = Vec::from_iter((0..staged.cones().len()).map(|cone| format!("{prefix}{cone}")));
        let nets = [inputs, &names].concat();
        let cones =
            staged.cones().iter().zip(names).zip(staged.stages()).map(|((cone, name), stage)| {
                let inputs = Vec::from_iter(cone.inputs.iter().map(|&net| nets[net].clone()));
                let devices = D::of_piece(&staged.pieces()[cone.piece], &inputs, &name);
                let function = tables.get(cone.piece).cloned().flatten();
                Cone { name, stage: Some(stage), function, devices }
            });
        let output = |(name, &net): (&String, &usize)| Output {
            name: name.clone(),
            cone: nets[net].clone(),
        };
        Document {
            header: Header::of(D::FORM),
            inputs: inputs.to_vec(),
            cones: cones.collect(),
            outputs: outputs.iter().zip(staged.outputs()).map(output).collect(),
            renamed,
        }
    })
}

impl<D: Unstaged> Document<D> {
    /// The cones, of which equal ones share a piece.
    fn read(&self, circuit: &Circuit) -> Result<Given, Error> {
        let mut matcher = Matcher::new(circuit, self.renamed.clone());
        let inputs = matcher.inputs(&self.inputs, |name| name)?;
        let outputs = matcher.outputs(&self.outputs, |output| &output.name)?;
        let reads = Vec::from_iter(self.cones.iter().map(|cone| cone.devices.inputs()));
        let gates = self
            .cones
            .iter()
            .zip(&reads)
            .map(|(cone, reads)| ([&cone.name], reads.iter().collect()));
        let drivers = Vec::from_iter(outputs.iter().map(|output| &output.cone));
        let sorted = nets::sorted(&inputs, &Vec::from_iter(gates), &drivers)?;

        let (mut pieces, mut cones) = (IndexSet::new(), Vec::new());
        for (place, inputs) in sorted.gates {
            let piece = self.cones[place].piece(reads[place].clone())?;
            cones.push(logic_core::Cone { piece: pieces.insert_full(piece).0, inputs });
        }
        let mut staged = Staged::new(inputs.len(), pieces.into_iter().collect());
        for cone in cones {
            staged.add(cone);
        }
        for (net, output) in sorted.outputs.into_iter().zip(outputs) {
            if net < inputs.len() {
                return Err(Error::wrong(format!("output `{}` has no cone", output.name)));
            }
            staged.add_output(net);
        }
        Ok(Given::new(D::STAGED(staged), matcher.warnings))
    }
}

impl<D: Unstaged> Cone<D> {
    fn piece(&self, inputs: Vec<String>) -> Result<D::Piece, Error> {
        let mut blank = Network::with_inputs(inputs.len());
        blank.add_output(Signal::FALSE);
        let ports = Circuit::new("", inputs, vec![self.name.clone()], blank);
        self.devices
            .piece(&ports)
            .map_err(|error| Error::wrong(format!("cone `{}`: {error}", self.name)))
    }
}

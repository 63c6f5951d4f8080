//! Cones in stages as JSON. Each cone is an unstaged document of one output, with a name.

use std::hash::Hash;

use indexmap::IndexSet;
use logic_core::{Circuit, Network, Signal, Staged, TruthTable};
use logic_io::Written;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::ports::{Matcher, Renamed, with_names};
use super::{Form, Header, nets};
use crate::Error;

/// A document that can describe one cone.
pub(super) trait Unstaged: Serialize {
    type Piece: Eq + Hash;
    const FORM: Form;

    fn of_piece(piece: &Self::Piece, inputs: &[String], output: &str) -> Self;

    /// The names of what the cone reads.
    fn inputs(&self) -> Vec<String>;

    /// Its devices, with the ports of `cone`.
    fn piece(&self, cone: &Circuit) -> Result<Self::Piece, Error>;
}

/// Cones of one output each, whose restored outputs control later cones.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(title = "Cones in stages")]
pub(super) struct Document<D> {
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

/// `functions` has that of each piece.
pub(super) fn write<D: Unstaged>(
    staged: &Staged<D::Piece>,
    functions: &[Network],
    circuit: &Circuit,
) -> Written {
    let table = |piece: &Network| piece.truth_tables().first().map(TruthTable::to_hex_string);
    let tables = Vec::from_iter(functions.iter().map(table));
    with_names(circuit, |inputs, outputs, renamed| {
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
                Cone { name, stage: Some(stage), function: tables[cone.piece].clone(), devices }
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
    /// The cones, of which equal ones share a piece, and the warnings.
    pub(super) fn read(&self, circuit: &Circuit) -> Result<(Staged<D::Piece>, Vec<String>), Error> {
        let mut matcher = Matcher::new(circuit, self.renamed.clone());
        let inputs = matcher.inputs(&self.inputs, |name| name)?;
        let outputs = matcher.outputs(&self.outputs, |output| &output.name)?;
        let reads = Vec::from_iter(self.cones.iter().map(|cone| cone.devices.inputs()));
        let gates =
            self.cones.iter().zip(&reads).map(|(cone, reads)| (&cone.name, reads.iter().collect()));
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
        Ok((staged, matcher.warnings))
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

//! Single-electron transistor arrays as JSON.

use std::collections::HashMap;

use logic_core::{Circuit, Staged};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use set_mapper::{Fabric, Placement};

use super::ports::{Matcher, NO_NAME, Renamed};
use super::source::{Form, Given, Header};
use super::staged::Unstaged;
use crate::error::Error;
use crate::outcome::Implementation;

/// How far a column may lie from column 0.
const FARTHEST: u32 = 1 << 24;

/// Arrays on the hexagonal fabric. Positions are `(x, y)` with `x + y` even, and each array has its
/// detector in row 0.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(title = "SET arrays")]
pub(crate) struct Document {
    #[serde(flatten)]
    header: Header,
    /// The names of the inputs. Without them, rows must use the circuit's names.
    inputs: Option<Vec<String>>,
    /// One for each output.
    arrays: Vec<Array>,
    /// The original of each port name that had to be replaced.
    #[serde(default, skip_serializing_if = "Renamed::is_empty")]
    renamed: Renamed,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Array {
    /// The name of the output.
    output: String,
    /// The columns that the nodes and their edges span. It must be the true figure.
    width: usize,
    /// The column of the detector, which is even.
    #[serde(default, skip_serializing_if = "is_zero")]
    detector: i32,
    /// The columns of the sources, below the last row.
    sources: Vec<i32>,
    /// One for each input, from the detector down.
    rows: Vec<Row>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Row {
    /// The name of the input that controls the row.
    input: String,
    /// The level of the input at which active nodes conduct to the left.
    left: Level,
    /// The columns of the active nodes.
    active: Vec<i32>,
    /// The columns of the nodes that conduct on both edges.
    short: Vec<i32>,
}

fn is_zero(column: &i32) -> bool {
    *column == 0
}

#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Level {
    High,
    Low,
}

impl Unstaged for Document {
    type Piece = set_mapper::Array;
    const FORM: Form = Form::Set;
    const STAGED: fn(Staged<Self::Piece>) -> Implementation = Implementation::StagedArrays;

    fn of_piece(piece: &Self::Piece, inputs: &[String], output: &str) -> Self {
        Self::of(&[piece.clone().into()], inputs, &[output.to_owned()], Renamed::new())
    }

    fn inputs(&self) -> Vec<String> {
        let rows = self.arrays.iter().take(1).flat_map(|array| &array.rows);
        self.inputs.clone().unwrap_or_else(|| rows.map(|row| row.input.clone()).collect())
    }

    fn whole(&self, circuit: &Circuit) -> Result<Given, Error> {
        let (placed, warnings) = self.read(circuit)?;
        let devices = if placed.iter().any(|it| it.detector != 0) {
            Implementation::PlacedArrays(placed)
        } else {
            Implementation::Arrays(placed.into_iter().map(|it| it.array).collect())
        };
        Ok(Given::new(devices, warnings))
    }

    fn piece(&self, cone: &Circuit) -> Result<Self::Piece, Error> {
        Ok(self.read(cone)?.0.swap_remove(0).array)
    }
}

impl Document {
    pub(crate) fn of(
        placed: &[Placement],
        inputs: &[String],
        outputs: &[String],
        renamed: Renamed,
    ) -> Self {
        let arrays =
            placed.iter().zip(outputs).map(|(Placement { array, detector, .. }, output)| {
                let shifted = |columns: &[i32]| columns.iter().map(|x| x + detector).collect();
                let row = |row: &set_mapper::Row| Row {
                    input: inputs[row.input].clone(),
                    left: if row.left { Level::High } else { Level::Low },
                    active: shifted(&row.active),
                    short: shifted(&row.short),
                };
                Array {
                    output: output.clone(),
                    width: array.width(),
                    detector: *detector,
                    sources: shifted(&array.sources),
                    rows: array.rows.iter().map(row).collect(),
                }
            });
        Self {
            header: Header::of(Form::Set),
            inputs: Some(inputs.to_vec()),
            arrays: arrays.collect(),
            renamed,
        }
    }

    /// An array for each output, and the warnings.
    fn read(&self, circuit: &Circuit) -> Result<(Vec<Placement>, Vec<String>), Error> {
        let mut matcher = Matcher::new(circuit, self.renamed.clone());
        if self.inputs.is_none() && circuit.inputs().iter().any(|name| name == NO_NAME) {
            return Err(Error::Usage("to match by position, the file must list `inputs`".into()));
        }
        let names =
            matcher.inputs(self.inputs.as_deref().unwrap_or(circuit.inputs()), |name| name)?;
        let inputs: Inputs = names.iter().map(|name| name.as_str()).zip(0..).collect();
        let arrays = matcher.outputs(&self.arrays, |array| &array.output)?;
        let arrays = arrays.iter().map(|array| array.read(&inputs)).collect::<Result<_, _>>()?;
        Ok((arrays, matcher.warnings))
    }
}

/// The input of each name that a row may have.
type Inputs<'a> = HashMap<&'a str, usize>;

impl Array {
    fn read(&self, inputs: &Inputs) -> Result<Placement, Error> {
        let wrong = |cause: String| Error::wrong(format!("output `{}`: {cause}", self.output));
        let rising = |columns: &[i32]| match columns
            .iter()
            .chain([&self.detector])
            .find(|x| x.unsigned_abs() > FARTHEST)
        {
            Some(x) => Err(wrong(format!("column {x} is more than {FARTHEST} from column 0"))),
            None => {
                let mut columns = Vec::from_iter(columns.iter().map(|x| x - self.detector));
                columns.sort_unstable();
                Ok(columns)
            }
        };
        let row = |Row { input, left, active, short }: &Row| {
            let unknown = || wrong(format!("a row reads `{input}`, which is no input"));
            let (input, left) = (*inputs.get(&**input).ok_or_else(unknown)?, *left == Level::High);
            Ok(set_mapper::Row { input, left, active: rising(active)?, short: rising(short)? })
        };
        let rows = self.rows.iter().map(row).collect::<Result<_, Error>>()?;
        let array = set_mapper::Array { rows, sources: rising(&self.sources)? };
        if array.width() != self.width {
            return Err(wrong(format!("the width is {}, not {}", array.width(), self.width)));
        }
        Ok(Placement::new(array, self.detector, Fabric::default()))
    }
}

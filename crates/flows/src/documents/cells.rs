//! A netlist of library cells as JSON.

use indexmap::IndexMap;
use logic_core::Circuit;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use techlib::{CellNetlist, Library};

use super::nets;
use super::ports::{Matcher, Port, Renamed, ports};
use super::source::{Form, Given, Header};
use crate::error::Error;
use crate::outcome::Implementation;

/// Instances of the target's cells.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(title = "Cells")]
pub(crate) struct Document {
    #[serde(flatten)]
    header: Header,
    inputs: Vec<Port>,
    /// An output that copies another port needs a cell of its own.
    outputs: Vec<Port>,
    /// The instances, in any order.
    cells: Vec<Instance>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Instance {
    /// The net that it drives, from its first output if it has several.
    net: usize,
    /// The name of its cell.
    cell: String,
    /// The net on each input pin.
    pins: IndexMap<String, usize>,
    /// The net on each output pin after the first. Nothing need read it.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    further_outputs: IndexMap<String, usize>,
}

impl Document {
    pub(crate) fn of(netlist: &CellNetlist, library: &Library, circuit: &Circuit) -> Self {
        let cells = netlist.instances().iter().map(|instance| {
            let cell = &library.cells()[instance.cell];
            let names = cell.pins().iter().map(|pin| pin.name.clone());
            let outputs = cell.outputs().map(|(name, _)| name.to_owned());
            Instance {
                net: instance.nets.start,
                cell: cell.name.clone(),
                pins: names.zip(instance.fanins.clone()).collect(),
                further_outputs: outputs.zip(instance.nets.clone()).skip(1).collect(),
            }
        });
        Self {
            header: Header::of(Form::Cells),
            inputs: ports(circuit.inputs(), 0..),
            outputs: ports(circuit.outputs(), netlist.outputs().iter().copied()),
            cells: cells.collect(),
        }
    }

    pub(crate) fn read(&self, library: &Library, circuit: &Circuit) -> Result<Given, Error> {
        let mut matcher = Matcher::new(circuit, Renamed::new());
        let [inputs, outputs] = matcher.nets(&self.inputs, &self.outputs)?;
        let bound = self.cells.iter().map(|instance| instance.bound(library));
        let (cells, gates): (Vec<_>, Vec<_>) = bound.collect::<Result<_, _>>()?;
        let sorted = nets::sorted(&inputs, &gates, &outputs)?;
        let mut netlist = CellNetlist::new(inputs.len());
        for (place, fanins) in sorted.gates {
            netlist.add_with_outputs(cells[place], fanins, gates[place].0.len());
        }
        sorted.outputs.into_iter().for_each(|net| netlist.add_output(net));
        Ok(Given::new(Implementation::Cells(netlist), matcher.warnings))
    }
}

/// The nets on the outputs of an instance, and those on its inputs.
type Connections = (Vec<usize>, Vec<usize>);

impl Instance {
    /// Its cell, and its nets in the order of the cell's pins.
    fn bound(&self, library: &Library) -> Result<(usize, Connections), Error> {
        let wrong =
            |cause| Error::wrong(format!("cell `{}` on net {} {cause}", self.cell, self.net));
        let cell = library.find(&self.cell).ok_or_else(|| match library.exclusion(&self.cell) {
            Some(exclusion) => wrong(format!("is skipped by the library ({exclusion})")),
            None => wrong("is not in the library".to_owned()),
        })?;
        let in_order = |what: &str, names: Vec<&str>, given: &IndexMap<String, usize>| {
            let nets: Option<Vec<_>> = names.iter().map(|&name| given.get(name).copied()).collect();
            let nets = nets.filter(|nets| nets.len() == given.len());
            nets.ok_or_else(|| wrong(format!("must have the {what} {names:?}")))
        };
        let pins = library.cells()[cell].pins().iter().map(|pin| &*pin.name);
        let fanins = in_order("pins", pins.collect(), &self.pins)?;
        let further = library.cells()[cell].outputs().skip(1).map(|(name, _)| name);
        let further = in_order("`further_outputs`", further.collect(), &self.further_outputs)?;
        Ok((cell, ([vec![self.net], further].concat(), fanins)))
    }
}

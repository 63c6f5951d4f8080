//! Binds the `.gate` lines of a mapped netlist to the cells of a library.

use rustc_hash::FxHashMap;
use techlib::{Cell, Library};

use super::parse::{Instance, Statement, Table};
use crate::ParseErrorKind as Kind;
use crate::cell_names::CellNames;
use crate::error::Fault;
use crate::genlib::{gate_names, unquoted};
use crate::nets::NetId;

/// The cells of a library, by their own names and by those that we write for them.
pub(super) struct Cells<'a>(FxHashMap<String, (&'a Cell, Vec<String>)>);

impl<'a> Cells<'a> {
    pub(super) fn new(library: &'a Library) -> Self {
        let mut cells = FxHashMap::default();
        for (cell, CellNames { cell: gate, pins, .. }) in
            library.cells().iter().zip(gate_names(library))
        {
            cells.insert(cell.name.clone(), (cell, pins.clone()));
            cells.insert(gate, (cell, pins));
        }
        Self(cells)
    }

    /// ABC keeps the quotes that a library puts around a name.
    pub(super) fn find(&self, name: &str) -> Option<&(&'a Cell, Vec<String>)> {
        self.0.get(name).or_else(|| self.0.get(unquoted(name)))
    }

    pub(super) fn bind(&self, instance: &Instance) -> Result<Statement<'a>, Fault> {
        let Some(&(cell, ref written)) = self.find(&instance.model) else {
            return constant(instance);
        };
        let inputs = cell.pins().iter().map(|pin| pin.name.as_str());
        let formals: Vec<&str> = inputs.chain(cell.outputs().map(|(name, _)| name)).collect();
        let written: Vec<&str> = written.iter().map(String::as_str).collect();
        let mut nets = connect(instance, &formals)
            .or_else(|fault| connect(instance, &written).or(Err(fault)))?;
        let outputs = nets.split_off(cell.pins().len());
        let is_unused = outputs.iter().all(Option::is_none);
        let open = nets.iter().position(Option::is_none).or(is_unused.then_some(nets.len()));
        if let Some(place) = open {
            return Err(open_pin(instance, formals[place]));
        }
        let fanins = nets.into_iter().flatten().collect();
        Ok(Statement::Cell { cell, fanins, outputs, span: instance.span.clone() })
    }
}

/// The two cells that ABC adds to a library without constants.
fn constant(instance: &Instance) -> Result<Statement<'static>, Fault> {
    let value = match &*instance.model {
        "_const0_" => false,
        "_const1_" => true,
        name => return Err(Kind::UnknownCell(name.into()).at(instance.span.clone())),
    };
    let formal = instance.pins.first().map_or("z", |pin| &pin.formal);
    let output = connect(instance, &[formal])?[0].ok_or_else(|| open_pin(instance, formal))?;
    Ok(Statement::Table(Table::constant(output, value, instance.span.clone())))
}

/// The net on each of `formals` that has one.
fn connect(instance: &Instance, formals: &[&str]) -> Result<Vec<Option<NetId>>, Fault> {
    let cell = || instance.model.to_string();
    let mut nets = vec![None; formals.len()];
    for pin in &instance.pins {
        let refuse = |kind: Kind| kind.at(pin.span.clone());
        let Some(place) = formals.iter().position(|&formal| formal == pin.formal) else {
            return Err(refuse(Kind::UnknownPort { model: cell(), port: pin.formal.to_string() }));
        };
        if nets[place].replace(pin.actual).is_some() {
            return Err(refuse(Kind::Repeated(pin.formal.to_string())));
        }
    }
    Ok(nets)
}

fn open_pin(instance: &Instance, pin: &str) -> Fault {
    Kind::OpenPin { cell: instance.model.to_string(), pin: pin.into() }.at(instance.span.clone())
}

//! Checks, before anything is copied, that the top model unfolds into a netlist of fair size.

use rustc_hash::FxHashMap;

use super::parse::{Instance, Model, Statement};
use crate::error::Fault;
use crate::{ParseErrorKind as Kind, limits};

/// Models whose instances, from the top down, are defined and do not recur.
pub(super) struct Hierarchy<'a> {
    pub(super) models: &'a [Model<'a>],
    top: usize,
    positions: FxHashMap<&'a str, usize>,
}

#[derive(Clone, Copy)]
enum Size {
    Unknown,
    Open,
    Known(usize),
}

impl<'a> Hierarchy<'a> {
    pub(super) fn new(models: &'a [Model<'a>], top: Option<&str>) -> Result<Self, Fault> {
        let mut positions = FxHashMap::default();
        for (position, model) in models.iter().enumerate() {
            if let Some(name) = model.name.as_deref()
                && positions.insert(name, position).is_some()
            {
                return Err(Kind::Repeated(format!(".model {name}")).at(model.span.clone()));
            }
        }
        let find = |name: &str| {
            positions.get(name).copied().ok_or_else(|| Kind::UnknownTop(name.into()).at(0..0))
        };
        let hierarchy = Self { models, top: top.map_or(Ok(0), find)?, positions };
        hierarchy.measure()?;
        Ok(hierarchy)
    }

    pub(super) fn top(&self) -> &'a Model<'a> {
        &self.models[self.top]
    }

    /// The position of the model of `instance`.
    pub(super) fn resolve(&self, instance: &Instance) -> Result<usize, Fault> {
        let undefined =
            || Kind::UndefinedModel(instance.model.to_string()).at(instance.span.clone());
        self.positions.get(&*instance.model).copied().ok_or_else(undefined)
    }

    /// Sums the instances of each model once, so that a hierarchy that doubles at each level is
    /// refused at once.
    fn measure(&self) -> Result<(), Fault> {
        let mut sizes = vec![Size::Unknown; self.models.len()];
        let open = |model: usize| (model, instances(&self.models[model]).peekable(), 0);
        let mut path = vec![open(self.top)];
        sizes[self.top] = Size::Open;
        while let Some((model, ahead, sum)) = path.last_mut() {
            let Some(&instance) = ahead.peek() else {
                sizes[*model] = Size::Known(*sum + own_size(&self.models[*model]));
                path.pop();
                continue;
            };
            let inner = self.resolve(instance)?;
            match sizes[inner] {
                Size::Unknown => {
                    sizes[inner] = Size::Open;
                    path.push(open(inner));
                }
                Size::Open => {
                    let kind = Kind::RecursiveModel(instance.model.to_string());
                    return Err(kind.at(instance.span.clone()));
                }
                Size::Known(size) => {
                    *sum = limits::FLATTENED.check(*sum + size, &instance.span)?;
                    ahead.next();
                }
            }
        }
        Ok(())
    }
}

fn instances<'a>(model: &'a Model<'a>) -> impl Iterator<Item = &'a Instance<'a>> {
    model.statements.iter().filter_map(|statement| match statement {
        Statement::Instance(instance) => Some(instance),
        _ => None,
    })
}

/// The work of copying a model once, without its instances.
fn own_size(model: &Model) -> usize {
    let statements = model.statements.iter().map(|statement| match statement {
        Statement::Table(table) => {
            let literals = table.cubes.iter().map(|cube| cube.literals().len().max(1));
            table.fanins.len() + literals.sum::<usize>()
        }
        Statement::Cell { cell, .. } => cell.formula().len(),
        Statement::Latch { .. } => 2,
        Statement::Instance(instance) => instance.pins.len(),
    });
    1 + model.scope.names().len() + statements.sum::<usize>()
}

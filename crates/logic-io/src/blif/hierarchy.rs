//! Checks, before anything is copied, that the top model unfolds into a netlist of fair size.

use rustc_hash::{FxHashMap, FxHashSet};

use super::parse::{Instance, Model, Statement};
use crate::error::Fault;
use crate::{ParseErrorKind as Kind, Warning, limits};

/// Models whose instances, from the top down, are defined and do not recur.
pub(super) struct Hierarchy<'a> {
    pub(super) models: &'a [Model<'a>],
    top: usize,
    /// Set if the top is a choice among several.
    pub(super) warning: Option<Warning>,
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
        let (top, warning) = match top {
            Some(name) => (find(name)?, None),
            None => root(models),
        };
        let hierarchy = Self { models, top, warning, positions };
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
            if let Some(span) = &self.models[*model].black_box {
                return Err(Kind::Unsupported(".blackbox".into()).at(span.clone()));
            }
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

/// The first model that no other instantiates. Yosys may write the leaves before it.
fn root(models: &[Model]) -> (usize, Option<Warning>) {
    let used: FxHashSet<&str> = models.iter().flat_map(instances).map(|i| &*i.model).collect();
    let name = |model: usize| models[model].name.as_deref().unwrap_or_default();
    let is_root = |&model: &usize| models[model].black_box.is_none() && !used.contains(name(model));
    let roots: Vec<usize> = (0..models.len()).filter(is_root).collect();
    let names = || roots.iter().map(|&model| name(model).to_owned()).collect();
    (roots.first().copied().unwrap_or(0), (roots.len() > 1).then(|| Warning::SeveralTops(names())))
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
        Statement::Cell { cell, .. } => {
            cell.output_count() * cell.outputs().map(|(_, formula)| formula.len()).sum::<usize>()
        }
        Statement::Latch(_) => 2,
        Statement::Instance(instance) => instance.pins.len(),
    });
    1 + model.scope.names().len() + statements.sum::<usize>()
}

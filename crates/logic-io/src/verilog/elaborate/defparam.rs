//! `defparam`, on a path of instances that leads down from where it is written.

use super::Elaborator;
use super::is_not;
use super::scope::{Overrides, ScopeId};
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::syntax::{ExpressionId, Instance, Module, Name};

/// A `defparam` on its way down.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    /// The instances that are still ahead, and then the parameter.
    pub(super) path: &'a [Name<'a>],
    pub(super) value: (ScopeId, ExpressionId),
}

impl<'a> Elaborator<'a> {
    /// Leaves `setting` in the current scope, for the instance that it names first.
    pub(super) fn post(&mut self, setting: Setting<'a>) {
        self.steps += 1;
        self.scopes[self.scope].settings.entry(setting.path[0].text).or_default().push(setting);
    }

    /// Applies the settings for `instance` of `module`, and gives those that lead further down.
    pub(super) fn apply_settings(
        &mut self,
        instance: &Instance<'a>,
        module: &Module,
        overrides: &mut Overrides<'a>,
    ) -> Result<Vec<Setting<'a>>, Fault> {
        let settings = self.scopes[self.scope].settings.remove(instance.name);
        let mut deeper = Vec::new();
        for Setting { path, value } in settings.into_iter().flatten() {
            let [_, Name { text, place }] = *path else {
                deeper.push(Setting { path: &path[1..], value });
                continue;
            };
            self.spend(module.body.parameters.len(), place)?;
            if !module.body.parameters.iter().any(|it| it.name.text == text && !it.is_local) {
                let (module, what, name) = (module.name.text.into(), "parameter", text.into());
                return Err(place.fault(VerilogError::UnknownMember { module, what, name }));
            }
            overrides.insert(text, value);
        }
        Ok(deeper)
    }

    /// Refuses a setting in `scope` that no instance has taken.
    pub(super) fn refuse_stray_settings(&self, scope: ScopeId) -> Result<(), Fault> {
        let strays = self.scopes[scope].settings.values().flatten().map(|it| it.path[0]);
        strays.min_by_key(|name| name.place).map_or(Ok(()), |name| {
            Err(is_not(
                name.text,
                "an instance of a module that this `defparam` can reach",
                name.place,
            ))
        })
    }
}

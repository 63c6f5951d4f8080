//! Packages, imports, and the definitions that stand outside any module.

use rustc_hash::FxHashMap;

use super::scope::{Entry, Overrides, ScopeId};
use super::{Elaborator, is_not, repeated};
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{Import, Package};

impl<'a> Elaborator<'a> {
    /// The scope around all modules. The first call builds it, and the packages before it.
    pub(super) fn unit_scope(&mut self) -> Result<ScopeId, Fault> {
        if let Some(scope) = self.unit {
            return Ok(scope);
        }
        let (source, mut ahead) = (self.source, FxHashMap::default());
        for package in &source.packages {
            if ahead.insert(package.name.text, package).is_some() {
                return Err(repeated(package.name));
            }
        }
        for package in &source.packages {
            self.build_package(package.name.text, &mut ahead)?;
        }
        let scope = self.add_scope(None);
        self.within(scope, |this| this.declare(&source.unit, &Overrides::default()))?;
        Ok(*self.unit.insert(scope))
    }

    /// Builds a package after those that it uses, so that the order of files does not matter.
    fn build_package(
        &mut self,
        name: &str,
        ahead: &mut FxHashMap<&'a str, &'a Package<'a>>,
    ) -> Result<(), Fault> {
        let Some(package) = ahead.remove(name) else { return Ok(()) };
        for used in &package.uses {
            self.nested(used.place, |this| this.build_package(used.text, ahead))?;
        }
        let scope = self.add_scope(None);
        self.packages.insert(package.name.text, scope);
        self.within(scope, |this| this.declare(&package.body, &Overrides::default()))
    }

    fn package(&self, name: &str, place: Place) -> Result<ScopeId, Fault> {
        let found = self.packages.get(name).copied();
        found.ok_or_else(|| is_not(name, "a package that is defined before its use", place))
    }

    /// `package::name`.
    pub(super) fn exported(
        &self,
        package: &str,
        name: &str,
        place: Place,
    ) -> Result<Entry<'a>, Fault> {
        let entry = self.scopes[self.package(package, place)?].names.get(name).cloned();
        entry.ok_or_else(|| place.fault(VerilogError::Undeclared(format!("{package}::{name}"))))
    }

    pub(super) fn import(&mut self, &Import { package, name }: &Import<'a>) -> Result<(), Fault> {
        self.spend(1, package.place)?;
        match name {
            Some(name) => {
                let entry = self.exported(package.text, name.text, name.place)?;
                self.scopes[self.scope].names.insert(name.text, entry);
            }
            None => {
                let imported = self.package(package.text, package.place)?;
                self.scopes[self.scope].imports.push(imported);
            }
        }
        Ok(())
    }
}

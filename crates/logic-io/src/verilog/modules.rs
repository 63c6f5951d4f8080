//! Which modules count in a design of several files, and which of its tops is the largest.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lex::Kind;
use super::preprocess::Preprocessor;
use super::sources::{Role, Sources};
use super::syntax::{Module, Source};
use crate::error::Fault;

/// Drops the modules of libraries that the design does not need, and every copy of a module or
/// a package.
pub(super) fn prune(
    source: &mut Source,
    sources: &Sources,
    top: Option<&str>,
) -> Result<(), Fault> {
    let libraries = sources.roots.iter().filter(|(_, role)| *role == Role::Library);
    let libraries = FxHashSet::from_iter(libraries.map(|&(file, _)| file));
    let is_own = |it: &Module| !libraries.contains(&sources.index_at(it.name.place.span().start));
    let own = source.modules.iter().filter(|module| is_own(module));
    let mut names = FxHashSet::from_iter(own.map(|module| module.name.text));
    if !libraries.is_empty() && !names.is_empty() {
        source.modules.retain(|module| is_own(module) || names.insert(module.name.text));
        let is_start = |it: &&Module| is_own(it) || Some(it.name.text) == top;
        let needed = bottom_up(source, source.modules.iter().filter(is_start));
        let needed = FxHashSet::from_iter(needed.iter().map(|module| module.name.text));
        source.modules.retain(|module| needed.contains(module.name.text));
    }
    let packages = source.packages.iter().map(|package| (Unit::Package, package.name.text));
    let mut units = source.modules.iter().map(|it| (Unit::Module, it.name.text)).chain(packages);
    let mut seen = FxHashSet::default();
    if !units.all(|unit| seen.insert(unit)) {
        let mut alike = definitions(sources)?;
        alike.retain(|_, all| all.windows(2).all(|pair| pair[0] == pair[1]));
        seen.clear();
        let mut stands = |unit| seen.insert(unit) || !alike.contains_key(&unit);
        source.modules.retain(|module| stands((Unit::Module, module.name.text)));
        source.packages.retain(|package| stands((Unit::Package, package.name.text)));
    }
    Ok(())
}

/// `tops` by falling size, which is the tokens of a module and of the modules of its instances.
pub(super) fn by_size(
    mut tops: Vec<String>,
    source: &Source,
    sources: &Sources,
) -> Result<Vec<String>, Fault> {
    let (definitions, mut sizes) = (definitions(sources)?, FxHashMap::default());
    for module in bottom_up(source, source.modules.iter()) {
        let parts = module.uses.iter().filter_map(|used| sizes.get(used).copied());
        let own = definitions.get(&(Unit::Module, module.name.text)).map_or(0, |all| all[0].len());
        sizes.insert(module.name.text, parts.fold(own, usize::saturating_add));
    }
    tops.sort_by_key(|top| std::cmp::Reverse(sizes.get(top.as_str()).copied()));
    Ok(tops)
}

/// `starts` and the modules below them, each after those that it uses.
fn bottom_up<'s, 'a>(
    source: &'s Source<'a>,
    starts: impl Iterator<Item = &'s Module<'a>>,
) -> Vec<&'s Module<'a>> {
    let modules = FxHashMap::from_iter(source.modules.iter().map(|it| (it.name.text, it)));
    let uses = |name| modules[name].uses.iter().copied().filter(|used| modules.contains_key(used));
    let order = post_order(starts.map(|module| module.name.text), uses);
    order.into_iter().map(|name| modules[name]).collect()
}

/// All that `starts` reach, in their order, but each after its `successors` unless they form a cycle.
pub(super) fn post_order<T: Copy + Eq + Hash, I: Iterator<Item = T>>(
    starts: impl Iterator<Item = T>,
    successors: impl Fn(T) -> I,
) -> Vec<T> {
    let (mut seen, mut order, mut path) = (FxHashSet::default(), Vec::new(), Vec::new());
    for start in starts {
        path.extend(seen.insert(start).then(|| (start, successors(start))));
        while let Some((node, rest)) = path.last_mut() {
            match rest.find(|&next| seen.insert(next)) {
                Some(next) => path.push((next, successors(next))),
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unit {
    Module,
    Package,
}

/// The tokens of every definition of each module and package.
type Definitions<'a> = FxHashMap<(Unit, &'a str), Vec<Vec<&'a str>>>;

fn definitions<'a>(sources: &'a Sources) -> Result<Definitions<'a>, Fault> {
    let (mut tokens, mut definitions) = (Preprocessor::new(sources), Definitions::default());
    let (mut open, mut words) = (None, Vec::new());
    loop {
        let token = tokens.token()?;
        match (open, token.kind, token.text) {
            (_, Kind::End, _) => return Ok(definitions),
            (None, Kind::Word, "module" | "macromodule") => open = Some(Unit::Module),
            (None, Kind::Word, "package") => open = Some(Unit::Package),
            (None, ..) => {}
            (Some(unit @ Unit::Module), Kind::Word, "endmodule")
            | (Some(unit @ Unit::Package), Kind::Word, "endpackage") => {
                let name = words.first().copied().unwrap_or_default();
                definitions.entry((unit, name)).or_default().push(std::mem::take(&mut words));
                open = None;
            }
            (.., word) => words.push(word),
        }
    }
}

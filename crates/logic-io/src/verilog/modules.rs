//! Which modules count in a design of several files, and which of its tops is the largest.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lex::Kind;
use super::preprocess::Preprocessor;
use super::sources::{Role, Sources};
use super::syntax::{Module, Source};
use crate::error::Fault;

/// Drops the modules of libraries that the design does not need, and every copy of a module.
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
    let mut seen = FxHashSet::default();
    if !source.modules.iter().all(|module| seen.insert(module.name.text)) {
        let definitions = definitions(sources)?;
        let is_alike = |all: &Vec<_>| all.windows(2).all(|pair: &[Vec<_>]| pair[0] == pair[1]);
        let alike = definitions.iter().filter(|(_, all)| is_alike(all));
        let alike = FxHashSet::from_iter(alike.map(|(&name, _)| name));
        seen.clear();
        source.modules.retain(|it| seen.insert(it.name.text) || !alike.contains(it.name.text));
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
        let own = definitions.get(module.name.text).map_or(0, |all| all[0].len());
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

/// The tokens of every definition of each module.
fn definitions<'a>(sources: &'a Sources) -> Result<FxHashMap<&'a str, Vec<Vec<&'a str>>>, Fault> {
    let (mut tokens, mut words) = (Preprocessor::new(sources), Vec::new());
    let mut definitions = FxHashMap::<_, Vec<_>>::default();
    loop {
        let token = tokens.token()?;
        match (token.kind, token.text) {
            (Kind::End, _) => return Ok(definitions),
            (Kind::Word, "module" | "macromodule") => words.clear(),
            (Kind::Word, "endmodule") if !words.is_empty() => {
                definitions.entry(words[0]).or_default().push(std::mem::take(&mut words));
            }
            (_, word) => words.push(word),
        }
    }
}

//! Which files of a folder make its design, and in what order.
//!
//! A first look at each file, which obeys no directive, finds what it includes, defines and uses.

use std::collections::BTreeSet;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lex::{Kind, Place, Token};
use super::modules::post_order;
use super::sources::{Role, Sources};
use crate::error::Fault;
use crate::{FolderWarning, Warning};

/// Makes roots of `paths`. The warning names the test benches that are left out.
pub(super) fn add(sources: &mut Sources, paths: &[PathBuf]) -> Result<Option<Warning>, Fault> {
    let mut paths = Vec::from_iter(paths);
    paths.sort_unstable();
    let open = |path: &&PathBuf| sources.open(path, Place::default());
    let mut files = paths.iter().map(open).collect::<Result<Vec<_>, _>>()?;
    let mut seen = FxHashSet::default();
    files.retain(|&file| seen.insert(file));

    let outlines = files.iter().map(|&file| Outline::new(sources, file));
    let (benches, mut outlines): (Vec<_>, Vec<_>) = outlines.partition(Outline::is_test_bench);
    let benches = Vec::from_iter(benches.iter().map(|bench| sources[bench.file].name()));
    let included = FxHashSet::from_iter(outlines.iter().flat_map(|it| it.included.clone()));
    let is_included = |outline: &Outline| included.contains(&outline.file);
    outlines.retain(|it| !is_included(it) || it.modules > 0 || it.has_package);
    outlines.sort_by_key(|outline| (is_included(outline), outline.modules > 0));

    let role = |it| if is_included(it) { Role::UnlessIncluded } else { Role::Design };
    let roots = Vec::from_iter(definitions_first(&outlines).map(|it| (it.file, role(it))));
    sources.roots.extend(roots);
    Ok((!benches.is_empty()).then_some(Warning::Folder(FolderWarning::TestBenches(benches))))
}

/// `outlines` in their order, but each after the first that defines a name that it lacks.
fn definitions_first<'o, 'a>(outlines: &'o [Outline<'a>]) -> impl Iterator<Item = &'o Outline<'a>> {
    let mut definers = FxHashMap::default();
    for (index, outline) in outlines.iter().enumerate().rev() {
        definers.extend(outline.defined.iter().map(|name| (name, index)));
    }
    let needed = |index: usize| {
        let lacked = outlines[index].used.difference(&outlines[index].defined);
        BTreeSet::from_iter(lacked.filter_map(|name| definers.get(name).copied())).into_iter()
    };
    post_order(0..outlines.len(), needed).into_iter().map(|index| &outlines[index])
}

#[derive(PartialEq, Eq, Hash)]
enum Name<'a> {
    Macro(&'a str),
    Package(&'a str),
}

#[derive(Default)]
struct Outline<'a> {
    file: usize,
    /// The modules of the file itself.
    modules: usize,
    modules_without_ports: usize,
    has_package: bool,
    /// The other files that it includes, directly or not. Their names count as its own.
    included: FxHashSet<usize>,
    defined: FxHashSet<Name<'a>>,
    used: FxHashSet<Name<'a>>,
}

impl<'a> Outline<'a> {
    /// What is malformed or missing is passed over: it is refused later, if it is really read.
    fn new(sources: &'a Sources, file: usize) -> Self {
        let (mut outline, mut pending) = (Self { file, ..Self::default() }, vec![file]);
        while let Some(current) = pending.pop() {
            let mut lexer = sources[current].lexer();
            let next = || lexer.token().ok().filter(|token| token.kind != Kind::End);
            let tokens = Vec::from_iter(std::iter::from_fn(next));
            for (position, token) in tokens.iter().enumerate() {
                let rest = &tokens[position + 1..];
                match (token.text, rest) {
                    ("`include", [name, ..]) => {
                        let found =
                            sources.include(name.text.trim_matches('"'), current, name.place);
                        let is_new = |&it: &usize| it != file && outline.included.insert(it);
                        pending.extend(found.ok().filter(is_new));
                    }
                    _ => outline.note(token, rest, current == file),
                }
            }
        }
        outline
    }

    fn note(&mut self, token: &Token<'a>, rest: &[Token<'a>], is_own: bool) {
        let text = |position: usize| rest.get(position).map_or("", |token| token.text);
        match (token.kind, token.text) {
            (Kind::Directive, "`define") => _ = self.defined.insert(Name::Macro(text(0))),
            (Kind::Directive, "`ifdef" | "`ifndef" | "`elsif") => {
                self.used.insert(Name::Macro(text(0)));
            }
            (Kind::Directive, name) => _ = self.used.insert(Name::Macro(&name[1..])),
            (Kind::Word, "package") if text(1) == ";" => {
                self.defined.insert(Name::Package(text(0)));
                self.has_package |= is_own;
            }
            (Kind::Word, "module" | "macromodule") if is_own => {
                self.modules += 1;
                self.modules_without_ports += usize::from(lacks_ports(rest));
            }
            (Kind::Word, name) if text(0) == "::" || (text(0), text(1)) == (":", ":") => {
                self.used.insert(Name::Package(name));
            }
            _ => {}
        }
    }

    fn is_test_bench(&self) -> bool {
        self.modules > 0 && self.modules == self.modules_without_ports && !self.has_package
    }
}

/// Whether the header that starts with a module's name has no list of ports, or an empty one.
fn lacks_ports(header: &[Token]) -> bool {
    let words = header.iter().skip(1).map(|token| token.text);
    let mut words = words.take_while(|word| !matches!(*word, "module" | "macromodule")).peekable();
    if words.next_if_eq(&"#").is_some() {
        let mut depth = 0;
        words.find(|&word| {
            depth += i32::from(word.ends_with('(')) - i32::from(word == ")");
            depth <= 0
        });
    }
    matches!([words.next(), words.next()], [Some(";"), _] | [Some("("), Some(")")])
}

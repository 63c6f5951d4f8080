//! Short names for the cells of a library.

use techlib::{Cell, Library};

/// The words that begin and end the names of all of a library's cells, such as `sky130_fd_sc_hd__`.
/// Constants do not count, since tools add them under names of their own.
pub(super) struct Affixes<'a> {
    prefix: &'a str,
    suffix: &'a str,
}

impl<'a> Affixes<'a> {
    pub(super) fn of(library: &'a Library) -> Self {
        let cells = library.cells().iter().filter(|cell| !cell.pins().is_empty());
        let names = Vec::from_iter(cells.map(|cell| cell.name.as_str()));
        let [first, _, ..] = names[..] else { return Self { prefix: "", suffix: "" } };
        let breaks = || first.match_indices('_').map(|(at, _)| at);
        let mut prefixes = breaks().map(|at| &first[..=at]);
        let prefix = prefixes.rfind(|prefix| names.iter().all(|name| name.starts_with(prefix)));
        let mut suffixes = breaks().map(|at| &first[at..]);
        let suffix = suffixes.find(|suffix| names.iter().all(|name| name.ends_with(suffix)));
        Self { prefix: prefix.unwrap_or(""), suffix: suffix.unwrap_or("") }
    }

    /// The cell's name without them.
    pub(super) fn short<'c>(&self, cell: &'c Cell) -> &'c str {
        let stem = cell.name.strip_prefix(self.prefix).and_then(|it| it.strip_suffix(self.suffix));
        stem.filter(|stem| !stem.is_empty()).unwrap_or(&cell.name)
    }

    /// Their line in a legend, if there are any.
    pub(super) fn meaning(&self) -> Option<String> {
        let Self { prefix, suffix } = self;
        (prefix.len() + suffix.len() > 0).then(|| format!("cells are named {prefix}…{suffix}"))
    }
}

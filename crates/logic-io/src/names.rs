//! The names under which a circuit is written.
//!
//! A port keeps its name if the format can hold it and no earlier port has it. The others get plain
//! names that clash with none of those, and inner nets get a prefix that no port shares.

use logic_core::{Circuit, Signal};
use rustc_hash::FxHashMap;

use crate::Warning;
use crate::warning::quote;
use crate::written::{Page, put};

/// A format's rules for names.
pub(crate) struct Rules {
    /// Whether a port can have this name. It must pass a plain name of the form `p…_1`.
    pub(crate) holds: fn(&str) -> bool,
    pub(crate) ignores_case: bool,
    /// Whether an output that is an input may share its name.
    pub(crate) shares_inputs: bool,
    /// What starts a comment.
    pub(crate) comment: &'static str,
}

/// A net that should have this name. The first to want a name gets it.
pub(crate) struct Wanted<'a> {
    pub(crate) name: &'a str,
    pub(crate) role: Role,
    pub(crate) signal: Signal,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Input,
    Output,
    /// No other module sees it, so another name is worth no warning.
    Inner,
}

pub(crate) struct Names {
    pub(crate) design: String,
    pub(crate) inputs: Vec<String>,
    pub(crate) outputs: Vec<String>,
    inner_prefix: String,
    comments: Vec<String>,
    replaced: Vec<(String, String)>,
}

impl Names {
    pub(crate) fn new(circuit: &Circuit, rules: &Rules) -> Self {
        Self::avoiding(circuit, rules, &[])
    }

    /// No net gets one of the names in `taken`.
    pub(crate) fn avoiding(circuit: &Circuit, rules: &Rules, taken: &[String]) -> Self {
        Self::with_inputs(circuit, circuit.inputs(), rules, taken)
    }

    /// The same, with other names for the `inputs` of `circuit`.
    pub(crate) fn with_inputs(
        circuit: &Circuit,
        inputs: &[String],
        rules: &Rules,
        taken: &[String],
    ) -> Self {
        let (logic, mut wanted) = (circuit.network(), Vec::new());
        for (names, signals, role) in [
            (inputs, logic.inputs(), Role::Input),
            (circuit.outputs(), logic.outputs(), Role::Output),
        ] {
            wanted.extend(names.iter().zip(signals).map(|(name, &signal)| Wanted {
                name,
                role,
                signal,
            }));
        }
        let (names, mut inputs) = Self::of(circuit.name(), &wanted, rules, taken);
        Self { outputs: inputs.split_off(circuit.inputs().len()), inputs, ..names }
    }

    /// The names of a design that has no ports yet, and the name that each of `wanted` gets.
    pub(crate) fn of(
        design: &str,
        wanted: &[Wanted],
        rules: &Rules,
        taken: &[String],
    ) -> (Self, Vec<String>) {
        let mut registry = Registry::new(rules);
        registry.taken.extend(taken.iter().map(|name| (name.clone(), None)));
        let keeps = |it: &Wanted| registry.keep(it.name, it.signal, it.role == Role::Input);
        let kept: Vec<bool> = wanted.iter().map(keeps).collect();

        let (mut comments, mut replaced) = (Vec::new(), Vec::new());
        let mut explain = |what: &str, new: &str, old: &str| {
            comments.push(format!("{} The {what} {new} stands for {}.", rules.comment, quote(old)));
        };
        // A design is often named after a file or a generator, so this is worth no warning.
        let mut name = design.to_owned();
        if !(rules.holds)(design) {
            name = Registry::new(rules).replace(design);
            explain("design", &name, design);
        }
        let mut given = Vec::from_iter(wanted.iter().map(|it| it.name.to_owned()));
        for (at, &Wanted { name, role, .. }) in wanted.iter().enumerate().filter(|it| !kept[it.0]) {
            given[at] = registry.replace(name);
            if role != Role::Inner {
                explain(if role == Role::Input { "input" } else { "output" }, &given[at], name);
                replaced.push((name.to_owned(), given[at].clone()));
            }
        }
        let (inputs, outputs, inner_prefix) = (Vec::new(), Vec::new(), registry.free_prefix());
        (Self { design: name, inputs, outputs, inner_prefix, comments, replaced }, given)
    }

    /// The name of the inner net with this number.
    pub(crate) fn inner(&self, number: usize) -> String {
        format!("{}{number}", self.inner_prefix)
    }

    /// Writes a comment with the original of each name that was replaced.
    pub(crate) fn explain(&self, page: &mut Page) {
        self.comments.iter().for_each(|comment| put!(page, "{comment}"));
    }

    pub(crate) fn warning(self) -> Option<Warning> {
        (!self.replaced.is_empty()).then_some(Warning::Renamed(self.replaced))
    }
}

/// The names that are taken.
pub(crate) struct Registry<'a> {
    rules: &'a Rules,
    /// For an input whose name an output may still share, its signal.
    taken: FxHashMap<String, Option<Signal>>,
    last_numbers: FxHashMap<String, usize>,
}

impl<'a> Registry<'a> {
    pub(crate) fn new(rules: &'a Rules) -> Self {
        Self { rules, taken: FxHashMap::default(), last_numbers: FxHashMap::default() }
    }

    /// Takes each of `names` that is allowed, and a replacement for each of the others.
    pub(crate) fn take_all(&mut self, names: &[&str]) -> Vec<String> {
        let kept = Vec::from_iter(names.iter().map(|name| self.keep(name, Signal::FALSE, false)));
        let take = |(&name, is_kept)| if is_kept { String::from(name) } else { self.replace(name) };
        names.iter().zip(kept).map(take).collect()
    }

    /// Takes a free name of letters, digits and `_` that resembles `name`.
    pub(crate) fn replace(&mut self, name: &str) -> String {
        let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|w| !w.is_empty());
        let mut stem = words.collect::<Vec<_>>().join("_");
        let can_be_numbered = (self.rules.holds)(&format!("{stem}_1"));
        if !stem.starts_with(|c: char| c.is_ascii_alphabetic()) || !can_be_numbered {
            stem.insert(0, 'p');
        }
        let mut candidate = stem.clone();
        while !self.keep(&candidate, Signal::FALSE, false) {
            let number = self.last_numbers.entry(self.key(&stem)).or_default();
            *number += 1;
            candidate = format!("{stem}_{number}");
        }
        candidate
    }

    /// Takes `name` for the port that carries `signal`, if that is allowed.
    fn keep(&mut self, name: &str, signal: Signal, is_input: bool) -> bool {
        let key = self.key(name);
        let is_free = self.taken.get(&key).is_none_or(|&shared| shared == Some(signal));
        let is_kept = is_free && (self.rules.holds)(name);
        if is_kept {
            self.taken.insert(key, (is_input && self.rules.shares_inputs).then_some(signal));
        }
        is_kept
    }

    fn key(&self, name: &str) -> String {
        if self.rules.ignores_case { name.to_ascii_lowercase() } else { name.to_owned() }
    }

    /// `n`, and as few `_` as make it differ from every name that goes on with digits.
    fn free_prefix(&self) -> String {
        let stems =
            self.taken.keys().map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()));
        let rivals = stems.filter(|stem| stem.trim_end_matches('_') == "n");
        format!("n{}", "_".repeat(rivals.map(str::len).max().unwrap_or(0)))
    }
}

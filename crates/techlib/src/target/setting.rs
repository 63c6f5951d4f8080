//! Overriding keys of a target.

use toml::{Table, Value};

use super::assumed::gives;
use super::cell_entry::CELL_KEYS;
use super::fets::NOMINAL_KEYS;
use super::{Devices, GateBuild, Style, Target, TargetError, extension, kinds};
use crate::Connective::{And, Nand, Nor, Or, Xnor, Xor};

impl Target {
    /// The target with one key changed.
    ///
    /// `key` is a dotted path, or the end of one if that is unambiguous. `value` is written as in
    /// TOML, and a string needs no quotes.
    pub fn with_setting(&self, key: &str, value: &str) -> Result<Self, TargetError> {
        self.with_settings(&[(key, value)])
    }

    /// The target with several keys changed, as by a file that extends it: only the whole must be
    /// valid, tables merge, and `false` removes a cell or a connective.
    pub fn with_settings(&self, changes: &[(&str, &str)]) -> Result<Self, TargetError> {
        let (mut table, mut own, mut settings) =
            (self.to_table(), Table::new(), self.settings.clone());
        let keys = Vec::from_iter(changes.iter().map(|&(key, _)| key));
        let known = [self.keys(&table), self.other_keys(&table, &keys)];
        for (key, text) in changes.iter().map(|(key, text)| (key.trim(), text.trim())) {
            let path = resolve(key, &known)?;
            if path == ["liberty"] {
                return Err(TargetError::at(
                    key,
                    "the files of a library are named in a target file",
                ));
            }
            let old = path[1..].iter().fold(table.get(&path[0]), |value, step| value?.get(step));
            let is_formula =
                ["function", "passes_0", "passes_1"].iter().any(|key| path.ends_with(&steps(key)));
            let is_text = old.map_or(is_formula || path == ["wire_load"], Value::is_str);
            let value = text.parse().ok().filter(|value: &Value| value.is_str() || !is_text);
            let nested = path[1..].iter().rfold(value.unwrap_or(text.into()), |inner, step| {
                Table::from_iter([(step.clone(), inner)]).into()
            });
            extension::overlay(&mut own, Table::from_iter([(path[0].clone(), nested)]));
            let prefix = format!("{}=", path.join("."));
            settings.retain(|old| !old.starts_with(&prefix));
            settings.push(prefix + text);
        }
        // A value from a setting is the user's own.
        let assumed = self.assumed.iter().filter(|key| !gives(&own, key)).cloned();
        table.insert("assumed".to_owned(), Vec::from_iter(assumed).into());
        let own_devices = own.get("devices").cloned();
        extension::lay_over(&mut table, own)?;
        let mut target = Self::from_table(table, own_devices.as_ref(), self.liberty_content())?;
        if let (Style::Set(new), Style::Set(old)) = (&mut target.style, &self.style) {
            new.defects.clone_from(&old.defects);
        }
        Ok(Self { settings, ..target })
    }

    /// Whether `key`, as [`with_setting`](Self::with_setting) takes it, names a value, a cell or a
    /// connective that this target has.
    pub fn has_key(&self, key: &str) -> bool {
        let wanted = steps(key.trim());
        let names =
            |path: &Path| path.ends_with(&wanted) || path.len() > 2 && path[..2].ends_with(&wanted);
        self.keys(&self.to_table()).iter().any(names)
    }

    /// Whether `key` can be set beside `others`, even if this target has not given it yet.
    pub fn takes_key(&self, key: &str, others: &[&str]) -> bool {
        let unset = self.other_keys(&self.to_table(), &[others, &[key]].concat());
        self.has_key(key) || unset.iter().any(|path| path.ends_with(&steps(key.trim())))
    }

    /// The key of one of `targets` that `key` may be a slip for.
    pub fn nearest_key<'a>(
        targets: impl IntoIterator<Item = &'a Self>,
        key: &str,
    ) -> Option<String> {
        let paths = targets.into_iter().flat_map(|target| target.keys(&target.to_table()));
        Some(nearest(key.trim(), &Vec::from_iter(paths))?.join("."))
    }

    /// The keys of `table`, which is this target's, and those of its devices that it leaves out.
    fn keys(&self, table: &Table) -> Vec<Path> {
        let mut paths = leaf_paths(table);
        for kind in self.style.device_kinds() {
            paths.extend(Devices::KEYS.map(|key| ["devices", kind, key].map(String::from).into()));
        }
        let nominal = NOMINAL_KEYS.map(|key| steps(&format!("electrical.{key}")));
        paths.extend(nominal.into_iter().filter(|_| !self.style.transistor_kinds().is_empty()));
        paths = indexmap::IndexSet::<Path>::from_iter(paths).into_iter().collect();
        paths
    }

    /// The tables of this target, and the keys that a file could add to it. A cell or a device is new
    /// if one of the keys that are `being_set` gives its function or its gates, or the whole of it.
    fn other_keys(&self, table: &Table, being_set: &[&str]) -> Vec<Path> {
        let mut paths = self.keys(table);
        let mut add =
            |path: &[&str]| paths.push(path.iter().map(|&step| step.to_owned()).collect());
        match &self.style {
            Style::Pass(_) => {
                let gate = Table::try_from(GateBuild::default()).expect("a gate is TOML");
                for op in [And, Nor, Or, Nand, Xor, Xnor] {
                    gate.keys().for_each(|key| add(&["connectives", op.name(), key]));
                }
            }
            Style::Cells(style) if style.is_liberty() => add(&["wire_load"]),
            Style::Cells(style) => {
                add(&["delay_unit"]);
                add(&["load_terms"]);
                let new = being_set.iter().filter_map(|key| key.trim().strip_prefix("cells."));
                let new = new
                    .map(|rest| rest.trim_end_matches(".function"))
                    .filter(|name| !name.contains('.'));
                for name in style.library.cells().iter().map(|cell| cell.name.as_str()).chain(new) {
                    CELL_KEYS.iter().for_each(|key| add(&["cells", name, key]));
                }
                let new = being_set.iter().filter_map(|key| key.trim().strip_prefix("devices."));
                let new = new
                    .map(|rest| rest.trim_end_matches(".gates"))
                    .filter(|name| !name.contains('.'));
                for name in self.devices.custom_kinds().chain(new) {
                    let own = kinds::KEYS.iter().chain(&Devices::KEYS);
                    own.for_each(|key| add(&["devices", name, key]));
                }
                for cell in style.library.cells() {
                    cell.pins()
                        .iter()
                        .for_each(|pin| add(&["cells", &cell.name, "delay_ps", &pin.name]));
                }
            }
            Style::Transistor(_) | Style::Threshold(_) | Style::Set(_) => {}
        }
        let prefixes =
            paths.iter().flat_map(|path| (1..=path.len()).map(|end| path[..end].to_vec()));
        indexmap::IndexSet::<Path>::from_iter(prefixes).into_iter().collect()
    }
}

type Path = Vec<String>;

pub(super) fn leaf_paths(table: &Table) -> Vec<Path> {
    let below = |(key, value): (&String, &Value)| -> Vec<Path> {
        let tails = value.as_table().map_or_else(|| vec![Path::new()], leaf_paths);
        tails.into_iter().map(|tail| [vec![key.clone()], tail].concat()).collect()
    };
    table.iter().flat_map(below).collect()
}

fn steps(key: &str) -> Path {
    key.split('.').map(String::from).collect()
}

fn nearest<'a>(key: &str, paths: &'a [Path]) -> Option<&'a Path> {
    let distance = |path: &&Path| {
        let end = path[path.len().saturating_sub(steps(key).len())..].join(".");
        strsim::damerau_levenshtein(key, &end)
    };
    paths.iter().min_by_key(distance).filter(|path| 2 * distance(path) <= key.len())
}

/// The one path that ends in `key`, from the first list of `known` that has any.
fn resolve(key: &str, known: &[Vec<Path>; 2]) -> Result<Path, TargetError> {
    let wanted = steps(key);
    let fits = |path: &&Path| path.ends_with(&wanted);
    let paths =
        known.iter().find(|paths| paths.iter().any(|path| fits(&path))).unwrap_or(&known[0]);
    let matches: Vec<&Path> = paths.iter().filter(fits).collect();
    let quoted = |path: &Path| format!("`{}`", path.join("."));
    let cause = match matches[..] {
        _ if paths.contains(&wanted) => return Ok(wanted.clone()),
        [only] => return Ok(only.clone()),
        [] => match nearest(key, paths) {
            Some(nearest) => format!("no such key; did you mean {}?", quoted(nearest)),
            None => "no such key in this target".to_owned(),
        },
        _ => {
            let choices: Vec<String> = matches.into_iter().map(quoted).collect();
            format!("this could be {}", choices.join(" or "))
        }
    };
    Err(TargetError::at(key, cause))
}

//! Overriding one key of a target.

use toml::{Table, Value};

use super::{Devices, Target, TargetError};

impl Target {
    /// The target with one key changed.
    ///
    /// `key` is a dotted path, or the end of one if that is unambiguous. `value` is written as in
    /// TOML, and a string needs no quotes.
    pub fn with_setting(&self, key: &str, value: &str) -> Result<Self, TargetError> {
        let mut table = self.to_table();
        let path = resolve(key.trim(), &self.keys(&table))?;
        let mut holder = &mut table;
        for step in &path[..path.len() - 1] {
            let inner = holder.entry(step).or_insert_with(|| Table::new().into());
            holder = inner.as_table_mut().expect("the steps to a key are tables");
        }
        let slot = holder.entry(&path[path.len() - 1]).or_insert(Value::Boolean(false));
        *slot = match value.trim().parse::<Value>() {
            Ok(parsed) if parsed.is_str() || !slot.is_str() => parsed,
            _ => Value::String(value.trim().to_owned()),
        };
        let prefix = format!("{}=", path.join("."));
        let mut settings = self.settings.clone();
        settings.retain(|old| !old.starts_with(&prefix));
        settings.push(prefix + value.trim());
        Ok(Self { settings, ..Self::from_table(table)? })
    }

    /// Whether `key`, as [`with_setting`](Self::with_setting) takes it, names any key of this
    /// target.
    pub fn has_key(&self, key: &str) -> bool {
        let wanted = steps(key.trim());
        self.keys(&self.to_table()).iter().any(|path| path.ends_with(&wanted))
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
        paths.retain(|path| path[0] != "devices");
        for kind in self.style.device_kinds() {
            paths.extend(Devices::KEYS.map(|key| ["devices", kind, key].map(String::from).into()));
        }
        paths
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

fn resolve(key: &str, paths: &[Path]) -> Result<Path, TargetError> {
    let wanted = steps(key);
    let matches: Vec<&Path> = paths.iter().filter(|path| path.ends_with(&wanted)).collect();
    let quoted = |path: &Path| format!("`{}`", path.join("."));
    let cause = match matches[..] {
        _ if paths.contains(&wanted) => return Ok(wanted),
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

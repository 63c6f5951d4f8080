//! From the table of a target file to a [`Target`], with refusals in the file's own terms.

use std::sync::Arc;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::{Table, Value};

use super::cells::CellFile;

use super::setting::leaf_paths;
use super::{
    Budget, Devices, FORMAT, PassStyle, SetStyle, Style, Target, TargetError, ThresholdStyle,
    extension, fets, figures, kinds, spelling,
};
use crate::Liberty;

/// The keys at the top level of every style.
const COMMON: [&str; 8] =
    ["format", "extends", "name", "description", "style", "budget", "devices", "assumed"];

#[derive(Deserialize)]
struct Common {
    name: String,
    #[serde(default)]
    description: String,
    style: StyleName,
    #[serde(default)]
    budget: Budget,
    #[serde(default)]
    assumed: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum StyleName {
    Transistor,
    Pass,
    Cells,
    Threshold,
    Set,
}

impl Target {
    pub(super) fn from_file(table: Table) -> Result<Self, TargetError> {
        let own_devices = table.get("devices").cloned();
        Self::from_table(table, own_devices.as_ref(), None)
    }

    /// Devices that are not among `own_devices` are inherited, and go if no cell needs them.
    /// `liberty` is the content of the files that the table names.
    pub(super) fn from_table(
        mut table: Table,
        own_devices: Option<&Value>,
        liberty: Option<&Arc<Liberty>>,
    ) -> Result<Self, TargetError> {
        match table.remove("format") {
            Some(Value::Integer(FORMAT)) => {}
            Some(other) => {
                let cause = format!("this release reads format {FORMAT}, not {other}");
                return Err(TargetError::at("format", cause));
            }
            None => return Err(missing(&table, &["format"], &format!("`format = {FORMAT}`"))),
        }
        let mut table = extension::resolved(table)?;
        table.remove("format");
        if table.contains_key("liberty") && liberty.is_none() {
            let cause = "expected a list of Liberty files, to be read with the target";
            return Err(TargetError::at("liberty", cause));
        } else if !table.contains_key("style") {
            return Err(missing(&table, &["style", "extends"], "`style` or `extends`"));
        } else if !table.contains_key("name") {
            return Err(missing(&table, &["name"], "`name`"));
        }
        let (given, electrical) = (table.get("devices").cloned(), table.get("electrical").cloned());
        let mut common = Table::from_iter(COMMON.iter().filter_map(|&key| table.remove_entry(key)));
        let reader = Reader { style: common["style"].clone() };
        let definitions =
            common.remove("devices").map_or(Table::new().into(), kinds::without_channels);
        let own_kinds = reader.devices(definitions)?.defined()?;
        let Common { name, description, style, budget, assumed } = reader.typed(common)?;
        let style = match style {
            StyleName::Transistor => Style::Transistor(reader.typed(table)?),
            StyleName::Pass => Style::Pass(reader.typed::<PassStyle>(table)?.checked()?),
            StyleName::Cells => {
                Style::Cells(reader.typed::<CellFile>(table)?.checked(&own_kinds, liberty)?)
            }
            StyleName::Threshold => {
                let table = figures::with_threshold_defaults(table);
                Style::Threshold(reader.typed::<ThresholdStyle>(table)?.checked()?)
            }
            StyleName::Set => Style::Set(reader.typed::<SetStyle>(table)?.checked()?),
        };
        if name.trim().is_empty() || name.contains(char::is_control) {
            return Err(TargetError::at("name", "expected one line of text"));
        }
        for (key, size) in
            [("nodes", budget.nodes), ("cubes", budget.cubes), ("memory_mb", budget.memory_mb)]
        {
            if size == 0 {
                return Err(TargetError::at(
                    format!("budget.{key}"),
                    "expected a whole number of 1 or more",
                ));
            }
        }
        let (mut devices, mut defaulted) = fets::completed(given, own_devices, &style);
        defaulted.extend(figures::complete_areas(&mut devices, &style));
        let devices = reader.devices(devices)?;
        devices.check(&style)?;
        let mut target =
            Self { name, description, style, devices, budget, assumed, settings: Vec::new() };
        target.assume(defaulted);
        target.derive_nominal_keys(electrical.as_ref()).map(|()| target)
    }
}

#[derive(Deserialize)]
struct DeviceFile {
    devices: Devices,
}

/// The refusal of a file that has none of `keys`. It points at a slip for one, if there is one.
fn missing(table: &Table, keys: &[&str], what: &str) -> TargetError {
    match table.keys().find(|key| spelling::nearest(key, keys).is_some()) {
        Some(slip) => TargetError::at(slip, spelling::unknown("key", slip, keys)),
        None => TargetError::at("", format!("missing {what}")),
    }
}

/// Reads the parts of a file of one style.
struct Reader {
    style: Value,
}

impl Reader {
    fn devices(&self, table: Value) -> Result<Devices, TargetError> {
        let file: DeviceFile = self.typed(Table::from_iter([("devices".to_owned(), table)]))?;
        Ok(file.devices)
    }

    fn typed<T: DeserializeOwned>(&self, table: Table) -> Result<T, TargetError> {
        serde_path_to_error::deserialize(table).map_err(|error| {
            let key = error.path().to_string();
            let key = key.trim_start_matches('.');
            TargetError::at(key, self.in_plain_words(key, error.inner().message()))
        })
    }

    /// `serde` speaks of Rust's types, and knows only the keys of the struct at hand.
    fn in_plain_words(&self, key: &str, message: &str) -> String {
        let mut quoted = message.split('`').skip(1).step_by(2);
        let (word, mut known) = (quoted.next().unwrap_or_default(), Vec::from_iter(quoted));
        if message.starts_with("unknown variant") {
            let what = if key.ends_with(&format!(".{word}")) { "key" } else { "value" };
            return spelling::unknown(what, word, &known);
        }
        if message.starts_with("unknown field") {
            if key == word {
                known.extend(COMMON);
            }
            return match self.home_of(word) {
                Some(home) => format!("`{word}` is no key of this table; it belongs {home}"),
                None => spelling::unknown("key", word, &known),
            };
        }
        let Some((found, wanted)) = message.rsplit_once(", expected ") else {
            return message.replace("missing field", "missing");
        };
        let wanted = match wanted {
            "usize" | "u32" | "u64" => "a whole number of 0 or more",
            "u16" => "a whole number from 0 to 65535",
            "f64" => "a number",
            _ if wanted.starts_with("struct ") || wanted == "a map" => "a table",
            _ => wanted,
        };
        format!("{found}, expected {wanted}")
    }

    /// Where a key belongs, if it is one of this style that has one place.
    fn home_of(&self, key: &str) -> Option<String> {
        let tables = Target::built_in_names().filter_map(Target::built_in).map(|t| t.to_table());
        let paths =
            tables.filter(|table| table["style"] == self.style).flat_map(|t| leaf_paths(&t));
        let home = paths.filter(|path| path.len() <= 2).find(|path| path[path.len() - 1] == key);
        match home.as_deref() {
            Some([table, _]) => Some(format!("in `[{table}]`")),
            None if !COMMON.contains(&key) => None,
            _ => Some("at the top, before the first table".to_owned()),
        }
    }
}

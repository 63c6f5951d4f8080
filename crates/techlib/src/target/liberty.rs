//! Targets whose cells come from Liberty files: the keys `liberty`, `dont_use` and `wire_load`.
//!
//! This crate reads no file. The caller asks which files a target names, and hands in what they
//! hold. That content then goes with the target through every change of its keys.

use std::collections::HashSet;
use std::sync::Arc;

use serde::{Deserialize, Deserializer};
use toml::{Table, Value};
use wildmatch::WildMatch;

use super::{CellStyle, FORMAT, Style, Target, TargetError, extension, spelling};
use crate::liberty::is_same;
use crate::{Bench, Electrical, Exclusion, Liberty, Library, WireLoad};

/// The value of `wire_load` that leaves out the wires.
const NO_WIRES: &str = "none";

/// The Liberty files of a target, and what it takes from them.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Source {
    pub(super) content: Arc<Liberty>,
    pub(super) dont_use: Vec<String>,
    pub(super) wire_load: Option<String>,
}

impl Target {
    /// The target of a Liberty library, with every other key at its default.
    pub fn from_liberty(name: &str, liberty: Liberty) -> Result<Self, TargetError> {
        Self::with_content(Table::from_iter([("format".into(), FORMAT.into())]), name, liberty)
    }

    /// The paths that the key `liberty` of a target file lists, as they are written.
    pub fn liberty_files(text: &str) -> Vec<String> {
        let files = text.parse().ok().and_then(|mut table: Table| table.remove("liberty"));
        files.and_then(|files| paths(files).ok().flatten()).unwrap_or_default()
    }

    /// Reads a target file, given the joined content of its [`liberty_files`](Self::liberty_files).
    /// It needs no `style`, and has this `name` unless it gives its own.
    pub fn parse_with_liberty(
        text: &str,
        name: &str,
        liberty: Liberty,
    ) -> Result<Self, TargetError> {
        Self::parse_with(text, |table| Self::with_content(table, name, liberty))
    }

    /// What its Liberty files hold, if it has any.
    pub fn liberty(&self) -> Option<&Liberty> {
        self.liberty_content().map(Arc::as_ref)
    }

    /// The target with the [special](Exclusion::Special) cells of its Liberty files too, if any of
    /// them is a gate with tables. We do not map to those, but Yosys and ABC do.
    pub fn with_special_cells(&self) -> Option<Self> {
        let mut target = self.clone();
        let Style::Cells(style) = &mut target.style else { return None };
        let source = style.source.as_mut()?;
        let Liberty { cells, excluded, .. } = Arc::make_mut(&mut source.content);
        let timed = cells.iter().filter(|cell| cell.tables.is_some());
        let timed = HashSet::<_>::from_iter(timed.map(|cell| &cell.name));
        excluded.retain(|(name, cause)| *cause != Exclusion::Special || !timed.contains(name));
        let usual = style.library.cells().len();
        style.library = source.library(&style.electrical).ok()?;
        (style.library.cells().len() > usual).then_some(target)
    }

    pub(super) fn liberty_content(&self) -> Option<&Arc<Liberty>> {
        let Style::Cells(style) = &self.style else { return None };
        Some(&style.source.as_ref()?.content)
    }

    fn with_content(own: Table, name: &str, liberty: Liberty) -> Result<Self, TargetError> {
        if own.contains_key("extends") {
            return Err(TargetError::at("extends", "a target with `liberty` extends no other"));
        }
        // The inputs ramp as they do on the bench of the other targets.
        let mut electrical =
            Table::from_iter([("ramp_ps".into(), Bench::default().input_ramp_ps.into())]);
        electrical.extend(liberty.supply_v.map(|volts| ("supply_v".into(), volts.into())));
        let title = liberty.name.replace(char::is_control, " ");
        let defaults = [
            ("description", format!("the Liberty library {title}").into()),
            ("name", name.into()),
            ("style", "cells".into()),
            ("liberty", liberty.files.clone().into()),
            ("electrical", Value::Table(electrical)),
        ];
        let mut table: Table =
            defaults.into_iter().map(|(key, value)| (key.into(), value)).collect();
        let has_supply =
            liberty.supply_v.is_some() || super::assumed::gives(&own, "electrical.supply_v");
        extension::overlay(&mut table, own);
        let own_devices = table.get("devices").cloned();
        let mut target = Self::from_table(table, own_devices.as_ref(), Some(&Arc::new(liberty)))?;
        if !has_supply && target.style.supply_and_load().is_some() {
            target.assume(vec!["electrical.supply_v".to_owned()]);
        }
        Ok(target)
    }
}

impl CellStyle {
    /// Whether its cells come from Liberty files.
    pub fn is_liberty(&self) -> bool {
        self.source.is_some()
    }

    /// The patterns of `dont_use` that match no cell of the Liberty files.
    pub fn unmatched_patterns(&self) -> Vec<&str> {
        let Some(Source { content, dont_use, .. }) = &self.source else { return Vec::new() };
        let matches = |pattern: WildMatch| content.names().any(|name| pattern.matches(name));
        dont_use.iter().map(String::as_str).filter(|text| !matches(WildMatch::new(text))).collect()
    }
}

impl Source {
    /// The cells that the target may use.
    pub(super) fn library(&self, electrical: &Electrical) -> Result<Library, TargetError> {
        let content = &self.content;
        if let Some(volts) = content.supply_v.filter(|&volts| !is_same(volts, electrical.supply_v))
        {
            let cause =
                format!("the library holds at {volts} V; another supply needs another library");
            return Err(TargetError::at("electrical.supply_v", cause));
        }
        let patterns = Vec::from_iter(self.dont_use.iter().map(|text| WildMatch::new(text)));
        let is_banned = |name: &str| patterns.iter().any(|pattern| pattern.matches(name));
        let library = content.library(is_banned, self.wires()?);
        match library.cells() {
            [] if content.names().any(|name| is_banned(name)) => {
                Err(TargetError::at("dont_use", "it leaves no cell"))
            }
            [] => Err(TargetError::at(
                "liberty",
                "the library has no cell that logic can be mapped to",
            )),
            _ => Ok(library),
        }
    }

    fn wires(&self) -> Result<WireLoad, TargetError> {
        let Liberty { wire_load: default, wire_loads, .. } = &*self.content;
        let Some(name) = &self.wire_load else { return Ok(default.clone()) };
        match wire_loads.iter().find(|model| model.0 == *name) {
            Some((_, model)) => Ok(model.clone()),
            None if name == NO_WIRES => {
                let WireLoad { thresholds, derate, .. } = *default;
                Ok(WireLoad { thresholds, derate, ..WireLoad::default() })
            }
            None => {
                let known = Vec::from_iter(wire_loads.iter().map(|it| &*it.0).chain([NO_WIRES]));
                Err(TargetError::at(
                    "wire_load",
                    spelling::unknown("wire load model", name, &known),
                ))
            }
        }
    }
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string or a list of strings")]
enum Strings {
    One(String),
    List(Vec<String>),
}

/// A list of paths, or one path.
pub(super) fn paths<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Vec<String>>, D::Error> {
    Ok(Some(match Strings::deserialize(from)? {
        Strings::One(path) => vec![path],
        Strings::List(paths) => paths,
    }))
}

/// A list of patterns, or what a shell leaves of one: a string with commas, and perhaps brackets.
pub(super) fn patterns<'de, D: Deserializer<'de>>(
    from: D,
) -> Result<Option<Vec<String>>, D::Error> {
    Ok(Some(match Strings::deserialize(from)? {
        Strings::One(text) => {
            let list = text.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(&text);
            list.split([',', ' ']).filter(|it| !it.is_empty()).map(String::from).collect()
        }
        Strings::List(patterns) => patterns,
    }))
}

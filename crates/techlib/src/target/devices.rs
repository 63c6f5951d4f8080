//! The `[devices]` table: an area, a SPICE definition and a compact model for each kind of device.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::range::optional_non_negative;
use super::{Family, Style, TargetError, spelling};
use crate::{CellStyle, PassStyle, SetStyle, ThresholdStyle, TransistorStyle};
use crate::{Channel, Fet, Kind, Model};

/// What a target says of its kinds of device, by the names of [`Style::device_kinds`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Devices(pub(super) IndexMap<String, Device>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Device {
    /// With the two formulas, the [definition](super::kinds) of a target's own kind.
    pub(super) gates: Option<Vec<String>>,
    pub(super) passes_0: Option<String>,
    pub(super) passes_1: Option<String>,
    #[serde(default, deserialize_with = "optional_non_negative")]
    area_um2: Option<f64>,
    spice: Option<String>,
    #[serde(default, deserialize_with = "optional_non_negative")]
    gate_ff: Option<f64>,
    #[serde(default, deserialize_with = "optional_non_negative")]
    overlap_ff: Option<f64>,
    #[serde(default, deserialize_with = "optional_non_negative")]
    junction_ff: Option<f64>,
    n: Option<Channel>,
    p: Option<Channel>,
}

impl Device {
    /// The compact model as it is written, if this is a transistor.
    pub(super) fn fet(&self) -> Option<Fet> {
        let (gate_ff, overlap_ff, junction_ff) =
            (self.gate_ff?, self.overlap_ff?, self.junction_ff?);
        Some(Fet { channels: [self.n, self.p], gate_ff, overlap_ff, junction_ff })
    }
}

impl Devices {
    pub(super) const KEYS: [&str; 2] = ["area_um2", "spice"];

    /// The area of one device of this kind, in square micrometres.
    pub fn area_um2(&self, kind: &str) -> Option<f64> {
        self.0.get(kind)?.area_um2
    }

    /// The names of the kinds that the target itself defines.
    pub fn custom_kinds(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|(_, device)| device.gates.is_some()).map(|(name, _)| name.as_str())
    }

    /// Whether any kind has an area.
    pub fn has_areas(&self) -> bool {
        self.0.values().any(|device| device.area_um2.is_some())
    }

    /// The user's SPICE text, which defines a `.model` or a `.subckt` with the name of the kind.
    pub fn spice(&self, kind: &str) -> Option<&str> {
        self.0.get(kind)?.spice.as_deref().map(str::trim)
    }

    /// Whether the user's SPICE text for any kind defines a subcircuit of this name.
    pub fn defines_subcircuit(&self, name: &str) -> bool {
        let mut cards = self.0.values().flat_map(|device| device.spice.as_deref()).flat_map(cards);
        cards.any(|card| defines(&card, ".subckt", name))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn check(&self, style: &Style) -> Result<(), TargetError> {
        let kinds = style.device_kinds();
        for (kind, device) in &self.0 {
            if !kinds.contains(&kind.as_str()) {
                let cause = match style {
                    _ if device.gates.is_none() => {
                        spelling::unknown("kind of device", kind, &kinds)
                    }
                    Style::Cells(_) => "no cell's `topology` uses it".to_owned(),
                    _ => "only a target with `style = \"cells\"` can define a device".to_owned(),
                };
                return Err(TargetError::at(format!("devices.{kind}"), cause));
            }
            let switch = style.transistor_kinds().into_iter().find(|known| known.name() == kind);
            for (level, key, channel) in [(false, "n", device.n), (true, "p", device.p)] {
                if channel.is_some() && switch.is_none_or(|it| it.condition(level).is_empty()) {
                    let cause = format!("`{kind}` has no {key}-type channel");
                    return Err(TargetError::at(format!("devices.{kind}.{key}"), cause));
                }
            }
            if let Some(text) = &device.spice {
                check_spice(kind, switch, text)
                    .map_err(|cause| TargetError::at(format!("devices.{kind}.spice"), cause))?;
            }
        }
        Ok(())
    }
}

impl Style {
    /// The supply in volts and each output's load in femtofarads, if the style has physics.
    pub fn supply_and_load(&self) -> Option<[f64; 2]> {
        match self {
            Self::Pass(style) if style.is_abstract => None,
            Self::Cells(style)
                if !style.library.has_topologies() && !style.has_physical_tables() =>
            {
                None
            }
            Self::Transistor(TransistorStyle { electrical, .. })
            | Self::Pass(PassStyle { electrical, .. })
            | Self::Cells(CellStyle { electrical, .. }) => {
                Some([electrical.supply_v, electrical.load_ff])
            }
            Self::Threshold(ThresholdStyle { electrical, .. })
            | Self::Set(SetStyle { electrical, .. }) => {
                Some([electrical.supply_v, electrical.load_ff])
            }
        }
    }

    /// The kinds of transistor that results of this style are made of.
    pub fn transistor_kinds(&self) -> Vec<&'static Kind> {
        match self {
            Self::Transistor(style) => match style.family {
                Family::Ambipolar => vec![Kind::of(Model::Ambipolar)],
                Family::Cmos => vec![Kind::of(Model::Nmos), Kind::of(Model::Pmos)],
            },
            Self::Cells(style) => style.library.transistor_kinds(),
            Self::Pass(_) | Self::Threshold(_) | Self::Set(_) => Vec::new(),
        }
    }

    /// The kinds of device that results of this style are made of.
    pub fn device_kinds(&self) -> Vec<&'static str> {
        match self {
            Self::Transistor(_) | Self::Cells(_) => {
                self.transistor_kinds().into_iter().map(Kind::name).collect()
            }
            Self::Pass(_) => vec!["switch", "inverter"],
            Self::Threshold(_) => vec!["gate", "input", "weight"],
            Self::Set(_) => vec!["hexagon"],
        }
    }
}

/// Holds `text` to what the writers rely on: it defines `kind` with the right pins, and it ends
/// neither the file nor a subcircuit that it did not open.
fn check_spice(kind: &str, transistor: Option<&Kind>, text: &str) -> Result<(), String> {
    let is_mosfet = transistor.is_some_and(|kind| kind.bulk().is_some());
    let pins = match (transistor, kind) {
        (Some(kind), _) => kind.pins().join(" "),
        (_, "switch" | "inverter") => "a control b".to_owned(),
        _ => return Err("this style has no SPICE files".to_owned()),
    };
    let (mut depth, mut is_defined) = (0_usize, false);
    for card in cards(text) {
        if depth == 0 && defines(&card, ".subckt", kind) {
            let given = card[2..].iter().take_while(|word| !word.contains([':', '='])).count();
            if given != pins.split(' ').count() {
                return Err(format!("`.subckt {kind}` must have the pins `{pins}`"));
            }
            is_defined = true;
        } else if depth == 0 && is_mosfet && defines(&card, ".model", kind) {
            if card.get(2).is_none_or(|channel| channel != kind) {
                return Err(format!("expected `.model {kind} {kind}`"));
            }
            is_defined = true;
        }
        match card[0].as_str() {
            ".subckt" => depth += 1,
            ".ends" => depth = depth.checked_sub(1).ok_or("`.ends` has no `.subckt`")?,
            ".end" | ".control" => return Err(format!("`{}` has no place in a device", card[0])),
            element if depth == 0 && !element.starts_with('.') => {
                return Err(format!("`{element}` stands outside a `.subckt`"));
            }
            _ => {}
        }
    }
    if depth > 0 {
        return Err("a `.subckt` has no `.ends`".to_owned());
    }
    let model = if is_mosfet { format!(" or `.model {kind} {kind}`") } else { String::new() };
    is_defined.then_some(()).ok_or_else(|| format!("expected `.subckt {kind} {pins}`{model}"))
}

fn defines(card: &[String], directive: &str, name: &str) -> bool {
    matches!(card, [first, second, ..] if first == directive && second.eq_ignore_ascii_case(name))
}

fn cards(text: &str) -> impl Iterator<Item = Vec<String>> {
    crate::spice_cards(text).into_iter().map(|card| card.words)
}

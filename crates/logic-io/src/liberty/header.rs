//! What a library states for all its cells: units, templates, defaults and wire load models.

use rustc_hash::FxHashMap;
use techlib::{Liberty, LookupTable, WireLoad};

use super::syntax::Node;
use crate::ParseErrorKind as Kind;
use crate::error::Fault;

/// The library's units, each in ours, and its defaults.
pub(super) struct Header<'a> {
    library: Node<'a>,
    pub(super) picoseconds: f64,
    pub(super) femtofarads: f64,
    pub(super) femtojoules: f64,
    /// Liberty has no default for it, so without it leakage is not known.
    pub(super) nanowatts: Option<f64>,
    volts: f64,
    pub(super) input_ff: f64,
    pub(super) output_ff: f64,
    pub(super) leakage_nw: Option<f64>,
    /// By the kind of their group and their name.
    templates: FxHashMap<(&'a str, &'a str), Node<'a>>,
}

/// A table as it was read.
pub(super) struct Table {
    pub(super) lookup: LookupTable,
    /// Whether it has an axis beside transition and load, of which only the first point was kept.
    pub(super) is_sliced: bool,
}

impl<'a> Header<'a> {
    pub(super) fn read(library: Node<'a>) -> Result<Self, Fault> {
        let femtofarads = unit(library, "capacitive_load_unit", "f", -15)?.unwrap_or(1e3);
        let volts = unit(library, "voltage_unit", "v", 0)?.unwrap_or(1.0);
        let nanowatts = unit(library, "leakage_power_unit", "w", -9)?;
        let leakage = library.number_of("default_cell_leakage_power", 1.0)?;
        let templates = library.children().filter(|child| child.name().ends_with("_template"));
        Ok(Self {
            library,
            picoseconds: unit(library, "time_unit", "s", -12)?.unwrap_or(1e3),
            femtofarads,
            femtojoules: femtofarads * volts * volts,
            nanowatts,
            volts,
            input_ff: library.amount_of("default_input_pin_cap", femtofarads)?.unwrap_or(0.0),
            output_ff: library.amount_of("default_output_pin_cap", femtofarads)?.unwrap_or(0.0),
            leakage_nw: leakage.zip(nanowatts).map(|(leakage, unit)| leakage * unit),
            templates: templates.map(|group| ((group.name(), group.text()), group)).collect(),
        })
    }

    /// The library without its cells.
    pub(super) fn liberty(&self) -> Result<Liberty, Fault> {
        let (library, mut liberty) = (self.library, Liberty::default());
        library.text().clone_into(&mut liberty.name);
        let corner = library.text_of("default_operating_conditions");
        let corner = library.all("operating_conditions").find(|it| Some(it.text()) == corner);
        let of_corner = corner.map(|it| it.amount_of("voltage", self.volts)).transpose()?;
        let nominal = library.amount_of("nom_voltage", self.volts)?;
        liberty.supply_v = nominal.or(of_corner.flatten()).filter(|&volts| volts > 0.0);

        let mut bare = WireLoad::default();
        let names = ["slew_lower_threshold_pct_rise", "slew_upper_threshold_pct_rise"];
        for (share, name) in bare.thresholds.iter_mut().zip(names) {
            *share = library.amount_of(name, 1.0)?.map_or(*share, |percent| percent / 100.0);
        }
        let ([lower, upper], given) = (bare.thresholds, names.map(|name| library.get(name)));
        if let Some(given) = given[1].or(given[0]).filter(|_| lower >= upper || upper > 1.0) {
            return Err(
                given.refuse(Kind::Expected("a lower threshold below an upper one of at most 100"))
            );
        }
        let derate = library.amount_of("slew_derate_from_library", 1.0)?;
        bare.derate = derate.filter(|&derate| derate > 0.0).unwrap_or(1.0);
        let kilohms = unit(library, "pulling_resistance_unit", "ohm", 3)?.unwrap_or(1.0);
        for group in library.all("wire_load") {
            let model = self.wire_load(group, kilohms, bare.clone())?;
            liberty.wire_loads.push((group.text().to_owned(), model));
        }
        liberty.wire_load =
            match library.get("default_wire_load").filter(|it| !it.text().is_empty()) {
                Some(name) => {
                    let model = liberty.wire_loads.iter().find(|model| model.0 == name.text());
                    model
                        .ok_or_else(|| name.refuse(undefined("wire load model", name.text())))?
                        .1
                        .clone()
                }
                None => bare,
            };
        Ok(liberty)
    }

    fn wire_load(&self, group: Node, kilohms: f64, mut model: WireLoad) -> Result<WireLoad, Fault> {
        model.length_ff = group.amount_of("capacitance", self.femtofarads)?.unwrap_or(0.0);
        model.length_kilohms = group.amount_of("resistance", kilohms)?.unwrap_or(0.0);
        model.slope = group.number_of("slope", 1.0)?.unwrap_or(0.0);
        for point in group.all("fanout_length") {
            let [fanout, length, ..] = point.numbers(1.0)?[..] else {
                return Err(point.refuse(Kind::Expected("a fanout and a length")));
            };
            model.lengths.push((fanout, length));
        }
        model.lengths.sort_by(|first, second| first.0.total_cmp(&second.0));
        Ok(model)
    }

    /// The table of `group`, whose values are in `unit`. Liberty counts the `own_ff` of an output
    /// pin as part of the load, and we do not.
    pub(super) fn table(&self, group: Node<'a>, unit: f64, own_ff: f64) -> Result<Table, Fault> {
        const AXES: [[&str; 2]; 3] =
            [["variable_1", "index_1"], ["variable_2", "index_2"], ["variable_3", "index_3"]];
        let mut kinds = ["lu_table_template", "power_lut_template"];
        kinds.rotate_left(usize::from(group.name().ends_with("power")));
        let template = kinds.iter().find_map(|&kind| self.templates.get(&(kind, group.text())));
        if template.is_none() && group.text() != "scalar" {
            return Err(group.refuse(undefined("table template", group.text())));
        }
        // For transition and for load: the points, and the step between them in the values.
        let (mut axes, mut size, mut is_sliced) =
            ([(vec![0.0], 0), (vec![0.0], 0)], 1_usize, false);
        for [variable, index] in AXES.into_iter().rev() {
            let Some(variable) = template.and_then(|it| it.text_of(variable)) else { continue };
            let index = group.get(index).or_else(|| template?.get(index));
            let index =
                index.ok_or_else(|| group.refuse(Kind::Expected("an index for each axis")))?;
            let (axis, unit, offset) = match variable {
                "input_net_transition" | "input_transition_time" => {
                    (Some(0), self.picoseconds, 0.0)
                }
                "total_output_net_capacitance" => (Some(1), self.femtofarads, own_ff),
                _ => (None, 1.0, 0.0),
            };
            let mut points = index.numbers(unit)?;
            points.iter_mut().for_each(|point| *point -= offset);
            if points.is_empty() || !points.is_sorted_by(|low, high| low < high) {
                return Err(index.refuse(Kind::Expected("an index of rising numbers")));
            }
            let step = size;
            size = size.saturating_mul(points.len());
            match axis {
                Some(axis) => axes[axis] = (points, step),
                None => is_sliced = true,
            }
        }
        let given = group.get("values").ok_or_else(|| group.refuse(Kind::Expected("`values`")))?;
        let values = given.numbers(unit)?;
        if values.len() != size {
            let kind = Kind::TableSize { found: values.len(), wanted: size };
            return Err(kind.at(given.span_of(given.name())));
        }
        let [(transitions, down), (loads, across)] = axes;
        let place = |at: usize| at / loads.len() * down + at % loads.len() * across;
        let rows = (0..transitions.len() * loads.len()).map(|at| values[place(at)]).collect();
        let lookup = LookupTable::new(transitions, loads, rows);
        let lookup = lookup.ok_or_else(|| group.refuse(Kind::Expected("finite numbers")))?;
        Ok(Table { lookup, is_sliced })
    }
}

pub(super) fn undefined(what: &'static str, name: &str) -> Kind {
    Kind::Undefined { what, name: name.to_owned() }
}

/// A unit such as `10ps` or `(1, pf)`, as a multiple of `symbol` times ten to the `power`.
fn unit(library: Node, name: &str, symbol: &str, power: i32) -> Result<Option<f64>, Fault> {
    const PREFIXES: [(&str, i32); 8] =
        [("a", -18), ("f", -15), ("p", -12), ("n", -9), ("u", -6), ("m", -3), ("", 0), ("k", 3)];
    let Some(attribute) = library.get(name) else { return Ok(None) };
    let text = String::from_iter(attribute.words()).to_ascii_lowercase();
    let scale = |(prefix, own): (&str, i32)| {
        let number: f64 = text.strip_suffix(symbol)?.strip_suffix(prefix)?.parse().ok()?;
        Some(number * 10_f64.powi(own - power)).filter(|scale| scale.is_normal() && *scale > 0.0)
    };
    let refusal =
        || attribute.refuse(Kind::Expected("a number and a unit, as in `1ns` or `(1, pf)`"));
    PREFIXES.into_iter().find_map(scale).ok_or_else(refusal).map(Some)
}

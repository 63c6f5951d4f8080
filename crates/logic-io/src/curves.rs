//! I-V curves, from a table as instruments and spreadsheets save it.
//!
//! The header is the first line that names the columns; anything may stand above it. A unit may
//! follow a name, fill a row of its own or follow a number.

use techlib::IvPoint;

use crate::table::{DELIMITERS, TableError, fields, refusal};
use crate::text::{Excerpt, decode};
use crate::warning::quote;

/// The names of `vgs`, `vds`, `id` and `vbs`, in lower case and with letters alone.
const NAMES: [&[&str]; 4] = [
    &["vgs", "vg", "vgate", "gatev", "gatevoltage"],
    &["vds", "vd", "vdrain", "drainv", "drainvoltage"],
    &["id", "ids", "idrain", "draini", "draincurrent"],
    &["vbs", "vb", "vbulk", "vbody", "vsub", "bulkv", "bodyv", "bulkvoltage"],
];
const UNITS: [char; 4] = ['V', 'V', 'A', 'V'];
const PREFIXES: [(&str, f64); 8] = [
    ("", 1.0),
    ("m", 1e-3),
    ("u", 1e-6),
    ("µ", 1e-6),
    ("μ", 1e-6),
    ("n", 1e-9),
    ("p", 1e-12),
    ("f", 1e-15),
];
/// What starts a comment, or the fence around a pasted table.
const COMMENT: [char; 5] = ['#', '*', '%', '!', '`'];
/// The lines in which the header is sought.
const PREAMBLE: usize = 2000;
const MOST_POINTS: usize = 1_000_000;

/// The rows of a table with the columns `vgs`, `vds`, `id` and, unless it is always 0, `vbs`.
pub fn read_curves(bytes: &[u8]) -> Result<Vec<IvPoint>, TableError> {
    let text = decode(bytes);
    let whole = Excerpt { text: &text, start: 0 };
    let mut lines = (1..).zip(text.lines().map(|line| whole.part(line)));
    let headers = lines
        .by_ref()
        .take(PREAMBLE)
        .flat_map(|line| DELIMITERS.map(|it| (line, Header::new(line.1.text, it))));
    let mut nearest = ((1, whole.part(&text[..0])), Header::new("", b','));
    for header in headers {
        nearest = if header.1.found() > nearest.1.found() { header } else { nearest };
        if nearest.1.found() == 3 {
            break;
        }
    }
    let (place, mut header) = nearest;
    header.check().map_err(|cause| refusal(place, cause))?;
    let mut points = Vec::new();
    for line in lines.filter(|line| !line.1.text.trim_start().starts_with(COMMENT)) {
        points.extend(header.point(line.1.text).map_err(|cause| refusal(line, cause))?);
        if points.len() > MOST_POINTS {
            return Err(refusal(line, format!("the table has more than {MOST_POINTS} points")));
        }
    }
    Ok(points)
}

struct Header {
    delimiter: u8,
    width: usize,
    /// For each quantity, the place and the unit of each column with its name.
    columns: [Vec<(usize, String)>; 4],
    /// The decimal mark of the numbers so far.
    mark: Option<char>,
}

impl Header {
    fn new(line: &str, delimiter: u8) -> Self {
        let (mut columns, fields) =
            (<[Vec<_>; 4]>::default(), fields(line.trim_start_matches(COMMENT), delimiter));
        for (place, field) in fields.iter().enumerate() {
            let splits = field
                .match_indices(['(', '[', '/', '_', ' ', ','])
                .map(|(at, _)| field.split_at(at));
            let named =
                [(field.as_str(), "")].into_iter().chain(splits).find_map(|(name, unit)| {
                    let name = name.to_lowercase().replace([' ', '_', '|', '-'], "");
                    let quantity = NAMES.iter().position(|names| names.contains(&name.as_str()))?;
                    // Without brackets, what follows a name may as well be the rest of another.
                    (unit.contains(['(', '[']) || scale(unit, quantity).is_some())
                        .then_some((quantity, unit))
                });
            named
                .into_iter()
                .for_each(|(quantity, unit)| columns[quantity].push((place, unit.to_owned())));
        }
        Self { delimiter, width: fields.len(), columns, mark: None }
    }

    /// How many of the columns that every table needs are there.
    fn found(&self) -> usize {
        self.columns[..3].iter().filter(|columns| !columns.is_empty()).count()
    }

    fn check(&self) -> Result<(), String> {
        for (quantity, columns) in self.columns.iter().enumerate() {
            let name = NAMES[quantity][0];
            match &columns[..] {
                [] if quantity < 3 => {
                    return Err(format!(
                        "no column is named `{name}`; a header must name `vgs`, `vds` and `id`"
                    ));
                }
                [_, _, ..] => {
                    return Err(format!(
                        "two columns hold `{name}`; put one curve below the other"
                    ));
                }
                [(_, unit)] if scale(unit, quantity).is_none() => {
                    return Err(format!(
                        "the unit {} of `{name}` is not {}, with or without a prefix",
                        quote(unit.trim()),
                        UNITS[quantity]
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The point on `line`, unless it is empty, gives the units or repeats the header.
    fn point(&mut self, line: &str) -> Result<Option<IvPoint>, String> {
        let fields = fields(line, self.delimiter);
        let own = self
            .columns
            .each_ref()
            .map(|columns| Some(fields.get(columns.first()?.0).map_or("", String::as_str)));
        let is_rule = |field: &&str| field.chars().all(|letter| "-=:".contains(letter));
        if own.iter().flatten().all(is_rule) {
            return Ok(None);
        } else if own
            .iter()
            .enumerate()
            .all(|(at, unit)| unit.is_none_or(|unit| scale(unit, at).is_some()))
        {
            self.columns.iter_mut().zip(own).for_each(|(columns, unit)| {
                columns.iter_mut().for_each(|it| it.1 = unit.unwrap_or_default().into());
            });
            return Ok(None);
        }
        let again = own[0]
            .is_some_and(|it| it.starts_with(char::is_alphabetic))
            .then(|| Self::new(line, self.delimiter));
        if let Some(again) = again.filter(|again| again.found() == 3) {
            *self = again;
            return self.check().map(|()| None);
        } else if fields.iter().skip(self.width).any(|field| !field.is_empty()) {
            return Err(format!(
                "the row has more than the header's {} fields; is the decimal mark also the separator?",
                self.width
            ));
        }
        let mut values = [0.0; 4];
        for (quantity, field) in own.into_iter().enumerate() {
            values[quantity] = field.map_or(Ok(0.0), |field| self.number(field, quantity))?;
        }
        let [vgs, vds, id, vbs] = values;
        Ok(Some(IvPoint { vgs, vds, vbs, id }))
    }

    fn number(&mut self, field: &str, quantity: usize) -> Result<f64, String> {
        let (name, plain) =
            (NAMES[quantity][0], field.trim_start_matches('\'').replace(['−', '–'], "-"));
        let (digits, unit) = plain.split_at(plain.trim_end_matches(char::is_alphabetic).len());
        // A mark may also group thousands, but never before an exponent.
        let is_scientific = digits.contains(['e', 'E']);
        for mark in digits.chars().filter(|letter| ['.', ','].contains(letter) && !is_scientific) {
            if *self.mark.get_or_insert(mark) != mark {
                return Err(format!(
                    "`{name}` is {}, and the table has both `.` and `,` in numbers; keep one, as the decimal mark",
                    quote(field)
                ));
            }
        }
        let unit = if unit.is_empty() { &self.columns[quantity][0].1 } else { unit };
        let scale =
            scale(unit, quantity).or_else(|| Some(PREFIXES.iter().find(|it| it.0 == unit)?.1));
        let value = digits
            .trim()
            .replace(',', ".")
            .parse::<f64>()
            .ok()
            .zip(scale)
            .map(|(value, scale)| value * scale);
        // Instruments write about 9.9e37 for an overflow.
        value
            .filter(|value| value.abs() < 1e30)
            .ok_or_else(|| format!("expected a number for `{name}`, found {}", quote(field)))
    }
}

/// What `unit` is in volts or amperes, if it is one of `quantity`, or none at all.
fn scale(unit: &str, quantity: usize) -> Option<f64> {
    let unit =
        unit.trim_matches(|letter: char| letter.is_whitespace() || "()[]/_,".contains(letter));
    let prefix = if unit.is_empty() {
        unit
    } else {
        unit.strip_suffix([UNITS[quantity], UNITS[quantity].to_ascii_lowercase()])?
    };
    PREFIXES.iter().find(|it| it.0.eq_ignore_ascii_case(prefix)).map(|it| it.1)
}

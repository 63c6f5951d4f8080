//! The text that a target's hash is made from. It holds only what can change a result.

use super::{CellStyle, SetStyle, Style, Target};
use crate::{Library, LookupTable, TruthTable};

impl Target {
    /// [`to_toml`](Self::to_toml), for a hash of the target. A checksum of a Liberty library stands
    /// for its paths, and for the name, which may come from one. Load terms that are off bear on no
    /// result, and are left out.
    pub fn to_hashed_text(&self) -> String {
        let mut target = self.clone();
        if let Style::Cells(style @ CellStyle { load_terms: false, source: None, .. }) =
            &mut target.style
        {
            style.library.drop_tables();
            style.load_terms = true;
        }
        let mut table = target.to_table();
        if let Style::Cells(CellStyle { library, source: Some(_), .. }) = &self.style {
            table.remove("name");
            table.insert("liberty".to_owned(), format!("{:016x}", checksum(library)).into());
        }
        // Perfect devices hash as they do without the keys for imperfect ones.
        match &self.style {
            Style::Set(style) if style.fabric_width == 0 => {
                table.retain(|key, _| !SetStyle::FABRIC_KEYS.contains(&key));
            }
            Style::Set(style) => {
                table.insert("defects".to_owned(), format!("{:?}", style.defects).into());
            }
            Style::Threshold(style) if style.variation == 0.0 => {
                table.retain(|key, _| !["variation", "min_yield"].contains(&key));
            }
            _ => {}
        }
        table.to_string()
    }
}

/// A checksum of all that a library's figures come from, the same on every machine.
fn checksum(library: &Library) -> u64 {
    let mut sum = Checksum(0);
    sum.text(&format!("{:?}", library.wire_load));
    for cell in library.cells() {
        let pins = cell.pins().iter().map(|pin| &*pin.name);
        let outputs = cell.outputs().flat_map(<[&str; 2]>::from);
        [&*cell.name].into_iter().chain(pins).chain(outputs).for_each(|text| sum.text(text));
        sum.numbers(&[cell.area]);
        let Some(tables) = &cell.tables else { continue };
        sum.numbers(tables.pins_ff.as_flattened());
        sum.numbers(&tables.leakage_nw);
        for arc in tables.arcs.iter().chain(&tables.output_arcs) {
            let place = [arc.pin, arc.output, arc.sense as usize, arc.falls.into()];
            sum.tables(&place, arc.when.as_ref(), [&arc.delay_ps, &arc.transition_ps]);
        }
        for power in &tables.internal_power {
            let place = [power.pin, power.output.map_or(0, |output| output + 1)];
            sum.tables(&place, power.when.as_ref(), power.energy_fj.each_ref());
        }
    }
    sum.0
}

/// A multiplicative hash of words. A cryptographic one would take as long as reading the library.
struct Checksum(u64);

impl Checksum {
    fn words(&mut self, words: impl ExactSizeIterator<Item = u64>) {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        for word in [words.len() as u64].into_iter().chain(words) {
            let product = (self.0 ^ word).wrapping_mul(GOLDEN_RATIO);
            self.0 = product ^ product >> 32;
        }
    }

    fn text(&mut self, text: &str) {
        self.words(text.bytes().map(u64::from));
    }

    fn numbers(&mut self, numbers: &[f64]) {
        self.words(numbers.iter().map(|number| number.to_bits()));
    }

    fn tables(&mut self, place: &[usize], when: Option<&TruthTable>, pair: [&LookupTable; 2]) {
        self.words(place.iter().map(|&index| index as u64));
        self.words(when.map_or(&[][..], |when| when.blocks()).iter().copied());
        for table in pair {
            let parts = [table.transitions_ps(), table.loads_ff(), table.values()];
            parts.into_iter().for_each(|numbers| self.numbers(numbers));
        }
    }
}

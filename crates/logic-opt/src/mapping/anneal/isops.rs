//! The ISOPs by which gates are simulated.

use logic_core::truth::cofactor;
use logic_core::{Cover, Signal};
use rustc_hash::FxHashMap;

use crate::isop::isop;
use crate::mapping::{Gate, MOST_PINS, Partial};
use crate::signature::Table;

/// For each gate function met so far, the shorter of its ISOP and that of its complement.
#[derive(Default)]
pub(super) struct Isops {
    places: FxHashMap<Partial, u32>,
    /// Each with whether it is of the complement.
    covers: Vec<(Cover, bool)>,
}

impl Isops {
    /// The place of the ISOP of `gate`.
    pub(super) fn find(&mut self, gate: &Gate) -> u32 {
        let pins = gate.fanins().len();
        *self.places.entry(Partial::complete(pins, gate.table)).or_insert_with(|| {
            let table =
                (pins..MOST_PINS).fold(gate.table, |table, pin| cofactor(table, pin, false));
            let phases = [(table, false), (!table, true)].into_iter();
            let covers =
                phases.filter_map(|(table, phase)| Some((isop([table], pins, usize::MAX)?, phase)));
            let size =
                |cover: &Cover| cover.iter().map(|cube| 1 + cube.literals().len()).sum::<usize>();
            self.covers.extend(covers.min_by_key(|(cover, _)| size(cover)));
            self.covers.len() as u32 - 1
        })
    }

    /// The output of a gate on `fanins` with the ISOP at `place`, given the table of each node.
    #[inline]
    pub(super) fn evaluate<'a, const W: usize>(
        &self,
        place: u32,
        fanins: &[Signal],
        table_of: impl Fn(usize) -> &'a Table<W>,
    ) -> Table<W> {
        let (cover, complemented) = &self.covers[place as usize];
        let mut sum = Table::ZERO;
        for cube in cover {
            let mut product = !Table::ZERO;
            for literal in cube.literals() {
                let fanin = fanins[literal.variable()] ^ !literal.value();
                product = product & (*table_of(fanin.node().index()) ^ fanin.is_complemented());
            }
            sum = sum | product;
        }
        sum ^ *complemented
    }
}

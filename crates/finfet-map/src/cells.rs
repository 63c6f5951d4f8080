//! Boolean matching: finds the paper's cells in a library, under any permutation of their pins.

use techlib::{Cell, CellNetlist, Library};

use crate::Error;

/// What a cell is used as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Inverter,
    Nand2,
    Nor2,
    Nand3,
    Nor3,
    Aoi21,
    Oai21,
    Xor,
    Xnor,
    Mux,
    Buffer,
    Zero,
    One,
}

/// The name and the function of each role, in the order of [`Role`].
const ROLES: [(&str, &str); 13] = [
    ("INV", "!a"),
    ("NAND2", "!(a*b)"),
    ("NOR2", "!(a+b)"),
    ("NAND3", "!(a*b*c)"),
    ("NOR3", "!(a+b+c)"),
    ("AOI21", "!(a*b+c)"),
    ("OAI21", "!((a+b)*c)"),
    ("XOR2", "a^b"),
    ("XNOR2", "!(a^b)"),
    ("MUX2", "s*a+!s*b"),
    ("BUF", "a"),
    ("ZERO", "0"),
    ("ONE", "1"),
];
/// The roles from here on are not the paper's, and only some outputs need them.
const OPTIONAL: usize = Role::Buffer as usize;

const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [2, 0, 1], [1, 2, 0], [2, 1, 0]];

/// The smallest cell for each role. Only a tie cell may have more outputs than one.
pub(crate) struct Cells([Option<Match>; ROLES.len()]);

struct Match {
    cell: usize,
    /// The output that serves, and their number.
    outputs: (usize, usize),
    area: f64,
    /// For each pin of the cell, the operand of the role that it takes.
    operands: Vec<usize>,
}

impl Cells {
    pub(crate) fn find(library: &Library) -> Result<Self, Error> {
        let found = ROLES.map(|(name, formula)| {
            let wanted = Cell::new(name, 0.0, formula, 0.0).ok()?;
            let matches = library.cells().iter().enumerate().filter_map(|(index, cell)| {
                let (output, operands) = (0..cell.output_count())
                    .find_map(|it| Some((it, pin_order(cell, it, &wanted)?)))?;
                Some(Match {
                    cell: index,
                    outputs: (output, cell.output_count()),
                    area: cell.area,
                    operands,
                })
            });
            matches.min_by(|a, b| a.area.total_cmp(&b.area))
        });
        let missing: Vec<_> = (0..OPTIONAL).filter(|&role| found[role].is_none()).collect();
        if missing.is_empty() { Ok(Self(found)) } else { Err(lacking(&missing)) }
    }

    /// The area of a role; infinite if no cell has it.
    pub(crate) fn area(&self, role: Role) -> f64 {
        self.split(role).map_or(self.own_area(role), |parts| self.parts_area(parts))
    }

    /// Adds the cells of `role` on the nets `operands`, and returns the net that they drive.
    pub(crate) fn place(
        &self,
        role: Role,
        operands: &[usize],
        netlist: &mut CellNetlist,
    ) -> Result<usize, Error> {
        if let Some([first, second]) = self.split(role) {
            let inner = self.place(first, operands, netlist)?;
            let again = if role == Role::Buffer { &[] } else { operands };
            return self.place(second, &[again, &[inner]].concat(), netlist);
        }
        let found = self.0[role as usize].as_ref().ok_or_else(|| lacking(&[role as usize]))?;
        let (fanins, (output, outputs)) =
            (found.operands.iter().map(|&k| operands[k]), found.outputs);
        Ok(netlist.add_with_outputs(found.cell, fanins.collect(), outputs).start + output)
    }

    /// Two cells that do the job of one in less area.
    fn split(&self, role: Role) -> Option<[Role; 2]> {
        let parts = match role {
            Role::Xor => [Role::Nor2, Role::Aoi21],
            Role::Xnor => [Role::Nand2, Role::Oai21],
            Role::Buffer => [Role::Inverter; 2],
            _ => return None,
        };
        (self.parts_area(parts) < self.own_area(role)).then_some(parts)
    }

    fn parts_area(&self, [first, second]: [Role; 2]) -> f64 {
        self.own_area(first) + self.own_area(second)
    }

    fn own_area(&self, role: Role) -> f64 {
        self.0[role as usize].as_ref().map_or(f64::INFINITY, |found| found.area)
    }
}

/// The pin of `wanted` for each pin of `cell`, if some order makes an `output` its function.
fn pin_order(cell: &Cell, output: usize, wanted: &Cell) -> Option<Vec<usize>> {
    let count = wanted.pins().len();
    if cell.pins().len() != count || count > 0 && cell.output_count() > 1 {
        return None;
    }
    let (table, wanted) = (cell.truth_tables().swap_remove(output), wanted.truth_table());
    let agrees = |order: &&[usize]| {
        let moved = |vector: usize| (0..count).map(|pin| (vector >> order[pin] & 1) << pin).sum();
        (0..1 << count).all(|vector| table.value(moved(vector)) == wanted.value(vector))
    };
    let orders = ORDERS.iter().map(|order| &order[..count]);
    orders.filter(|order| order.iter().all(|&pin| pin < count)).find(agrees).map(<[_]>::to_vec)
}

fn lacking(roles: &[usize]) -> Error {
    let describe = |&role: &usize| format!("{} = {}", ROLES[role].0, ROLES[role].1);
    Error::MissingCells(roles.iter().map(describe).collect())
}

//! The symbol that suits a cell, from its function alone.

use techlib::Cell;

/// The most pins of a cell that gets a symbol.
const MOST_PINS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Body {
    Buffer,
    And,
    Or,
    Xor,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// A gate of groups of pins. A group of several goes through the dual gate first.
    Gate { body: Body, groups: Vec<Vec<usize>>, inverts: bool },
    /// The pins of the data for 0, of the data for 1, and of the select.
    Mux { pins: [usize; 3], inverts: bool },
    /// A box with the names of the cell and its pins.
    Box,
}

impl Shape {
    pub(super) fn of(cell: &Cell) -> Self {
        let count = cell.pins().len();
        if !(1..=MOST_PINS).contains(&count) || cell.output_count() > 1 {
            return Self::Box;
        }
        let (table, all) = (cell.truth_table(), (1usize << count) - 1);
        let with_phase = |inverts: bool| {
            let value = |vector: usize| table.value(vector) != inverts;
            let is = |function: &dyn Fn(usize) -> bool| (0..=all).all(|v| value(v) == function(v));
            let gate = |body, groups| Self::Gate { body, groups, inverts };
            if is(&|vector| vector.count_ones() % 2 == 1) {
                let body = if count == 1 { Body::Buffer } else { Body::Xor };
                return Some(gate(body, (0..count).map(|pin| vec![pin]).collect()));
            }
            let selects = |&[low, high, select]: &[usize; 3]| {
                count == 3 && is(&|v| v >> [low, high][v >> select & 1] & 1 == 1)
            };
            let orders = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [2, 0, 1], [1, 2, 0], [2, 1, 0]];
            (orders.into_iter().find(selects).map(|pins| Self::Mux { pins, inverts }))
                .or_else(|| Some(gate(Body::Or, products(count, value)?)))
                .or_else(|| Some(gate(Body::And, products(count, |v| !value(v ^ all))?)))
        };
        with_phase(false).or_else(|| with_phase(true)).unwrap_or(Self::Box)
    }
}

/// The pins of each product, if the function is a sum of several that read each pin once.
fn products(count: usize, value: impl Fn(usize) -> bool) -> Option<Vec<Vec<usize>>> {
    let pins = |vector: usize| (0..count).filter(move |pin| vector >> pin & 1 == 1);
    let is_least = |&vector: &usize| value(vector) && pins(vector).all(|p| !value(vector ^ 1 << p));
    let least: Vec<usize> = (0..1 << count).filter(is_least).collect();
    let reads_once = (0..count).all(|pin| least.iter().filter(|&v| v >> pin & 1 == 1).count() == 1);
    let is_sum = (0..1 << count).all(|v| value(v) == least.iter().any(|product| product & !v == 0));
    (least.len() > 1 && reads_once && is_sum)
        .then(|| least.into_iter().map(|product| pins(product).collect()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_symbol_follows_the_function() {
        let shape = |formula| Shape::of(&Cell::new("", 1.0, formula, 1.0).expect("a formula"));
        let gate = |body, groups: &[&[usize]], inverts| Shape::Gate {
            body,
            groups: groups.iter().map(|pins| pins.to_vec()).collect(),
            inverts,
        };
        assert_eq!(shape("!a"), gate(Body::Buffer, &[&[0]], true));
        assert_eq!(shape("!a + !b"), gate(Body::And, &[&[0], &[1]], true));
        assert_eq!(shape("a*b + !a*!b"), gate(Body::Xor, &[&[0], &[1]], true));
        assert_eq!(shape("!(a + b*c)"), gate(Body::Or, &[&[0], &[1, 2]], true));
        assert_eq!(shape("c*a + c*b"), gate(Body::And, &[&[0], &[1, 2]], false));
        assert_eq!(shape("s*a + !s*b"), Shape::Mux { pins: [2, 1, 0], inverts: false });
        assert_eq!(["a*b + a*c + b*c", "a*!b", "1"].map(shape), [const { Shape::Box }; 3]);
    }
}

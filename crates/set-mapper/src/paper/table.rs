//! The terms of one output, written out row by row.

use logic_core::Cube;

/// The value that a term demands in each row; `None` is `-`.
pub(super) type Term = Vec<Option<bool>>;

/// Disjoint terms over the rows of an array.
pub(super) struct Table {
    /// The input of each row.
    pub(super) inputs: Vec<usize>,
    pub(super) terms: Vec<Term>,
}

impl Table {
    /// The table whose rows are the inputs in their own order.
    pub(super) fn new(terms: &[Cube], inputs: usize) -> Self {
        let written = |cube: &Cube| (0..inputs).map(|input| cube.value(input)).collect();
        Self { inputs: (0..inputs).collect(), terms: terms.iter().map(written).collect() }
    }

    pub(super) fn height(&self) -> usize {
        self.inputs.len()
    }

    /// Whether all terms have the same value in `row`.
    pub(super) fn is_shared(&self, row: usize) -> bool {
        self.terms.windows(2).all(|pair| pair[0][row] == pair[1][row])
    }

    /// The rows in which some terms differ.
    pub(super) fn varying_rows(&self) -> Vec<usize> {
        (0..self.height()).filter(|&row| !self.is_shared(row)).collect()
    }

    pub(super) fn reorder_rows(&mut self, order: &[usize]) {
        self.inputs = picked(&self.inputs, order);
        self.terms.iter_mut().for_each(|term| *term = picked(term, order));
    }

    pub(super) fn reorder_terms(&mut self, order: &[usize]) {
        self.terms = picked(&self.terms, order);
    }

    /// The detector's node is either active or short, so the first row cannot mix `-` and literals.
    pub(super) fn split_first_row(&mut self) {
        if self.terms.iter().any(|term| matches!(term.first(), Some(Some(_)))) {
            let halves = |term: &Term| {
                let fits = [true, false].into_iter().filter(|&value| term[0] != Some(!value));
                fits.map(|value| [&[Some(value)], &term[1..]].concat()).collect::<Vec<_>>()
            };
            self.terms = self.terms.iter().flat_map(halves).collect();
        }
    }
}

fn picked<T: Clone>(items: &[T], order: &[usize]) -> Vec<T> {
    order.iter().map(|&index| items[index].clone()).collect()
}

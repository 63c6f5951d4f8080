//! A cache of the pieces that a fabric has built.

use std::cmp::Reverse;
use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

use logic_core::{Network, Staged, TruthTable};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Fabric;
use super::function::sorted;

/// For each unit of effort, the pieces that are built again with a search.
const SEARCHED: usize = 64;

/// A piece depends on its table alone, so it does not matter which thread asks first.
pub(super) struct PieceCache<'a, F: Fabric> {
    pub(super) fabric: &'a F,
    prices: Memo<TruthTable, u32>,
    /// By sorted table.
    pieces: Memo<TruthTable, (F::Piece, u32)>,
    searched: Memo<TruthTable, (F::Piece, u32)>,
}

impl<'a, F: Fabric> PieceCache<'a, F> {
    pub(super) fn new(fabric: &'a F) -> Self {
        Self { fabric, prices: Memo::new(), pieces: Memo::new(), searched: Memo::new() }
    }

    /// The cost of a quick piece for `table` or, unless it `is_fixed`, for its complement.
    pub(super) fn price(&self, table: &TruthTable, is_fixed: bool) -> u32 {
        let own = self.prices.get_or_make(table, || self.quick(&sorted(table).0).1);
        if is_fixed { own } else { own.min(self.price(&!table, true)) }
    }

    /// A piece for each table. Those that add most to the cost get a search.
    pub(super) fn build(&self, tables: &Staged<TruthTable>, effort: u32) -> Staged<F::Piece> {
        let mut pieces: Vec<_> =
            tables.pieces().par_iter().map(|table| self.quick(table)).collect();
        let mut stakes = vec![0_u64; pieces.len()];
        for cone in tables.cones() {
            stakes[cone.piece] += u64::from(pieces[cone.piece].1);
        }
        let mut ranked: Vec<_> = pieces.iter_mut().zip(tables.pieces()).zip(stakes).collect();
        ranked.sort_by_key(|&(_, stake)| Reverse(stake));
        ranked.truncate(SEARCHED.saturating_mul(effort as usize));
        ranked.into_par_iter().with_max_len(1).for_each(|((piece, table), _)| {
            let searched =
                self.searched.get_or_make(table, || self.fabric.build(&network(table), 1));
            if searched.1 < piece.1 {
                *piece = searched;
            }
        });
        tables.with_pieces(pieces.into_iter().map(|(piece, _)| piece).collect())
    }

    /// The piece of effort 0 for a sorted table, and its cost.
    pub(super) fn quick(&self, table: &TruthTable) -> (F::Piece, u32) {
        self.pieces.get_or_make(table, || self.fabric.build(&network(table), 0))
    }
}

pub(super) struct Memo<K, T>(Mutex<FxHashMap<K, T>>);

impl<K: Clone + Eq + Hash, T: Clone> Memo<K, T> {
    pub(super) fn new() -> Self {
        Self(Mutex::default())
    }

    /// No lock is held during `make`, which may itself run in parallel.
    pub(super) fn get_or_make(&self, key: &K, make: impl FnOnce() -> T) -> T {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = lock().get(key).cloned();
        known.unwrap_or_else(|| {
            let made = make();
            lock().insert(key.clone(), made.clone());
            made
        })
    }
}

/// The decision diagram of `table`, with its first variable on top.
fn network(table: &TruthTable) -> Network {
    let count = table.num_vars();
    let mut reversed = table.clone();
    (0..count / 2).for_each(|variable| reversed.swap_inplace(variable, count - 1 - variable));
    let mut network = Network::with_inputs(count);
    let inputs: Vec<_> = network.inputs().iter().rev().copied().collect();
    let output = network.table(&reversed, &inputs);
    network.add_output(output);
    network
}

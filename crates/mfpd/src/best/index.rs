//! Nets by a condition and their fingerprint where it holds.

use std::hash::{BuildHasher, Hash};

use logic_core::Rng;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::pool::{Fingerprint, NetId};

/// The bits of a filter for each key. Few keys that are absent then pass for present.
const FILTER_BITS: usize = 16;

/// A condition and a fingerprint as one word, which is as unlikely to collide as a fingerprint.
pub(super) fn key(condition: impl Hash, print: Fingerprint) -> u64 {
    print ^ Rng::new(FxBuildHasher.hash_one(condition)).word()
}

/// Most keys that are asked for are absent, so a filter that stays in the cache answers first.
pub(super) struct Index {
    filter: Filter,
    /// The nets of a key are a linked list in `entries`, by rising position.
    heads: FxHashMap<u64, u32>,
    entries: Vec<(u32, Option<u32>)>,
}

impl Index {
    /// An index of `keys`, which come by rising net.
    pub(super) fn new(keys: &[(u64, NetId)]) -> Self {
        let heads = FxHashMap::with_capacity_and_hasher(keys.len(), FxBuildHasher);
        let mut index = Self { filter: Filter::new(keys.len()), heads, entries: Vec::new() };
        for &(key, net) in keys.iter().rev() {
            index.filter.insert(key);
            let next = index.heads.insert(key, index.entries.len() as u32);
            index.entries.push((net as u32, next));
        }
        index
    }

    /// The same, but it may leave out a key that only one net has.
    pub(super) fn of_repeated(mut keys: Vec<(u64, NetId)>) -> Self {
        let [mut once, mut twice] = [(); 2].map(|()| Filter::new(keys.len()));
        for &(key, _) in &keys {
            if once.contains(key) { &mut twice } else { &mut once }.insert(key);
        }
        keys.retain(|&(key, _)| twice.contains(key));
        Self::new(&keys)
    }

    /// The nets of `key` that come before `net`.
    pub(super) fn before(&self, net: NetId, key: u64) -> impl Iterator<Item = NetId> {
        let entry = |place: u32| self.entries[place as usize];
        let head = self.filter.contains(key).then(|| self.heads.get(&key)).flatten();
        let list = std::iter::successors(head.copied().map(entry), move |last| last.1.map(entry));
        list.map(|(net, _)| net as usize).take_while(move |&source| source < net)
    }
}

/// A Bloom filter with one hash function.
struct Filter(Vec<u64>);

impl Filter {
    fn new(keys: usize) -> Self {
        Self(vec![0; (keys * FILTER_BITS / 64).next_power_of_two()])
    }

    fn insert(&mut self, key: u64) {
        let word = self.word(key);
        self.0[word] |= 1 << (key % 64);
    }

    fn contains(&self, key: u64) -> bool {
        self.0[self.word(key)] >> (key % 64) & 1 == 1
    }

    fn word(&self, key: u64) -> usize {
        (key / 64) as usize & (self.0.len() - 1)
    }
}

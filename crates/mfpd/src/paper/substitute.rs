//! Boolean substitution: `p·a·b + p·!a·!b` becomes `p·(a = b)`.

use std::hash::BuildHasher;

use logic_core::{Literal, Rng};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Path;
use crate::condition::Condition;

/// Fuses partners until none is left. `a·b` is one node if the literals are `paired`, else two.
pub(super) fn exhaustively(paths: &mut Vec<Path>, paired: bool) {
    loop {
        paths.sort_unstable();
        paths.dedup();
        let before = paths.len();
        *paths = round(paths, paired);
        if paths.len() == before {
            return;
        }
    }
}

/// Fuses each path with an earlier one that still waits for a partner.
fn round(paths: &mut [Path], paired: bool) -> Vec<Path> {
    let mut waiting: FxHashMap<u64, usize> = FxHashMap::default();
    let mut singles: Vec<Option<Path>> = Vec::new();
    let mut fused = Vec::new();
    for path in paths.iter_mut().map(std::mem::take) {
        let found = meeting_points(&path, paired).find_map(|key| {
            let &partner = waiting.get(&key)?;
            Some((partner, fuse(&path, singles[partner].as_ref()?)?))
        });
        if let Some((partner, both)) = found {
            singles[partner] = None;
            fused.push(both);
        } else {
            waiting.extend(meeting_points(&path, paired).map(|key| (key, singles.len())));
            singles.push(Some(path));
        }
    }
    singles.into_iter().flatten().chain(fused).collect()
}

/// The hashes of the paths that lie one step from `path`, and so halfway to a partner. A step
/// widens a product to its equality, or flips one of two single literals.
fn meeting_points(path: &Path, paired: bool) -> impl Iterator<Item = u64> {
    let hash = |node: Condition| Rng::new(FxBuildHasher.hash_one(node)).word();
    let whole = path.iter().fold(0, |whole, &node| whole ^ hash(node));
    path.iter().filter_map(move |&node| {
        let stepped = match node {
            Condition::Product(a, b) => equality(a, b),
            Condition::Literal(a) if !paired => Condition::Literal(!a),
            _ => return None,
        };
        Some(whole ^ hash(node) ^ hash(stepped))
    })
}

/// The one path that equals the sum of two, if they are partners.
fn fuse(path: &Path, other: &Path) -> Option<Path> {
    let holds = |node: &Condition| other.binary_search(node).is_ok();
    let (mut fused, own): (Path, Path) = path.iter().copied().partition(holds);
    let (a, b, opposite) = match own[..] {
        [Condition::Product(a, b)] => (a, b, vec![Condition::Product(!a, !b)]),
        [Condition::Literal(a), Condition::Literal(b)] => {
            (a, b, vec![Condition::Literal(!a), Condition::Literal(!b)])
        }
        _ => return None,
    };
    (path.len() == other.len() && opposite.iter().all(holds)).then(|| {
        fused.push(equality(a, b));
        fused.sort_unstable();
        fused
    })
}

/// `a = b`, in the one of its two forms whose first literal is positive.
fn equality(a: Literal, b: Literal) -> Condition {
    if a.value() { Condition::Equal(a, b) } else { Condition::Equal(!a, !b) }
}

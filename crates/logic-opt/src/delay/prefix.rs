//! Prefix trees for AND-OR paths, such as carries, comparators and priority encoders.
//!
//! Each AND gate follows its later fanin, which splits the network into paths. Along a path, every
//! gate maps the signal `y` before it to `g | p & y`, and such maps compose associatively. So the
//! path is rebuilt as a Sklansky tree, which is split where the side inputs' arrival times balance.

use logic_core::{Network, Node, NodeId, Signal};
use rustc_hash::FxHashMap;

use super::levelled::{Levelled, levels};
use crate::optimise::Op;

/// Each side of a split has at least one in so many of the steps, which bounds the recursion.
const LEAST_SHARE: usize = 8;

/// `network` with each gate from its path's prefix tree, where that is earlier. With `is_dual`, the
/// trees are built for the complemented paths.
pub(super) fn prefix_trees(network: &Network, is_dual: bool) -> Network {
    let (mut paths, places) = paths(network, is_dual);
    let (mut built, mut images) = Levelled::like(network);
    for (index, &node) in network.nodes().iter().enumerate() {
        let Some((op, fanins)) = Op::of(node) else { continue };
        images[index] = built.add(op, fanins.map(|fanin| fanin.image(&images)));
        let Some((path, last)) = places[index] else { continue };
        let path = &mut paths[path];
        let [prefix, _] = path.compose((0, path.steps.len()), last, &mut built, &images);
        if built.level(prefix) < built.level(images[index]) {
            images[index] = prefix ^ path.steps[last].is_or;
        }
    }
    built.with_outputs(network, &images).cleaned()
}

/// `y | side` or `y & side`. The first step of a path is an OR with nothing before it.
struct Step {
    is_or: bool,
    side: Signal,
    level: u32,
}

#[derive(Default)]
struct Path {
    steps: Vec<Step>,
    /// By the first step and the last, the `[g, p]` of the steps between.
    composed: FxHashMap<(usize, usize), [Signal; 2]>,
    splits: FxHashMap<(usize, usize), usize>,
}

/// The paths, and for each AND gate its path and its step. A gate with several followers passes its
/// path on to the one with the longest way ahead.
fn paths(network: &Network, is_dual: bool) -> (Vec<Path>, Vec<Option<(usize, usize)>>) {
    let (levels, count) = (levels(network), network.nodes().len());
    let level = |signal: Signal| levels[signal.node().index()];
    let later_first = |index: usize| match network.node(NodeId::new(index)) {
        Node::And(a, b) => Some(if level(a) > level(b) { [a, b] } else { [b, a] }),
        _ => None,
    };
    let mut ahead = vec![(0, 0); count];
    for (index, [late, _]) in (0..count).rev().filter_map(|it| Some((it, later_first(it)?))) {
        let late = late.node().index();
        ahead[late] = ahead[late].max((ahead[index].0 + 1, index));
    }
    let (mut paths, mut places) = (Vec::<Path>::new(), vec![None::<(usize, usize)>; count]);
    for (index, [late, side]) in (0..count).filter_map(|it| Some((it, later_first(it)?))) {
        let before = places[late.node().index()].filter(|_| ahead[late.node().index()].1 == index);
        let (path, is_or) = match before {
            Some((path, last)) => (path, paths[path].steps[last].is_or != late.is_complemented()),
            None => {
                let first = Step { is_or: true, side: late ^ is_dual, level: level(late) };
                paths.push(Path { steps: vec![first], ..Path::default() });
                (paths.len() - 1, is_dual)
            }
        };
        places[index] = Some((path, paths[path].steps.len()));
        paths[path].steps.push(Step { is_or, side: side ^ is_or, level: level(side) });
    }
    (paths, places)
}

impl Path {
    /// The `[g, p]` of the steps from `start` to `last`, in the subtree of those before `end`.
    fn compose(
        &mut self,
        (start, end): (usize, usize),
        last: usize,
        built: &mut Levelled,
        images: &[Signal],
    ) -> [Signal; 2] {
        if start == last {
            let Step { is_or, side, .. } = self.steps[last];
            let side = side.image(images);
            return if is_or { [side, Signal::constant(last > 0)] } else { [Signal::FALSE, side] };
        } else if let Some(&known) = self.composed.get(&(start, last)) {
            return known;
        }
        let Self { steps, splits, .. } = self;
        let middle =
            *splits.entry((start, end)).or_insert_with(|| start + split(&steps[start..end]));
        let early = self.compose((start, middle), last.min(middle - 1), built, images);
        if last < middle {
            return early;
        }
        let [g, p] = self.compose((middle, end), last, built, images);
        let [passed, propagate] = early.map(|early| built.add(Op::And, [p, early]));
        let both = [!built.add(Op::And, [!g, !passed]), propagate];
        self.composed.insert((start, last), both);
        both
    }
}

/// The place that best halves the weight of `steps`, where a level doubles a weight. A place from an
/// OR to an AND is preferred, since each AND then lies in the `p` of the OR after it at no cost.
fn split(steps: &[Step]) -> usize {
    let latest = steps.iter().map(|step| step.level).max().unwrap_or(0);
    let mut sums = vec![0.0];
    for step in steps {
        sums.push(sums[sums.len() - 1] + 0.5_f64.powi((latest - step.level) as i32));
    }
    let rank = |&place: &usize| {
        let is_inside_pair = !steps[place - 1].is_or || steps[place].is_or;
        (is_inside_pair, (sums[place] - sums[steps.len()] / 2.0).abs().to_bits())
    };
    let least = (steps.len() / LEAST_SHARE).max(1);
    let alternates = steps.windows(2).filter(|pair| pair[0].is_or && !pair[1].is_or).count();
    let places = least..=steps.len() - least;
    // In a long run of one kind of gate, the few such places would unbalance the tree.
    let is_run = 4 * alternates < steps.len().saturating_sub(4);
    places.min_by_key(|place| (rank(place).0 && !is_run, rank(place).1)).unwrap_or(1)
}

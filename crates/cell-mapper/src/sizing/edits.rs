//! The random edits of sizing. None changes the function of an output.

use logic_core::Rng;

use super::graph::{Graph, Sink};
use super::timer::Timer;
use crate::sizes::Sizes;

/// The most sinks that one edit moves. Its time is quadratic in them.
const MOST_SINKS: usize = 256;

pub(super) struct Editor<'a> {
    pub(super) sizes: &'a Sizes,
    /// Whether a path may get more cells.
    pub(super) may_deepen: bool,
}

impl Editor<'_> {
    /// Gives `node` another size, or exchanges some of its pins.
    pub(super) fn resize(&self, graph: &mut Graph, node: usize, rng: &mut Rng) -> Option<()> {
        let old = &graph.nodes[node];
        let new = pick(&self.sizes.substitutes[old.cell], rng)?;
        graph.replace(node, new.cell, new.order.iter().map(|&pin| old.fanins[pin]).collect());
        Some(())
    }

    /// Moves some sinks of `net` to a new buffer, inverter or copy of its driver. They are its least
    /// critical sinks, or as often its most critical ones where the new net is no later.
    pub(super) fn split(
        &self,
        graph: &mut Graph,
        timer: &Timer,
        net: usize,
        rng: &mut Rng,
    ) -> Option<()> {
        let mut sinks = movable(graph, net);
        sinks.sort_by(|&a, &b| timer.criticality(a).total_cmp(&timer.criticality(b)));
        let count = 1 + rng.below(sinks.len().min(MOST_SINKS));
        let (value @ (root, is_inverted), way) = (graph.value(net), rng.below(4));
        if way >= 2 && rng.coin() {
            sinks.reverse();
        }
        let sinks = sinks.get(..count).filter(|_| self.may_deepen || way == 3)?;
        let (cell, fanins) = match way {
            0 => (repeater(&self.sizes.buffers, rng)?, vec![net]),
            1 => {
                let first = repeater(&self.sizes.inverters, rng)?;
                let between = graph.add(first, vec![net], &[(root, !is_inverted)]);
                (repeater(&self.sizes.inverters, rng)?, vec![between])
            }
            2 => {
                let source = source(graph, (root, !is_inverted), sinks, rng)?;
                (repeater(&self.sizes.inverters, rng)?, vec![source])
            }
            _ => {
                let driver = &graph.nodes[graph.nets[net].driver?];
                (driver.nets.len() == 1).then(|| (driver.cell, driver.fanins.clone()))?
            }
        };
        let new = graph.add(cell, fanins, &[value]);
        sinks.iter().for_each(|&sink| graph.connect(sink, new));
        graph.prune(net);
        Some(())
    }

    /// Moves one sink of `net`, or all, to another net of the same value.
    pub(super) fn reconnect(&self, graph: &mut Graph, net: usize, rng: &mut Rng) -> Option<()> {
        let mut sinks = movable(graph, net);
        if rng.coin() || sinks.len() > MOST_SINKS {
            sinks = vec![*pick(&sinks, rng)?];
        }
        let other = source(graph, graph.value(net), &sinks, rng).filter(|&other| other != net)?;
        // Each output needs a net of its own.
        let is_output = |sink: &Sink| matches!(sink, Sink::Output(_));
        let is_port =
            graph.inputs().contains(&other) || graph.nets[other].sinks.iter().any(is_output);
        let is_deeper = graph.upstream(other).count() > graph.upstream(net).count();
        if is_port && sinks.iter().any(is_output) || is_deeper && !self.may_deepen {
            return None;
        }
        sinks.iter().for_each(|&sink| graph.connect(sink, other));
        graph.prune(net);
        Some(())
    }
}

/// A random one of `sizes`, more often a cheap one.
fn repeater(sizes: &[usize], rng: &mut Rng) -> Option<usize> {
    sizes.get(rng.below(sizes.len()).min(rng.below(sizes.len()))).copied()
}

/// The sinks of `net`, but for an output that is an input by name too.
fn movable(graph: &Graph, net: usize) -> Vec<Sink> {
    let is_movable = |it: &Sink| matches!(it, Sink::Pin(..)) || !graph.inputs().contains(&net);
    graph.nets[net].sinks.iter().copied().filter(is_movable).collect()
}

/// A random net of this value that does not come from any of `sinks`.
fn source(graph: &Graph, value: (usize, bool), sinks: &[Sink], rng: &mut Rng) -> Option<usize> {
    let net = *pick(&Vec::from_iter(graph.nets_of(value)), rng)?;
    let mut drivers = graph.upstream(net).filter_map(|net| graph.nets[net].driver);
    drivers.all(|driver| !sinks.contains(&Sink::Pin(driver, 0))).then_some(net)
}

fn pick<'a, T>(items: &'a [T], rng: &mut Rng) -> Option<&'a T> {
    items.get(rng.below(items.len()))
}

//! Nets that a file may use before it defines them.
//!
//! A reader adds nets and their drivers in any order. One depth-first walk on an explicit stack
//! then builds the logic behind the outputs, and finds the loops and the undriven nets.

use std::borrow::Cow;
use std::fmt::Display;
use std::ops::Range;

use indexmap::IndexSet;
use logic_core::{Network, Signal};
use rustc_hash::FxBuildHasher;

use crate::ParseErrorKind;
use crate::error::Fault;
use crate::text::Span;

/// A net of a [`Scope`] or of [`Nets`]. Both number their nets from 0 as they are added.
pub(crate) type NetId = usize;

/// The names of the nets of one model or module.
#[derive(Default)]
pub(crate) struct Scope<'a>(IndexSet<Cow<'a, str>, FxBuildHasher>);

impl<'a> Scope<'a> {
    /// The net of this name, which its first mention creates.
    pub(crate) fn net(&mut self, name: Cow<'a, str>) -> NetId {
        self.0.insert_full(name).0
    }

    pub(crate) fn find(&self, name: &str) -> Option<NetId> {
        self.0.get_index_of(name)
    }

    pub(crate) fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.iter().map(AsRef::as_ref)
    }
}

/// What a format drives its nets with.
pub(crate) trait Gate {
    fn build(&self, network: &mut Network, fanins: &[Signal]) -> Signal;
}

/// A flat netlist of gates `G`, whose nets are called by an `N` in messages.
pub(crate) struct Nets<N, G> {
    names: Vec<N>,
    drivers: Vec<Option<Driver<G>>>,
    fanins: Vec<NetId>,
}

struct Driver<G> {
    /// Nothing for an input.
    gate: Option<G>,
    fanins: Range<usize>,
    span: Span,
}

/// The logic of [`Nets`].
pub(crate) struct Built<N> {
    pub(crate) network: Network,
    /// The nets that are read but not driven. They are 0.
    pub(crate) undriven: Vec<N>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Ahead,
    Open,
    Done,
}

impl<N: Copy + Display, G> Nets<N, G> {
    pub(crate) fn new() -> Self {
        Self { names: Vec::new(), drivers: Vec::new(), fanins: Vec::new() }
    }

    /// Adds an undriven net for each name, and returns the first.
    pub(crate) fn add(&mut self, names: impl IntoIterator<Item = N>) -> NetId {
        let first = self.names.len();
        self.names.extend(names);
        self.drivers.resize_with(self.names.len(), || None);
        first
    }

    pub(crate) fn name(&self, net: NetId) -> N {
        self.names[net]
    }

    pub(crate) fn is_driven(&self, net: NetId) -> bool {
        self.drivers[net].is_some()
    }

    pub(crate) fn rename(&mut self, net: NetId, name: N) {
        self.names[net] = name;
    }

    /// Drives `net` from outside: it is an input, or the output of a cut latch.
    pub(crate) fn drive_input(&mut self, net: NetId, span: &Span) -> Result<(), Fault> {
        self.set_driver(net, Driver { gate: None, fanins: 0..0, span: span.clone() })
    }

    pub(crate) fn drive(
        &mut self,
        net: NetId,
        gate: G,
        fanins: impl IntoIterator<Item = NetId>,
        span: &Span,
    ) -> Result<(), Fault> {
        let start = self.fanins.len();
        self.fanins.extend(fanins);
        let fanins = start..self.fanins.len();
        self.set_driver(net, Driver { gate: Some(gate), fanins, span: span.clone() })
    }

    /// Builds what `outputs` need. `inputs` orders the nets that are driven from outside.
    pub(crate) fn build(&self, inputs: &[NetId], outputs: &[NetId]) -> Result<Built<N>, Fault>
    where
        G: Gate,
    {
        let mut network = Network::new();
        network.reserve(self.names.len());
        let mut signals = vec![Signal::FALSE; self.names.len()];
        for &net in inputs {
            signals[net] = network.add_input();
        }
        let mut visits = vec![Visit::Ahead; self.names.len()];
        let mut fanins = Vec::new();
        self.walk(outputs.iter().copied(), &mut visits, |net| {
            if let Some(Driver { gate: Some(gate), .. }) = &self.drivers[net] {
                fanins.clear();
                fanins.extend(self.fanins_of(net).iter().map(|&fanin| signals[fanin]));
                signals[net] = gate.build(&mut network, &fanins);
            }
        })?;
        network.set_outputs(outputs.iter().map(|&net| signals[net]).collect());

        // Logic that feeds no output is checked, but not built.
        let nets = 0..self.names.len();
        self.walk(nets.clone().filter(|&net| self.drivers[net].is_some()), &mut visits, |_| ())?;
        let undriven =
            nets.filter(|&net| visits[net] == Visit::Done && self.drivers[net].is_none());
        Ok(Built { network, undriven: undriven.map(|net| self.names[net]).collect() })
    }

    /// Like [`build`](Self::build), but refuses an undriven net that reaches an output, at its
    /// first use on the way there. Each output comes with the place that asks for it.
    pub(crate) fn build_driven(
        &self,
        inputs: &[NetId],
        outputs: &[(NetId, Span)],
    ) -> Result<Network, Fault>
    where
        G: Gate,
    {
        let roots: Vec<NetId> = outputs.iter().map(|&(net, _)| net).collect();
        let Built { network, undriven } = self.build(inputs, &roots)?;
        if undriven.is_empty() {
            return Ok(network);
        }
        let mut uses: Vec<(NetId, &Span)> =
            outputs.iter().map(|(net, span)| (*net, span)).collect();
        self.walk(roots.into_iter(), &mut vec![Visit::Ahead; self.names.len()], |net| {
            if let Some(driver) = &self.drivers[net] {
                uses.extend(self.fanins_of(net).iter().map(|&fanin| (fanin, &driver.span)));
            }
        })?;
        uses.retain(|&(net, _)| self.drivers[net].is_none());
        match uses.into_iter().min_by_key(|(_, span)| span.start) {
            Some((net, span)) => {
                Err(ParseErrorKind::NoDriver(self.names[net].to_string()).at(span.clone()))
            }
            None => Ok(network),
        }
    }

    /// Calls `visit` on every gate with its net, its fanins and its place. Gates come in the order
    /// of the file, as far as that puts fanins first.
    pub(crate) fn try_for_each_gate(
        &self,
        mut visit: impl FnMut(NetId, &G, &[NetId], &Span) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut roots = Vec::from_iter(0..self.names.len());
        roots.sort_by_key(|&net| self.drivers[net].as_ref().map(|driver| driver.span.start));
        let mut order = Vec::new();
        self.walk(roots.into_iter(), &mut vec![Visit::Ahead; self.names.len()], |net| {
            order.push(net);
        })?;
        order.into_iter().try_for_each(|net| match &self.drivers[net] {
            Some(Driver { gate: Some(gate), span, .. }) => {
                visit(net, gate, self.fanins_of(net), span)
            }
            _ => Ok(()),
        })
    }

    fn set_driver(&mut self, net: NetId, driver: Driver<G>) -> Result<(), Fault> {
        if let Some(Driver { span, .. }) = &self.drivers[net] {
            let later = if span.start > driver.span.start { span.clone() } else { driver.span };
            return Err(ParseErrorKind::SecondDriver(self.names[net].to_string()).at(later));
        }
        self.drivers[net] = Some(driver);
        Ok(())
    }

    fn fanins_of(&self, net: NetId) -> &[NetId] {
        self.drivers[net].as_ref().map_or(&[], |driver| &self.fanins[driver.fanins.clone()])
    }

    /// Calls `finish` on each net behind `roots` that is still ahead, fanins first.
    fn walk(
        &self,
        roots: impl Iterator<Item = NetId>,
        visits: &mut [Visit],
        mut finish: impl FnMut(NetId),
    ) -> Result<(), Fault> {
        let mut path = Vec::new();
        for root in roots {
            let mut next = Some(root);
            loop {
                match next.map(|net| (net, visits[net])) {
                    Some((net, Visit::Ahead)) => {
                        visits[net] = Visit::Open;
                        path.push((net, self.fanins_of(net).iter()));
                    }
                    Some((net, Visit::Open)) => {
                        let open = path.iter().map(|&(open, _)| open);
                        return Err(self.loop_fault(open.skip_while(|&open| open != net)));
                    }
                    Some((_, Visit::Done)) => {}
                    None => {
                        if let Some((net, _)) = path.pop() {
                            visits[net] = Visit::Done;
                            finish(net);
                        }
                    }
                }
                let Some((_, fanins)) = path.last_mut() else { break };
                next = fanins.next().copied();
            }
        }
        Ok(())
    }

    /// Blames the first line that defines a net of `cycle`.
    fn loop_fault(&self, cycle: impl Iterator<Item = NetId> + Clone) -> Fault {
        let spans = cycle.clone().filter_map(|net| Some(self.drivers[net].as_ref()?.span.clone()));
        let mut names: Vec<String> = cycle.map(|net| self.names[net].to_string()).collect();
        names.dedup();
        ParseErrorKind::Loop(names).at(spans.min_by_key(|span| span.start).unwrap_or_default())
    }
}

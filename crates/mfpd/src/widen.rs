//! Gate sizing. Devices have one size, so a gate is widened by copies of it in parallel.
//!
//! A copy joins the same nets under the same condition, and so changes no function. The search is
//! greedy on an Elmore delay in which every gate carries all outputs behind it: each round widens
//! the critical gates that gain most for each device. The copies load the inputs, which sets an end.

use petgraph::graph::DiGraph;
use techlib::{Operand, PassNetwork, PassStyle};

/// How many networks are kept on the way to the fastest.
const STEPS: i32 = 8;
/// Widening stops once it has this many devices, as a multiple of those at the start.
const MOST_GROWTH: f64 = 4.0;
/// A gate is critical if its slack is at most this share of the delay.
const CRITICAL_SLACK: f64 = 0.05;
/// A round widens the critical gates whose gain is at least this share of the best.
const GOOD_GAIN: f64 = 0.85;
/// The most rounds. Each takes time in the size of the network.
const ROUNDS: usize = 1000;

/// Ever larger and faster forms of the fastest of `networks`, or none if widening does not pay.
/// Speed is judged by a bound, so only a measurement tells which of them is the fastest.
///
/// ```
/// use techlib::{Style, Target};
///
/// let Style::Pass(style) = Target::built_in("nanowire").expect("a built-in").style else { panic!() };
/// let adder = logic_core::generate::adder(4);
/// let networks = mfpd::best::synthesise(&adder, &style, &Default::default())?;
/// let delay = |network: &mfpd::PassNetwork| network.estimate(&style).total.delay_ps;
/// assert!(delay(&mfpd::widen(&networks, &style).pop().expect("a faster form")) < 0.8 * delay(&networks[0]));
/// # Ok::<(), mfpd::Error>(())
/// ```
#[doc(alias = "sizing")]
pub fn widen(networks: &[PassNetwork], style: &PassStyle) -> Vec<PassNetwork> {
    let sizings = networks.iter().filter_map(|network| Sizing::new(network, style));
    let Some(start) = sizings.min_by(|a, b| a.delay().total_cmp(&b.delay())) else {
        return Vec::new();
    };
    let mut fastest = (start.delay(), start.devices());
    start.clone().grow(MOST_GROWTH * start.devices(), |sizing| {
        if sizing.delay() < fastest.0 {
            fastest = (sizing.delay(), sizing.devices());
        }
    });
    // The same rounds again, now that it is known how far apart to keep them.
    let step = (fastest.1 / start.devices()).powf(1.0 / f64::from(STEPS));
    let mut sizes = Vec::from_iter((0..STEPS).map(|back| fastest.1 / step.powi(back)));
    let mut found = Vec::new();
    start.grow(fastest.1, |sizing| {
        let left = sizes.partition_point(|&size| size > sizing.devices());
        found.extend((left < sizes.len()).then(|| sizing.network()));
        sizes.truncate(left);
    });
    found
}

#[derive(Clone)]
struct Sizing<'a> {
    network: &'a PassNetwork,
    /// From the root onwards.
    gates: Vec<Gate>,
}

#[derive(Clone)]
struct Gate {
    /// Its place in the network.
    index: usize,
    from: usize,
    to: usize,
    /// The resistance of one copy times its load, in ohms and femtofarads.
    delay: f64,
    /// The same of a driver and the pins that one copy has on each of its inputs.
    input_delay: f64,
    devices: f64,
    copies: u32,
}

impl Gate {
    fn delay(&self) -> f64 {
        self.delay / f64::from(self.copies)
    }

    /// The delay that one more copy saves, for each of its devices.
    fn gain(&self) -> f64 {
        self.delay() / f64::from(self.copies + 1) / self.devices
    }
}

impl<'a> Sizing<'a> {
    /// Nothing if the gates form a loop, or are not the target's.
    fn new(network: &'a PassNetwork, style: &PassStyle) -> Option<Self> {
        let mut graph = DiGraph::<(), usize, usize>::default();
        let nets = Vec::from_iter((0..network.net_count()).map(|_| graph.add_node(())));
        let links = network.gates().iter().zip(0..);
        graph.extend_with_edges(links.map(|(gate, at)| (nets[gate.from], nets[gate.to], at)));
        let (mut gates, electrical) = (Vec::new(), &style.electrical);
        for net in petgraph::algo::toposort(&graph, None).ok()? {
            for &index in graph.edges(net).map(|edge| edge.weight()) {
                let gate = &network.gates()[index];
                let (build, from, to) = (style.build_of(gate)?, gate.from, gate.to);
                let delay = build.series as f64 * electrical.on_ohm * electrical.load_ff;
                let input_delay = build.pins as f64 * electrical.driver_ohm * electrical.pin_ff;
                let devices = build.devices as f64;
                gates.push(Gate { index, from, to, delay, input_delay, devices, copies: 1 });
            }
        }
        let mut loads = vec![0; nets.len()];
        for outputs in network.outputs().chunks(64) {
            let mut behind = vec![0_u64; nets.len()];
            outputs.iter().zip(0..).for_each(|(&net, bit)| behind[net] |= 1 << bit);
            gates.iter().rev().for_each(|gate| behind[gate.from] |= behind[gate.to]);
            loads.iter_mut().zip(behind).for_each(|(load, word)| *load += word.count_ones());
        }
        gates.iter_mut().for_each(|gate| gate.delay *= f64::from(loads[gate.to]));
        Some(Self { network, gates })
    }

    fn devices(&self) -> f64 {
        self.gates.iter().map(|gate| gate.devices * f64::from(gate.copies)).sum()
    }

    fn arrivals(&self) -> Vec<f64> {
        let mut arrivals = vec![0.0_f64; self.network.net_count()];
        for gate in &self.gates {
            arrivals[gate.to] = arrivals[gate.to].max(arrivals[gate.from] + gate.delay());
        }
        arrivals
    }

    /// That of the most loaded input, and then of the slowest path.
    fn delay(&self) -> f64 {
        let mut inputs = vec![0.0; self.network.input_count()];
        for gate in &self.gates {
            let operands = self.network.gates()[gate.index].operands;
            for literal in operands.into_iter().filter_map(Operand::literal) {
                inputs[literal.variable()] += gate.input_delay * f64::from(gate.copies);
            }
        }
        greatest(&inputs) + greatest(&self.arrivals())
    }

    /// Widens until there are as many `devices`, and shows the result of each round to `visit`.
    fn grow(mut self, devices: f64, mut visit: impl FnMut(&Self)) {
        for _ in 0..ROUNDS {
            if self.devices() >= devices || !self.widen_critical_gates() {
                break;
            }
            visit(&self);
        }
    }

    /// Whether there were any.
    fn widen_critical_gates(&mut self) -> bool {
        let arrivals = self.arrivals();
        let delay = greatest(&arrivals);
        let mut required = vec![delay; arrivals.len()];
        for gate in self.gates.iter().rev() {
            required[gate.from] = required[gate.from].min(required[gate.to] - gate.delay());
        }
        let slack = |gate: &Gate| required[gate.to] - gate.delay() - arrivals[gate.from];
        let critical = self.gates.iter_mut().filter(|gate| slack(gate) <= CRITICAL_SLACK * delay);
        let mut critical = Vec::from_iter(critical);
        let best = critical.iter().map(|gate| gate.gain()).fold(0.0, f64::max);
        critical.retain(|gate| gate.gain() > GOOD_GAIN * best);
        critical.iter_mut().for_each(|gate| gate.copies += 1);
        !critical.is_empty()
    }

    fn network(&self) -> PassNetwork {
        let mut network = self.network.clone();
        for gate in &self.gates {
            (1..gate.copies).for_each(|_| network.add(self.network.gates()[gate.index]));
        }
        network
    }
}

fn greatest(delays: &[f64]) -> f64 {
    delays.iter().copied().fold(0.0, f64::max)
}

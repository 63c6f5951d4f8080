//! The wires of a schematic, traced from its geometry, against the netlist.

use std::collections::BTreeMap;

use bbdd_core::Diagram;
use logic_core::{Circuit, Rng, generate};
use techlib::{
    Cell, CellNetlist, Connective, Family, Library, Net, Operand, PassGate, PassNetwork, Style,
    Target,
};

type Point = (i32, i32);

/// Where the leads of a device's channel start, below its origin.
const LEADS: [i32; 2] = [9, 35];
/// Where the wires of a box with several outputs start, below its origin.
const BOX: i32 = 53;

#[test]
fn wires_join_the_terminals_of_one_net_and_no_other() {
    let random = (0..10).map(|seed| generate::random(6, 30, 5, seed));
    for circuit in random.chain([generate::multiplier(3), generate::majority(9)]) {
        let diagram = Diagram::build(circuit.network(), &Default::default()).expect("a diagram");
        for family in [Family::Ambipolar, Family::Cmos] {
            let params = bbdd_map::Params::default().with_family(family);
            let (netlist, _) = bbdd_map::map(&diagram, &params);
            let (segments, origins) = read(&report::transistors_svg(&netlist, &circuit));
            let pieces = connect(&segments);
            let piece_at = |point| {
                pieces[segments.iter().position(|s| touches(s, point)).expect("a wired terminal")]
            };
            let (mut net_of, mut piece_of) = (BTreeMap::new(), BTreeMap::new());
            let mut sources = Vec::new();
            for (index, device) in netlist.transistors().iter().enumerate() {
                let (x, y) = origins[&index];
                let [upper, lower] = LEADS.map(|lead| piece_at((x, y + lead)));
                let (source, drain) =
                    if device.source == Net::GROUND { (lower, upper) } else { (upper, lower) };
                for (piece, net) in [(source, device.source), (drain, device.drain)] {
                    assert_eq!(*net_of.entry(piece).or_insert(net), net, "two nets are joined");
                }
                assert_eq!(*piece_of.entry(device.drain).or_insert(drain), drain, "a bus is cut");
                sources.push((device.source, source));
            }
            // Only rails, inputs and their complements go by label, and none of those is driven
            // from anything but a rail.
            for (net, piece) in sources {
                let mut drivers = netlist.transistors().iter().filter(|device| device.drain == net);
                if drivers.any(|device| device.source.level().is_none()) {
                    assert_eq!(piece_of[&net], piece, "a wire is cut");
                }
            }
        }
    }
}

#[test]
fn buses_join_the_pass_gates_of_one_net_and_no_other() {
    let target = Target::built_in("pass-gate").expect("a built-in");
    let Style::Pass(style) = target.style else { panic!("a pass style") };
    let params = mfpd::best::Params::default().with_effort(0);
    for circuit in [generate::adder(3), generate::multiplier(3), generate::random(6, 30, 5, 1)] {
        let networks = mfpd::best::synthesise(&circuit, &style, &params).expect("a network");
        assert_buses(&networks[0], &circuit);
    }
}

#[test]
fn loops_shorts_and_islands_of_pass_gates_are_wired() {
    for seed in 0..200 {
        let (mut rng, mut network) = (Rng::new(seed), PassNetwork::new(0));
        let nets = 1 + (0..rng.below(10)).map(|_| network.add_net()).last().unwrap_or(0);
        for _ in 0..rng.below(20) {
            let (from, to) = (rng.below(nets), rng.below(nets));
            let operands = [Operand::Constant(true); 2];
            network.add(PassGate { from, to, op: Connective::And, operands });
        }
        network.add_output(rng.below(nets));
        assert_buses(&network, &generate::parity(2));
    }
}

#[test]
fn each_output_of_a_box_is_wired_to_the_pins_that_read_it() {
    let mut carry = Cell::new("FA", 1.0, "a*b + a*c + b*c", 1.0).expect("a formula");
    carry.output = "CO".into();
    let adder = Cell::new("FA", 1.0, "a^b^c", 1.0).and_then(|sum| sum.with_outputs_of(&carry));
    let mut library = Library::default();
    library.add(adder.expect("a cell")).expect("a new name");
    for seed in 0..50 {
        let (mut rng, mut netlist) = (Rng::new(seed), CellNetlist::new(3));
        for _ in 0..1 + rng.below(10) {
            let fanins = (0..3).map(|_| rng.below(netlist.net_count())).collect();
            netlist.add_with_outputs(0, fanins, 2);
        }
        netlist.add_output(netlist.net_count() - 1);
        let svg = report::cells_svg(&netlist, &library, &generate::parity(3));
        let (segments, origins) = read(&svg);
        let pieces = connect(&segments);
        let document = roxmltree::Document::parse(&svg).expect("well-formed XML");
        let (mut net_of, mut piece_of) = (BTreeMap::new(), BTreeMap::new());
        for (index, instance) in netlist.instances().iter().enumerate() {
            let number = index.to_string();
            let is_own = |node: &roxmltree::Node| node.attribute("data-index") == Some(&number);
            let symbol = document.descendants().find(is_own).expect("a box");
            let nets = instance.fanins.iter().copied().chain(instance.nets.clone());
            for ((label, y), net) in
                [("a", 0), ("b", 0), ("c", 0), ("Y", BOX), ("CO", BOX)].into_iter().zip(nets)
            {
                let text = symbol.children().find(|node| node.text().map(str::trim) == Some(label));
                let x: i32 = text.and_then(|it| it.attribute("x")?.parse().ok()).expect("a label");
                let point = (origins[&index].0 + x, origins[&index].1 + y);
                let piece = segments.iter().position(|s| touches(s, point)).map(|at| pieces[at]);
                let Some(piece) = piece else {
                    assert!(netlist.instances().iter().all(|it| !it.fanins.contains(&net)));
                    continue;
                };
                assert_eq!(*net_of.entry(piece).or_insert(net), net, "two nets are joined");
                assert_eq!(*piece_of.entry(net).or_insert(piece), piece, "a wire is cut");
            }
        }
    }
}

/// Asserts that nets and pieces of wire match one to one. A gate may be drawn either way up, so
/// each is known by the set of gates that it touches.
fn assert_buses(network: &PassNetwork, circuit: &Circuit) {
    let (segments, origins) = read(&report::pass_network_svg(network, circuit));
    assert_eq!(origins.len(), network.gates().len());
    let pieces = connect(&segments);
    let (mut drawn, mut wanted) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for (index, gate) in network.gates().iter().enumerate() {
        let (x, y) = origins[&index];
        for (net, lead) in [(gate.from, y - 10), (gate.to, y + 10)] {
            let segment = segments.iter().position(|s| touches(s, (x, lead))).expect("a lead");
            drawn.entry(pieces[segment]).or_default().push(index);
            wanted.entry(net).or_default().push(index);
        }
    }
    let [mut drawn, mut wanted] = [drawn, wanted].map(|nets| Vec::from_iter(nets.into_values()));
    drawn.sort();
    wanted.sort();
    assert_eq!(drawn, wanted);
}

/// The wire segments, and the origin of each device.
fn read(svg: &str) -> (Vec<[Point; 2]>, BTreeMap<usize, Point>) {
    let document = roxmltree::Document::parse(svg).expect("well-formed XML");
    let numbers = |text: &str| -> Vec<i32> {
        text.split(['(', ')', ' ', 'H', 'V']).filter_map(|word| word.parse().ok()).collect()
    };
    let (mut segments, mut origins) = (Vec::new(), BTreeMap::new());
    for node in document.descendants() {
        let shifts = node.ancestors().filter_map(|outer| outer.attribute("transform")).map(numbers);
        let (x, y) = shifts.fold((0, 0), |(x, y), shift| (x + shift[0], y + shift[1]));
        if let Some(index) = node.attribute("data-index") {
            origins.insert(index.parse().expect("a number"), (x, y));
        }
        let data = node.attribute("d").filter(|_| node.has_attribute("stroke-linecap"));
        for segment in data.unwrap_or("").split('M') {
            if let [from_x, from_y, to] = numbers(segment)[..] {
                let to = if segment.contains('H') { (to, from_y) } else { (from_x, to) };
                segments.push([(x + from_x, y + from_y), (x + to.0, y + to.1)]);
            }
        }
    }
    (segments, origins)
}

fn touches([from, to]: &[Point; 2], (x, y): Point) -> bool {
    (from.0..=to.0).contains(&x) && (from.1..=to.1).contains(&y)
}

/// A number for each segment that it shares with all that are joined to it.
fn connect(segments: &[[Point; 2]]) -> Vec<usize> {
    let mut pieces: Vec<usize> = (0..segments.len()).collect();
    for (a, first) in segments.iter().enumerate() {
        for (b, second) in segments.iter().enumerate() {
            let (old, new) = (pieces[b], pieces[a]);
            if old != new && second.iter().any(|&end| touches(first, end)) {
                pieces.iter_mut().filter(|piece| **piece == old).for_each(|piece| *piece = new);
            }
        }
    }
    pieces
}

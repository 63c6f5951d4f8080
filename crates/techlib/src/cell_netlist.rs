//! Netlists of library cells.

use std::collections::HashSet;
use std::ops::Range;

use logic_core::{Circuit, Network};

use crate::{Cell, Estimate, Library, Net, TransistorNetlist};

/// Instances of cells in topological order. The inputs are the first nets, and each instance
/// drives the next one, or the next few if its cell has several outputs.
///
/// Ports are known by position; their names stay with the circuit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellNetlist {
    input_count: usize,
    instances: Vec<Instance>,
    outputs: Vec<usize>,
}

/// One use of a cell.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Instance {
    /// The cell's position in its [`Library`].
    pub cell: usize,
    /// The net on each of the cell's pins.
    pub fanins: Vec<usize>,
    /// The net on each of its outputs. Nothing need read one.
    pub nets: Range<usize>,
}

impl CellNetlist {
    /// A netlist of inputs alone.
    pub fn new(input_count: usize) -> Self {
        Self { input_count, instances: Vec::new(), outputs: Vec::new() }
    }

    /// Appends an instance of a cell with one output, and returns the net that it drives.
    ///
    /// # Panics
    /// If a fanin is neither an input nor the net of an earlier instance.
    pub fn add(&mut self, cell: usize, fanins: Vec<usize>) -> usize {
        self.add_with_outputs(cell, fanins, 1).start
    }

    /// The same for a cell with any number of `outputs`.
    ///
    /// # Panics
    /// As [`add`](Self::add) does.
    pub fn add_with_outputs(
        &mut self,
        cell: usize,
        fanins: Vec<usize>,
        outputs: usize,
    ) -> Range<usize> {
        let nets = self.net_count()..self.net_count() + outputs;
        assert!(fanins.iter().all(|&fanin| fanin < nets.start), "unknown net");
        self.instances.push(Instance { cell, fanins, nets: nets.clone() });
        nets
    }

    /// Appends an output.
    ///
    /// # Panics
    /// If there is no such net.
    pub fn add_output(&mut self, net: usize) {
        assert!(net < self.net_count(), "unknown net");
        self.outputs.push(net);
    }

    /// The number of inputs.
    pub fn input_count(&self) -> usize {
        self.input_count
    }

    /// The number of nets.
    pub fn net_count(&self) -> usize {
        self.instances.last().map_or(self.input_count, |last| last.nets.end)
    }

    /// The position of the instance that drives `net`, unless that is an input.
    pub fn driver(&self, net: usize) -> Option<usize> {
        self.instances.partition_point(|instance| instance.nets.start <= net).checked_sub(1)
    }

    /// The instances, fanins first.
    pub fn instances(&self) -> &[Instance] {
        &self.instances
    }

    /// The net of each output.
    pub fn outputs(&self) -> &[usize] {
        &self.outputs
    }

    /// The number of instances of each cell of `library`.
    pub fn counts(&self, library: &Library) -> Vec<usize> {
        let mut counts = vec![0; library.cells().len()];
        self.instances.iter().for_each(|instance| counts[instance.cell] += 1);
        counts
    }

    /// The design rule that the netlist breaks, if it breaks one. Each instance must fit its cell,
    /// and an output needs a net of its own, unless it is an input by name too.
    pub fn broken_rule(&self, library: &Library, circuit: &Circuit) -> Option<String> {
        let is_misfit = |Instance { cell, fanins, nets }: &&Instance| {
            let ports = library.cells().get(*cell).map(|it| (it.pins().len(), it.output_count()));
            ports != Some((fanins.len(), nets.len()))
        };
        if let Some(net) = self.instances.iter().find(is_misfit).map(|it| it.nets.start) {
            return Some(format!("the instance on net {net} fits no cell of the library"));
        }
        let mut taken = HashSet::new();
        let is_copy = |&(name, &net): &(&String, &usize)| match circuit.inputs().get(net) {
            Some(input) => input != name,
            None => !taken.insert(net),
        };
        let (output, _) = circuit.outputs().iter().zip(&self.outputs).find(is_copy)?;
        Some(format!("output `{output}` copies a port without a cell"))
    }

    /// The sum of the cells' areas.
    pub fn area(&self, library: &Library) -> f64 {
        self.cells(library).fold(0.0, |sum, cell| sum + cell.area)
    }

    /// The sum of the cells' powers, if each has one.
    pub fn power_uw(&self, library: &Library) -> Option<f64> {
        self.cells(library).try_fold(0.0, |sum, cell| Some(sum + cell.power_uw?))
    }

    /// The most cells on a path from an input to an output.
    pub fn depth(&self) -> usize {
        self.longest(|_, _, _| 1.0) as usize
    }

    /// The longest path of pin delays, without load.
    pub fn delay_ps(&self, library: &Library) -> f64 {
        self.longest(|instance, pin, output| library.cells()[instance.cell].delay_ps(pin, output))
    }

    /// The function, from the cells' formulas.
    ///
    /// # Panics
    /// If an instance does not fit its cell.
    pub fn to_network(&self, library: &Library) -> Network {
        let mut network = Network::with_inputs(self.input_count);
        let mut signals = network.inputs().to_vec();
        for (instance, cell) in self.instances.iter().zip(self.cells(library)) {
            let pins: Vec<_> = instance.fanins.iter().map(|&net| signals[net]).collect();
            signals.extend(cell.build_outputs(&mut network, &pins));
        }
        network.set_outputs(self.outputs.iter().map(|&net| signals[net]).collect());
        network
    }

    /// Delay and power from the cells' figures, or nothing if the library has no delays.
    pub fn estimate(&self, library: &Library) -> Option<Estimate> {
        let has_power = library.cells().iter().all(|cell| cell.power_uw.is_some());
        library.has_delays().then(|| Estimate {
            model: "cell-table",
            delay_ps: self.delay_ps(library),
            power_uw: self.power_uw(library).filter(|_| has_power),
        })
    }

    /// The same circuit as transistors, if each of its cells has a topology.
    ///
    /// # Panics
    /// If an instance does not fit its cell.
    pub fn to_transistors(&self, library: &Library) -> Option<TransistorNetlist> {
        Some(self.flatten(library)?.0)
    }

    /// [`to_transistors`](Self::to_transistors), and the flat net of each net here.
    ///
    /// # Panics
    /// If an instance does not fit its cell.
    pub fn flatten(&self, library: &Library) -> Option<(TransistorNetlist, Vec<Net>)> {
        let mut flat = TransistorNetlist::new(self.input_count);
        let mut nets: Vec<Net> = (0..self.input_count).map(|index| flat.input(index)).collect();
        for (instance, cell) in self.instances.iter().zip(self.cells(library)) {
            let inner = cell.transistors()?;
            let mut images = vec![Net::GROUND, Net::SUPPLY];
            images.extend(instance.fanins.iter().map(|&net| nets[net]));
            images.resize_with(inner.nets().len(), || flat.add_net());
            let image = |net: Net| images[net.index()];
            for device in inner.devices() {
                let gates = Vec::from_iter(device.gates.iter().copied().map(image));
                flat.add_device(device.kind, image(device.drain), &gates, image(device.source));
            }
            nets.extend(inner.outputs().iter().copied().map(image));
        }
        self.outputs.iter().for_each(|&net| flat.add_output(nets[net]));
        Some((flat, nets))
    }

    fn cells<'a>(&'a self, library: &'a Library) -> impl Iterator<Item = &'a Cell> {
        self.instances.iter().map(|instance| &library.cells()[instance.cell])
    }

    fn longest(&self, length: impl Fn(&Instance, usize, usize) -> f64) -> f64 {
        let mut arrivals = vec![0.0; self.input_count];
        for instance in &self.instances {
            for output in 0..instance.nets.len() {
                let pins = instance.fanins.iter().enumerate();
                let paths = pins.map(|(pin, &net)| arrivals[net] + length(instance, pin, output));
                arrivals.push(paths.fold(0.0, f64::max));
            }
        }
        self.outputs.iter().map(|&net| arrivals[net]).fold(0.0, f64::max)
    }
}

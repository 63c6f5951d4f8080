//! Circuits that are built in stages.

use crate::Network;

/// Cones of one output each, whose restored outputs control later cones.
///
/// The inputs are the first nets, and each cone drives the next one. A cone is a copy of a *piece*,
/// which says how it is built. Cones of one function share theirs, so that it is made and examined
/// once.
///
/// ```
/// use logic_core::{Cone, Network, Staged};
///
/// let mut and = Network::with_inputs(2);
/// let both = and.and(and.input(0), and.input(1));
/// and.add_output(both);
///
/// let mut staged = Staged::new(3, vec![and]);
/// let first = staged.add(Cone { piece: 0, inputs: vec![0, 1] });
/// let second = staged.add(Cone { piece: 0, inputs: vec![first, 2] });
/// staged.add_output(second);
/// assert_eq!(staged.stages(), [1, 2]);
/// assert_eq!(staged.to_network().evaluate(&[true, true, true]), [true]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Staged<T> {
    input_count: usize,
    pieces: Vec<T>,
    cones: Vec<Cone>,
    outputs: Vec<usize>,
}

/// One cone of a [`Staged`] circuit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cone {
    /// The position of its piece.
    pub piece: usize,
    /// The net on each input of the piece.
    pub inputs: Vec<usize>,
}

impl<T> Staged<T> {
    /// A circuit with no cones yet.
    pub fn new(input_count: usize, pieces: Vec<T>) -> Self {
        Self { input_count, pieces, cones: Vec::new(), outputs: Vec::new() }
    }

    /// Appends a cone, and returns its net.
    ///
    /// # Panics
    /// If its piece or one of its nets does not exist yet.
    pub fn add(&mut self, cone: Cone) -> usize {
        let net = self.net_count();
        assert!(cone.piece < self.pieces.len(), "unknown piece");
        assert!(cone.inputs.iter().all(|&input| input < net), "unknown net");
        self.cones.push(cone);
        net
    }

    /// Appends an output.
    ///
    /// # Panics
    /// If no cone drives `net`.
    pub fn add_output(&mut self, net: usize) {
        assert!((self.input_count..self.net_count()).contains(&net), "no cone drives the net");
        self.outputs.push(net);
    }

    /// The number of inputs.
    pub fn input_count(&self) -> usize {
        self.input_count
    }

    /// The number of inputs and cones.
    pub fn net_count(&self) -> usize {
        self.input_count + self.cones.len()
    }

    /// The pieces.
    pub fn pieces(&self) -> &[T] {
        &self.pieces
    }

    /// The cones, each after those that it reads.
    pub fn cones(&self) -> &[Cone] {
        &self.cones
    }

    /// The net of each output.
    pub fn outputs(&self) -> &[usize] {
        &self.outputs
    }

    /// The same wiring with each piece replaced by the one at its position.
    ///
    /// # Panics
    /// If the number of pieces differs.
    pub fn with_pieces<U>(&self, pieces: Vec<U>) -> Staged<U> {
        assert_eq!(pieces.len(), self.pieces.len(), "one piece for each");
        let (cones, outputs) = (self.cones.clone(), self.outputs.clone());
        Staged { input_count: self.input_count, pieces, cones, outputs }
    }

    /// The sum of a figure of the pieces over all cones.
    pub fn total(&self, figure: impl Fn(&T) -> usize) -> usize {
        let figures: Vec<usize> = self.pieces.iter().map(figure).collect();
        self.cones.iter().map(|cone| figures[cone.piece]).sum()
    }

    /// The greatest sum of a figure of the pieces along a path of cones.
    pub fn longest(&self, figure: impl Fn(&T) -> usize) -> usize {
        self.arrivals(figure).into_iter().max().unwrap_or(0)
    }

    /// The stage of each cone: 1 if it reads inputs alone, and else one more than its latest input.
    pub fn stages(&self) -> Vec<usize> {
        self.arrivals(|_| 1)
    }

    /// The number of stages.
    pub fn stage_count(&self) -> usize {
        self.longest(|_| 1)
    }

    fn arrivals(&self, figure: impl Fn(&T) -> usize) -> Vec<usize> {
        let figures: Vec<usize> = self.pieces.iter().map(figure).collect();
        let mut arrivals = vec![0; self.input_count];
        for cone in &self.cones {
            let latest = cone.inputs.iter().map(|&net| arrivals[net]).max().unwrap_or(0);
            arrivals.push(latest + figures[cone.piece]);
        }
        arrivals.split_off(self.input_count)
    }
}

impl Staged<Network> {
    /// The whole circuit, in which a cone is the first output of its piece.
    pub fn to_network(&self) -> Network {
        let mut network = Network::with_inputs(self.input_count);
        let mut signals = network.inputs().to_vec();
        for cone in &self.cones {
            let inputs: Vec<_> = cone.inputs.iter().map(|&net| signals[net]).collect();
            signals.push(network.append(&self.pieces[cone.piece], &inputs)[0]);
        }
        network.set_outputs(self.outputs.iter().map(|&net| signals[net]).collect());
        network
    }
}

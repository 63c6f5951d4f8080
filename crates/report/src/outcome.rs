//! The drawing of a flow's result, whatever its style.

use flows::{Implementation, Outcome};
use logic_core::Circuit;
use set_mapper::Placement;
use techlib::Style;

use crate::arrays::{arrays_drawing, arrays_graph, on_perfect_fabrics};
use crate::canvas::Canvas;
use crate::cells::{cells_drawing, cells_graph};
use crate::critical::CriticalPath;
use crate::page::{Drawing, Page};
use crate::pass::{pass_network_drawing, pass_network_graph};
use crate::staged::Blocks;
use crate::threshold::{threshold_network_drawing, threshold_network_graph};
use crate::transistors::{transistors_drawing, transistors_graph};
use crate::wiring::Wiring;

/// The implementation of `outcome` as an SVG drawing, with its critical path marked.
pub fn outcome_svg(outcome: &Outcome) -> String {
    outcome_drawing(outcome).svg
}

/// The same, which can also be had bare.
pub fn outcome_drawing(outcome: &Outcome) -> Drawing {
    (View::of(outcome).drawing)(&outcome.logic, &CriticalPath::of(outcome))
}

/// The implementation of `outcome` as Graphviz text, with its critical path marked.
pub fn outcome_dot(outcome: &Outcome) -> String {
    (View::of(outcome).dot)(&outcome.logic, &CriticalPath::of(outcome))
}

/// The ways to show an implementation, each given the circuit that names its ports.
pub(crate) struct View<'a> {
    pub(crate) drawing: Show<'a, Drawing>,
    dot: Show<'a, String>,
    /// What a web page simulates, if the drawing shows the devices.
    pub(crate) wiring: Wire<'a>,
}

type Show<'a, T> = Box<dyn Fn(&Circuit, &CriticalPath) -> T + 'a>;
type Wire<'a> = Box<dyn Fn(&Circuit) -> Option<Wiring> + 'a>;

impl<'a> View<'a> {
    /// This is the one place that tells the styles apart. The lint holds it to all of them.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn of(outcome: &'a Outcome) -> Self {
        match &outcome.implementation {
            Implementation::Transistors(netlist) => Self {
                drawing: Box::new(|ports, path| transistors_drawing(netlist, ports, path)),
                dot: Box::new(|ports, path| transistors_graph(netlist, ports, path)),
                wiring: Box::new(|_| Wiring::of_transistors(netlist)),
            },
            Implementation::PassGates(network) => Self {
                drawing: Box::new(|ports, path| pass_network_drawing(network, ports, path)),
                dot: Box::new(|ports, path| pass_network_graph(network, ports, path)),
                wiring: Box::new(|_| Some(Wiring::of_pass_gates(network))),
            },
            Implementation::Cells(netlist) => {
                let Style::Cells(style) = &outcome.target.style else { return Self::missing() };
                Self {
                    drawing: Box::new(|ports, path| {
                        cells_drawing(netlist, &style.library, ports, path)
                    }),
                    dot: Box::new(|ports, path| cells_graph(netlist, &style.library, ports, path)),
                    wiring: Box::new(|_| Some(Wiring::of_cells(netlist, &style.library))),
                }
            }
            Implementation::Threshold(network) => Self {
                drawing: Box::new(|ports, path| threshold_network_drawing(network, ports, path)),
                dot: Box::new(|ports, path| threshold_network_graph(network, ports, path)),
                wiring: Box::new(|_| Some(Wiring::of_threshold_gates(network))),
            },
            Implementation::Arrays(arrays) => Self::of_arrays(|| on_perfect_fabrics(arrays)),
            Implementation::PlacedArrays(placed) => Self::of_arrays(|| placed.clone()),
            Implementation::StagedPassGates(staged) => {
                Self::of_blocks(|| Blocks::of_pass_gates(staged))
            }
            Implementation::StagedArrays(staged) => Self::of_blocks(|| Blocks::of_arrays(staged)),
            _ => Self::missing(),
        }
    }

    fn of_arrays(placed: impl Fn() -> Vec<Placement> + Copy + 'a) -> Self {
        Self {
            drawing: Box::new(move |ports, path| arrays_drawing(&placed(), ports, path)),
            dot: Box::new(move |ports, path| arrays_graph(&placed(), ports, path)),
            wiring: Box::new(move |ports| Some(Wiring::of_arrays(&placed(), ports.inputs().len()))),
        }
    }

    fn of_blocks(blocks: impl Fn() -> Blocks + Copy + 'a) -> Self {
        Self {
            drawing: Box::new(move |ports, path| blocks().drawing(ports, path)),
            dot: Box::new(move |ports, path| blocks().dot(ports, path)),
            wiring: Box::new(|_| None),
        }
    }

    /// For an outcome that was edited until its implementation no longer fits its target.
    fn missing() -> Self {
        Self {
            drawing: Box::new(|_, _| {
                Page::new("No drawing", String::new()).finish(Canvas::default(), (0, 0))
            }),
            dot: Box::new(|_, _| r#"digraph { "No drawing" }"#.to_owned()),
            wiring: Box::new(|_| None),
        }
    }
}

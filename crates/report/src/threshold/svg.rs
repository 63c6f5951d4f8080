//! A threshold network as an SVG schematic.

use logic_core::Circuit;
use ltg_threshold::ThresholdNetwork;

use super::{caption, signed};
use crate::canvas::{Anchor, Canvas, Font, Pen, Point, TINT};
use crate::critical::CriticalPath;
use crate::page::{Drawing, Page};
use crate::schematic::{Gate, LIMIT, Schematic, centred};
use crate::wires::PITCH;

/// The distance between the pins of a gate.
const PIN: i32 = 4 * PITCH;
/// The heights of the weights above a gate, and of its box.
const LEAD: i32 = 12;
const BOX: i32 = 24;

/// Draws the network from the top down. Each input stands just above its first gate.
///
/// `circuit` gives the names of the design and its ports. With more than 200 gates or outputs, the
/// picture is a summary that points to [`threshold_network_dot`](crate::threshold_network_dot).
pub fn threshold_network_svg(network: &ThresholdNetwork, circuit: &Circuit) -> String {
    threshold_network_drawing(network, circuit, &CriticalPath::default()).svg
}

pub(crate) fn threshold_network_drawing(
    network: &ThresholdNetwork,
    circuit: &Circuit,
    path: &CriticalPath,
) -> Drawing {
    let mut page = Page::new(circuit.name(), caption(network));
    if network.nodes().len().max(network.outputs().len()) > LIMIT {
        return page.too_large(LIMIT, "gates or outputs");
    }
    page.explain("1 if its true inputs weigh T or more", BOX, |canvas| {
        draw_box(canvas, (0, 0), 40, "T");
    });
    page.explain("an input of weight w", 20, |canvas| {
        canvas.path("M0 -9v18", Pen::Wire);
        canvas.text((4, 0), "w", Font::Small, Anchor::Start);
    });
    let gates = network.nodes().iter().map(|node| Gate {
        fanins: &node.fanins,
        pins: centred(node.fanins.len(), PIN).map(|offset| (offset, 0)).collect(),
        outputs: vec![0],
        size: (box_width(node.fanins.len()), LEAD + BOX),
    });
    let (input_count, outputs) = (network.input_count(), network.outputs());
    let schematic = Schematic { input_count, gates: gates.collect(), outputs, path };
    schematic.draw(page, circuit, |index, pins, _, canvas| {
        let gate = &network.nodes()[index].gate;
        for (pin, &weight) in pins.iter().zip(&gate.weights) {
            canvas.path(format!("M{pin} 0v{LEAD}"), Pen::Wire);
            canvas.text((pin + 3, LEAD - 8), &signed(weight), Font::Small, Anchor::Start);
        }
        draw_box(canvas, (0, LEAD + BOX / 2), box_width(pins.len()), &signed(gate.threshold));
    })
}

fn box_width(pins: usize) -> i32 {
    (pins as i32 * PIN).max(6 * PITCH)
}

fn draw_box(canvas: &mut Canvas, centre: Point, width: i32, threshold: &str) {
    canvas.frame(centre, (width, BOX), 8, TINT);
    canvas.text(centre, &format!("≥ {threshold}"), Font::Bold, Anchor::Middle);
}

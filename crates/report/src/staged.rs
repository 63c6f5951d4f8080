//! Cones in stages, as a block diagram.

use logic_core::{Circuit, Staged};
use set_mapper::Array;
use techlib::PassNetwork;

use crate::canvas::{Anchor, Canvas, Font, Pen, TINT};
use crate::critical::{CriticalPath, heavy};
use crate::dot::Dot;
use crate::page::{Drawing, Page};
use crate::schematic::{Gate, LIMIT, Schematic, centred};
use crate::text::{counted, port_counts};
use crate::wires::PITCH;

/// The distance between the pins of a cone.
const PIN: i32 = 2 * PITCH;
/// The heights of a cone's box, and of the triangle under it.
const BOX: i32 = 36;
const TRIANGLE: i32 = 12;

/// The wiring of some cones, with the size of each piece in words.
pub(crate) struct Blocks {
    sizes: Staged<String>,
    total: String,
    /// What restores the output of a cone.
    periphery: &'static str,
}

impl Blocks {
    pub(crate) fn of_pass_gates(staged: &Staged<PassNetwork>) -> Self {
        let size = |gates| counted(gates, "pass gate");
        Self::new(staged, |piece| piece.gates().len(), size, "a sense amplifier")
    }

    pub(crate) fn of_arrays(staged: &Staged<Array>) -> Self {
        Self::new(staged, Array::width, |width| format!("width {width}"), "a detector")
    }

    /// With more than 200 cones or outputs, the picture is a summary.
    pub(crate) fn drawing(&self, circuit: &Circuit, path: &CriticalPath) -> Drawing {
        let (staged, stages) = (&self.sizes, self.sizes.stages());
        let mut page = Page::new(circuit.name(), self.caption());
        if staged.cones().len().max(staged.outputs().len()) > LIMIT {
            return page.too_large(LIMIT, "cones or outputs");
        }
        page.explain("a cone, numbered as in the .json file", 20, |canvas| {
            canvas.frame((0, 0), (36, 18), 4, TINT);
        });
        page.explain(self.periphery, 20, |canvas| triangle(canvas, -TRIANGLE / 2));
        let heading = |index: usize| format!("cone {index}, stage {}", stages[index]);
        let size = |index: usize| staged.pieces()[staged.cones()[index].piece].as_str();
        let width = |index: usize| {
            let text = Font::Small.width(&heading(index)).max(Font::Bold.width(size(index)));
            (staged.cones()[index].inputs.len() as i32).max(text / PIN + 2) * PIN
        };
        let gates = staged.cones().iter().enumerate().map(|(index, cone)| Gate {
            fanins: &cone.inputs,
            pins: centred(cone.inputs.len(), PIN).map(|offset| (offset, 0)).collect(),
            outputs: vec![0],
            size: (width(index), BOX + TRIANGLE),
        });
        let (input_count, outputs) = (staged.input_count(), staged.outputs());
        let schematic = Schematic { input_count, gates: gates.collect(), outputs, path };
        schematic.draw(page, circuit, |index, _, _, canvas| {
            canvas.frame((0, BOX / 2), (width(index), BOX), 4, TINT);
            canvas.text((0, 11), &heading(index), Font::Small, Anchor::Middle);
            canvas.text((0, 25), size(index), Font::Bold, Anchor::Middle);
            triangle(canvas, BOX);
        })
    }

    pub(crate) fn dot(&self, circuit: &Circuit, path: &CriticalPath) -> String {
        let staged = &self.sizes;
        let legend = path.explained(&format!("each cone ends in {}", self.periphery));
        let mut dot = Dot::new(circuit, &self.caption(), &legend);
        dot.inputs(circuit, staged.input_count());
        for (index, (cone, stage)) in staged.cones().iter().zip(staged.stages()).enumerate() {
            let net = staged.input_count() + index;
            let label = format!("cone {index}, stage {stage}: {}", staged.pieces()[cone.piece]);
            dot.node(&format!("n{net}"), &label, "shape=box, style=rounded");
            for &input in &cone.inputs {
                dot.add(format!("n{input} -> n{net}{}", heavy(path.steps(input, net))));
            }
        }
        dot.outputs(circuit, staged.outputs(), path);
        dot.finish()
    }

    fn new<T>(
        staged: &Staged<T>,
        size: impl Fn(&T) -> usize,
        in_words: impl Fn(usize) -> String,
        periphery: &'static str,
    ) -> Self {
        let sizes = staged.pieces().iter().map(|piece| in_words(size(piece))).collect();
        Self { sizes: staged.with_pieces(sizes), total: in_words(staged.total(size)), periphery }
    }

    fn caption(&self) -> String {
        format!(
            "{} in {}, {}, {}",
            counted(self.sizes.cones().len(), "cone"),
            counted(self.sizes.stage_count(), "stage"),
            self.total,
            port_counts(self.sizes.input_count(), self.sizes.outputs().len()),
        )
    }
}

fn triangle(canvas: &mut Canvas, top: i32) {
    canvas.path(format!("M-8 {top}h16l-8 {TRIANGLE}z"), Pen::Solid);
}

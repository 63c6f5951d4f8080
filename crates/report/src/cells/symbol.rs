//! The symbols of cells. Each hangs from its pins at height 0, and points down.

use techlib::Cell;

use super::shape::{Body, Shape};
use crate::canvas::{Anchor, Canvas, Font, INK, Pen, Point, TINT};
use crate::schematic::centred;
use crate::wires::PITCH;

/// The distance between pins.
const PIN: i32 = 2 * PITCH;
/// The heights of the wire above a body, of a body, and of the room for a bubble below it.
const LEAD: i32 = 4;
const BODY: i32 = 24;
const TAIL: i32 = 8;
/// The height that the first gates of an AOI or OAI add.
const FIRST_STAGE: i32 = 28;
const BOX: i32 = 34;
/// The height that a row of labels adds.
const LABELS: i32 = 11;

pub(super) struct Symbol<'a> {
    pub(super) cell: &'a Cell,
    pub(super) name: &'a str,
    pub(super) shape: Shape,
    /// Whether the name stands beside the output. A box has it inside.
    pub(super) is_labelled: bool,
}

impl<'a> Symbol<'a> {
    pub(super) fn new(cell: &'a Cell, name: &'a str) -> Self {
        Self { cell, name, shape: Shape::of(cell), is_labelled: false }
    }

    /// The offset of each pin, and a class that it shares with the pins that it may swap with.
    pub(super) fn pins(&self) -> Vec<(i32, usize)> {
        let mut pins = vec![(0, 0); self.cell.pins().len()];
        match &self.shape {
            Shape::Gate { groups, .. } => {
                let classes = groups.iter().zip(1..).flat_map(|(group, class)| {
                    group.iter().map(move |&pin| (pin, if group.len() == 1 { 0 } else { class }))
                });
                for ((pin, class), offset) in classes.zip(centred(pins.len(), PIN)) {
                    pins[pin] = (offset, class);
                }
            }
            // The data pins have labels, so they may swap.
            &Shape::Mux { pins: [low, high, select], .. } => {
                (pins[low], pins[high], pins[select]) = ((-PITCH, 0), (PITCH, 0), (3 * PITCH, 1));
            }
            Shape::Box => pins = centred(pins.len(), self.pin_pitch()).map(|x| (x, 0)).collect(),
        }
        pins
    }

    /// The offset of each output.
    pub(super) fn outputs(&self) -> Vec<i32> {
        centred(self.cell.output_count(), self.output_pitch()).collect()
    }

    pub(super) fn size(&self) -> Point {
        let (width, height) = self.body_size();
        if self.is_labelled && self.shape != Shape::Box {
            return (width.max(2 * Font::Superscript.width(self.name) + PITCH), height + LABELS);
        }
        (width, height)
    }

    fn body_size(&self) -> Point {
        let count = self.cell.pins().len() as i32;
        match &self.shape {
            Shape::Gate { groups, .. } => {
                (count.max(2) * PIN, first_stage(groups) + LEAD + BODY + TAIL)
            }
            Shape::Mux { .. } => (6 * PITCH, LEAD + BODY + TAIL),
            Shape::Box => {
                let width = (count * self.pin_pitch()).max(Font::Small.width(self.name) + PIN);
                match self.cell.output_count() as i32 {
                    1 => (width, LEAD + BOX),
                    outputs => {
                        (width.max(outputs * self.output_pitch()), LEAD + BOX + LABELS + LEAD)
                    }
                }
            }
        }
    }

    /// Draws the symbol with each pin at its entry in `offsets`, and each output at its own.
    pub(super) fn draw(&self, offsets: &[i32], outputs: &[i32], canvas: &mut Canvas) {
        let inverts = match &self.shape {
            Shape::Gate { body, groups, inverts } => {
                draw_gate(*body, groups, offsets, canvas);
                *inverts
            }
            Shape::Mux { pins, inverts } => {
                draw_mux(pins.map(|pin| offsets[pin]), canvas);
                *inverts
            }
            Shape::Box => return self.draw_box(offsets, outputs, canvas),
        };
        let (top, bottom) = (self.body_size().1 - TAIL, self.size().1);
        canvas.path(format!("M0 {top}v{}", bottom - top), Pen::Wire);
        if inverts {
            canvas.ring((0, top + 3), 3.0);
        }
        if self.is_labelled {
            canvas.text((PITCH / 2, bottom - 7), self.name, Font::Superscript, Anchor::Start);
        }
    }

    fn draw_box(&self, offsets: &[i32], outputs: &[i32], canvas: &mut Canvas) {
        let height = if outputs.len() > 1 { BOX + LABELS } else { BOX };
        canvas.frame((0, LEAD + height / 2), (self.size().0, height), 3, TINT);
        for (pin, &x) in self.cell.pins().iter().zip(offsets) {
            canvas.path(format!("M{x} 0v{LEAD}"), Pen::Wire);
            canvas.text((x, LEAD + 7), &pin.name, Font::Superscript, Anchor::Middle);
        }
        let y = if offsets.is_empty() { LEAD + BOX / 2 } else { LEAD + BOX - 11 };
        canvas.text((0, y), self.name, Font::Small, Anchor::Middle);
        for ((name, _), &x) in self.cell.outputs().zip(outputs).filter(|_| outputs.len() > 1) {
            canvas.text((x, LEAD + height - 7), name, Font::Superscript, Anchor::Middle);
            canvas.path(format!("M{x} {}v{LEAD}", LEAD + height), Pen::Wire);
        }
    }

    fn pin_pitch(&self) -> i32 {
        pitch(self.cell.pins().iter().map(|pin| &*pin.name))
    }

    fn output_pitch(&self) -> i32 {
        pitch(self.cell.outputs().map(|(name, _)| name))
    }
}

/// The distance between pins that leaves room for these labels.
fn pitch<'a>(labels: impl Iterator<Item = &'a str>) -> i32 {
    (labels.map(|label| Font::Superscript.width(label)).max().unwrap_or(0) + 4) / PIN * PIN + PIN
}

fn first_stage(groups: &[Vec<usize>]) -> i32 {
    if groups.iter().any(|group| group.len() > 1) { FIRST_STAGE } else { 0 }
}

fn draw_gate(body: Body, groups: &[Vec<usize>], offsets: &[i32], canvas: &mut Canvas) {
    let top = first_stage(groups) + LEAD;
    let middle =
        |group: &[usize]| group.iter().map(|&pin| offsets[pin]).sum::<i32>() / group.len() as i32;
    let mut groups: Vec<_> = groups.iter().map(|group| (middle(group), group)).collect();
    groups.sort();
    // A lead ends inside its body, which covers the end.
    for (&(x, group), pin) in groups.iter().zip(centred(groups.len(), PIN)) {
        let start = if group.len() > 1 { LEAD + 8 } else { 0 };
        canvas.path(format!("M{x} {start}V{}H{pin}V{}", top - LEAD, top + 8), Pen::Wire);
        if group.len() > 1 {
            for &pin in group {
                canvas.path(format!("M{} 0v{}", offsets[pin], LEAD + 6), Pen::Wire);
            }
            let dual = if body == Body::And { Body::Or } else { Body::And };
            draw_body(dual, (x, LEAD - 2), (group.len() as i32 * PITCH - 4, 20), canvas);
        }
    }
    draw_body(body, (0, top), (groups.len().max(2) as i32 * PITCH - 2, BODY), canvas);
}

/// A body that hangs from `(x, y)`, and reaches `reach` to either side.
fn draw_body(body: Body, (x, y): Point, (reach, height): Point, canvas: &mut Canvas) {
    let (left, right, bottom) = (x - reach, x + reach, y + height);
    let back = |y: i32| format!("M{left} {y}Q{x} {} {right} {y}", y + 10);
    let shield = |y: i32| {
        let shoulder = bottom - height / 4;
        format!("{}Q{right} {shoulder} {x} {bottom}Q{left} {shoulder} {left} {y}z", back(y))
    };
    let outline = match body {
        Body::Buffer => format!("M{} {}h22L{x} {bottom}z", x - 11, y + 4),
        Body::And => {
            let bow = height / 2;
            format!("M{left} {y}H{right}v{bow}A{reach} {bow} 0 0 1 {left} {}z", y + bow)
        }
        Body::Or => shield(y),
        Body::Xor => {
            canvas.path(back(y - 3), Pen::Solid);
            shield(y + 1)
        }
    };
    canvas.curve(&outline, INK, 1.2, "none", TINT);
}

fn draw_mux([low, high, select]: [i32; 3], canvas: &mut Canvas) {
    let leads = format!("M{low} 0v{LEAD}M{high} 0v{LEAD}M{select} 0v{}H0", LEAD + BODY / 2);
    canvas.path(leads, Pen::Wire);
    canvas.curve(&format!("M-19 {LEAD}h38l-9 {BODY}h-20z"), INK, 1.2, "none", TINT);
    for (x, label) in [(low, "0"), (high, "1")] {
        canvas.text((x, LEAD + 8), label, Font::Superscript, Anchor::Middle);
    }
}

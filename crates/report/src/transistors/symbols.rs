//! The symbols of devices, rails and ports.

use techlib::Model;

use crate::canvas::{Anchor, Canvas, Font, Pen, Point};

/// From a device's upper terminal, at the origin, to its lower one.
pub(super) const DEVICE_HEIGHT: i32 = 44;
/// The length of the leads at a channel's ends, which are left to the wires.
pub(super) const LEAD: i32 = 9;
/// How far to the left the gate pins lie.
pub(super) const GATE_REACH: i32 = 23;

/// The heights of the gate pins.
pub(super) fn gate_heights(model: Model) -> &'static [i32] {
    if model.gate_count() == 1 { &[22] } else { &[14, 30] }
}

/// The path data of a channel, from lead to lead.
pub(super) fn channel() -> String {
    format!("M0 {LEAD}H-8V{}H0", DEVICE_HEIGHT - LEAD)
}

pub(super) fn device(canvas: &mut Canvas, model: Model) {
    let p_type = model.gates_needed(false).is_none();
    canvas.path(channel(), Pen::Wire);
    canvas
        .path(if model.gate_count() == 1 { "M-12 12v20" } else { "M-12 9v10m0 6v10" }, Pen::Heavy);
    for &y in gate_heights(model) {
        canvas.path(format!("M-12 {y}H-{GATE_REACH}"), Pen::Solid);
        if p_type {
            canvas.ring((-16, y), 2.6);
        }
    }
    let threshold = match model {
        Model::NLow | Model::PLow => "L",
        Model::NHigh | Model::PHigh => "H",
        _ => return,
    };
    canvas.text((-1, DEVICE_HEIGHT / 2), threshold, Font::Note, Anchor::Middle);
}

pub(super) fn meaning(model: Model) -> &'static str {
    match model {
        Model::Nmos => "nMOS: on if the gate is 1",
        Model::Pmos => "pMOS: on if the gate is 0",
        Model::Ambipolar => "ambipolar: on if gates are equal",
        Model::NLow => "n-FinFET: on if either gate is 1",
        Model::PLow => "p-FinFET: on if either gate is 0",
        Model::NHigh => "n-FinFET: on if both gates are 1",
        Model::PHigh => "p-FinFET: on if both gates are 0",
        _ => model.name(),
    }
}

/// A rail at the end of a wire: the supply reaches 8 upwards, and ground 8 downwards.
pub(super) fn rail(canvas: &mut Canvas, (x, y): Point, level: bool) {
    let shape = if level { "h-5l5 -8l5 8z" } else { "m-7 0h14m-11 3h8m-5 3h2" };
    canvas.path(format!("M{x} {y}{shape}"), Pen::Wire);
}

/// An output's pin at the end of a wire, with its name to the right.
pub(super) fn output(canvas: &mut Canvas, (x, y): Point, name: &str) {
    canvas.ring((x, y), 3.0);
    canvas.text((x + 7, y), name, Font::Bold, Anchor::Start);
}

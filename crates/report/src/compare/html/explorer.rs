//! The implementations of one circuit: a tab for each, and switches for the inputs that they share.

use logic_core::{Circuit, Direction};
use rayon::prelude::*;

use super::downloads::downloads;
use super::facts::facts;
use super::ports::ports;
use super::{Row, escaped};
use crate::critical::CriticalPath;
use crate::glow::{Glow, Owner};
use crate::outcome::View;

const WIRES: &str = r#"<span><i class="high"></i>at 1</span>"#;
const PATHS: &str = r#"<span><i class="high"></i>conducts a 1 to an output</span><span><i class="low"></i>a 0</span><span><i class="high inner"></i><i class="low inner"></i>the same, to a gate</span>"#;
const CURRENT: &str = r#"<span><i class="high"></i>on a path to an output</span>"#;
const IDLE: &str = r#"<span><i class="idle"></i>closed, but on no path</span>"#;

/// `stem` starts the names of the files.
pub(super) fn explorer(circuit: &Circuit, stem: &str, rows: &[Row]) -> String {
    let tabs =
        rows.iter().map(|row| format!("<button role=\"tab\">{}</button>", escaped(&row.name)));
    let panes: Vec<(String, bool)> = rows.par_iter().map(|row| pane(row, stem)).collect();
    let inputs = if panes.iter().any(|&(_, is_lit)| is_lit) {
        format!(
            "<div class=\"ports inputs\"><b>Inputs</b>{}<span><button class=\"random\">Random</button>\
             <button class=\"clear\">All 0</button><small>click an input to see what conducts</small></span></div>\n",
            ports(circuit, Direction::Input)
        )
    } else {
        String::new()
    };
    format!(
        "<h3>Implementations</h3>\n\
         <div class=\"explorer\">\n<div role=\"tablist\">{}</div>\n{inputs}{}</div>\n",
        String::from_iter(tabs),
        String::from_iter(panes.into_iter().map(|(pane, _)| pane)),
    )
}

/// One implementation, and whether it lights up.
fn pane(row: &Row, stem: &str) -> (String, bool) {
    let (view, circuit) = (View::of(row.outcome), &row.outcome.logic);
    let drawing = (view.drawing)(circuit, &CriticalPath::of(row.outcome));
    let wiring = (!drawing.glows.is_empty()).then(|| (view.wiring)(circuit)).flatten();
    let (mut data, mut outputs, mut key) = Default::default();
    if let Some(wiring) = &wiring {
        data = format!(" data-wiring='{}'", wiring.to_json());
        let ports = ports(circuit, Direction::Output);
        outputs = format!("<div class=\"ports outputs\"><b>Outputs</b>{ports}</div>\n");
        key = match (wiring.has_switches(), &row.outcome.target.style) {
            (false, _) => WIRES.to_owned(),
            (true, techlib::Style::Transistor(_)) => [PATHS, IDLE].concat(),
            (true, _) => [CURRENT, IDLE].concat(),
        };
    }
    let [data, outputs, key]: [String; 3] = [data, outputs, key];
    let pane = format!(
        r#"<div role="tabpanel"{data}>
{outputs}<div class="viewer">
<svg class="view" tabindex="0">{svg}<g class="glows">{glows}</g></svg>
<div class="zoom"><button class="in" aria-label="Zoom in">+</button><button class="out" aria-label="Zoom out">−</button><button class="fit">Fit</button></div>
</div>
<p class="key">{key}<span class="hint">Drag to pan; double-click, or scroll with Ctrl held, to zoom. Keys: arrows, + and −, and 0 to fit.</span></p>
{facts}{downloads}</div>
"#,
        svg = drawing.svg,
        glows = String::from_iter(drawing.glows.iter().filter(|_| wiring.is_some()).map(glow)),
        facts = facts(&row.outcome.summary),
        downloads = downloads(row, stem, wiring.is_some()),
    );
    (pane, wiring.is_some())
}

fn glow(Glow { owner, origin: (x, y), path }: &Glow) -> String {
    let (kind, index) = match owner {
        Owner::Net(index) => ("net", index),
        Owner::Switch(index) => ("switch", index),
    };
    format!("<path data-{kind}=\"{index}\" transform=\"translate({x} {y})\" d=\"{path}\"/>")
}

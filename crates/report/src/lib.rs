//! Drawings of decision diagrams, transistor and cell netlists, pass and threshold networks and
//! single-electron transistor arrays, as SVG and as Graphviz text, and line plots; and the tables
//! and the web page of a [comparison](flows::compare).
//!
//! A drawing is the same on every run, carries its legend, and survives grey print. Past a stated
//! size an SVG is a short summary instead; Graphviz text has no limit.
//!
//! ```
//! use bbdd_core::{Diagram, Params};
//!
//! let adder = logic_core::generate::adder(2);
//! let diagram = Diagram::build(adder.network(), &Params::default())?;
//!
//! assert!(report::diagram_svg(&diagram, &adder).starts_with("<svg"));
//! assert!(report::diagram_dot(&diagram, &adder).starts_with("digraph"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// One module for each subject.
mod arrays;
mod cells;
mod compare;
mod diagram;
mod fit;
mod outcome;
mod pass;
mod plot;
mod staged;
mod threshold;
mod transistors;

// What all subjects share.
mod canvas;
mod critical;
mod dot;
mod glow;
mod layout;
mod name;
mod page;
mod schematic;
mod text;
mod wires;
mod wiring;

pub use arrays::{arrays_dot, arrays_svg};
pub use bbdd_core::Diagram;
pub use cells::{cells_dot, cells_svg};
pub use compare::{
    comparison_csv, comparison_drawing, comparison_html, comparison_latex, comparison_markdown,
    comparison_rows, comparison_text, yield_drawing,
};
pub use diagram::{diagram_dot, diagram_drawing, diagram_svg};
pub use fit::{fit_svg, fit_toml};
pub use flows::{Comparison, Outcome};
pub use logic_core::Circuit;
pub use ltg_threshold::ThresholdNetwork;
pub use outcome::{outcome_dot, outcome_drawing, outcome_svg};
pub use page::Drawing;
pub use pass::{pass_network_dot, pass_network_svg};
pub use plot::{Axis, Plot};
pub use set_mapper::Array;
pub use techlib::{CellNetlist, Library, PassNetwork, TransistorNetlist};
pub use text::{port_counts, three_digits};
pub use threshold::{threshold_network_dot, threshold_network_svg};
pub use transistors::{transistors_dot, transistors_svg};

//! The reports of a comparison: one set of tables in several formats, a CSV file, a plot, and a web page.

mod closing;
mod csv;
mod energy_delay;
mod figures;
mod formats;
mod html;
mod results;
mod row;
mod table;
mod yields;

use flows::Comparison;

pub use self::csv::comparison_csv;
pub use self::energy_delay::comparison_svg;
pub use self::html::comparison_html;
use self::table::Tables;
pub use self::yields::comparison_yield_svg;

/// The tables of a comparison, for a terminal.
pub fn comparison_text(comparison: &Comparison) -> String {
    formats::text(&Tables::new(comparison))
}

/// The tables of a comparison as Markdown. `command` is what made them.
pub fn comparison_markdown(comparison: &Comparison, command: &str) -> String {
    formats::markdown(&Tables::new(comparison), command)
}

/// The tables of a comparison as LaTeX, to `\input` into a document that loads `booktabs`.
/// `command` is what made them.
pub fn comparison_latex(comparison: &Comparison, command: &str) -> String {
    formats::latex(&Tables::new(comparison), command)
}

const VERSION: &str = env!("CARGO_PKG_VERSION");

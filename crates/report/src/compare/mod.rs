//! The reports of a comparison: one set of tables in several formats, a CSV file, a plot, and a web page.

mod closing;
mod csv;
mod energy_delay;
mod figures;
mod formats;
mod html;
mod latex;
mod results;
mod row;
mod suite;
mod table;
mod yields;

use flows::Comparison;

pub use self::csv::{comparison_csv, comparison_rows};
pub use self::energy_delay::comparison_drawing;
pub use self::html::comparison_html;
use self::table::Tables;
pub use self::yields::yield_drawing;

/// The tables of a comparison, for a terminal.
pub fn comparison_text(comparison: &Comparison) -> String {
    formats::text(&Tables::new(comparison))
}

/// The tables of a comparison as Markdown. With several circuits, each figure has a table, with a row for
/// each circuit and the means last. `command` is what made them.
pub fn comparison_markdown(comparison: &Comparison, command: &str) -> String {
    formats::markdown(&Tables::for_print(comparison, usize::MAX), command)
}

/// The same tables as LaTeX, to `\input` into a document that loads `booktabs`.
/// `command` is what made them.
pub fn comparison_latex(comparison: &Comparison, command: &str) -> String {
    latex::tables(&Tables::for_print(comparison, latex::PAGE_WIDTH), command)
}

const VERSION: &str = env!("CARGO_PKG_VERSION");

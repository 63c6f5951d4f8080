//! An implementation's files, as links that hold their content.

use std::fmt::Write;

use flows::{Export, Plan};

use super::{Row, escaped};

/// A larger file is left out, so that the page stays small enough to mail.
const MOST_BYTES: usize = 500_000;
/// The graph of a result that is not drawn in full may be larger, since it is the only picture.
const MOST_GRAPH_BYTES: usize = 2_000_000;

/// What the files of one circuit are called. Circuits of one name get their number too.
pub(super) fn stem(plan: &Plan, subject: usize) -> String {
    let name =
        |at: usize| Some(plain(plan.subjects[at].circuit.as_ref().ok()?.name()).to_lowercase());
    let is_shared = (0..plan.subjects.len()).any(|at| at != subject && name(at) == name(subject));
    let own = plan.subjects[subject].circuit.as_ref().map_or("", |circuit| circuit.name());
    if is_shared { format!("{own}-{}", subject + 1) } else { own.to_owned() }
}

fn plain(name: &str) -> String {
    name.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "_")
}

/// A link for each format of the target. The script gives the last one the drawing.
pub(super) fn downloads(row: &Row, stem: &str, is_drawn: bool) -> String {
    let stem = plain(&format!("{stem}-{}", row.name));
    let (mut links, mut large) = (String::new(), Vec::new());
    // The Verilog holds its own models, and a Liberty file is long and says nothing of the circuit.
    let is_offered = |format| !matches!(format, Export::VerilogModels | Export::Liberty);
    let formats = Export::ENDINGS.iter().filter(|known| is_offered(known.1));
    let exports = formats
        .filter_map(|&(ending, it)| Some((ending, row.outcome.export(it).ok()?, MOST_BYTES)));
    let graph =
        (!is_drawn).then(|| ("dot", crate::outcome_dot(row.outcome).into(), MOST_GRAPH_BYTES));
    for (ending, file, most_bytes) in exports.chain(graph) {
        if file.bytes.len() > most_bytes {
            large.push(format!(".{ending}"));
            continue;
        }
        let warnings = Vec::from_iter(file.warnings.iter().map(ToString::to_string)).join("; ");
        let (title, address) = (escaped(&warnings), data_address(&file.bytes));
        let _ = writeln!(
            links,
            "<a download=\"{stem}.{ending}\" title=\"{title}\" href=\"{address}\">.{ending}</a>"
        );
    }
    let _ = write!(links, "<a download=\"{stem}.svg\" class=\"drawing\">.svg</a>");
    if !large.is_empty() {
        let large = large.join(", ");
        let _ = write!(
            links,
            " Too large for this page: {large}. <code>nanosyn map -o</code> writes them."
        );
    }
    format!("<p class=\"downloads\">Download {links}</p>\n")
}

fn data_address(bytes: &[u8]) -> String {
    let mut address = "data:application/octet-stream,".to_owned();
    for (at, &byte) in bytes.iter().enumerate() {
        // An address loses the blanks at its end.
        let is_blank = byte == b' ' && at + 1 < bytes.len();
        if is_blank || byte.is_ascii_alphanumeric() || b"!$()*+,-./:;=@[]^_{|}~".contains(&byte) {
            address.push(byte.into());
        } else {
            let _ = write!(address, "%{byte:02X}");
        }
    }
    address
}

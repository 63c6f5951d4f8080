//! An implementation's files, as links that hold their content.

use std::fmt::Write;

use flows::Export;

use super::{Row, escaped};

/// A larger file is left out, so that the page stays small enough to mail.
const MOST_BYTES: usize = 500_000;

/// A link for each format of the target. The script gives the last one the drawing.
pub(super) fn downloads(row: &Row) -> String {
    let name = format!("{}-{}", row.outcome.logic.name(), row.name);
    let stem = name.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "_");
    let (mut links, mut large) = (String::new(), Vec::new());
    // The Verilog holds its own models, and a Liberty file is long and says nothing of the circuit.
    let is_offered = |format| !matches!(format, Export::VerilogModels | Export::Liberty);
    for &(ending, format) in Export::ENDINGS.iter().filter(|known| is_offered(known.1)) {
        let Ok(file) = row.outcome.export(format) else { continue };
        if file.bytes.len() > MOST_BYTES {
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

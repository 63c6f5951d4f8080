//! The formats that are read, and how to tell them apart.

use crate::{aiger, decode, pla, text};

/// A format of circuit files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The Berkeley Logic Interchange Format.
    Blif,
    /// The two-level tables of Espresso.
    Pla,
    /// And-inverter graphs, binary or ASCII.
    Aiger,
}

impl Format {
    /// The format of a file with this ending, given without its dot and in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "blif" => Some(Self::Blif),
            "pla" => Some(Self::Pla),
            "aig" | "aag" => Some(Self::Aiger),
            _ => None,
        }
    }

    /// The format of a file with this content, judged by its first word outside comments.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        if aiger::is_binary(bytes) {
            return Some(Self::Aiger);
        }
        let text = decode(bytes);
        match text::lines(&text).next()?.text.split_ascii_whitespace().next()? {
            "aag" => Some(Self::Aiger),
            word if pla::is_directive(word) => Some(Self::Pla),
            word if word.starts_with('.') => Some(Self::Blif),
            _ => None,
        }
    }
}

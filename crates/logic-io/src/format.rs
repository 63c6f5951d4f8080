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
    /// Verilog, structural or behavioural.
    Verilog,
    /// The netlists of the ISCAS benchmarks.
    Bench,
    /// The cell libraries of SIS and ABC.
    Genlib,
    /// The truth tables of the IWLS contests.
    Truth,
}

impl Format {
    /// The format of a file with this ending, given without its dot and in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "blif" => Some(Self::Blif),
            "pla" => Some(Self::Pla),
            "aig" | "aag" => Some(Self::Aiger),
            "v" | "sv" => Some(Self::Verilog),
            "bench" => Some(Self::Bench),
            "genlib" => Some(Self::Genlib),
            "truth" => Some(Self::Truth),
            _ => None,
        }
    }

    /// The format of a file with this content, judged by its first words outside comments.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        if aiger::is_binary(bytes) {
            return Some(Self::Aiger);
        }
        let text = decode(bytes);
        let mut lines = text::lines(&text);
        let line = lines.next()?.text;
        let second = lines.next().and_then(|line| line.words().next()).map_or("", |word| word.text);
        let (word, rest) = line.split_at(line.find([' ', '\t', '(', '=']).unwrap_or(line.len()));
        let is_any = |words: [&str; 2]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
        let next = rest.trim_ascii_start().chars().next();
        match word {
            _ if ["//", "/*", "(*", "`"].iter().any(|start| line.starts_with(start)) => {
                Some(Self::Verilog)
            }
            _ if next == Some('=') => Some(Self::Bench),
            _ if next == Some('(') && is_any(["INPUT", "OUTPUT"]) => Some(Self::Bench),
            _ if is_any(["GATE", "LATCH"]) => Some(Self::Genlib),
            "module" | "macromodule" => Some(Self::Verilog),
            "aag" => Some(Self::Aiger),
            // A PLA may start with a title or with `.model`.
            _ if pla::is_directive(word) || pla::is_directive(second) => Some(Self::Pla),
            _ if word.starts_with('.') => Some(Self::Blif),
            _ if line.bytes().all(|digit| matches!(digit, b'0' | b'1')) => Some(Self::Truth),
            _ => None,
        }
    }
}

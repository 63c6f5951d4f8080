//! Why a file is refused, and where.

use std::ops::Range;
use std::path::PathBuf;

use techlib::{CellError, Exclusion, JoinError, Library};

use crate::VerilogError;
use crate::text::{Span, decode};
use crate::warning::{count, list, quote};

/// A refusal to read a file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {kind}")]
#[non_exhaustive]
pub struct ParseError {
    /// The line, counted from 1 in the file as written.
    pub line: usize,
    /// The offending bytes of [`decode`](crate::decode)'s text; empty if no excerpt makes sense.
    pub span: Range<usize>,
    /// The cause.
    pub kind: ParseErrorKind,
    /// The file of `line` and `span`, if it is not the one whose bytes were given.
    pub location: Option<Box<Location>>,
    /// Where the fault is in the body of a macro, if `span` is the use of one.
    pub in_macro: Option<Box<Location>>,
}

/// A part of one of the files of a design.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The path by which the file was found.
    pub path: PathBuf,
    /// The whole file, as [`decode`](crate::decode) gives it.
    pub text: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The bytes of `text`; empty if no excerpt makes sense.
    pub span: Range<usize>,
}

/// The cause of a [`ParseError`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// There are only blanks and comments.
    #[error("the file is empty")]
    Empty,
    /// No format was given, and the content is of none.
    #[error("the file is not BLIF, PLA, BENCH, AIGER, Verilog, genlib or a truth table")]
    UnknownFormat,
    /// The file ends before this part of it.
    #[error("the file ends before {0}")]
    CutShort(&'static str),
    /// The syntax asks for this here.
    #[error("expected {0}")]
    Expected(&'static str),
    /// The design passes a size limit.
    #[error("the design has more than {limit} {what}")]
    TooLarge {
        /// What is counted.
        what: &'static str,
        /// The most that is read.
        limit: usize,
    },
    /// This directive is unknown, or states something other than binary logic.
    #[error("the directive {} is not supported", quote(.0))]
    Unsupported(String),
    /// This model, pin or directive may appear only once.
    #[error("{} is given twice", quote(.0))]
    Repeated(String),
    /// This net is driven twice.
    #[error("net {} has a second driver", quote(.0))]
    SecondDriver(String),
    /// These nets depend on each other.
    #[error("combinational loop through {}", list(.0))]
    Loop(Vec<String>),
    /// A BLIF line belongs to nothing.
    #[error("this text is neither a directive nor a row of a table")]
    StrayText,
    /// A row or a cube is too short or too long.
    #[error(
        "the row that starts here does not have {} and {}",
        count(*.inputs, "input character"),
        count(*.outputs, "output character")
    )]
    RowWidth {
        /// The inputs of the table.
        inputs: usize,
        /// The outputs of the table.
        outputs: usize,
    },
    /// This character means nothing among the inputs of a row.
    #[error("{0:?} is not an input value")]
    InputValue(char),
    /// This character means nothing among the outputs of a row.
    #[error("{0:?} is not an output value")]
    OutputValue(char),
    /// A BLIF table lists both its on-set and its off-set.
    #[error("the table mixes rows that end in 1 with rows that end in 0")]
    MixedTable,
    /// The file does not define this model.
    #[error("model {} is not defined", quote(.0))]
    UndefinedModel(String),
    /// This model holds an instance of itself, directly or not.
    #[error("model {} contains itself", quote(.0))]
    RecursiveModel(String),
    /// An instance binds a pin that its model lacks.
    #[error("model {} has no port {}", quote(.model), quote(.port))]
    UnknownPort {
        /// The model of the instance.
        model: String,
        /// The pin that is bound.
        port: String,
    },
    /// A list of names does not match the number of ports.
    #[error("the list has {} for {}", count(*.names, "name"), count(*.ports, "port"))]
    NameCount {
        /// The length of the list.
        names: usize,
        /// The number of ports.
        ports: usize,
    },
    /// A PLA makes this output both 1 and 0.
    #[error("this cube and an earlier one make output {} both 1 and 0", quote(.0))]
    Overlap(String),
    /// An AIGER literal is beyond what the header allows.
    #[error("literal {literal} exceeds the maximum variable index {maximum}")]
    LiteralRange {
        /// The literal.
        literal: usize,
        /// The header's `M`.
        maximum: usize,
    },
    /// Nothing defines the variable of this AIGER literal.
    #[error("literal {0} is not defined")]
    UndefinedLiteral(usize),
    /// An AIGER header announces properties for model checking, other than bad states.
    #[error("constraints and justice and fairness properties are not supported")]
    Properties,
    /// This net reaches an output, but nothing drives it.
    #[error("net {} has no driver", quote(.0))]
    NoDriver(String),
    /// A BLIF file stops without `.end`, and before it has driven these nets.
    #[error("the file seems cut off: it has no `.end`, and nothing drives {}", list(.0))]
    Unfinished(Vec<String>),
    /// BENCH has no gate of this name.
    #[error("{} is not a gate of BENCH", quote(.0))]
    UnknownGate(String),
    /// A gate of a library is not sound.
    #[error("gate {}: {cause}", quote(.gate))]
    Cell {
        /// The name of the gate.
        gate: String,
        /// What is wrong with it.
        cause: CellError,
    },
    /// A library has two different gates of this name.
    #[error("gate {} is given again, with another function, area or pin", quote(.0))]
    GateRedefined(String),
    /// The netlist is mapped, and no library was given.
    #[error("`.gate` needs the library of its cell")]
    NoLibrary,
    /// The library lacks this cell.
    #[error("the library has no cell {}", quote(.0))]
    UnknownCell(String),
    /// An instance of a cell leaves out a pin.
    #[error("pin {} of cell {} is not connected", quote(.pin), quote(.cell))]
    OpenPin {
        /// The name of the cell.
        cell: String,
        /// The pin that is left out.
        pin: String,
    },
    /// A top was asked for in a format that has one circuit to a file.
    #[error("a top is given, but this format has no modules")]
    NoModules,
    /// The top that was asked for is not in the file.
    #[error("the file has no module or model {}", quote(.0))]
    UnknownTop(String),
    /// A netlist and its circuit differ in their numbers of ports.
    #[error("the netlist has {found} {what} where the circuit needs {wanted}")]
    PortCount {
        /// The ports that are counted.
        what: &'static str,
        /// The netlist's number.
        found: usize,
        /// The circuit's.
        wanted: usize,
    },
    /// A netlist of cells has logic that is no instance of a cell.
    #[error("net {} is not driven by a cell of the library", quote(.0))]
    NoCell(String),
    /// A SPICE design has this element, which the switch-level model lacks.
    #[error("{} is not a transistor, an instance, a capacitor or a source of 0 V", quote(.0))]
    Element(String),
    /// A SPICE element has this model, which is no kind of transistor and no subcircuit.
    #[error("{} is neither a kind of transistor nor a subcircuit of this file", quote(.0))]
    UnknownDevice(String),
    /// An `M` card has this model, which is no MOSFET that the switch-level model knows.
    #[error("{} is not a `.model` of an enhancement MOSFET in this file", quote(.0))]
    NoMosfet(String),
    /// A SPICE element has this model or subcircuit, which is local to another subcircuit.
    #[error("{} is defined only within another subcircuit", quote(.0))]
    OutOfScope(String),
    /// SPICE may not wire a net of this name as it seems, for this reason.
    #[error("a net cannot be called {}: {}", quote(.0), .1)]
    NetName(String, &'static str),
    /// A MOSFET has its bulk on this net.
    #[error("the bulk is on {}, so its junctions can conduct", quote(.0))]
    Bulk(String),
    /// Wires join these two ports, which are inputs or rails.
    #[error("{} and {} are wired together", quote(.0), quote(.1))]
    Wired(String, String),
    /// A cause that only Verilog has.
    #[error(transparent)]
    Verilog(#[from] VerilogError),
    /// The file gives a machine by its state table, and not by its logic.
    #[error("a state table needs an encoding of its states before it is logic")]
    StateTable,
    /// A gzip file cannot be unpacked, for this reason.
    #[error("the gzip stream is damaged at or before this line: {0}")]
    Gzip(String),
    /// A gzip file unpacks to more than this many mebibytes.
    #[error("the file unpacks to more than the limit of {0} MiB")]
    Unpacked(usize),
    /// A Liberty file refers to something that it does not define.
    #[error("{what} {} is not defined", quote(.name))]
    Undefined {
        /// What it is.
        what: &'static str,
        /// Its name.
        name: String,
    },
    /// The values of a Liberty table do not fit its indices.
    #[error("the table has {} where its indices need {wanted}", count(*.found, "value"))]
    TableSize {
        /// The number of values.
        found: usize,
        /// The product of the lengths of the indices.
        wanted: usize,
    },
    /// A library does not go with an earlier one of the same file.
    #[error(transparent)]
    Join(JoinError),
    /// A netlist has this cell, which is in the Liberty file but was left out, for this reason.
    #[error("the library skips cell {} ({})", quote(.0), .1)]
    ExcludedCell(String, Exclusion),
}

impl ParseError {
    /// The error with the reason why `library` lacks a cell, if that is the fault and it knows one.
    pub(crate) fn explained_by(mut self, library: Option<&Library>) -> Self {
        use ParseErrorKind::{ExcludedCell, UndefinedModel, UnknownCell, Verilog};
        if let UnknownCell(name)
        | UndefinedModel(name)
        | Verilog(VerilogError::UndefinedModule(name)) = &self.kind
            && let Some(exclusion) = library.and_then(|library| library.exclusion(name))
        {
            self.kind = ExcludedCell(name.clone(), exclusion);
        }
        self
    }
}

impl ParseErrorKind {
    /// The cure, where there is one.
    pub fn help(&self) -> Option<&'static str> {
        Some(match self {
            Self::UnknownFormat => {
                "give the file its ending: .blif, .pla, .bench, .aig, .aag, .v, .genlib or .truth"
            }
            Self::CutShort(_) | Self::Gzip(_) => "check that the file was copied whole",
            Self::Unpacked(_) => "if it is a library that large, unpack it with `gunzip` first",
            Self::Unsupported(directive) => match directive.as_str() {
                ".mlatch" => "write the netlist without cells: in ABC, run `unmap` first",
                ".search" => "append the models of the other file to this one",
                "include_file" => "put the text of the other file in its place",
                ".blackbox" => "give the model its logic",
                ".mv" | ".symbolic" | ".symbolic-output" | ".kiss" => {
                    "encode multiple-valued variables and states in binary"
                }
                _ => return None,
            },
            Self::SecondDriver(_) => "a net is one input, or the output of one gate or latch",
            Self::Loop(_) => "state must be held in a latch, which is then cut",
            Self::StrayText => "a directive starts with `.`, and a comment with `#`",
            Self::InputValue(_) => "write `0`, `1` or `-`",
            Self::OutputValue('3') => "tools disagree on `3`: in a PLA, write `~` or `0`",
            Self::MixedTable => "list either the on-set or the off-set",
            Self::UndefinedModel(name) if name.starts_with('$') => {
                "in Yosys, run `synth -flatten; write_blif`"
            }
            Self::UndefinedModel(_) => "append its `.model`, or give its library with `--library`",
            Self::StateTable => "in SIS, run `read_kiss; state_assign; write_blif`",
            Self::Properties => "turn the properties into outputs, as `aigmove` does",
            Self::Unfinished(_) => "if the file is whole, add `.end`, and these nets are read as 0",
            Self::UnknownGate(_) => {
                "the gates are AND, NAND, OR, NOR, XOR, XNOR, NOT, BUF, DFF and LUT"
            }
            Self::GateRedefined(_) => {
                "gates of one name are the outputs of one cell, and share its area"
            }
            Self::NoLibrary => "give the genlib or Liberty file with `--library`",
            Self::UnknownCell(_) => "`--library` must be the one that the netlist was mapped to",
            Self::UnknownDevice(_) => {
                "the kinds are nmos, pmos, ambipolar, nlow, plow, nhigh and phigh"
            }
            Self::NoMosfet(_) => {
                "included files are not read; add a card such as `.model nch nmos`"
            }
            Self::Bulk(_) => {
                "put the bulk of an nmos on the ground, and that of a pmos on the supply"
            }
            Self::NoModules => "`--top` picks a module of Verilog or a model of BLIF",
            Self::Verilog(error) => return error.help(),
            _ => return None,
        })
    }

    /// Whether the file is well formed, and describes a netlist that cannot be right.
    pub fn is_wrong_netlist(&self) -> bool {
        use ParseErrorKind::{
            Loop, NoCell, NoDriver, OpenPin, PortCount, SecondDriver, UnknownCell, Wired,
        };
        matches!(
            self,
            Self::ExcludedCell(..)
                | Loop(_)
                | NoCell(_)
                | NoDriver(_)
                | OpenPin { .. }
                | PortCount { .. }
                | SecondDriver(_)
                | UnknownCell(_)
                | Wired(..)
        )
    }

    pub(crate) fn at(self, span: Span) -> Fault {
        Fault { span, kind: self }
    }
}

/// A [`ParseError`] without its line, so that no reader has to count lines.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) span: Span,
    pub(crate) kind: ParseErrorKind,
}

impl Fault {
    /// Places a fault of a binary file, whose offsets are those of the decoded text only so far as
    /// decoding changes nothing.
    pub(crate) fn locate_in_binary(self, source: &[u8]) -> ParseError {
        let error = self.locate(source);
        let is_text = decode(source).as_bytes().starts_with(&source[..error.span.end]);
        ParseError { span: if is_text { error.span } else { 0..0 }, ..error }
    }

    pub(crate) fn locate(self, source: &[u8]) -> ParseError {
        let Self { span, kind } = self;
        // The end of the file belongs to its last line.
        let before = &source[..span.start.min(source.len().saturating_sub(1))];
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        let is_text = source.get(..span.end).is_some_and(|text| str::from_utf8(text).is_ok());
        let span = if is_text && !span.is_empty() { span } else { 0..0 };
        ParseError { line, span, kind, location: None, in_macro: None }
    }
}

//! What a user should know about a file that was read or written all the same.

use std::fmt;

use crate::{CellWarning, FolderWarning, RegisterWarning};

/// A difference between a file and its circuit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// This many latches became an input and an output each.
    LatchesCut(usize),
    /// The file states don't cares, and the circuit is one fixed function.
    DontCaresDropped,
    /// Nothing drives these nets, so they are 0.
    Undriven(Vec<String>),
    /// These entries of a library are latches, and were left out.
    LatchesSkipped(Vec<String>),
    /// A PLA has no `.e` and fewer cubes than its `.p` announces.
    CubesMissing {
        /// The count in `.p`.
        announced: usize,
        /// The cubes that were read.
        found: usize,
    },
    /// The `inputs` or `outputs` of a netlist have other names than its circuit's.
    ByPosition(&'static str),
    /// The format cannot hold these names. Each is paired with its replacement.
    Renamed(Vec<(String, String)>),
    /// Some of these ports have a namesake at another position, and the others have none.
    PartlyByName(&'static str),
    /// Nothing instantiates these BLIF models. The first was read.
    SeveralTops(Vec<String>),
    /// This many bad-state properties of an AIGER file became outputs.
    PropertiesAsOutputs(usize),
    /// The first line of a PLA is neither a directive nor a cube, and was skipped.
    TitleSkipped(String),
    /// These gates of a library have a negative load or delay, which was read as 0.
    NegativeDelays(Vec<String>),
    /// An `x` that arises on these lines of Verilog may reach an output, and is 0.
    UnknownsAsZero(Vec<usize>),
    /// A SPICE file has `.include` or `.lib`.
    IncludesSkipped,
    /// A SPICE subcircuit is taken for the kind of device whose name it has.
    UncheckedDevice(&'static str),
    /// These SPICE nets are taken for rails, but are neither ports nor global.
    UndeclaredRails(Vec<String>),
    /// These SPICE nets are taken for a rail, though their names leave a doubt.
    TakenForRail {
        /// Their names.
        nets: Vec<String>,
        /// Whether the rail is the supply.
        is_supply: bool,
    },
    /// These global SPICE nets are taken for inner nets.
    GlobalNets(Vec<String>),
    /// These nets are on bulks, and are no rails.
    LooseBulks(Vec<String>),
    /// A SPICE file has the target's models for some kinds of device, and ours for these.
    DefaultModels(Vec<String>),
    /// A netlist or a library of cells is not quite what the other tool has or wants.
    Cells(CellWarning),
    /// A warning about the lines of this file, which is one of several.
    InFile(String, Box<Warning>),
    /// A part of a folder was left out.
    Folder(FolderWarning),
    /// The registers in a written file are not quite those of the source, or not all cells.
    Registers(RegisterWarning),
    /// These ports have several dimensions, and are written with one.
    PortsFlattened(Vec<String>),
    /// These signed ports are written unsigned, in a netlist for a timer.
    SignsDropped(Vec<String>),
}

const UNSIGNED: &str = "OpenSTA refuses `signed`, so these ports are unsigned";
const FLATTENED: &str = "Verilog-2001 has no arrays as ports, so each is a vector";
const FLOATING: &str = "rails that are neither ports nor global float, unless the calling deck has \
    a `.global` for them";
const CUT: &str = "an input and an output";
const DROPPED: &str = "don't cares are dropped; the function is read as written";
const AS_ZERO: &str = "an `x` may reach an output, and is read as 0";
const OPTION: &str = "`--dont-cares use`";

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LatchesCut(1) => write!(f, "1 latch is cut into {CUT}"),
            Self::LatchesCut(n) => write!(f, "{n} latches are cut, each into {CUT}"),
            Self::DontCaresDropped => write!(f, "{DROPPED} without {OPTION}"),
            Self::UnknownsAsZero(at) => {
                write!(f, "{}: {AS_ZERO} without {OPTION}", line_numbers(at))
            }
            Self::Undriven(nets) => {
                write!(f, "{} read as 0: {}", count(nets.len(), "undriven net"), list(nets))
            }
            Self::LatchesSkipped(names) => {
                write!(f, "skipped {}: {}", count(names.len(), "sequential cell"), list(names))
            }
            Self::CubesMissing { announced, found } => write!(
                f,
                "the file may be cut off: it has no `.e`, and {found} of the {} that `.p` announces",
                count(*announced, "cube")
            ),
            Self::ByPosition(ports) => {
                write!(f, "the {ports} are matched by position, since their names differ")
            }
            Self::PartlyByName(ports) => {
                write!(f, "the {ports} are matched by name as far as they can be, then in order")
            }
            Self::SeveralTops(models) => {
                write!(f, "read the first of the top models {}; `--top` picks one", list(models))
            }
            Self::PropertiesAsOutputs(bad) => {
                write!(f, "{} read from bad-state properties", count(*bad, "output"))
            }
            Self::TitleSkipped(title) => write!(f, "skipped the title {}", quote(title)),
            Self::NegativeDelays(gates) => {
                write!(f, "a negative load or delay is read as 0 in {}", list(gates))
            }
            Self::IncludesSkipped => {
                write!(f, "included files are not read; a `.global` there can change the wiring")
            }
            Self::UncheckedDevice(kind) => write!(
                f,
                "`{kind}` is taken for the device of that name; the file does not show that it is"
            ),
            Self::UndeclaredRails(nets) => write!(f, "{FLOATING}: {}", list(nets)),
            Self::TakenForRail { nets, is_supply: true } => {
                write!(f, "taken for the supply: {}", list(nets))
            }
            Self::TakenForRail { nets, .. } => write!(f, "taken for the ground: {}", list(nets)),
            Self::GlobalNets(nets) => {
                write!(f, "nothing outside the design may use these global nets: {}", list(nets))
            }
            Self::LooseBulks(nets) => {
                write!(f, "the proof leaves out the junctions of the bulks on {}", list(nets))
            }
            Self::DefaultModels(kinds) => write!(
                f,
                "the target has no `spice` for {}, so a generic model stands beside its own",
                list(kinds)
            ),
            Self::InFile(file, warning) => write!(f, "{}, {warning}", quote(file)),
            Self::Folder(warning) => warning.fmt(f),
            Self::Cells(warning) => warning.fmt(f),
            Self::Registers(warning) => warning.fmt(f),
            Self::SignsDropped(ports) => write!(f, "{UNSIGNED}: {}", list(ports)),
            Self::PortsFlattened(ports) => write!(f, "{FLATTENED}: {}", list(ports)),
            Self::Renamed(pairs) => write!(f, "replaced {}", replacements(pairs)),
        }
    }
}

/// `1 net`, `2 nets`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A user's text in backticks, on one line and safe to print.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from('`');
    for character in text.chars() {
        if character.is_control() {
            quoted.extend(character.escape_default());
        } else {
            quoted.push(character);
        }
    }
    quoted + "`"
}

/// The first few names, quoted.
pub(crate) fn list(names: &[String]) -> String {
    abridge(names.iter().map(|name| quote(name)))
}

fn abridge(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 8;
    let hidden = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).collect::<Vec<_>>().join(", ");
    if hidden == 0 { shown } else { format!("{shown} and {hidden} more") }
}

fn line_numbers(lines: &[usize]) -> String {
    let plural = if lines.len() == 1 { "" } else { "s" };
    format!("line{plural} {}", abridge(lines.iter().map(usize::to_string)))
}

fn replacements(pairs: &[(String, String)]) -> String {
    let changes = pairs.iter().map(|(old, new)| format!("{} by {}", quote(old), quote(new)));
    format!("{} that the format cannot hold: {}", count(pairs.len(), "name"), abridge(changes))
}

//! The refusals that only Verilog has.

use crate::warning::{count, list, quote};

/// Why a Verilog file is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerilogError {
    /// The grammar does not allow this token here.
    #[error("expected {expected}, found {}", quote(.found))]
    Syntax {
        /// What may stand here.
        expected: String,
        /// What does.
        found: String,
    },
    /// This number is malformed, or not an integer.
    #[error("{} is not a valid integer", quote(.0))]
    Number(String),
    /// This keyword, directive or system function is outside the subset.
    #[error("{} is not supported", quote(.0))]
    Unsupported(String),
    /// This edge stands where none may. The reader reports [`Self::Timing`] for it.
    #[error("{} is supported only at the head of an `always` block", quote(.0))]
    Clocked(String),
    /// This variable would have to keep its value.
    #[error("{} is not assigned on every path and would need a latch", quote(.0))]
    Latch(String),
    /// A `z` stands outside a pattern.
    #[error("`z` is supported only in a `case` or beside `===`")]
    HighImpedance,
    /// This port is an unpacked array.
    #[error("{} is an unpacked array, which is not supported as a port", quote(.0))]
    Memory(String),
    /// No `` `define `` gives this macro.
    #[error("macro {} is not defined", quote(.0))]
    UndefinedMacro(String),
    /// This macro takes arguments. No reader gives this error, since they are expanded.
    #[error("macro {} has arguments, which are not supported", quote(.0))]
    MacroArguments(String),
    /// This macro, function or module unfolds into itself.
    #[error("{} uses itself without end", quote(.0))]
    Recursive(String),
    /// Neither the file nor the library defines this module.
    #[error("module {} is not defined", quote(.0))]
    UndefinedModule(String),
    /// Some modules contain each other.
    #[error("there is no top module, since each is instantiated by another")]
    NoTop,
    /// No module instantiates any of these.
    #[error("the top module could be any of {}", list(.0))]
    SeveralTops(Vec<String>),
    /// An instance names a port or a parameter that its module lacks.
    #[error("module {} has no {what} {}", quote(.module), quote(.name))]
    UnknownMember {
        /// The module of the instance.
        module: String,
        /// `port` or `parameter`.
        what: &'static str,
        /// The name that is bound.
        name: String,
    },
    /// An instance or a call has the wrong number of ports, parameters or arguments.
    #[error("{} takes {}, not {given}", quote(.name), count(*.wanted, .what))]
    Count {
        /// The module or the function.
        name: String,
        /// What is counted.
        what: &'static str,
        /// How many it has.
        wanted: usize,
        /// How many are given.
        given: usize,
    },
    /// Nothing declares this name.
    #[error("{} is not declared", quote(.0))]
    Undeclared(String),
    /// This name is not the kind of thing that its place asks for.
    #[error("{} is not {}", quote(.0), .1)]
    IsNot(String, &'static str),
    /// This must be known without the inputs.
    #[error("{0} must be constant")]
    NotConstant(&'static str),
    /// A constant index misses its vector.
    #[error("index {index} is outside the range [{left}:{right}] of {}", quote(.name))]
    OutOfRange {
        /// The vector.
        name: String,
        /// The index.
        index: i64,
        /// The left bound of the vector.
        left: i64,
        /// The right bound of the vector.
        right: i64,
    },
    /// One block assigns this variable in both ways.
    #[error("{} is assigned with both `=` and `<=`", quote(.0))]
    MixedAssignments(String),
    /// An output depends on this net, which nothing drives.
    #[error("net {} has no driver", quote(.0))]
    Undriven(String),
    /// This file is neither beside the one that includes it nor in an include folder.
    #[error("cannot find the included file {}", quote(.0))]
    IncludeNotFound(String),
    /// Each of these files or lists includes the next, and the last is the first.
    #[error("the files include each other: {}", Vec::from_iter(.0.iter().map(|it| quote(it))).join(" -> "))]
    IncludeCycle(Vec<String>),
    /// This file cannot be read, for this reason.
    #[error("cannot read {}: {}", quote(.0), .1)]
    Unreadable(String, String),
    /// A `.f` list has this option.
    #[error("the option {} is not supported in a list of files", quote(.0))]
    ListOption(String),
    /// A path in a `.f` list has an environment variable.
    #[error("the environment variable in {} is not supported", quote(.0))]
    ListVariable(String),
    /// A folder or a list has nothing to read.
    #[error("none of the files has a module with ports")]
    NoModule,
    /// An event list has both edges and levels.
    #[error("an event list with both edges and levels is not supported")]
    EdgeAndLevel,
    /// The edges of a block are not one clock and its asynchronous controls.
    #[error("the block must test all of its edges but one, which is its clock")]
    NoSingleClock,
    /// This register takes data at the edge of an asynchronous control.
    #[error("{} takes its data at the edge of a set or reset, which no flip-flop does", quote(.0))]
    NoFlipFlop(String),
    /// A block waits in its middle, or a delay decides what it does.
    #[error("a timing control (`@` or `#`) is not supported here")]
    Timing,
    /// This construct is outside the subset.
    #[error("{0} is not supported")]
    Construct(&'static str),
}

impl VerilogError {
    /// The cure, where there is one.
    pub(crate) fn help(&self) -> Option<&'static str> {
        const YOSYS: &str = "in Yosys, run `synth` before `write_verilog`";
        Some(match self {
            Self::Memory(_) => "make the port one vector",
            Self::EdgeAndLevel | Self::NoSingleClock | Self::NoFlipFlop(_) => {
                "write `always @(posedge clock or negedge reset) if (!reset) ... else ...`"
            }
            Self::Timing => "remove test benches, or put them under `ifndef SYNTHESIS`",
            Self::Unsupported(word) => match word.as_str() {
                "`include" => "put the text of the other file in its place",
                "inout" => "split the port into an input and an output",
                "$readmemh" | "$readmemb" => {
                    "fill the table with assignments in an `initial` block"
                }
                "task" => "write a function",
                _ => return None,
            },
            Self::Latch(_) => "give it a value at the top of the block, or add `else` or `default`",
            Self::HighImpedance => "choose between the drivers with `?:`",
            Self::UndefinedMacro(_) => "include the file that defines it, or give it with `-D`",
            Self::IncludeNotFound(_) => "give its folder with `-I`",
            Self::ListOption(_) => "a list holds files, +incdir+, +define+, -I, -D, -v, -f and -F",
            Self::ListVariable(_) => "write the path from the folder of the list",
            Self::UndefinedModule(name) if name.starts_with('$') => YOSYS,
            Self::UndefinedModule(_) => {
                "read its folder or a `.f` list, or give its cell library with `--library`"
            }
            Self::NoTop | Self::SeveralTops(_) => "choose one with `--top`",
            Self::NotConstant(_) => "only numbers, parameters and loop counters are constant",
            Self::MixedAssignments(_) => "use `=` throughout a combinational block",
            _ => return None,
        })
    }
}

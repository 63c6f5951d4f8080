//! Which names Verilog can hold, and how it spells them.

use std::fmt;
use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::cell_names::CellRules;
use crate::names::Rules;

pub(super) const RULES: Rules =
    Rules { holds, ignores_case: false, shares_inputs: false, comment: "//" };

/// For cells whose models are in the netlist's file. ABC takes an instance of `\and ` for the
/// primitive, so no cell is named after a keyword.
pub(super) const INLINE_CELLS: CellRules = CellRules {
    cells: Rules { holds: |name| holds(name) && !KEYWORDS.contains(name), ..RULES },
    pins: RULES,
};

/// For cells that a tool finds by name in a Liberty file, which must hold the names too. A pin's
/// name stands in Liberty's formulas, and a cell's in the BLIF that Yosys hands to ABC.
pub(crate) const LINKED_CELLS: CellRules = CellRules {
    cells: Rules { holds: |name| holds(name) && is_made_of(name, b"_$.+-"), ..RULES },
    pins: Rules { holds: |name| holds(name) && is_word(name), ..RULES },
};

/// For the ports of a design that a timer reads. OpenSTA loses a port with its hierarchy divider,
/// or with a bracket that is not part of an index at the end.
pub(super) const LINKED_PORTS: Rules = Rules {
    holds: |name| {
        let stem = without_indices(name);
        holds(name) && !stem.is_empty() && !stem.contains(['/', '[', ']'])
    },
    ..RULES
};

/// For the name of that design, which scripts in Tcl use.
pub(super) const TOP_RULES: Rules = Rules { holds: is_simple, ..RULES };

/// Displays a name, escaped unless it is a simple identifier.
pub(super) struct Identifier<'a>(pub(super) &'a str);

impl fmt::Display for Identifier<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(name) = *self;
        if is_simple(name) { f.write_str(name) } else { write!(f, "\\{name} ") }
    }
}

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(word)
}

fn is_simple(name: &str) -> bool {
    is_word(name) && !KEYWORDS.contains(name)
}

fn is_word(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') && is_made_of(name, b"_")
}

/// Whether `name` has only letters, digits and `others`.
fn is_made_of(name: &str, others: &[u8]) -> bool {
    name.bytes().all(|b| b.is_ascii_alphanumeric() || others.contains(&b))
}

/// `a` for `a[3][0]`.
fn without_indices(mut name: &str) -> &str {
    while let Some((stem, index)) = name.strip_suffix(']').and_then(|rest| rest.rsplit_once('['))
        && index.parse::<u32>().is_ok()
    {
        name = stem;
    }
    name
}

/// The language lets an escaped name hold any printable ASCII, but preprocessors still see macros,
/// strings, comments and joined lines in it, and Icarus keeps `#` and `@` for itself. ABC sees
/// separators, parentheses, constants and the keyword `wire`.
fn holds(name: &str) -> bool {
    !matches!(name, "" | "#" | "@" | "wire" | "1'b0" | "1'b1" | "1'bx" | "1'bz")
        && name.matches('(').count() == name.matches(')').count()
        && name.bytes().all(|b| b.is_ascii_graphic() && !matches!(b, b'`' | b'"' | b',' | b';'))
        && !name.ends_with('\\')
        && !["//", "/*", "*/"].iter().any(|mark| name.contains(mark))
}

/// The keywords of Verilog, of SystemVerilog and of Icarus, since users' tools differ.
static KEYWORDS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
    "accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
     before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell
     chandle checker class clocking cmos config const constraint context continue cover covergroup
     coverpoint cross deassign default defparam design disable dist do edge else end endcase
     endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface
     endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable
     endtask enum event eventually expect export extends extern final first_match for force foreach
     forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins
     illegal_bins implements implies import incdir include initial inout input inside instance int
     integer interconnect interface intersect join join_any join_none large let liblist library
     local localparam logic longint macromodule matches medium modport module nand negedge nettype
     new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed
     parameter pmos posedge primitive priority program property protected pull0 pull1 pulldown
     pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real
     realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1
     s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal
     showcancelled signed small soft solve specify specparam static string strong strong0 strong1
     struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout
     time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type
     typedef union unique unique0 unsigned until until_with untyped use uwire var vectored virtual
     void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor
     xor"
    .split_ascii_whitespace()
    .collect()
});

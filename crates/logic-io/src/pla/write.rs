//! Writes the rows of a circuit as a PLA.

use logic_core::{Circuit, Cube, Row};

use crate::Written;
use crate::names::{Names, Rules};
use crate::written::{Page, put};

/// The on-set [rows](Circuit::rows) of the circuit as a PLA, or `None` if it has none.
pub fn write_pla(circuit: &Circuit) -> Option<Written> {
    // ABC cannot read a PLA without rows, so it gets one that feeds no output.
    let idle = [Row { cube: Cube::from_values([]), outputs: Vec::new() }];
    let rows = circuit.rows().map(|rows| if rows.is_empty() { &idle } else { rows })?;
    let names = Names::new(circuit, &RULES);
    let (inputs, outputs) = (names.inputs.len(), names.outputs.len());
    let mut page = Page::default();
    put!(page, "# {}", names.design);
    names.explain(&mut page);
    put!(page, ".i {inputs}\n.o {outputs}");
    for (directive, ports) in [(".ilb", &names.inputs), (".ob", &names.outputs)] {
        if !ports.is_empty() {
            put!(page, "{directive} {}", ports.join(" "));
        }
    }
    put!(page, ".p {}", rows.len());
    for row in rows {
        let mut values = vec!['0'; outputs];
        row.outputs.iter().for_each(|&output| values[output] = '1');
        put!(page, "{} {}", row.cube.pattern(inputs), String::from_iter(values));
    }
    put!(page, ".e");
    Some(page.finish(names.warning()))
}

const RULES: Rules = Rules { holds, ignores_case: false, shares_inputs: false, comment: "#" };

fn holds(name: &str) -> bool {
    let ends_name = |c: char| "#|".contains(c) || c.is_whitespace() || c.is_control();
    !name.is_empty() && !name.contains(ends_name)
}

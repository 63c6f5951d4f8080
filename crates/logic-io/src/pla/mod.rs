//! The two-level tables of Espresso, as its manual page espresso(5) gives them.

mod gaps;
mod header;
mod overlap;
mod write;

use logic_core::{Circuit, Cube, Network, Row, Signal};

use self::header::Header;
pub(crate) use self::header::is_directive;
pub use self::write::write_pla;
use crate::error::Fault;
use crate::text::{Excerpt, Span, lines, utf8_or_latin1};
use crate::{ParseErrorKind as Kind, ReadOptions, Reading, Warning};

/// Reads the on-set as written or, where the type lists none, the complement of the off-set.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, Fault> {
    let mut is_ended = false;
    let mut lines = lines(text).peekable();
    let title = lines.next_if(|line| is_title(line.text));
    let (directives, body): (Vec<_>, Vec<_>) = lines
        .take_while(|line| {
            is_ended = matches!(line.text, ".e" | ".end");
            !is_ended
        })
        .partition(|line| line.text.starts_with('.'));
    let header = Header::parse(&directives, body.first().map_or(0..0, |line| line.span()))?;
    let Planes { on, off, free, cubes } = Planes::parse(&header, &body)?;
    if !is_ended && cubes == 0 && header.announced_cubes != Some(0) {
        return Err(Kind::CutShort("its first cube").at(text.len()..text.len()));
    }
    if let Some((span, output)) = overlap::first(&on, &off, header.inputs.len()) {
        return Err(Kind::Overlap(header.outputs[output].clone()).at(span));
    }
    let mut warnings = Vec::from_iter(title.map(|line| Warning::TitleSkipped(line.text.into())));
    if let Some(announced) = header.announced_cubes.filter(|&count| !is_ended && cubes < count) {
        warnings.push(Warning::CubesMissing { announced, found: cubes });
    }
    let lists_both = header.lists.on && header.lists.off;
    let care = options.uses_dont_cares.then(|| care(&header, [&on, &off, &free]));
    let has_gaps = || lists_both && gaps::exist(&header, [&on.rows[..], &off.rows].concat());
    if care.is_none() && (!free.rows.is_empty() || has_gaps()) {
        warnings.push(Warning::DontCaresDropped);
    }
    let name = header.name.as_deref().unwrap_or(options.design_name());
    let circuit = if header.lists.is_exclusive {
        let network = exclusive_sums(&header, &on.rows);
        Circuit::new(name, header.inputs, header.outputs, network)
    } else if header.lists.on {
        Circuit::from_rows(name, header.inputs, header.outputs, on.rows)
    } else {
        let complement = Circuit::from_rows(name, header.inputs, header.outputs, off.rows);
        let mut network = complement.network().clone();
        network.set_outputs(network.outputs().iter().map(|&output| !output).collect());
        complement.with_network(network)
    };
    Ok(Reading { circuit: care.into_iter().fold(circuit, Circuit::with_care), warnings })
}

/// Where each output matters. A `-` goes before a 1 or a 0, as in Espresso, and what is not listed is
/// free if the type lists both the on-set and the off-set.
fn care(header: &Header, sets: [&Set; 3]) -> Network {
    let mut care = Network::with_inputs(header.inputs.len());
    let (inputs, lists_both) = (care.inputs().to_vec(), header.lists.on && header.lists.off);
    let mut sums = |set: &Set| {
        let rows =
            Circuit::from_rows("", header.inputs.clone(), header.outputs.clone(), set.rows.clone());
        care.append(rows.network(), &inputs)
    };
    let listed = lists_both.then(|| [sums(sets[0]), sums(sets[1])]);
    let outputs = sums(sets[2]).into_iter().enumerate().map(|(output, free)| {
        let listed =
            listed.as_ref().map_or(Signal::TRUE, |[on, off]| care.or(on[output], off[output]));
        care.and(listed, !free)
    });
    let outputs = outputs.collect();
    care.set_outputs(outputs);
    care
}

/// Whether a first line is a title, which Espresso passes over.
fn is_title(line: &str) -> bool {
    !line.starts_with('.') && line.contains(|character| !"01234-~| \t".contains(character))
}

fn exclusive_sums(header: &Header, rows: &[Row]) -> Network {
    let mut network = Network::with_inputs(header.inputs.len());
    let variables = network.inputs().to_vec();
    let mut products = vec![Vec::new(); header.outputs.len()];
    for row in rows {
        let product = network.cube(&row.cube, &variables);
        row.outputs.iter().for_each(|&output| products[output].push(product));
    }
    let sums = products.into_iter().map(|terms| network.xor_all(terms)).collect();
    network.set_outputs(sums);
    network
}

/// The rows of the on-set, the off-set or the don't cares, and where each is written.
#[derive(Default)]
struct Set {
    rows: Vec<Row>,
    spans: Vec<Span>,
}

#[derive(Default)]
struct Planes {
    on: Set,
    off: Set,
    free: Set,
    cubes: usize,
}

impl Planes {
    /// Gathers the characters of each cube, which may run over lines but ends with one.
    fn parse(header: &Header, body: &[Excerpt]) -> Result<Self, Fault> {
        let (inputs, outputs) = (header.inputs.len(), header.outputs.len());
        let mut planes = Self::default();
        let mut characters = Vec::new();
        let mut lines = body.iter();
        while let Some(first) = lines.next() {
            let mut span = first.span();
            characters.clear();
            for line in std::iter::once(first).chain(&mut lines) {
                let parts = line.text.as_bytes().split(|&b| b == b'|' || b.is_ascii_whitespace());
                parts.for_each(|part| characters.extend_from_slice(part));
                span.end = line.span().end;
                if characters.len() >= inputs + outputs {
                    break;
                }
            }
            if characters.len() != inputs + outputs {
                return Err(Kind::RowWidth { inputs, outputs }.at(first.span()));
            }
            planes.add(header, &characters, &span).map_err(|kind| kind.at(span))?;
            planes.cubes += 1;
        }
        Ok(planes)
    }

    fn add(&mut self, header: &Header, characters: &[u8], span: &Span) -> Result<(), Kind> {
        let character = |at: usize| utf8_or_latin1(&characters[at..]).chars().next().unwrap_or('?');
        let (pattern, values) = characters.split_at(header.inputs.len());
        if let Some(odd) = pattern.iter().position(|byte| !matches!(byte, b'0'..=b'2' | b'-')) {
            return Err(Kind::InputValue(character(odd)));
        }
        let [mut on, mut off, mut free] = [const { Vec::new() }; 3];
        for (output, value) in values.iter().enumerate() {
            match value {
                b'0' if header.lists.off => off.push(output),
                b'1' | b'4' if header.lists.on => on.push(output),
                b'-' | b'2' if header.lists.dont_cares => free.push(output),
                b'0' | b'1' | b'4' | b'~' | b'-' | b'2' => {}
                _ => return Err(Kind::OutputValue(character(pattern.len() + output))),
            }
        }
        for (set, outputs) in [(&mut self.on, on), (&mut self.off, off), (&mut self.free, free)] {
            if !outputs.is_empty() {
                let value = |&byte| matches!(byte, b'0' | b'1').then_some(byte == b'1');
                set.rows.push(Row { cube: Cube::from_values(pattern.iter().map(value)), outputs });
                set.spans.push(span.clone());
            }
        }
        Ok(())
    }
}

//! The syntax of a topology.
//!
//! ```text
//! line    = NET "=" (NET | branch ("+" branch)*)
//! branch  = NET "*" series
//! series  = element ("*" element)*
//! element = KIND "(" NET ("," NET)* ")" | "(" series ("+" series)* ")"
//! ```

use indexmap::IndexMap;

use crate::{Cell, CellError, Kind, Model, Net, TransistorNetlist};

const PUNCTUATION: &str = "=+*(),";
const MOST_NESTING: usize = 32;

/// The nets that have a name.
pub(super) type Names<'a> = IndexMap<&'a str, Net>;

pub(super) fn parse<'a>(
    cell: &'a Cell,
    lines: &'a [String],
    own: &'a [&'static Kind],
) -> Result<(TransistorNetlist, Names<'a>), CellError> {
    let netlist = TransistorNetlist::new(cell.pins().len());
    let mut names = Names::from([("vss", Net::GROUND), ("vdd", Net::SUPPLY)]);
    names.extend(cell.pins().iter().zip(0..).map(|(pin, k)| (&*pin.name, netlist.input(k))));
    let mut parser = Parser { netlist, names, own, rest: "" };
    for (index, line) in lines.iter().enumerate() {
        parser.line(line).map_err(|cause| CellError::Topology { line: Some(index), cause })?;
    }
    let Parser { mut netlist, names, .. } = parser;
    for (output, _) in cell.outputs() {
        let cause = format!("no line drives the output `{output}`");
        netlist.add_output(*names.get(output).ok_or(CellError::Topology { line: None, cause })?);
    }
    Ok((netlist, names))
}

/// Devices between two nets.
enum Channel {
    Device(&'static Kind, Vec<Net>),
    Series(Vec<Channel>),
    Parallel(Vec<Channel>),
}

impl Channel {
    fn connect(&self, source: Net, drain: Net, netlist: &mut TransistorNetlist) {
        match self {
            Self::Device(kind, gates) => netlist.add_device(kind, drain, gates, source),
            Self::Parallel(parts) => parts.iter().for_each(|p| p.connect(source, drain, netlist)),
            Self::Series(parts) => {
                let mut from = source;
                for (count, part) in (1..).zip(parts) {
                    let to = if count == parts.len() { drain } else { netlist.add_net() };
                    part.connect(std::mem::replace(&mut from, to), to, netlist);
                }
            }
        }
    }
}

struct Parser<'a> {
    netlist: TransistorNetlist,
    names: Names<'a>,
    /// The kinds of device beside the built-in ones.
    own: &'a [&'static Kind],
    /// What is left of the line, without leading blanks.
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn line(&mut self, line: &'a str) -> Result<(), String> {
        self.rest = line.trim();
        let name = self.word("the name of a net")?;
        if self.names.contains_key(name) {
            return Err(format!("`{name}` is a pin, a rail or the net of an earlier line"));
        }
        self.expect('=')?;
        let first = self.net()?;
        let net = if self.rest.is_empty() { first } else { self.branches(first)? };
        self.names.insert(name, net);
        Ok(())
    }

    /// The rest of a line, after the source of its first branch. Returns the net that it drives.
    fn branches(&mut self, mut source: Net) -> Result<Net, String> {
        let drain = self.netlist.add_net();
        loop {
            self.expect('*')?;
            self.series(0)?.connect(source, drain, &mut self.netlist);
            if self.rest.is_empty() {
                return Ok(drain);
            }
            self.expect('+')?;
            source = self.net()?;
        }
    }

    fn series(&mut self, depth: usize) -> Result<Channel, String> {
        let mut parts = vec![self.element(depth)?];
        while self.accept('*') {
            parts.push(self.element(depth)?);
        }
        Ok(Channel::Series(parts))
    }

    fn element(&mut self, depth: usize) -> Result<Channel, String> {
        if !self.accept('(') {
            return self.device();
        }
        if depth == MOST_NESTING {
            return Err(format!("parentheses nest at most {MOST_NESTING} deep"));
        }
        let mut parts = vec![self.series(depth + 1)?];
        while self.accept('+') {
            parts.push(self.series(depth + 1)?);
        }
        self.expect(')')?;
        Ok(Channel::Parallel(parts))
    }

    fn device(&mut self) -> Result<Channel, String> {
        let name = self.word("a device")?;
        let kind = Kind::named(name, self.own).ok_or_else(|| {
            let own = self.own.iter().map(|kind| kind.name());
            let known = Vec::from_iter(Model::ALL.map(Model::name).into_iter().chain(own));
            format!("`{name}` is no device; there are {}", known.join(", "))
        })?;
        self.expect('(')?;
        let mut gates = vec![self.net()?];
        while self.accept(',') {
            gates.push(self.net()?);
        }
        self.expect(')')?;
        match gates[..] {
            [all] => Ok(Channel::Device(kind, vec![all; kind.gates().len()])),
            _ if gates.len() == kind.gates().len() => Ok(Channel::Device(kind, gates)),
            _ => Err(format!(
                "expected `{name}({})`, found {} nets",
                kind.gates().join(", "),
                gates.len()
            )),
        }
    }

    fn net(&mut self) -> Result<Net, String> {
        let name = self.word("the name of a net")?;
        let unknown =
            || format!("`{name}` is not `vdd`, `vss`, a pin or the net of an earlier line");
        self.names.get(name).copied().ok_or_else(unknown)
    }

    fn word(&mut self, what: &str) -> Result<&'a str, String> {
        let end = self.rest.find(|c: char| c.is_whitespace() || PUNCTUATION.contains(c));
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        if word.is_empty() {
            return Err(self.expected(what));
        }
        self.rest = rest.trim_start();
        Ok(word)
    }

    fn accept(&mut self, mark: char) -> bool {
        self.rest.strip_prefix(mark).inspect(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn expect(&mut self, mark: char) -> Result<(), String> {
        if self.accept(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn expected(&self, what: &str) -> String {
        match self.rest {
            "" => format!("expected {what} at the end of the line"),
            rest => format!("expected {what} before `{rest}`"),
        }
    }
}

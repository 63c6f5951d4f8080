//! Graphviz text.

use logic_core::Circuit;

use crate::canvas::ACCENT;
use crate::critical::{CriticalPath, heavy};
use crate::text::{port_name, printable};

/// A directed graph, written one statement at a time.
pub(crate) struct Dot(String);

impl Dot {
    /// A graph under the name of `circuit`, a caption and a legend.
    pub(crate) fn new(circuit: &Circuit, caption: &str, legend: &str) -> Self {
        let title = format!("{} — {caption}", circuit.name());
        let mut dot = Self("digraph {\n".to_owned());
        dot.add(format!("label=\"{}\\n{}\"", escape(&title), escape(legend)));
        dot.add("graph [labelloc=t, fontname=Helvetica, fontsize=11, bgcolor=white]");
        dot.add("node [fontname=Helvetica, fontsize=11, width=0.3, height=0.3]");
        dot.add("edge [fontname=Helvetica, fontsize=9]");
        dot
    }

    pub(crate) fn add(&mut self, statement: impl AsRef<str>) {
        self.0.extend(["  ", statement.as_ref(), ";\n"]);
    }

    /// Declares a node. Only `label` may hold a user's text.
    pub(crate) fn node(&mut self, id: &str, label: &str, attributes: &str) {
        self.add(format!("{id} [label=\"{}\", {attributes}]", escape(label)));
    }

    /// Declares a box with a row of `ports` under its label. Edges leave them from `ID:p0` and so on.
    pub(crate) fn record<'a>(
        &mut self,
        id: &str,
        label: &str,
        ports: impl Iterator<Item = &'a str>,
    ) {
        let field = |text: &str| {
            let marks = ['{', '}', '|', '<', '>', ' '];
            marks.iter().fold(escape(text), |text, &mark| text.replace(mark, &format!("\\{mark}")))
        };
        let ports =
            Vec::from_iter(ports.enumerate().map(|(k, name)| format!("<p{k}>{}", field(name))));
        self.add(format!(
            "{id} [label=\"{{{}|{{{}}}}}\", shape=Mrecord]",
            field(label),
            ports.join("|")
        ));
    }

    /// Marks a node that is declared as a part of the critical path.
    pub(crate) fn mark(&mut self, id: &str) {
        self.add(format!(
            "{id} [fontname=\"Helvetica-Bold\", fontcolor=\"{ACCENT}\"]{}",
            heavy(true)
        ));
    }

    /// Declares the first `count` nets of a netlist, which are its inputs.
    pub(crate) fn inputs(&mut self, circuit: &Circuit, count: usize) {
        for input in 0..count {
            self.node(&format!("n{input}"), &port_name(circuit.inputs(), input), "shape=plain");
        }
    }

    /// Declares the outputs of a netlist, each with an edge from its net.
    pub(crate) fn outputs(&mut self, circuit: &Circuit, nets: &[usize], path: &CriticalPath) {
        self.outputs_from(circuit, nets, path, |net| format!("n{net}"));
    }

    /// The same, given the `tail` of the edges of each net.
    pub(crate) fn outputs_from(
        &mut self,
        circuit: &Circuit,
        nets: &[usize],
        path: &CriticalPath,
        tail: impl Fn(usize) -> String,
    ) {
        for (index, &net) in nets.iter().enumerate() {
            self.node(&format!("o{index}"), &port_name(circuit.outputs(), index), "shape=plain");
            self.add(format!("{} -> o{index}{}", tail(net), heavy(path.ends_at(net))));
        }
    }

    pub(crate) fn finish(self) -> String {
        self.0 + "}\n"
    }
}

/// `text` for use between quotes, where Graphviz expands both backslashes and HTML entities.
pub(crate) fn escape(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

//! Graphviz text.

use crate::text::printable;

/// A directed graph, written one statement at a time.
pub(crate) struct Dot(String);

impl Dot {
    /// A graph with a title and a legend above it.
    pub(crate) fn new(title: &str, legend: &str) -> Self {
        let mut dot = Self("digraph {\n".to_owned());
        dot.add(format!("label=\"{}\\n{}\"", escape(title), escape(legend)));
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

    pub(crate) fn finish(self) -> String {
        self.0 + "}\n"
    }
}

/// `text` for use between quotes, where Graphviz expands both backslashes and HTML entities.
pub(crate) fn escape(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

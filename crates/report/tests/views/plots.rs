//! Plots, read back from their SVG.

use report::{Axis, Plot};

/// The path data of each series' line, and all texts.
fn read(plot: &Plot) -> (Vec<String>, Vec<String>) {
    let svg = plot.svg();
    let document = roxmltree::Document::parse(&svg).expect("well-formed XML");
    let series = document.descendants().filter(|node| node.attribute("class") == Some("series"));
    let lines = series.filter_map(|node| Some(node.first_element_child()?.attribute("d")?.into()));
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    (lines.collect(), texts.filter_map(|node| Some(node.text()?.trim().into())).collect())
}

#[test]
fn points_lie_where_the_axes_say() {
    let mut plot = Plot::new("<t>", "a & b", Axis::linear("x"), Axis::logarithmic("y"));
    plot.add("</svg>", [(0.0, 0.1), (0.5, 1.0), (1.0, 10.0)]);
    plot.add_companion("gap", [(0.0, 1.0), (0.5, 0.0), (1.0, 1.0)]);
    let (lines, texts) = read(&plot);
    assert_eq!(lines, ["M0.0 320.0L240.0 160.0L480.0 0.0", "M0.0 160.0M480.0 160.0"]);
    for shown in ["<t>", "a & b", "</svg>", "x", "y", "0.0", "0.2", "1.0", "−1"] {
        assert!(texts.iter().any(|text| text == shown), "{shown}");
    }
    insta::assert_snapshot!(plot.svg());
}

#[test]
fn odd_data_gives_a_small_finite_picture() {
    let values = [0.0, -3.0, 1e-320, 1e30, 1e30 + 1e15, f64::MAX, f64::INFINITY, f64::NAN];
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        let mut plot = Plot::new("", "", Axis::linear("x"), Axis::logarithmic("y"));
        plot.add("odd", [(a, a), (b, b), (a, 1.0), (b, 1.0)]);
        let svg = plot.svg();
        assert!(svg.len() < 10_000 && !svg.contains("NaN") && !svg.contains("inf"), "{a} {b}");
    }
}

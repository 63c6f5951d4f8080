//! The web page of `compare`, used in headless Chromium.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use xtask::lab::{root, stdout_of};

use crate::LAB;

/// What `page.js` sees of the report of these arguments, with each of `vectors` set in turn.
fn seen(folder: &Path, arguments: &str, vectors: &[Vec<u32>]) -> Value {
    seen_with(&[], folder, arguments, vectors)
}

/// The same, with further `switches` of the browser.
fn seen_with(switches: &[&str], folder: &Path, arguments: &str, vectors: &[Vec<u32>]) -> Value {
    let mut compare = LAB.nanosyn();
    compare.current_dir(folder).arg("compare").args(arguments.split(' ')).args(["-o", "r.html"]);
    stdout_of(&mut compare).unwrap();
    let reader = format!("const VECTORS = {};\n{}", json!(vectors), include_str!("page.js"));
    let page = fs::read_to_string(folder.join("r.html")).unwrap();
    fs::write(folder.join("used.html"), format!("{page}<script>{reader}</script>")).unwrap();

    let mut browser = Command::new("chromium");
    // Chromium's sandbox does not start in a container. No host name resolves, so it stays offline.
    browser.args(["--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage"]);
    browser.args(["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]);
    browser.arg(format!("--user-data-dir={}", folder.join("profile").display()));
    let page =
        stdout_of(browser.args(switches).arg("--dump-dom").arg(folder.join("used.html"))).unwrap();
    let (_, rest) = page.split_once("><pre id=\"seen\">").expect("the scripts ran to their end");
    let seen: Value = serde_json::from_str(rest.split_once("</pre>").unwrap().0).unwrap();
    assert_eq!([&seen["scripts"], &seen["foreign"]], [&json!(2), &json!([])]);
    seen
}

fn bits(number: u32, count: u32) -> Vec<u32> {
    (0..count).map(|bit| number >> bit & 1).collect()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[test]
fn every_drawing_adds_and_pans_and_its_files_are_those_of_map() {
    let folder = tempfile::tempdir().unwrap();
    let vectors = Vec::from_iter((0..64).map(|number| bits(number, 6)));
    let seen = seen(folder.path(), "adder:3", &vectors);
    assert_eq!(seen["command"], "nanosyn compare adder:3");
    assert_eq!(seen["plots"], json!(["Power against delay", "Power-delay product"]));
    assert_eq!([list(&seen["panes"]).len(), seen["rows"].as_u64().unwrap() as usize], [11, 22]);
    let looks = &seen["looks"];
    assert!(looks["printed_width"].as_f64().unwrap() <= 718.0, "{looks}");
    assert!(looks["longest_own_bar"].as_f64().unwrap() >= 0.8, "{looks}");
    assert_eq!([&looks["tab_after_the_last"], &looks["names"]], [&json!(0), &json!("sticky")]);
    assert!(looks["touch"].as_str().unwrap().contains("pan-y"));
    for pane in list(&seen["panes"]) {
        let words = pane["words"].as_str().unwrap();
        assert!(words.contains("Keys: arrows") && !words.contains("whole_diagram"), "{words}");
        let target = pane["target"].as_str().unwrap();
        assert_eq!(pane["is_alone"], true);
        for (lit, number) in list(&pane["lighting"]).iter().zip(0..) {
            let sum = bits(number % 8 + number / 8, 4).into_iter().map(|bit| bit == 1);
            assert_eq!(lit["outputs"], Value::from_iter(sum), "{target} at {number}");
            let is_lit = lit["high_nets"] != 0 || !list(&lit["paths"]).is_empty();
            assert!(is_lit || number == 0, "{target} at {number}");
        }

        let view = |name: &str, at: usize| pane["views"][name][at].as_f64().unwrap();
        assert!(view("zoomed", 2) < view("start", 2) && view("scrolled", 2) > view("start", 2));
        assert!(view("dragged", 0) < view("zoomed", 0));
        assert!(view("keyed", 2) < view("zoomed", 2), "the keys work from a button");
        assert!(view("far", 0) + view("far", 2) / 2.0 > -1e-6, "the drawing stays in sight");
        assert_eq!(pane["views"]["fitted"], pane["views"]["start"]);

        let files = pane["files"].as_object().unwrap();
        let endings = Vec::from_iter(files.keys().map(String::as_str));
        assert!(endings.contains(&"blif") && endings.contains(&"json"));
        let run = LAB.run("map", "adder:3", &format!("-t {target}"), &endings).unwrap();
        for (ending, text) in files {
            assert_eq!(*text, fs::read_to_string(run.file(ending)).unwrap(), "{target} .{ending}");
        }
    }
}

#[test]
fn both_outputs_of_an_adder_cell_light_up() {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(root().join("fixtures/cells/full_adder_cell.toml"), folder.path().join("t.toml"))
        .unwrap();
    let vectors = Vec::from_iter((0..64).map(|number| bits(number, 6)));
    let pane = &seen(folder.path(), "adder:3 -t t.toml --no-paper", &vectors)["panes"][0];
    assert!(["FA", "S", "CO"].iter().all(|&label| list(&pane["texts"]).contains(&json!(label))));
    for (lit, number) in list(&pane["lighting"]).iter().zip(0..) {
        let sum = bits(number % 8 + number / 8, 4).into_iter().map(|bit| bit == 1);
        assert_eq!(lit["outputs"], Value::from_iter(sum), "at {number}");
    }
}

#[test]
fn only_the_devices_on_a_path_light_up() {
    let folder = tempfile::tempdir().unwrap();
    let vectors = Vec::from_iter((0..4).map(|number| bits(number, 2)));
    let seen = seen(folder.path(), "expr:!(a&b) -t cmos,set", &vectors);
    let counts = |pane: usize, key: &str| {
        Vec::from_iter(
            list(&seen["panes"][pane]["lighting"]).iter().map(|lit| list(&lit[key]).len()),
        )
    };
    // A static NAND: one of its two devices in series is a dead end.
    assert_eq!([counts(0, "closed"), counts(0, "paths")], [[2, 2, 2, 2], [2, 1, 1, 2]]);
    // Of its wires only the output glows, and not the inputs or the supply.
    assert_eq!(
        seen["panes"][0]["lighting"][1]["high_nets"],
        seen["panes"][0]["lighting"][0]["high_nets"]
    );
    // An array has a path through both rows exactly when its output is 1.
    assert_eq!(counts(1, "paths"), [2, 2, 2, 0]);
}

#[test]
fn a_port_named_script_is_text() {
    let folder = tempfile::tempdir().unwrap();
    let names =
        ["<script>", "</script><script>document.body.remove()</script>", "\"'><img/src=x>&amp;"];
    let ports = names.join(" ");
    let model =
        format!(".model <!--\n.inputs {ports}\n.outputs </svg>\n.names {ports} </svg>\n111 1\n");
    fs::write(folder.path().join("<b>.blif"), model).unwrap();
    let seen = seen(folder.path(), "<b>.blif --effort 0", &[vec![1, 1, 1], vec![0, 1, 1]]);
    assert_eq!(seen["inputs"], json!(names));
    assert_eq!(seen["command"], "nanosyn compare '<b>.blif' --effort 0");
    for pane in list(&seen["panes"]) {
        let texts = list(&pane["texts"]);
        assert!(["<script>", "</svg>", "<!--"].iter().all(|&name| texts.contains(&json!(name))));
        assert_eq!([0, 1].map(|at| pane["lighting"][at]["outputs"][0].clone()), [true, false]);
    }
}

#[test]
fn a_large_result_gets_a_summary() {
    let folder = tempfile::tempdir().unwrap();
    let seen = seen(folder.path(), "adder:100 -t cmos --effort 0 --no-paper", &[]);
    let pane = &seen["panes"][0];
    assert!(pane["lighting"].is_null() && pane["files"]["sp"].is_string());
    assert!(pane["texts"].to_string().contains("Not drawn"));
    assert!(
        pane["files"]["dot"].is_string() && !pane["words"].to_string().contains("click an input")
    );
}

#[test]
fn a_suite_has_its_numbers_links_warnings_and_files_right_in_a_dark_theme_of_high_contrast() {
    let folder = tempfile::tempdir().unwrap();
    let module = "module top (input [0:2] a, input c, output signed [2:0] y, output reg q);
        assign y = -a; always @(posedge c) q <= ~q; endmodule";
    for name in ["one", "two"] {
        fs::create_dir(folder.path().join(name)).unwrap();
        fs::write(folder.path().join(name).join("top.v"), module).unwrap();
    }
    let arguments = "one/top.v two/top.v -t threshold --effort 0 --set margin_off=1,2";
    // `a` is 3: the circuit lists the bits of a bus from the least significant, `a[2]`.
    let ascending_three = vec![1, 1, 0, 0, 0];
    let switches = ["--force-dark-mode", "--force-high-contrast"];
    let seen = seen_with(&switches, folder.path(), arguments, &[ascending_three]);
    let pane = &seen["panes"][0];
    assert_eq!(pane["lighting"][0]["numbers"], json!(["= 3", "= -3"]));
    assert!(pane["words"].to_string().contains("Warning: 1 latch"));
    assert!(["Means", "(sweeps)"].iter().all(|&link| list(&seen["links"]).contains(&json!(link))));
    let names = list(&seen["downloads"]);
    assert!(names.iter().all(|name| names.iter().filter(|&other| other == name).count() == 1));
    assert_ne!(seen["looks"]["background"], "rgb(255, 255, 255)");
    assert_eq!(seen["looks"]["bar"], "none");

    let copied = techlib::Target::parse(seen["targets"][0].as_str().unwrap()).unwrap();
    assert_eq!(copied.assumed, techlib::Target::built_in("threshold").unwrap().assumed);
}

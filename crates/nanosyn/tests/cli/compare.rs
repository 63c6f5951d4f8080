//! `compare`, its reports, and the help.

use std::fs;

use serde_json::Value;

use crate::{folder_with, json, run, run_in};

/// Ports and a file name that are markup in every format of a report.
const AWKWARD: &str =
    ".model </title>\n.inputs <script> a&b\n.outputs \"y\"\n.names <script> a&b \"y\"\n11 1\n";

fn objects(line: &str) -> Vec<Value> {
    json(line).as_array().unwrap().clone()
}

/// The words of the last line that starts with `first`.
fn last_row<'a>(text: &'a str, first: &str) -> Vec<&'a str> {
    text.lines().rfind(|line| line.starts_with(first)).unwrap().split_whitespace().collect()
}

#[test]
fn every_row_is_what_map_gives() {
    let rows = objects("compare adder:2 --effort 0 --seed 5 --seeds 2");
    assert_eq!(rows.len(), 2 * run("targets").out.lines().count());
    for (row, seed) in rows.iter().zip([5, 6].into_iter().cycle()) {
        let map = format!("map adder:2 --effort 0 -t {}", row["target"].as_str().unwrap());
        let alone = json(&format!("{map} --seed {seed}"));
        for (key, value) in alone.as_object().unwrap().iter().filter(|(key, _)| *key != "seconds") {
            assert_eq!(&row[key], value, "{key} of {map}");
        }
        assert_eq!(row["paper_cost"], json(&format!("{map} --seed 5 --method paper"))["cost"]);
    }
}

#[test]
fn the_means_and_the_standings_follow_from_the_rows() {
    let line = "compare adder:2 parity:4 expr:a&b -t ambipolar,graphene --baseline cmos --effort 0";
    let (rows, text) = (objects(line), run(line).out);
    let costs = |target: &str| {
        let own = rows.iter().filter(|row| row["target"] == target);
        Vec::from_iter(own.map(|row| row["cost"].as_f64().unwrap()))
    };
    let (ours, theirs) = (costs("ambipolar"), costs("cmos"));
    let mean = |costs: &[f64]| costs.iter().product::<f64>().cbrt();
    let count =
        |test: fn(&f64, &f64) -> bool| ours.iter().zip(&theirs).filter(|(a, b)| test(a, b)).count();
    let (means, standings) = text.split_once("Against cmos").unwrap();
    assert_eq!(last_row(means, "cmos")[1], format!("{:.1}", mean(&theirs)));
    let ratio = format!("{:.3}", mean(&ours) / mean(&theirs));
    let tally = format!("{}/{}/{}", count(f64::lt), count(f64::eq), count(f64::gt));
    assert_eq!(last_row(standings, "ambipolar")[1..3], [ratio, tally]);
    // Its devices are no transistors, and its model is another.
    let counts = text.split_once("in counts and models").unwrap().1;
    assert!(!counts.contains("\ngraphene"), "{counts}");
}

#[test]
fn the_physical_figures_lead_with_their_ratios_to_static_cmos() {
    let keys = ["area_um2", "delay_ps", "energy_fj", "leakage_nw"];
    let line = "compare adder:1 parity:3 -t ambipolar,static-cmos,pass-gate --effort 0";
    let folder = folder_with("none", "");
    let (rows, text) = (objects(line), run_in(folder.path(), &format!("{line} -o r.csv")).out);
    let value = |row: usize, key: &str| rows[row]["physical"][key].as_f64().unwrap();
    let ratio = |row: usize, key: &str| value(row, key) / value(row + 1, key);
    let assert_near = |words: &[&str], expected: &[f64]| {
        for (word, expected) in words.iter().zip(expected) {
            let shown: f64 = word.parse().unwrap();
            assert!((shown / expected - 1.0).abs() < 0.006, "{words:?}: {expected}");
        }
    };
    let ours = text.lines().filter(|line| line.starts_with("ambipolar"));
    let ours = Vec::from_iter(ours.map(|line| Vec::from_iter(line.split_whitespace().skip(1))));
    let [first, _, _, _, means, _, standings, _] = &ours[..] else { panic!("{text}") };
    assert_near(first, &keys.map(|key| [value(0, key), ratio(0, key)]).concat());
    assert_near(means, &keys.map(|key| (value(0, key) * value(3, key)).sqrt()));
    let mean_ratios = Vec::from_iter(standings.iter().copied().step_by(2));
    assert_near(&mean_ratios, &keys.map(|key| (ratio(0, key) * ratio(3, key)).sqrt()));
    assert!([first, means, standings].iter().all(|row| row.ends_with(&["estimated,", "assumed"])));
    let blank = text.lines().find(|line| line.starts_with("pass-gate")).unwrap();
    assert!(!blank.contains(' ') && text.contains("; ratios to static-cmos"), "{text}");

    let csv = fs::read_to_string(folder.path().join("r.csv")).unwrap();
    let last = Vec::from_iter(csv.lines().nth(1).unwrap().split(',').skip(26));
    assert_near(&last, &keys.map(|key| value(0, key)));
    assert_eq!(last[4..6], ["estimated", "static-cmos"]);
    assert_near(&last[6..], &keys.map(|key| ratio(0, key)));
}

#[test]
fn a_baseline_is_the_one_asked_for_and_is_never_added_unasked() {
    let text = |options| run(&format!("compare adder:1 --effort 0 -t cmos,{options}")).out;
    assert!(text("static-cmos --baseline cmos").contains("; ratios to cmos"));
    assert!(!text("ambipolar").contains("ratio "));
}

#[test]
fn a_failure_loses_no_other_result() {
    let folder = folder_with("bad.blif", ".model bad\n.inputs a\n.outputs y\nwhat\n");
    let line = "compare adder:3 bad.blif expr:a&b -t cmos,set --method paper --set cubes=2,2000 \
        --baseline set --seeds 2 -o r.md -o r.tex -o r.csv";
    let ran = run_in(folder.path(), line);
    assert_eq!(ran.status, 3);
    let file = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    insta::assert_snapshot!(
        [ran.error, ran.out, file("r.md"), file("r.tex"), file("r.csv")].join("\n-----\n")
    );
    assert_eq!(run_in(folder.path(), "compare bad.blif -o none.md").status, 2);
    assert!(!folder.path().join("none.md").exists());
}

#[test]
fn a_key_is_swept_on_the_targets_that_have_it() {
    let rows =
        objects("compare majority:3 -t threshold,cmos --set max_fanin=2,3 --set max_weight=1,2");
    let settings = Vec::from_iter(rows.iter().map(|row| row["settings"].to_string()));
    let both = |fanin, weight| format!(r#"["max_fanin={fanin}","max_weight={weight}"]"#);
    assert_eq!(settings, [both(2, 1), both(2, 2), both(3, 1), both(3, 2), "[]".into()]);
    assert_eq!([&rows[0]["cost"], &rows[2]["cost"]], [4, 1]);
    let assumed = rows[0]["assumed"].as_array().unwrap();
    assert!(assumed.contains(&"figures.gate".into()) && !assumed.contains(&"max_fanin".into()));

    let text =
        run("compare adder:1 -t ambipolar --baseline cmos --set supply_v=0.5,1 --effort 0").out;
    assert_eq!(
        last_row(&text, "ambipolar")[..4],
        ["ambipolar", "supply_v=1[2]", "cmos", "supply_v=1"]
    );
    // Power rises with the supply.
    assert!(last_row(&text, "cmos").ends_with(&["0/0/1"]), "{text}");
}

#[test]
fn slips_are_refused_before_any_work() {
    let refusals = [
        "-t graphine",
        "--baseline ambi",
        "--set max_fanim=2,3",
        "-t cmos --set max_fanin=2",
        "--set max_fanin=2,99",
        "--set max_fanin=2 --set max_fanin=3",
        "-o report.pdf",
    ];
    let refusals = refusals.map(|options| {
        let ran = run(&format!("compare adder:2 {options}"));
        assert_eq!((ran.status, ran.out.as_str()), (2, ""), "{options}");
        format!("$ {options}\n{}", ran.error)
    });
    insta::assert_snapshot!(refusals.join("\n"));
}

#[test]
fn an_edited_copy_of_a_target_is_told_from_its_original() {
    let folder =
        folder_with("mine.toml", &run("targets graphene").out.replace("assumed", "measured"));
    let text = run_in(folder.path(), "compare adder:1 -t graphene -t mine.toml --effort 0").out;
    assert!(last_row(&text, "graphene")[0].ends_with(']'), "{text}");
    assert_eq!(last_row(&text, "mine")[0], "mine.toml");

    let renamed = run("targets cmos").out.replace("name = \"cmos\"", "name = \"own\"");
    let folder = folder_with("mine.toml", &renamed);
    let ran = run_in(folder.path(), "compare adder:1 -t cmos,mine.toml --baseline own --effort 0");
    assert_eq!(last_row(&ran.out, "cmos")[1..3], ["1.000", "0/1/0"]);
}

#[test]
fn reports_repeat_on_any_number_of_threads_and_names_stay_text() {
    let folder = folder_with("=1+$x_.blif", AWKWARD);
    let [one, three] = [1, 3].map(|threads| {
        let files = ["html", "csv", "md", "tex"].map(|ending| format!("{threads}.{ending}"));
        let line =
            format!("compare =1+$x_.blif majority:3 --threads {threads} -o {}", files.join(" -o "));
        let ran = run_in(folder.path(), &line);
        assert_eq!(ran.status, 0, "{}", ran.error);
        (ran.out, files.map(|file| fs::read_to_string(folder.path().join(file)).unwrap()))
    });
    assert!(one == three);
    let [html, csv, markdown, latex] = one.1;
    assert_eq!([html.matches("<script").count(), html.matches("<a&b").count()], [1, 0]);
    assert_eq!(html.matches("<title>").count(), html.matches("</title>").count());
    assert!(csv.lines().nth(1).unwrap().starts_with("'=1+$x_.blif,"));
    assert!(markdown.contains(r"| =1+\$x\_.blif"));
    assert!(latex.lines().any(|line| line.starts_with(r"=1+\$x\_.blif")));
}

#[test]
fn every_command_has_examples_that_run() {
    let folder =
        folder_with("my.v", "module my(input a, b, output y); assign y = a ^ b; endmodule");
    fs::copy(crate::root().join("fixtures/devices/nmos_iv.csv"), folder.path().join("nmos_iv.csv"))
        .unwrap();
    let overview = run("--help").out;
    let listed = overview.lines().skip_while(|&line| line != "Commands:").skip(1);
    let commands = listed.map_while(|line| line.split_whitespace().next());
    for command in commands.filter(|&command| command != "help") {
        let help = run(&format!("{command} --help")).out;
        let examples =
            Vec::from_iter(help.lines().filter_map(|line| line.strip_prefix("  nanosyn ")));
        assert!(examples.iter().any(|example| example.starts_with(command)), "{command}");
        for example in examples {
            let line =
                example.split(" > ").next().unwrap().replace("'expr:a ^ b & c'", "expr:a^b&c");
            let ran = run_in(folder.path(), &line);
            assert_eq!(ran.status, 0, "{example}: {}", ran.error);
        }
    }
    assert!(run("completions bash").out.contains("graphene"));
}

#[test]
fn two_spellings_of_a_key_are_refused_in_a_sweep_and_the_last_holds_in_a_single_run() {
    let rest = "adder:1 -t cmos --effort 0 --set supply_v=0.7 --set electrical.supply_v=0.9";
    let ran = run(&format!("compare {rest}"));
    assert!(ran.status == 2 && ran.error.contains("given twice"), "{}", ran.error);
    assert_eq!(
        json(&format!("map {rest}"))["settings"],
        serde_json::json!(["electrical.supply_v=0.9"])
    );
}

#[test]
fn a_paper_gets_a_row_for_each_circuit_in_plain_latex_and_a_bare_plot() {
    let folder = folder_with("own.toml", "format = 1\nextends = 'threshold'\nname = '5 kΩ µ é 中'");
    let job = "compare adder:1 parity:3 -t own.toml,set --baseline set --effort 0";
    assert_eq!(run_in(folder.path(), &format!("{job} -o t.tex -o t.md -o p.svg --bare")).status, 0);
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    let (latex, plot) = (read("t.tex"), read("p.svg"));
    assert!(latex.contains(r"5 k$\Omega$ $\mu$ é {[}U+4E2D]") && latex.replace('é', "").is_ascii());
    assert!(
        plot.contains("delay (ps)") && !plot.contains("geometric") && !plot.contains("assumed")
    );
    let markdown = read("t.md");
    let first = markdown.lines().skip(4).take_while(|line| line.starts_with('|'));
    let names = Vec::from_iter(first.map(|line| line.split(['|', '<']).nth(1).unwrap().trim()));
    assert_eq!(
        names,
        ["basis", "adder:1", "parity:3", "Wins/ties/losses", "Mean ratio", "Geometric mean"]
    );
}

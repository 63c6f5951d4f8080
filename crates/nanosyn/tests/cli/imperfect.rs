//! Defects of SET fabrics, and variation of threshold gates.

use std::fs;

use crate::{folder_with, json, run, run_in};

const DEFECTS: &str = include_str!("../../../../fixtures/defects/adder2.csv");
const JOB: &str = "adder:2 -t set --set fabric_width=12";

#[test]
fn routed_arrays_need_their_fabric_and_perfect_ones_break_on_it() {
    let folder = folder_with("die.csv", DEFECTS);
    let status = |line: String| run_in(folder.path(), &line).status;
    assert_eq!(status(format!("map {JOB} --defects die.csv -o placed.json -o placed.svg")), 0);
    assert_eq!(status(format!("check placed.json {JOB} --defects die.csv")), 0);
    assert_eq!(status("check placed.json adder:2 -t set --set fabric_width=4".to_owned()), 1);
    assert_eq!(status(format!("map {JOB} -o perfect.json")), 0);
    assert_eq!(status(format!("check perfect.json {JOB}")), 0);
    assert_eq!(status(format!("check perfect.json {JOB} --defects die.csv")), 1);
    assert_eq!(status(format!("map {JOB} --defects die.csv --set reroute=false")), 3);
    let read = |file| fs::read_to_string(folder.path().join(file)).unwrap();
    assert!(
        read("placed.json").contains("\"detector\"") && read("placed.svg").contains("stuck open")
    );
}

#[test]
fn what_cannot_be_placed_or_read_is_named() {
    let narrow = run("map adder:2 -t set --set fabric_width=4");
    assert!(narrow.status == 3 && narrow.error.contains("output `s[1]`"), "{}", narrow.error);
    let folder = folder_with("die.csv", "output,x,y,edge,fault\n\ns[0],8,0,left,open\n");
    for (job, cause) in [
        (JOB, "die.csv:3"),
        ("adder:2 -t set", "fabric_width"),
        ("adder:2 -t cmos", "is for SET arrays"),
    ] {
        let ran = run_in(folder.path(), &format!("map {job} --defects die.csv"));
        assert!(ran.status == 2 && ran.error.contains(cause), "{}", ran.error);
    }
}

#[test]
fn perfect_devices_give_what_they_do_without_the_keys() {
    let [plain, bounded] = ["adder:2 -t set", JOB].map(|job| json(&format!("map {job}")));
    assert_eq!([&plain["cost"], &plain["physical"]], [&bounded["cost"], &bounded["physical"]]);
    let [plain, idle] = ["", " --set min_yield=0.9"]
        .map(|key| json(&format!("map adder:2 -t threshold --effort 0{key}")));
    assert!(["details", "target_hash"].iter().all(|key| plain[key] == idle[key]));
}

#[test]
fn compare_sweeps_the_rate_and_plots_the_yield() {
    let folder = folder_with("unused", "");
    let sweep = "--no-paper --set defect_samples=8 --set defect_rate=0.01,1";
    run_in(folder.path(), &format!("compare {JOB} {sweep} -o a.yield.svg -o a.csv"));
    let read = |file| fs::read_to_string(folder.path().join(file)).unwrap();
    let table = read("a.csv");
    let place = table.lines().next().unwrap().rsplit(',').position(|key| key == "yield").unwrap();
    let yields = Vec::from_iter(table.lines().map(|line| line.rsplit(',').nth(place).unwrap()));
    assert_eq!(yields, ["yield", "1", "0"]);
    assert!(read("a.yield.svg").contains("Yield against defect_rate"));
}

#[test]
fn a_yield_is_reported_reached_or_refused() {
    let folder = folder_with("unused", "");
    let job = "adder:2 -t threshold --set variation=0.08";
    let plain = json(&format!("map {job} --effort 0"));
    assert!(plain["details"]["yield"].as_f64().unwrap() < 0.6, "{plain}");
    let status = |line: String| run_in(folder.path(), &line).status;
    assert_eq!(status(format!("map {job} --effort 0 -o plain.json")), 0);
    assert_eq!(status(format!("map {job} --effort 0 --set min_yield=0.99 -o safe.json")), 0);
    assert_eq!(status(format!("check safe.json {job} --set min_yield=0.99")), 0);
    assert_eq!(status(format!("check plain.json {job} --set min_yield=0.99")), 1);
    let hopeless =
        run("map adder:1 -t threshold --effort 0 --set variation=1 --set min_yield=0.99");
    assert!(hopeless.status == 3 && hopeless.error.contains("on yield"), "{}", hopeless.error);
}

//! `check` against the checkers on damaged implementations, users' devices in ngspice, and the
//! schemas in a validator.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use logic_core::Rng;
use rayon::prelude::*;
use serde_json::{Value, json};
use xtask::judge;
use xtask::lab::{root, stdout_of};

use crate::LAB;

const SEEDS: u64 = 18;

/// The circuit whose implementations are damaged.
fn circuit() -> PathBuf {
    root().join("fixtures/adder4.blif")
}

#[derive(Clone, Copy)]
enum Damage {
    Drop,
    Swap,
    Short,
}

/// Damages what `map` writes in seeded ways, and holds the status of `check` to the verdict of
/// `is_right`. Some damage is harmless, so both verdicts occur.
fn agrees(
    target: &str,
    ending: &str,
    damage: fn(&str, Damage, &mut Rng) -> String,
    is_right: impl Fn(&Path) -> bool + Sync,
) {
    let run =
        LAB.map(circuit().to_str().unwrap(), Path::new(target), "--effort 0", &[ending]).unwrap();
    let sound = fs::read_to_string(run.file(ending)).unwrap();
    assert!(is_right(&run.file(ending)));
    let verdicts = (0..SEEDS).into_par_iter().map(|seed| {
        let kind = [Damage::Drop, Damage::Swap, Damage::Short][seed as usize % 3];
        let file = run.file(&format!("{seed}.{ending}"));
        fs::write(&file, damage(&sound, kind, &mut Rng::new(seed))).unwrap();
        let mut check = LAB.nanosyn();
        check.arg("check").arg(&file).arg(circuit()).args(["--target", target, "-o"]);
        let ran = check.arg(run.file(&format!("{seed}.svg"))).output().unwrap();
        let expected = i32::from(!is_right(&file));
        assert_eq!(ran.status.code(), Some(expected), "{target}, seed {seed}: {ran:?}");
        expected
    });
    assert!(verdicts.sum::<i32>() as u64 > SEEDS / 3, "the damage is too mild to test anything");
}

/// The verdict of a checker. A crash is none.
fn checker(script: &'static str, flags: &'static [&str]) -> impl Fn(&Path) -> bool {
    move |file| {
        let Output { status, stderr, .. } =
            judge::checker(script).args(flags).arg(file).arg(circuit()).output().unwrap();
        assert!(!String::from_utf8_lossy(&stderr).contains("Traceback"), "{script} crashed");
        status.success()
    }
}

fn pick<'a, T>(items: &'a mut [T], rng: &mut Rng) -> &'a mut T {
    &mut items[rng.below(items.len())]
}

/// Changes one of the lines from `first` on that start with one of `starts`. `change` gets its
/// words, and those of another.
fn with_line(
    text: &str,
    (first, starts): (usize, &[&str]),
    rng: &mut Rng,
    change: impl FnOnce(&mut Vec<String>, &[String], &mut Rng),
) -> String {
    let words = |line: &str| Vec::from_iter(line.split(' ').map(String::from));
    let mut lines = Vec::from_iter(text[first..].lines().map(words));
    let is_device = |&k: &usize| starts.iter().any(|start| lines[k][0].starts_with(start));
    let mut devices = Vec::from_iter((0..lines.len()).filter(is_device));
    let other = lines[*pick(&mut devices, rng)].clone();
    change(&mut lines[*pick(&mut devices, rng)], &other, rng);
    text[..first].to_owned() + &String::from_iter(lines.iter().map(|line| line.join(" ") + "\n"))
}

#[test]
fn damaged_transistors_get_the_checkers_verdict() {
    let damage = |text: &str, kind, rng: &mut Rng| {
        let design = text.rfind(".subckt").unwrap();
        with_line(text, (design, &["M", "X"]), rng, |card, other, rng| match kind {
            Damage::Drop => card.clear(),
            Damage::Swap => {
                let pin = 1 + rng.below(3);
                card.swap(pin, 1 + (pin + rng.below(2)) % 3);
            }
            Damage::Short => {
                card.push(format!("\nVshort {} {} 0", card[1], other[1 + rng.below(3)]));
            }
        })
    };
    for target in ["ambipolar", "cmos", "finfet"] {
        agrees(target, "sp", damage, checker("check_transistors.py", &[]));
    }
}

#[test]
fn damaged_pass_gates_get_the_checkers_verdict() {
    let damage = |text: &str, kind, rng: &mut Rng| {
        let mut network: Value = serde_json::from_str(text).unwrap();
        let gates = network["gates"].as_array_mut().unwrap();
        let (place, other) = (rng.below(gates.len()), pick(gates, rng).clone());
        let gate = gates[place].clone();
        match kind {
            Damage::Drop => drop(gates.remove(place)),
            Damage::Swap if rng.coin() => gates[place]["x"] = other["x"].clone(),
            Damage::Swap => {
                gates[place]["from"] = gate["to"].clone();
                gates[place]["to"] = gate["from"].clone();
            }
            Damage::Short => network["wires"] = json!([{"from": gate["to"], "to": other["from"]}]),
        }
        network.to_string()
    };
    for target in ["graphene", "pass-gate"] {
        agrees(target, "json", damage, checker("check_pass_network.py", &[]));
    }
}

#[test]
fn damaged_arrays_get_the_checkers_verdict() {
    let damage = |text: &str, kind, rng: &mut Rng| {
        let mut document: Value = serde_json::from_str(text).unwrap();
        let array = pick(document["arrays"].as_array_mut().unwrap(), rng);
        let rows = array["rows"].as_array_mut().unwrap();
        let other = rng.below(rows.len());
        let mut used = Vec::from_iter((0..rows.len()).filter(|&y| rows[y]["active"] != json!([])));
        let y = *pick(&mut used, rng);
        if let Damage::Swap = kind {
            let input = rows[y]["input"].clone();
            rows[y]["input"] = std::mem::replace(&mut rows[other]["input"], input);
        } else {
            let active = rows[y]["active"].as_array_mut().unwrap();
            let node = active.remove(rng.below(active.len()));
            rows[y]["short"]
                .as_array_mut()
                .unwrap()
                .extend(matches!(kind, Damage::Short).then_some(node));
        }
        document.to_string()
    };
    agrees("set", "json", damage, checker("check_set_array.py", &["--full-height"]));
}

#[test]
fn damaged_cells_get_the_verdict_of_abc() {
    let damage = |text: &str, kind, rng: &mut Rng| {
        let net = |pin: &str| pin.split_once('=').unwrap().1.to_owned();
        let bound = |pin: &str, net: &str| format!("{}={net}", pin.split_once('=').unwrap().0);
        with_line(text, (0, &[".gate"]), rng, |gate, other, _| match (kind, gate.len() - 1) {
            (Damage::Drop, _) => gate.clear(),
            (Damage::Swap, last) => {
                let (a, b) = (gate[2].clone(), gate[last - 1].clone());
                (gate[2], gate[last - 1]) = (bound(&a, &net(&b)), bound(&b, &net(&a)));
            }
            (Damage::Short, last) => gate[last] = bound(&gate[last], &net(&other[2])),
        })
    };
    let library = LAB.run("map", "truth:8", "--target finfet", &["genlib"]).unwrap();
    agrees("finfet", "blif", damage, |file| {
        let paths = [library.file("genlib"), file.to_owned(), circuit()];
        let [genlib, file, circuit] = paths.each_ref().map(|path| path.display());
        let script = format!("read_library {genlib}; read {file}; cec -n \"{circuit}\"");
        judge::abc(&script).is_ok_and(|log| log.contains("Networks are equivalent"))
    });
}

/// MOSFETs of our user's own: one as a model, and one as a subcircuit that shares the design's
/// name.
const OWN_MOSFETS: &str = r#"format = 1
extends = "cmos"
name = "mine"
devices.nmos.spice = ".model nmos nmos level=1 vto=0.2 kp=1e-4 cbd=0.1f cbs=0.1f"
devices.pmos.spice = """
.model wide pmos level=1 vto=-0.2 kp=5e-5 cbd=0.1f cbs=0.1f
.subckt pmos d g s b
X1 d g s b inverter
.ends
.subckt inverter d g s b
M1 d g s b wide w=2u l=1u
.ends
"""
"#;

#[test]
fn ngspice_simulates_the_users_own_devices() {
    let folder = tempfile::tempdir().unwrap();
    let (target, circuit) = (folder.path().join("mine.toml"), folder.path().join("inverter.pla"));
    fs::write(&circuit, ".i 2\n.o 1\n01 1\n10 1\n").unwrap();
    let memristor = fs::read_to_string(root().join("examples/memristor.toml")).unwrap();
    // A device that never turns on must fail, or it was not the one simulated.
    for (file, on, off) in [(OWN_MOSFETS, "vto=0.2", "vto=2"), (&memristor, "2e-4", "0")] {
        for (text, works) in [(file.to_owned(), true), (file.replace(on, off), false)] {
            fs::write(&target, text).unwrap();
            let run = LAB.map(circuit.to_str().unwrap(), &target, "--effort 0", &["cir"]).unwrap();
            let verdict = judge::bench_passes(&run.file("cir"));
            assert_eq!(verdict.is_ok(), works, "{on}: {verdict:?}");
        }
    }
}

/// Reads `[schema, instance, whether it should be valid]` triples.
const VALIDATE: &str = "\
import json, sys, jsonschema
for schema, instance, is_valid in json.load(open(sys.argv[1])):
    if is_valid:
        jsonschema.validate(instance, schema)
    else:
        assert not jsonschema.Draft202012Validator(schema).is_valid(instance), schema['title']
";

#[test]
fn real_outputs_satisfy_their_schemas_and_broken_ones_do_not() {
    let mut cases = Vec::new();
    let mut add = |name: &str, instance: Value, key: &str| {
        let schema = stdout_of(LAB.nanosyn().args(["schema", name])).unwrap();
        let (schema, mut broken) =
            (serde_json::from_str::<Value>(&schema).unwrap(), instance.clone());
        broken[key] = json!([{}]);
        cases.extend([json!([schema, instance, true]), json!([schema, broken, false])]);
    };
    for (name, target, key) in [
        ("transistor", "ambipolar", "transistors"),
        ("pass", "graphene", "gates"),
        ("staged-pass", "graphene --set stage=always", "cones"),
        ("cells", "finfet", "cells"),
        ("threshold", "threshold", "gates"),
        ("set", "set", "arrays"),
        ("staged-set", "set --set stage=always", "cones"),
    ] {
        let run = LAB.run("map", "adder:4", &format!("--effort 0 -t {target}"), &["json"]).unwrap();
        add(name, serde_json::from_slice(&fs::read(run.file("json")).unwrap()).unwrap(), key);
        for (circuit, name) in [("adder:4", "result"), ("multiplier:4", "refutation")] {
            let mut check = LAB.nanosyn();
            check.arg("check").arg(run.file("json")).args([circuit, "--json", "-t"]);
            let printed = check.args(target.split(' ')).output().unwrap().stdout;
            add(name, serde_json::from_slice(&printed).unwrap(), "proof");
        }
        add("result", run.json, "cost");
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, json!(cases).to_string()).unwrap();
    stdout_of(Command::new("python3").args(["-c", VALIDATE]).arg(file.path())).unwrap();
}

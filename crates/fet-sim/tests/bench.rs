//! The simulator against closed forms and conservation laws.

#![allow(clippy::unwrap_used)]

use fet_sim::{Bench, Error, FitError, Response, fit};
use techlib::{
    CellNetlist, Channel, Fet, IvPoint, Kind, Model, Sense, Style, Target, TransistorNetlist,
};

/// Runs `work` on the bench of a chain of `length` inverters, or with `cell` for each of them.
fn on_chain<T>(
    cell: &str,
    length: usize,
    settings: &[(&str, &str)],
    work: impl FnOnce(Bench) -> T,
) -> T {
    let target = Target::built_in("static-cmos").unwrap().with_settings(settings).unwrap();
    let Style::Cells(style) = &target.style else { unreachable!() };
    let cell = style.library.find(cell).unwrap();
    let sides = style.library.cells()[cell].pins().len() - 1;
    let mut cells = CellNetlist::new(1 + sides * length);
    let end = (0..length).fold(0, |net, stage| {
        cells.add(
            cell,
            [net].into_iter().chain((0..sides).map(|side| 1 + sides * stage + side)).collect(),
        )
    });
    cells.add_output(end);
    let netlist: TransistorNetlist = cells.to_transistors(&style.library).unwrap();
    let logic = logic_proof::extract_transistors(&netlist, &Default::default()).unwrap();
    work(Bench::new(&netlist, (&logic.network, &logic.nets), &target.devices, &style.electrical))
}

fn rise_and_fall(bench: Bench) -> Vec<Response> {
    bench.respond(&[[vec![false], vec![true]], [vec![true], vec![false]]]).unwrap()
}

fn is_near(found: f64, wanted: f64, share: f64) -> bool {
    (found / wanted - 1.0).abs() < share
}

#[test]
fn a_large_load_takes_the_time_and_the_energy_of_the_integrals() {
    let (load_ff, supply) = (1000.0, 0.8);
    let found = on_chain("INV", 0, &[("load_ff", "1000")], rise_and_fall);
    let target = Target::built_in("static-cmos").unwrap();
    let Style::Cells(style) = &target.style else { unreachable!() };
    for (response, level) in found.iter().zip([true, false]) {
        let channel =
            target.devices.driver(level, &style.electrical).channels[usize::from(level)].unwrap();
        // The time to half the supply is the integral of C dv / I.
        let slices = (0..1000).map(|slice| supply * (1.0 - (f64::from(slice) + 0.5) / 2000.0));
        let time: f64 =
            slices.map(|vds| load_ff * supply / 2.0 / channel.current_ua(supply, vds, 0.0)).sum();
        assert!(is_near(response.delay_ps, time, 0.02), "{response:?} against {time}");
    }
    let cycle = found[0].energy_fj + found[1].energy_fj;
    assert!(is_near(cycle, load_ff * supply * supply, 0.02), "{cycle}");
}

#[test]
fn the_figures_scale_with_the_devices() {
    let delay = |settings: &[_]| on_chain("INV", 5, settings, |bench| bench.simulate().unwrap());
    let usual = delay(&[("on_ohm", "1e4")]);
    for (on_ohm, ramp_ps, factor) in [("1e10", "2e7", 1e6), ("1e-2", "2e-5", 1e-6)] {
        let scaled = delay(&[("on_ohm", on_ohm), ("ramp_ps", ramp_ps)]);
        assert!(is_near(scaled.delay_ps, factor * usual.delay_ps, 1e-3));
        assert!(is_near(scaled.energy_fj, usual.energy_fj, 1e-3));
        assert!(is_near(scaled.leakage_nw, usual.leakage_nw / factor, 1e-3));
    }
}

#[test]
fn the_search_finds_the_one_path_through_a_long_chain() {
    // A random transition gets through with a chance of one in four to the 24th.
    let found = on_chain("NAND2", 24, &[], |bench| bench.simulate().unwrap());
    assert!(found.critical_path.len() >= 25, "{found:?}");
    assert!(found.critical_path.is_sorted_by(|a, b| a.1 <= b.1));
    assert_eq!(found.critical_path.last().unwrap().1, found.delay_ps);
}

#[test]
fn the_search_finds_the_slowest_of_all_transitions_of_a_small_netlist() {
    on_chain("AOI21", 2, &[], |bench| {
        let vector = |bits: usize| Vec::from_iter((0..5).map(|input| bits >> input & 1 == 1));
        let all = Vec::from_iter((0..1024).map(|pair| [vector(pair), vector(pair >> 5)]));
        let responses = bench.respond(&all).unwrap();
        let slowest = responses.iter().map(|response| response.delay_ps).fold(0.0, f64::max);
        let found = bench.simulate().unwrap();
        // Transitions in one batch share their time steps, which moves a delay by up to 1%.
        assert!(is_near(found.delay_ps, slowest, 0.02), "{found:?} against {slowest}");
    });
}

#[test]
fn extreme_figures_end_in_numbers_or_an_error() {
    for setting in [
        ("load_ff", "1e12"),
        ("load_ff", "1e-30"),
        ("ramp_ps", "1e30"),
        ("ramp_ps", "1e-300"),
        ("driver_ohm", "1e15"),
        ("driver_ohm", "1e-9"),
        ("pin_ff", "0"),
        ("channel_ff", "0"),
        ("channel_ff", "1e200"),
        ("supply_v", "0.2"),
        ("nmos.n.k_ua", "1e-9"),
        ("nmos.n.smoothing_v", "1e-200"),
        ("pmos.p.knee_v", "1e-200"),
        ("nmos.overlap_ff", "1e6"),
    ] {
        match on_chain("NAND2", 2, &[setting], |bench| bench.simulate()) {
            Ok(found) => assert!(
                (found.delay_ps + found.energy_fj + found.leakage_nw).is_finite(),
                "{setting:?}"
            ),
            Err(error) => {
                assert!(matches!(error, Error::Unsettled | Error::WrongLevel(0)), "{setting:?}");
            }
        }
    }
}

#[test]
fn ever_leakier_devices_are_ever_faster() {
    let delays = ["0.45", "0.35", "0.3", "0.27", "0.25", "0.2"].map(|threshold| {
        let settings = [("nmos.n.threshold_v", threshold), ("pmos.p.threshold_v", threshold)];
        on_chain("AOI21", 4, &settings, |bench| bench.simulate()).expect(threshold).delay_ps
    });
    assert!(delays.is_sorted_by(|slow, fast| slow > fast), "{delays:?}");
}

#[test]
fn absurd_devices_are_refused() {
    for setting in [("nmos.n.alpha", "100"), ("pmos.p.k_ua", "1e15"), ("on_ohm", "1e-9")] {
        assert!(
            Target::built_in("cmos").unwrap().with_settings(&[setting]).is_err(),
            "{setting:?}"
        );
    }
}

/// The curves of a device up to `supply`, with the signs of its type.
fn curves(channel: &Channel, supply: f64, sign: f64) -> Vec<IvPoint> {
    let point = |index: u32| {
        let [vgs, vds, vsb] =
            [index % 11, index / 11 % 11, 2 * (index / 121)].map(|n| supply * f64::from(n) / 10.0);
        let id = 1e-6 * channel.current_ua(vgs, vds, vsb);
        IvPoint { vgs: sign * vgs, vds: sign * vds, vbs: -sign * vsb, id: sign * id }
    };
    (0..363).map(point).collect()
}

#[test]
fn a_fit_finds_the_model_behind_its_curves() {
    for (keys, supply) in [
        ([130.0, 0.47, 0.25, 0.2, 1.3, 0.05, 0.04, 0.4], 0.8),
        ([0.002, 3.0, 0.01, 0.1, 2.0, 0.6, 0.3, 1.0], 20.0),
        ([4000.0, 0.12, 0.05, 0.02, 1.0, 0.02, 0.05, 0.2], 0.3),
    ] {
        let channel = Channel::from(keys);
        let both = [1.0, -1.0].map(|sign| curves(&channel, supply, sign)).concat();
        let fits = fit(&both, Some(Kind::of(Model::Ambipolar))).unwrap();
        assert_eq!(Vec::from_iter(fits.iter().map(|found| found.is_p_type)), [false, true]);
        for found in fits {
            assert!(
                found.errors(true).unwrap()[1] < 0.01 && found.errors(false).unwrap()[1] < 0.05,
                "{:?}",
                found.channel
            );
            assert!(is_near(found.channel.threshold_v, channel.threshold_v, 0.02));
        }
    }
}

#[test]
fn curves_that_show_no_such_device_are_refused() {
    let (channel, nmos) = (
        Channel::from([130.0, 0.47, 0.25, 0.2, 1.3, 0.05, 0.04, 0.4]),
        Some(Kind::of(Model::Nmos)),
    );
    let mut points = curves(&channel, 0.8, 1.0);
    assert_eq!(fit(&points[..15], nmos), Err(FitError::TooFewPoints));
    assert_eq!(fit(&curves(&channel, 0.8, -1.0), nmos), Err(FitError::WrongType));
    let in_microamperes =
        Vec::from_iter(points.iter().map(|&it| IvPoint { id: 1e6 * it.id, ..it }));
    assert_eq!(fit(&in_microamperes, nmos), Err(FitError::HugeCurrent));
    let upright = points.clone();
    points.iter_mut().for_each(|point| point.vgs = -point.vgs);
    assert_eq!(fit(&points, nmos), Err(FitError::NoSwitch));
    assert_eq!(fit(&[points, upright].concat(), nmos), Err(FitError::BothBranches));
}

#[test]
fn the_tables_of_an_inverter_have_the_charges_and_the_times_of_the_integrals() {
    let (load_ff, supply) = (1000.0, 0.8);
    let tables = on_chain("INV", 1, &[("load_ff", "1000")], |bench| bench.tables().unwrap());
    let target = Target::built_in("static-cmos").unwrap();
    let Style::Cells(style) = &target.style else { unreachable!() };
    let fets = [true, false].map(|level| target.devices.driver(level, &style.electrical));
    for (arc, fet) in tables.arcs.iter().zip(&fets) {
        let channel = fet.channels[usize::from(!arc.falls)].unwrap();
        let time = |from: f64, to: f64| -> f64 {
            let slices = (0..1000).map(|slice| from + (to - from) * (f64::from(slice) + 0.5) / 1e3);
            let currents =
                slices.map(|share| channel.current_ua(supply, supply * (1.0 - share), 0.0));
            currents.map(|current| load_ff * supply * (to - from) / current).sum()
        };
        assert!(is_near(arc.delay_ps.at(1.0, load_ff), time(0.0, 0.5), 0.01));
        assert!(is_near(arc.transition_ps.at(1.0, load_ff), time(0.2, 0.8), 0.01));
    }
    // The overlap with the output sees twice the swing, from either side.
    let sum = |figure: fn(&Fet) -> f64| fets.iter().map(figure).sum::<f64>();
    let pin_ff = sum(|fet| fet.gate_ff + 3.0 * fet.overlap_ff);
    assert!(tables.pins_ff[0].iter().all(|&found| is_near(found, pin_ff, 0.01)));
    let cycle: f64 = tables.internal_power[0].energy_fj.iter().map(|it| it.at(1.0, 0.1)).sum();
    let own_ff = sum(|fet| fet.junction_ff + 2.0 * fet.overlap_ff);
    assert!(is_near(cycle, own_ff * supply * supply, 0.05), "{cycle} against {own_ff}");
    let off_nw = |fet: &Fet| {
        let channels = fet.channels.iter().flatten();
        channels.map(|it| 1e3 * supply * it.current_ua(0.0, supply, 0.0)).sum::<f64>()
    };
    assert!(is_near(tables.leakage_nw[0], off_nw(&fets[1]), 0.01));
    assert!(is_near(tables.leakage_nw[1], off_nw(&fets[0]), 0.01));
}

#[test]
fn the_grid_of_the_tables_follows_the_devices() {
    let tables = |ohms, ramp| {
        on_chain("XOR2", 1, &[("on_ohm", ohms), ("ramp_ps", ramp)], |bench| bench.tables().unwrap())
    };
    let (fast, slow) = (tables("1e4", "20"), tables("1e10", "2e7"));
    assert_eq!(fast.arcs.len(), 8);
    for (fast, slow) in fast.arcs.iter().zip(&slow.arcs) {
        assert!(fast.sense != Sense::NonUnate && fast.when.is_some());
        assert!(is_near(slow.delay_ps.at(1e7, 1.0), 1e6 * fast.delay_ps.at(10.0, 1.0), 0.01));
    }
}

#[test]
fn the_corners_of_the_tables_do_not_ring() {
    for setting in
        [("load_ff", "1e3"), ("ramp_ps", "1e5"), ("supply_v", "1.8"), ("supply_v", "0.3")]
    {
        for cell in ["NOR4", "AOI22"] {
            let tables = on_chain(cell, 1, &[setting], |bench| bench.tables().unwrap());
            for delay in tables.arcs.iter().map(|arc| &arc.delay_ps) {
                // After a step, the delay is in proportion to a large load.
                let (step_ps, loads_ff) = (delay.transitions_ps()[0], &delay.loads_ff()[4..]);
                let slope = |at: usize| {
                    let [low, high] = [loads_ff[at], loads_ff[at + 1]];
                    (delay.at(step_ps, high) - delay.at(step_ps, low)) / (high - low)
                };
                assert!(is_near(slope(0), slope(1), 0.15), "{cell} at {setting:?}: {delay:?}");
            }
        }
    }
}

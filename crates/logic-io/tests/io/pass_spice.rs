//! The SPICE files of pass-gate networks.

use logic_core::{Circuit, Literal, parse_expression};
use logic_io::{write_pass_spice, write_pass_spice_bench};
use techlib::{Connective, Operand, PassGate, PassNetwork, PassStyle, Style, Target};

fn style(name: &str) -> PassStyle {
    match Target::built_in(name).map(|target| target.style) {
        Some(Style::Pass(style)) => style,
        _ => panic!("{name} is a pass-gate target"),
    }
}

fn example() -> (PassNetwork, Circuit) {
    let mut network = PassNetwork::new(3);
    let (root, inner, output) = (PassNetwork::ROOT, network.add_net(), network.add_net());
    let [a, not_a, b, not_c] = [(0, true), (0, false), (1, true), (2, false)]
        .map(|(input, value)| Operand::Input(Literal::new(input, value)));
    for (from, to, op, operands) in [
        (root, output, Connective::Nor, [not_a, b]),
        (root, inner, Connective::Xnor, [a, b]),
        (inner, output, Connective::Nor, [not_c, Operand::Constant(false)]),
    ] {
        network.add(PassGate { from, to, op, operands });
    }
    network.add_output(output);
    (network, parse_expression("a & !b | !(a ^ b) & c").expect("an expression"))
}

#[test]
fn each_device_is_one_card_whatever_a_gate_is_made_of() {
    let (network, circuit) = example();
    let check = |style: &PassStyle| {
        let file = write_pass_spice(&network, &circuit, style, &Default::default()).bytes;
        let cards = file.split(|&byte| byte == b'\n').filter(|line| line.starts_with(b"X"));
        assert_eq!(Some(cards.count()), style.devices(&network), "{style:?}");
    };
    for name in ["pass-gate", "graphene", "nanowire", "mos-pass"] {
        check(&style(name));
    }
    let mut style = style("mos-pass");
    for (devices, series) in (1..10).flat_map(|devices| (1..5).map(move |series| (devices, series)))
    {
        for build in style.connectives.values_mut().chain([&mut style.literal]) {
            (build.devices, build.series) = (devices, series);
        }
        style.inverter_devices = series - 1;
        check(&style);
    }
}

#[test]
fn a_bench_carries_its_switches_and_its_clock() {
    let (network, circuit) = example();
    let bench = write_pass_spice_bench(&network, &circuit, &style("nanowire"), &Default::default());
    insta::assert_snapshot!(String::from_utf8_lossy(&bench.bytes));
}

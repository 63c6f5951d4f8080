//! Flip-flops, arrays and declared ports in Verilog.

use std::fs;
use std::path::Path;

use logic_core::{Circuit, Clock, Direction, Signal};
use logic_io::{ReadOptions, read};

use crate::common::{assert_same, circuit, function};

const PORTS: &str = "module m(input c, r, s, e, d, output logic y";

fn module(body: &str) -> Circuit {
    let text = format!("{PORTS});\n{body}\nendmodule");
    let reading = read(text.as_bytes(), &ReadOptions::default());
    reading.unwrap_or_else(|error| panic!("{error} in {body}")).circuit
}

/// Checks the data, the clock, the set and the clear of the one register, whose state is `q`.
#[track_caller]
fn check(body: &str, pins: [&str; 4]) {
    let found = module(&format!("reg q; assign y = q; {body}"));
    let (&[register], Some(controls)) = (found.registers(), found.controls()) else {
        panic!("{:?} in {body}", found.inputs())
    };
    let (Clock::Edge(clock) | Clock::Level(clock)) = register.clock else { panic!("{body}") };
    let mut both = controls.clone();
    let data = both.append(found.network(), controls.inputs())[1];
    both.set_outputs(vec![data, clock, register.set, register.clear]);
    let pins = pins.map(|pin| format!("|({pin})")).join(", ");
    let expected = circuit(format!(
        "module m(input c, r, s, e, d, q, output [3:0] y); assign {{y[0], y[1], y[2], y[3]}} = {{{pins}}}; endmodule"
    ));
    assert_eq!(function(&expected.with_network(both)), function(&expected), "{body}");
}

#[test]
fn the_samples_equal_their_twins() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/designs");
    for name in ["bare_always", "flip_flops", "full_case", "rom"] {
        let file = |ending| fs::read(folder.join(format!("verilog_{name}.{ending}"))).unwrap();
        assert_same(&circuit(file("v")), &circuit(file("expected.blif")));
    }
}

#[test]
fn clock_set_and_clear_are_controls_and_the_rest_is_data() {
    check("always @(posedge c) q <= #1 d;", ["d", "c", "0", "0"]);
    check(
        "always_ff @(negedge c) if (r) q <= 0; else if (e) q <= d;",
        ["!r & (e ? d : q)", "!c", "0", "0"],
    );
    check("always @(posedge (c & e)) q = d;", ["d", "c & e", "0", "0"]);
    for reset in ["!r", "~r", "r == 0", "r !== 1'b1"] {
        let block = format!("always @(negedge r, posedge c) if ({reset}) q <= P; else q <= d;");
        check(&format!("parameter P = 1; {block}"), ["d", "c", "!r", "0"]);
    }
    let edges = "always @(posedge c or posedge r or negedge s)";
    for (body, pins) in [
        ("if (r) q <= 0; else if (!s) q <= 1; else q <= d;", ["d", "c", "!r & !s", "r"]),
        ("if (!s) q <= 1; else if (r) q <= 0; else q <= d;", ["d", "c", "!s", "r & s"]),
        ("if (r || !s) q = 0; else q <= d;", ["d", "c", "0", "r | !s"]),
        ("begin q <= d; if (r) q <= 0; if (!s) q <= 1; end", ["d", "c", "!s", "r & s"]),
        ("if (r) ; else if (!s) q <= 1; else q <= d;", ["r ? q : d", "c", "!r & !s", "0"]),
        ("if (r) q <= q; else if (s) q <= d;", ["r | !s ? q : d", "c", "0", "0"]),
    ] {
        check(&format!("{edges} {body}"), pins);
    }
    let derived = "wire k = r ^ s; always @(posedge c, posedge k) if (k) q <= e; else q <= d;";
    check(derived, ["d", "c", "(r ^ s) & e", "(r ^ s) & !e"]);
}

#[test]
fn a_temporary_is_no_register() {
    let pins = ["q ^ d", "c", "0", "0"];
    check("reg t; always @(posedge c) begin t = q; t = t ^ d; q <= t; end", pins);
    check("always @(posedge c) begin : b reg t; t = d; q <= 0; q <= q ^ t; end", pins);
    check("always @(posedge c) begin q <= q ^ d; q = e; end", pins);
    assert!(
        module("assign y = d; always @(posedge c, negedge r) begin end").registers().is_empty()
    );
    let kept = module("always @(posedge c) begin : b reg t = 1; y <= t; t = d; end");
    assert_eq!(kept.inputs()[5..], ["y", "t"]);
    assert_eq!(kept.registers()[1].initial, Some(true));
}

#[test]
fn the_cells_of_yosys_are_registers() {
    let cell = |name, pins| format!("\\$_{name}_ u(.D(d), .Q(q), {pins});");
    for (name, pins, expected) in [
        ("DFF_PN0", ".C(c), .R(r)", ["d", "c", "0", "!r"]),
        ("SDFFE_NP1N", ".C(c), .R(r), .E(e)", ["r | (e ? q : d)", "!c", "0", "0"]),
        ("DFFSR_PPN", ".C(c), .R(r), .S(s)", ["d", "c", "s & r", "!r"]),
        ("DLATCH_N", ".E(e)", ["d", "!e", "0", "0"]),
    ] {
        check(&cell(name, pins), expected);
    }
    let latch = module("always_latch if (e) y = d;");
    assert_eq!(latch.registers()[0].clock, Clock::Level(latch.controls().unwrap().input(3)));
}

#[test]
fn registers_have_unique_names_after_their_outermost_nets() {
    let design = module(
        "wire p, q, n, n_in; reg [1:0] v = 2; reg w [2:1][0:0];
        flop a(c, d, p, q); flop b(c, p, , n);
        always @(posedge c) v[0] <= q; always @(negedge c) v[1] <= n;
        always @(posedge c) w[2][0] <= ^v; assign y = w[2][0];
        endmodule module flop(input c, d, output reg o, output i);
        reg [0:0] v; assign i = !v; always @(posedge c) {o, v} <= {d, o};",
    );
    let names = ["v[0]", "v[1]", "w[2][0]", "p", "v_2[0]", "o", "v_3[0]"];
    assert_eq!(design.inputs()[5..], names);
    assert_eq!(design.outputs()[1..], names.map(|name| format!("{name}_in")));
    let initial = Vec::from_iter(design.registers().iter().map(|register| register.initial));
    assert_eq!(initial[..3], [Some(false), Some(true), None]);
}

#[test]
fn a_bare_always_has_an_implicit_clock() {
    let design = module("reg q; assign y = !q; always begin q = d; end initial begin q = 0; end");
    let register = design.registers()[0];
    assert_eq!((register.clock, register.initial), (Clock::Implicit, Some(false)));
    assert_eq!((register.set, register.clear), (Signal::FALSE, Signal::FALSE));
}

#[test]
fn an_init_attribute_gives_the_initial_value() {
    let initial = |design: Circuit| Vec::from_iter(design.registers().iter().map(|it| it.initial));
    let [zero, one] = [Some(false), Some(true)];
    for (declaration, expected) in [
        ("(* init = 2'h1 *) reg [1:0] q;", [one, zero]),
        (r#"(* src = "a, init = 0", init = {P, 1'bx} *) (* keep *) reg [1:0] q;"#, [None, one]),
        ("reg [1:0] q; (* init = 2 *) wire [1:0] copy = q;", [zero, one]),
        ("(* init = 2 *) reg [1:0] q = 1;", [one, zero]),
        ("(* init = 3 *) wire w = d; (* init = \"R\", INIT = 1 *) reg [1:0] q;", [None, None]),
    ] {
        let rest = "parameter P = 1; always @(posedge c) q <= {d, e}; assign y = ^q;";
        assert_eq!(initial(module(&format!("{declaration} {rest}"))), expected, "{declaration}");
    }
    let ports = "module m(input c, (* init = 1 *) output a, b, output z);
        \\$_DFF_P_ u(.C(c), .D(z), .Q(a)), v(.C(c), .D(a), .Q(b)), w(.C(c), .D(b), .Q(z)); endmodule";
    assert_eq!(initial(circuit(ports)), [one, one, None]);
}

#[test]
fn an_x_that_misses_every_arm_leaves_a_register_as_it_is() {
    let block = "wire k = e ? r : 1'bx; reg t; always @(posedge c)";
    let pins = ["e ? (r ? s : d) : q", "c", "0", "0"];
    check(&format!("{block} case (k) 0: q <= d; 1: q <= s; endcase"), pins);
    check(&format!("{block} case (k) 0: q = d; 1: q = s; endcase"), pins);
    let temporary =
        format!("{block} begin case (k) 0: t = d; 1: t = s; endcase if (e) q <= t; end");
    check(&temporary, pins);
}

#[test]
fn arrays_are_vectors_by_another_name() {
    let same =
        |body, plain| assert_eq!(function(&module(body)), function(&module(plain)), "{body}");
    same("reg k = 1; assign y = d & k;", "assign y = d;");
    same(
        "reg [2:0] t [0:7]; integer i; initial for (i = 0; i < 8; i++) t[i] = i * 3;
        assign y = t[{c, r, s}][1];",
        "wire [2:0] p = {c, r, s} * 3; assign y = p[1];",
    );
    same(
        "wire w [3:1][2]; assign {w[1][0], w[1][1], w[2][0], w[2][1], w[3][0], w[3][1]} = {3{e, d}} ^ 9;
        assign y = w[{c, r}][s];",
        "wire [0:7] w = {2'b0, {3{e, d}} ^ 6'd9}; assign y = w[{c, r, s}];",
    );
    same(
        "reg [1:0] m [1:2]; always @(posedge c) if (e) m[{r, s}][d] <= !m[1][0]; assign y = ^m[1 + d];",
        "reg [5:2] m; always @(posedge c) if (e) m[{r, s, d}] <= !m[2]; assign y = ^m[2 + 2 * d +: 2];",
    );
    let head = "module m(input [1:0] a, output y);";
    assert_same(
        &circuit(format!(
            "{head} reg t [4]; always @* begin t[0] = 0; t[1] = 0; t[2] = 0; t[3] = 0; t[a] = 1; end assign y = t[2]; endmodule"
        )),
        &circuit(format!("{head} assign y = a == 2; endmodule")),
    );
}

#[test]
fn patterns_fill_arrays_from_the_left() {
    let plain = function(&module("wire [7:0] t = 8'b11_00_10_01; assign y = t[{c, r, s}];"));
    for table in [
        "localparam logic [1:0] t [4] = '{1, 2, 0, 3};",
        "parameter int N [2] = '{3, 0}; localparam [1:0] t [N[0]:N[1]] = '{3, 0, 2, 1};",
        "logic [1:0] t [0:3] = '{0: 1, 1: 2, 3: 3, default: 0};",
        "wire [1:0] t [4]; wire [1:0] u [1:0][4:1] = '{'{1, 2, 0, 3}, '{4{d}}}; assign t = u[1];",
        "logic [1:0] t [4], u [2][2]; always_comb begin u = '{default: 2}; t = '{1, u[0][0], 0, 3}; end",
    ] {
        let found = module(&format!("{table} assign y = t[{{c, r}}][s];"));
        assert_eq!(function(&found), plain, "{table}");
    }
    let pair = module(
        "logic m [2] = '{0, 1}; assign y = m[1];
        always_ff @(posedge c, posedge r) if (r) m <= '{default: 1}; else m <= '{d, m[0]};",
    );
    assert_eq!(pair.inputs()[5..], ["m[0]", "m[1]"]);
    let reset = pair.controls().unwrap().input(1);
    let registers = pair.registers().iter().map(|register| (register.initial, register.set));
    assert_eq!(Vec::from_iter(registers), [(Some(false), reset), (Some(true), reset)]);
}

#[test]
fn ports_are_kept_as_declared() {
    let design = circuit(
        "module m(y, a, c, b); input signed [1:2] a; input c; input [4:4] b; output reg [2:0] y;
        always @(posedge c) y <= {a, b}; endmodule",
    );
    let ports = design.ports().unwrap().iter();
    let ports = ports.map(|it| (&*it.name, it.direction, &*it.ranges, it.is_signed, &*it.bits));
    assert_eq!(
        Vec::from_iter(ports),
        [
            ("y", Direction::Output, &[[2, 0]][..], false, &[0, 1, 2][..]),
            ("a", Direction::Input, &[[1, 2]], true, &[0, 1]),
            ("c", Direction::Input, &[], false, &[2]),
            ("b", Direction::Input, &[[4, 4]], false, &[3]),
        ]
    );
}

#[test]
fn what_is_no_register_is_refused_by_name() {
    for (body, cause) in [
        ("always @(posedge c or r) y <= d;", "both edges and levels"),
        ("always @(posedge c or negedge c) y <= d;", "all of its edges but one"),
        ("always @(posedge c or posedge r) y <= d;", "all of its edges but one"),
        ("always @(posedge c, posedge r) if (!r) y <= 0; else y <= d;", "no flip-flop"),
        ("reg q; always @(posedge c, posedge r) begin if (r) q <= 0; y <= d; end", "no flip-flop"),
        ("always @(posedge c) y <= d; always @(negedge c) y <= e;", "second driver"),
        ("always @(posedge c iff e) y <= d;", "`iff`"),
        ("always begin @(posedge c) y <= d; end", "timing control"),
        ("always @(posedge c) y <= @(negedge c) d;", "timing control"),
        ("always @(edge c) y <= d;", "both edges"),
        ("(* init = 1 1 *) reg q;", "an `init` attribute"),
        ("(* init = 1 *) reg q [2];", "an `init` attribute"),
        ("always #5 y = !y;", "timing control"),
        ("initial begin y = 0; #1 y = 1; end", "timing control"),
        ("initial y = d;", "an initial value must be constant"),
        ("initial y = d; always @(posedge c) y <= e;", "an initial value must be constant"),
        ("reg t [0:1]; initial $readmemh(\"t.hex\", t);", "`$readmemh` is not supported"),
        ("reg t [0:1]; assign y = t[d];", "`t` has no driver"),
        ("reg t [0:1]; assign y = t[2];", "outside the range [0:1]"),
        ("reg t [2]; initial t = 0;", "an array of the same shape"),
        ("reg t [2][3], u [3][2]; always @* t = u;", "an array of the same shape"),
        ("localparam bit t [2] = '{0, 1}; assign t[0] = d;", "not a net or a variable"),
        ("localparam t [2] = '{0, 1};", "without a type"),
        ("wire t [0:1]; assign t[d] = e;", "must be constant"),
        ("reg [31:0] t [0:1023][0:1048575];", "bits in one array"),
        ("wire t [0:1023][0:1048575];", "steps"),
    ] {
        let text = format!("{PORTS});\n{body}\nendmodule");
        let error = read(text.as_bytes(), &ReadOptions::default()).expect_err(body);
        assert!(error.line == 2 && error.to_string().contains(cause), "{error}, not {cause}");
    }
}

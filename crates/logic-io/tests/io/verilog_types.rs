//! SystemVerilog's types, strings, reals, `defparam` and supplies, against Rust's integers.

use logic_core::Direction::{Input, Output, Unused};
use logic_io::ReadOptions;

use crate::verilog::{check, circuit, read_with, s, t};

const PAIR: &str = "typedef struct packed { logic [2:0] high; logic signed [3:0] low; } pair_t;";

#[test]
fn packed_arrays_select_in_each_dimension() {
    let m = "wire [2:0][2:0] m = {a[2:0], b, 3'd5};";
    let read = |value: &str, model| check(&format!("{m} assign y = {value};"), "", model);
    read("m[1]", |_, b| b);
    read("m[2:1]", |a, b| (a & 7) << 3 | b);
    read("m[a[1:0]]", |a, b| [5, b, a & 7, 0][a as usize & 3]);
    read("m[a[3]][a[1:0]]", |a, b| [5, b][a as usize >> 3] >> (a & 3) & 1);
    read("m[a[3] +: 2]", |a, b| ((a & 7) << 6 | b << 3 | 5) >> (3 * (a >> 3)) & 63);
    check("wire [0:1][0:3] m = {a, 4'd1}; assign y = {m[0][0], m[1][3]};", "", |a, _| {
        a >> 3 << 1 | 1
    });
    check("localparam [1:0][3:0] T = 8'h9c; assign y = T[a[0]];", "", |a, _| {
        [12, 9][a as usize & 1]
    });

    let write = |statement: &str, model| {
        check(
            &format!("logic [1:0][2:0] m; always_comb begin m = 0; {statement}; y = m; end"),
            "",
            model,
        );
    };
    write("m[a] = b", |a, b| if a < 2 { b << (3 * a) } else { 0 });
    write("m[a[0]][b] = 1", |a, b| if b < 3 { 1 << (3 * (a & 1) + b) } else { 0 });
    write("m[1][t +: 2] = a", |a, b| ((a & 3) << (t(b) + 4) >> 4 & 7) << 3);
    write("m[a[0]][2:1] = b", |a, b| (b & 3) << (3 * (a & 1) + 1));
}

#[test]
fn the_bits_of_a_port_are_named_by_all_its_dimensions() {
    let text =
        format!("{PAIR} module m(input [1:0][2:3] a, output pair_t y); assign y = a; endmodule");
    let circuit = circuit(&text);
    assert_eq!(circuit.inputs(), ["a[0][3]", "a[0][2]", "a[1][3]", "a[1][2]"]);
    assert_eq!(circuit.outputs()[6], "y[6]");
    assert_eq!(circuit.ports().unwrap()[0].ranges, [[1, 0], [2, 3]]);
}

#[test]
fn structs_have_members_and_patterns() {
    let with = |body: &str, model| check(&format!("{PAIR} pair_t p; {body}"), "", model);
    with("assign p.high = b, p.low = a, y = p;", |a, b| b << 4 | a);
    with("assign p = {b, a}, y = p.low;", |a, _| s(a));
    with("assign p = '{b, a}, y = p.high[2:1] + p[0];", |a, b| b / 2 + a % 2);
    with("assign p = '{low: t, default: '1}, y = p;", |_, b| 0x70 | t(b) & 15);
    with("assign p = a[0] ? '{1, 2} : '{default: 1}, y = p;", |a, _| 0x11 + a % 2);
    with("struct packed { bit [1:0][2:0] m; } n; assign n = '{default: b}, y = n;", |_, b| 9 * b);
    with("assign y = pair_t'{high: a, low: b};", |a, b| (a & 7) << 4 | b);
    with(
        "struct packed { pair_t [1:0] two; bit on; } n;
         always_comb begin n = '{two: '{2{'{1, 2}}}, on: 0}; n.two[b[0]].low = a; y = n.two[1]; end",
        |a, b| 0x10 | if b % 2 == 1 { a } else { 2 },
    );
    with(
        "pair_t two [2];
         always_comb begin two[0] = 0; two[1] = '{1, 2}; two[b[0]].low = a; y = two[b[1]].low; end",
        |a, b| if b % 2 == b / 2 % 2 { s(a) } else { b & 2 },
    );
    with("localparam pair_t P = '{3, 4}; assign y = P.high + $bits(pair_t);", |_, _| 10);
    with(
        "localparam W = $bits(p.low) + $bits(logic [2:0][1:0]) + $bits(int); assign y = W;",
        |_, _| 42,
    );
}

#[test]
fn enums_count_on_from_the_last_value() {
    check("enum {A, B = 5, C} e; assign y = {A[0], C[2:0]} + $bits(e);", "", |_, _| 38);
    check(
        "typedef enum logic [2:0] {P = 2, Q} e_t; e_t e; assign e = e_t'(a), y = e == Q;",
        "",
        |a, _| (a & 7 == 3).into(),
    );
}

#[test]
fn casts_size_and_sign_as_assignments_do() {
    check("assign y = 5'(a + b);", "", |a, b| a + b);
    check("assign y = 3'(s);", "", |a, _| t(a));
    check("localparam W = 1; assign y = (W + 1)'(a) + W'(b);", "", |a, b| a % 4 + b % 2);
    check("assign y = signed'(a) + int'(t);", "", |a, b| s(a) + t(b));
    check("assign y = unsigned'(s);", "", |a, _| a);
    check("byte c; assign c = byte'({a, a}), y = c >>> 4;", "", |a, _| s(a));
}

#[test]
fn packages_may_come_in_any_order() {
    let rest =
        "module n import q::*; #(parameter type T = logic) (input p::nibble_t a, output T y);
                  assign y = twice(a) + ONE; endmodule
                package q; import p::nibble_t; typedef enum {ZERO, ONE} e_t;
                  function automatic int twice(nibble_t x); return x * p::TWO; endfunction : twice
                endpackage : q
                package p; localparam int TWO = 2; typedef logic [3:0] nibble_t; endpackage";
    check("n #(.T(logic [7:0])) u(.*);", rest, |a, _| 2 * a + 1);
    check("n #(p::nibble_t) u(.a, .y);", rest, |a, _| (2 * a + 1) & 15);
    check("n u(.a(q::twice(b)), .*);", rest, |_, _| 1);
}

#[test]
fn the_first_return_gives_the_result() {
    let call = |body: &str, model| {
        let head = "function automatic int f(input [3:0] x); int k;";
        check(&format!("{head} {body} endfunction assign y = f(a);"), "", model);
    };
    call("int n = x[0]; for (k = 1; k < 4; k++) n += x[k]; return n;", |a, _| {
        a.count_ones().into()
    });
    check("always_comb begin automatic int n = a + 1; y = n * 2; end", "", |a, _| 2 * a + 2);
    call("for (int i = 0; i < 4; ++i) if (x[i]) return i; return 4;", |a, _| {
        (a | 16).trailing_zeros().into()
    });
    call("if (x[0]) return 7; else k = x; k *= 3; k <<= 1; return k;", |a, _| {
        if a % 2 == 1 { 7 } else { 6 * a }
    });
    call("f = 1; if (x inside {3, [8:9], 4'b11?1}) return 2;", |a, _| {
        1 + i64::from([3, 8, 9, 13, 15].contains(&a))
    });
    check(
        "function automatic int f(int n); if (n == 0) return 1; return n * f(n - 1); endfunction
         assign y = f(5);",
        "",
        |_, _| 120,
    );
}

#[test]
fn divisors_and_exponents_may_vary() {
    check("assign y = a / b;", "", |a, b| a.checked_div(b).unwrap_or(0));
    check("assign y = a % b;", "", |a, b| a.checked_rem(b).unwrap_or(0));
    check("assign y = s / t;", "", |a, b| s(a).checked_div(t(b)).unwrap_or(0));
    check("assign y = s % t;", "", |a, b| s(a).checked_rem(t(b)).unwrap_or(0));
    check("assign y = a / b === 4'bx;", "", |_, b| (b == 0).into());
    check("assign y = a ** b;", "", |a, b| a.pow(b as u32));
    check("assign y = 2 ** t;", "", |_, b| if b < 4 { 1 << b } else { 0 });
    check("assign y = s ** t;", "", |a, b| match t(b) {
        ..0 if s(a).abs() != 1 => 0,
        n => s(a).pow(n.unsigned_abs() as u32),
    });
}

#[test]
fn strings_and_reals_are_constants() {
    let n = r#"module n #(parameter string M = "A", parameter real R = 1) (output [7:0] y);
               case (M) "A": assign y = R / 2 * 10; default: assign y = M; endcase endmodule"#;
    check("n u(y);", n, |_, _| 5);
    check("n #(.R(2.5e-1)) u(y);", n, |_, _| 1);
    check("n #(.R(0.0)) u(y);", n, |_, _| 0);
    check(r#"n #("BA\n") u(y);"#, n, |_, _| 10);
    check("localparam integer P = 2.5, Q = -2.5; assign y = P * Q;", "", |_, _| -9);
    check("localparam F = 50e6 / 115_200; assign y = $clog2($rtoi(F)) + (F > 434);", "", |_, _| 10);
    check("localparam R = 1 ? 3 : 0.5; assign y = R / 2 + $ceil(0.2) + !0.2;", "", |_, _| 3);
}

#[test]
fn the_outermost_defparam_prevails() {
    let rest = "module n(output [7:0] y); k #(1, 1) v(y); defparam v.P = 2, v.Q = 2; endmodule
                module k #(P = 0, Q = 0) (output [7:0] y); assign y = 10 * P + Q; endmodule";
    check("n u(y);", rest, |_, _| 22);
    check("localparam L = 3; defparam u.v.P = L; n u(y);", rest, |_, _| 32);
}

#[test]
fn supplies_that_carry_no_logic_are_no_inputs() {
    let circuit = circuit(
        "module m(a, y, VDD, vssd1, high); input a, high; output y; inout VDD, vssd1; supply1 high;
           n u(a & high, y, VDD, vssd1); endmodule
         module n(input a, output y, input VPWR, inout wire VGND); assign y = a; endmodule",
    );
    assert_eq!(circuit.inputs(), ["a"]);
    let directions = Vec::from_iter(circuit.ports().unwrap().iter().map(|port| port.direction));
    assert_eq!(directions, [Input, Output, Unused, Unused, Unused]);
    assert_eq!(circuit.network().evaluate(&[true]), [true]);
}

#[test]
fn keywords_of_system_verilog_stay_free_as_names() {
    check(
        "reg [3:0] bit, byte, type, final; checker u(bit, y);
         always @* begin byte = a; type = byte; final = type; bit = 0; bit[1:0] = final; end",
        "module checker(input [3:0] int, output [7:0] y); assign y = int; endmodule",
        |a, _| a & 3,
    );
}

/// Unsupported text at the level of a file, and the name that its refusal must have.
const DESCRIPTIONS: &[(&str, &str)] = &[
    ("interface i; endinterface", "`interface`"),
    ("class c; endclass", "`class`"),
    ("virtual class c; endclass", "`virtual`"),
    ("program p; endprogram", "`program`"),
    ("checker c; endchecker", "`checker`"),
    ("config c; endconfig", "`config`"),
    ("primitive p(y, a); endprimitive", "`primitive`"),
    ("bind m n u();", "`bind`"),
    ("extern module m();", "`extern`"),
    ("import \"DPI-C\" function int f();", "DPI"),
    ("package p; int v; endpackage", "a variable in a package"),
    ("package p; export q::*; endpackage", "`export`"),
    ("module m(bus.master b); endmodule", "interface port"),
    ("module m(input a, bus.master b); endmodule", "interface port"),
    ("module m(bus b); endmodule", "interface port"),
    ("module m(.a(b)); endmodule", "expression in a list of ports"),
    ("module m(ref logic a); endmodule", "`ref`"),
    ("module m(input real a); endmodule", "`real`"),
    ("module m #(parameter P) (); endmodule", "without a default"),
    ("module m(inout p, output y); assign y = p; endmodule", "`inout`"),
    ("module m(inout p, input a); assign p = a; endmodule", "`inout`"),
];

#[test]
fn what_is_unsupported_is_refused_by_its_name() {
    let items = [
        ("modport p(input a);", "`modport`"),
        ("typedef union packed { logic a; } u;", "`union`"),
        ("typedef struct { logic a; } u;", "not `packed`"),
        ("typedef class c;", "`class`"),
        ("enum {S[3]} e;", "range of names"),
        ("task t; endtask", "`task`"),
        ("function void f(); endfunction", "`void`"),
        ("function f(output o); endfunction", "output of a function"),
        ("assert property (@(posedge a) a);", "`assert`"),
        ("l: cover property (a |-> a);", "`cover`"),
        ("assume property (a);", "`assume`"),
        ("property p; a; endproperty", "`property`"),
        ("sequence s; a ##1 a; endsequence", "`sequence`"),
        ("covergroup g; endgroup", "`covergroup`"),
        ("default clocking c @(a); endclocking", "`clocking`"),
        ("let f = a;", "`let`"),
        ("alias a = y;", "`alias`"),
        ("string s;", "`string`"),
        ("real r;", "`real`"),
        ("const int c = 1;", "`const`"),
        ("final begin end", "`final`"),
        ("wire (weak0, weak1) w = a;", "drive strength"),
        ("wand w;", "`wand`"),
        ("bufif1 (y, a, a);", "`bufif1`"),
        ("assign (weak0, weak1) y = a;", "drive strength"),
        ("not n[1:0] (y, a);", "array of instances"),
        ("defparam g[0].u.P = 1;", "`defparam`"),
        ("assign y = {<<{a}};", "streaming"),
        ("assign y = u.w;", "hierarchical reference"),
        ("assign y = a.next();", "method"),
        ("assign y = f(.x(a));", "argument by name"),
        ("assign y = (a -> a);", "implication"),
        ("assign y = $random;", "`$random`"),
    ];
    let statements = [
        ("force y = a;", "`force`"),
        ("fork join", "`fork`"),
        ("l: assert (a) else y = 0;", "`assert`"),
        ("foreach (a[i]) y = a;", "`foreach`"),
        ("do y = a; while (0);", "`do`"),
        ("while (1) break;", "`break`"),
        ("case (a) inside 1: y = 1; endcase", "`case inside`"),
        ("t(a);", "task"),
        ("@(a) y = a;", "timing control"),
        ("-> e;", "event trigger"),
    ];
    let module = |item: &str| format!("module m(input a, output logic y); {item} endmodule");
    let texts = (DESCRIPTIONS.iter().map(|&(text, name)| (text.to_owned(), name)))
        .chain(items.map(|(item, name)| (module(item), name)))
        .chain(statements.map(|(it, name)| (module(&format!("always_comb {it}")), name)));
    let refusal = |text: &str| read_with(text, ReadOptions::default()).unwrap_err().to_string();
    let wrong = texts.map(|(text, name)| (refusal(&text), name, text));
    let wrong =
        wrong.filter(|(found, name, _)| !found.contains(name) || !found.contains("not supported"));
    assert_eq!(Vec::from_iter(wrong), []);
}

#[test]
fn faulty_types_are_refused_with_their_cause() {
    let deep = format!("wire {} w;", "[0:0]".repeat(200));
    for (item, cause) in [
        ("word_t w;", "`word_t` is not declared"),
        ("assign y = p.middle;", "`middle` is not a member"),
        ("assign p = '{1, 2, 3};", "takes 2 values, not 3"),
        ("assign p = '{high: 1};", "a value for every member"),
        ("assign y = p.high[3];", "outside the range [2:0]"),
        ("assign y = 0'(a);", "a positive width"),
        ("import q::*;", "`q` is not a package"),
        ("defparam u.P = 1;", "`u` is not an instance"),
        ("assign y = a * 0.5;", "must be constant"),
        ("wire [4095:0][4095:0] w;", "bits in one vector"),
        (&deep, "levels in one type"),
    ] {
        let text = format!("module m(input a, output y); {PAIR} pair_t p; {item} endmodule");
        let found = read_with(&text, ReadOptions::default()).unwrap_err().to_string();
        assert!(found.contains(cause), "{item}: {found}");
    }
}

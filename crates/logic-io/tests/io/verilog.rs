//! What the Verilog reader reads, against the fixtures' twins and Rust's integers.

use std::fs;
use std::path::Path;

use logic_core::Circuit;
use logic_io::{Format, ParseError, ReadOptions, read, write_verilog};
use techlib::{Cell, Library};

pub(crate) fn read_with(text: &str, options: ReadOptions) -> Result<Circuit, ParseError> {
    let options = options.with_format(Some(Format::Verilog));
    read(text.as_bytes(), &options).map(|reading| reading.circuit)
}

pub(crate) fn circuit(text: &str) -> Circuit {
    read_with(text, ReadOptions::default()).unwrap_or_else(|error| panic!("{error} in {text}"))
}

fn outputs(circuit: &Circuit, vector: i64) -> i64 {
    let inputs: Vec<bool> = (0..circuit.inputs().len()).map(|k| vector >> k & 1 == 1).collect();
    circuit.network().evaluate(&inputs).iter().rev().fold(0, |sum, &bit| 2 * sum + i64::from(bit))
}

/// The value of `y`, given `a` and `b`.
type Model = fn(i64, i64) -> i64;

/// Checks a module from `a[3:0]` and `b[2:0]`, which `s` and `t` read as signed, to `y[7:0]`.
pub(crate) fn check(body: &str, helpers: &str, model: Model) {
    let text = format!(
        "module top(input [3:0] a, input [2:0] b, output logic [7:0] y);
         wire signed [3:0] s = a; wire signed [2:0] t = b;\n{body}\nendmodule\n{helpers}"
    );
    let circuit = circuit(&text);
    for (a, b) in (0..128).map(|vector| (vector & 15, vector >> 4)) {
        assert_eq!(outputs(&circuit, a | b << 4), model(a, b) & 255, "{body} at a={a} b={b}");
    }
}

pub(crate) fn s(a: i64) -> i64 {
    a << 60 >> 60
}

pub(crate) fn t(b: i64) -> i64 {
    b << 61 >> 61
}

#[test]
fn fixtures_equal_their_twins_or_fail_at_their_line() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures");
    let text = |path: &Path| fs::read_to_string(path).unwrap();
    let mut seen = 0;
    for entry in fs::read_dir(fixtures.join("accept")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|ending| ending == "v") {
            let twin = text(&path.with_extension("expected.blif"));
            let twin = read(twin.as_bytes(), &ReadOptions::default()).unwrap().circuit;
            let found = circuit(&text(&path));
            let again = circuit(str::from_utf8(&write_verilog(&found).bytes).unwrap());
            for found in [found, again] {
                assert_eq!((found.inputs(), found.outputs()), (twin.inputs(), twin.outputs()));
                assert_eq!(found.network().truth_tables(), twin.network().truth_tables());
            }
            seen += 1;
        }
    }
    for row in text(&fixtures.join("reject/expected.csv")).lines().filter(|row| row.contains(".v,"))
    {
        let fields: Vec<&str> = row.split(',').collect();
        let file = text(&fixtures.join("reject").join(fields[0]));
        let error = read_with(&file, ReadOptions::default()).unwrap_err();
        assert_eq!(error.line.to_string(), fields[1], "{error}");
        seen += 1;
    }
    assert!(seen >= 9);
}

#[test]
fn widths_and_signs_follow_the_language() {
    let cases: &[(&str, Model)] = &[
        ("a + b", |a, b| a + b),
        ("{a + b}", |a, b| (a + b) & 15),
        ("{a + b + 0} >> 1", |a, b| (a + b) >> 1),
        ("(a - b) >> 1", |a, b| ((a - b) & 255) >> 1),
        ("(a - b - 0) >> 1", |a, b| (a - b) >> 1),
        ("~a", |a, _| !a),
        ("-a * b", |a, b| -a * b),
        ("s * t", |a, b| s(a) * t(b)),
        ("s * b", |a, b| a * b),
        ("s + 1", |a, _| s(a) + 1),
        ("s + 1'b1", |a, _| a + 1),
        ("s + 1'sb1", |a, _| s(a) - 1),
        ("s[3:0]", |a, _| a),
        ("$signed(a) - $signed({1'b0, b})", |a, b| s(a) - b),
        ("$unsigned(s + t)", |a, b| (s(a) + t(b)) & 15),
        ("s >>> b", |a, b| s(a) >> b),
        ("s >> t", |a, b| (s(a) & 255) >> b),
        ("(s >>> 1) + b", |a, b| (a >> 1) + b),
        ("a << b", |a, b| a << b),
        ("1 << a", |a, _| 1 << a),
        ("{s < t, s < b, s >= -2, a > -1, s <= t}", |a, b| {
            let bits = [s(a) < t(b), a < b, s(a) >= -2, false, s(a) <= t(b)];
            bits.iter().fold(0, |sum, &bit| 2 * sum + i64::from(bit))
        }),
        ("a + b == 4'd1", |a, b| i64::from((a + b) & 15 == 1)),
        ("a + b === 17", |a, b| i64::from(a + b == 17)),
        ("a[0] !== 1'bx", |_, _| 1),
        ("b[0] ? s : t", |a, b| if b & 1 == 1 { s(a) } else { t(b) }),
        ("b == 1 ? s : b == 2 ? t : a", |a, b| if b == 2 { b } else { a }),
        ("1 ? s : b", |a, _| a),
        ("!a || b && ~&b", |a, b| i64::from(a == 0 || b != 0 && b != 7)),
        ("~^a", |a, _| i64::from(a.count_ones() % 2 == 0)),
        ("a ~^ b & 3 | 64", |a, b| !(a ^ b & 3) | 64),
        ("{2{b, 1'bx}}", |_, b| b * 34),
        ("{{0{a}}, b}", |_, b| b),
        ("a[b]", |a, b| a >> b & 1),
        ("a[t +: 3]", |a, b| a << 4 >> (4 + t(b)) & 7),
        ("a[b -: 2]", |a, b| a << 1 >> b & 3),
        ("s / 3 + s % -3", |a, _| s(a) / 3 + s(a) % -3),
        ("a / 3 + a % 5 + 7 / 0", |a, _| a / 3 + a % 5),
        ("s ** 3 + (-1) ** -3 + 2 ** -1", |a, _| s(a).pow(3) - 1),
        ("$clog2(0) + $clog2(1) + $clog2(8) + $clog2(9)", |_, _| 7),
        ("80'd1208925819614629174706175 >> 76", |_, _| 15),
        ("8 'h A_5 ^ 'o17 ^ '1", |_, _| !(0xa5 ^ 15)),
    ];
    for (expression, model) in cases {
        check(&format!("assign y = {expression};"), "", *model);
    }
}

#[test]
fn blocks_run_in_order() {
    let cases: &[(&str, Model)] = &[
        ("always_comb begin y = a; y += b; if (y > 9) y = ~y; end", |a, b| {
            if a + b > 9 { !(a + b) } else { a + b }
        }),
        ("always @(a or b) case (b[1:0]) 0, 3: y = a; 1: y = b; 2: y = 9; endcase", |a, b| {
            [a, b, 9, a][b as usize & 3]
        }),
        ("always @(*) case (b) default y = 1; 2: y = 2; 2: y = 3; endcase", |_, b| {
            if b == 2 { 2 } else { 1 }
        }),
        ("always @* if (a < b) y = 1; else if (a >= b) y = 2;", |a, b| 2 - i64::from(a < b)),
        (
            "localparam P = 3'b1??;
             always @* casez (b) P: y = 3; {2'b01, 1'bz}: y = 2; 3'b00x: y = 7; 3'b00?: y = 1; endcase",
            |_, b| (b >> 1).min(2) + 1,
        ),
        ("always @* case (t) -1: y = 1; default: y = 0; endcase", |_, b| i64::from(b == 7)),
        ("always @* begin y = 0; y[t +: 4] = a; end", |a, b| a << (4 + t(b)) >> 4),
        ("always @* begin y = -1; y[a] = 0; end", |a, _| !(1 << a)),
        ("reg [0:7] r; always @* begin r = 0; r[b +: 2] = a; y = r; end", |a, b| (a & 3) << 6 >> b),
        ("wire [2:5] r = a; assign y = {r[b -: 2], r[2:3]};", |a, b| {
            (a << 4 >> (9 - b) & 3) << 2 | a >> 2
        }),
        ("reg [3:0] r; always @* begin y <= r + 1; r <= a; end", |a, _| a + 1),
        (
            "integer i; reg [3:0] r;
             always @* for (i = 0; i < 4; i = i + 1) r[i] = a[3 - i];
             always @* begin : count y = 0; if (b) for (i = 0; i < 3; i++) y = y + r[i]; end",
            |a, b| if b == 0 { 0 } else { (a >> 1).count_ones().into() },
        ),
        (
            "function [3:0] ones; input [3:0] v; reg [3:0] n; begin
               n = 0; for (int k = 0; k < 4; k++) if (v[k]) n = n + 1; ones = n; end endfunction
             function automatic integer f(input integer n); f = n < 2 ? 1 : n * f(n - 1); endfunction
             localparam F = f(4); assign y = ones(a) + ones(b) + F;",
            |a, b| i64::from(a.count_ones() + b.count_ones()) + 24,
        ),
    ];
    for (body, model) in cases {
        check(body, "", *model);
    }
}

#[test]
fn structure_unfolds() {
    let carries =
        "wire [4:0] c; assign c = {a & b | (a ^ b) & c[3:0], 1'b0}; assign y = a ^ b ^ c;";
    check(carries, "", |a, b| a + b);
    let prefix = "for (genvar i = 0; i < 4; i++) begin : g
          wire p; if (i == 0) assign p = a[0]; else assign p = g[i - 1].p ^ a[i];
          assign y[i] = p, y[i + 4] = i == 0 ? 1'b0 : a[i - 1];
        end";
    check(prefix, "", |a, _| (a ^ a << 1 ^ a << 2 ^ a << 3) & 15 | a << 5);
    check("wire [3:0] w [1:2]; assign w[1] = a, w[2] = b, y = w[1] + w[2][1:0];", "", |a, b| {
        a + (b & 3)
    });
    let tree = "module sum #(parameter N = 1) (input [N-1:0] v, output [2:0] n, output spare);
          if (N == 1) assign n = v; else begin wire [2:0] l, h; assign n = l + h;
          sum #(N / 2) low (v[N/2-1:0], l, ); sum #(.N(N - N / 2)) high (.v(v[N-1:N/2]), .n(h)); end
        endmodule";
    check("sum #7 u ({a, b}, y);", tree, |a, b| (a.count_ones() + b.count_ones()).into());
    let signed =
        "module m(i, o); input [3:0] i; output [3:0] o; wire signed [3:0] o = i; endmodule";
    check("m u (t, y);", signed, |_, b| t(b));
    let cell = r"supply1 v; \$_MUX_ u (.A(a[0]), .B(v), .S(b[0]), .Y(n)); assign y = n;";
    check(cell, "", |a, b| (a | b) & 1);
    let macros = "`define W 4 // bits\n`define V `W'd3 + \\\n a
        `ifndef W\n `NONE `ifdef W 1 `else 2 `endif `elsif V assign y = `V; `else ) `endif";
    check(macros, "", |a, _| a + 3);
}

#[test]
fn options_give_the_top_and_the_cells() {
    let text = "module one(input a, output y); assign y = a; endmodule
                module two(input a, b, output y); less g(.Y(y), .q(b), .p(a)); endmodule";
    let mut library = Library::default();
    library.add(Cell::new("less", 1.0, "!p & q", 1.0).unwrap()).unwrap();
    let options = ReadOptions::default().with_top(Some("two".into())).with_library(Some(library));
    let two = read_with(text, options).unwrap();
    assert_eq!([0, 1, 2, 3].map(|vector| outputs(&two, vector)), [0, 0, 1, 0]);
}

#[test]
fn a_wide_priority_case_needs_no_default() {
    let item = |k| format!("48'b{}1{}: y = {k};\n", "0".repeat(k), "?".repeat(47 - k));
    let items: String = (0..48).map(item).collect();
    let head = "module m(input [47:0] a, output reg [5:0] y); always @* casez (a)";
    let encoder = circuit(&format!("{head} {items} 0: y = 48; endcase endmodule"));
    assert_eq!([0, 5, 1 << 47].map(|vector| outputs(&encoder, vector)), [48, 45, 0]);
    let latch = read_with(&format!("{head} {items} endcase endmodule"), ReadOptions::default());
    assert!(latch.unwrap_err().to_string().contains("latch"));
}

#[test]
fn an_unsized_wildcard_fills_a_wide_subject() {
    check("always @* casez ({a, 36'd0, b}) 'b?1: y = 1; default: y = 0; endcase", "", |_, b| b & 1);
    check("always @* casex ({a, 36'd0, b}) 'bx1: y = 1; default: y = 0; endcase", "", |_, b| b & 1);
    let sized = "always @* casez ({a, 36'd0, b}) 32'b?1: y = 1; default: y = 0; endcase";
    check(sized, "", |a, b| b & i64::from(a == 0));
}

#[test]
fn no_signal_is_identical_to_x_on_either_side() {
    check("assign y = {3'b1x0 === b, b === 3'b1x0, 3'bx !== b};", "", |_, _| 1);
    check("assign y = -1 === t;", "", |_, b| i64::from(b == 7));
}

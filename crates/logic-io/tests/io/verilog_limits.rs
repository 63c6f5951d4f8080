//! What the Verilog reader refuses, and how large a file may be. Test threads have 2 MB of stack.

use logic_core::Circuit;
use logic_io::{Format, ParseError, ReadOptions, read};

/// Reads a module whose `body` starts on line 2.
fn module(body: &str) -> Result<Circuit, ParseError> {
    let text = format!("module m(input [3:0] a, input b, output y);\n{body}\nendmodule");
    let options = ReadOptions::default().with_format(Some(Format::Verilog));
    read(text.as_bytes(), &options).map(|reading| reading.circuit)
}

#[track_caller]
fn refused(body: &str, line: usize, cause: &str) {
    let error = module(body).expect_err(cause);
    assert!(
        error.line == line && error.to_string().contains(cause),
        "{error}, not {line}: {cause}"
    );
}

#[test]
fn refusals_give_line_and_cause() {
    for (body, line, cause) in [
        ("assign y = b;\nassign y = 0;", 3, "`y` has a second driver"),
        ("assign b = 0;", 2, "`b` has a second driver"),
        ("always @* y = b;\nalways @* y = 0;", 3, "second driver"),
        ("wire p, q;\nassign p = q & b;\nassign q = ~p, y = q;", 3, "loop"),
        ("wire [1:0] p;\nassign p[0] = b;\nassign y = ^p;", 4, "`p[1]` has no driver"),
        ("", 1, "`y` has no driver"),
        ("n u(.o(y));\nendmodule module n(input i, output o); assign o = i;", 2, "`i` has no"),
        ("n u(.p(y));\nendmodule module n(output o);", 2, "no port `p`"),
        ("always @*\nif (b) y = 1;", 2, "latch"),
        ("function f(input i);\nif (i) f = 1; endfunction assign y = f(b);", 2, "latch"),
        ("always @(b or\nnegedge a) y = 1;", 2, "both edges and levels"),
        ("always @* begin y = 0;\ny <= b; end", 3, "both `=` and `<=`"),
        ("assign y = b ? a : 1'bz;", 2, "`z`"),
        ("assign y = (b ? a[0] : 1'bz)\n=== 1'bz;", 3, "`z`"),
        ("assign y = b;\n// synthesis translate_off\n", 3, "`translate_on`"),
        ("n u(y); endmodule\nmodule n(inout p); assign p = 0;", 3, "`inout` is not supported"),
        ("bufif1 (y, b, b);", 2, "`bufif1` is not supported"),
        ("n u(y);", 2, "module `n` is not defined"),
        ("assign y = a[4];", 2, "index 4 is outside the range [3:0]"),
        ("assign y = a[0:1];", 2, "direction"),
        ("assign y = c;", 2, "`c` is not declared"),
        ("assign y = 2'b12;", 2, "not a valid integer"),
        ("assign y = b\nwire p;", 2, "expected `;`"),
        ("/* open\n", 2, "the file ends"),
        ("endmodule\nmodule n;", 3, "any of `m`, `n`"),
        ("endmodule `default_nettype none\nmodule n; m u(p, p, q);", 3, "`p` is not declared"),
    ] {
        refused(body, line, cause);
    }
}

#[test]
fn limits_refuse_what_would_not_fit() {
    let deep =
        |open: &str, inner, close: &str| open.repeat(100_000) + inner + &close.repeat(100_000);
    refused(&format!("assign y = {};", deep("(", "b", ")")), 2, "nesting");
    refused(&format!("assign y = {};", deep("~", "b", "")), 2, "nesting");
    refused(&format!("assign y = {};", deep("", "b", "[0]")), 2, "nesting");
    refused(&format!("always @* {}", deep("begin ", "y = b;", " end")), 2, "nesting");
    refused(&deep("if (1) begin ", "", " end"), 2, "nesting");
    refused("wire [2147483647:0] w;", 2, "bits in one vector");
    refused("assign y = 2147483648'b0;", 2, "bits in one vector");
    refused("assign y = {1000000{{1000000{b}}}};", 2, "bits in one vector");
    refused("wire [99999:0] w; assign y = ^(w * w);", 2, "steps");
    refused("m u(a, b, y);", 2, "`m` uses itself");
    refused("function f(input i); f = f(i); endfunction assign y = f(b);", 2, "`f` uses itself");
    refused("`define P `Q\n`define Q `P\nassign y = `P;", 4, "`P` uses itself");
    let doubling: String = (0..60).map(|k| format!("`define M{} `M{k} `M{k}\n", k + 1)).collect();
    refused(&format!("`define M0\n{doubling}`M60"), 63, "expanded macros");
}

#[test]
fn endless_loops_are_refused_at_their_line() {
    refused("integer i; always @*\nfor (i = 0; i >= 0; i = i * 1)\ny = b;", 3, "steps");
    refused("genvar i;\nfor (i = 0; i < 4; i = i) begin end", 3, "a loop that ends");
}

#[test]
fn long_chains_are_ordinary() {
    let joined = |count: usize, link: fn(usize) -> String| (0..count).map(link).collect::<String>();
    let gates = joined(200_000, |k| format!("xor (n{k}, n{}, a[{}]);\n", k + 1, k % 3));
    let terms = joined(100_001, |_| "a[2] ^ ".into());
    let choices = joined(10_000, |k| format!("a == {} ? b : ", 10_003 - k));
    let nested = joined(10_000, |k| format!("(a == {} ? b : ", 10_003 - k));
    let branches = joined(10_000, |k| format!("if (a == {}) y = b; else ", 10_003 - k));
    let is_high: fn(usize) -> bool = |a| a >= 4;
    for (body, model) in [
        (
            format!("{gates} assign y = n0, n200000 = b;"),
            (|a| a & 1 == a >> 1 & 1) as fn(usize) -> bool,
        ),
        (format!("assign y = {terms} b;"), |a| a & 4 == 0),
        (format!("assign y = {choices} 0;"), is_high),
        (format!("assign y = {nested} 0 {};", ")".repeat(10_000)), is_high),
        (format!("always @* {branches} y = 0;"), is_high),
    ] {
        let circuit = module(&body).unwrap();
        for a in 0..16 {
            let inputs = [0, 1, 2, 3, 4].map(|bit| (a | 16) >> bit & 1 == 1);
            assert_eq!(circuit.network().evaluate(&inputs), [model(a)]);
        }
    }
}

#[test]
fn rare_constructs_are_refused_by_name() {
    for (body, cause) in [
        ("always_comb for (int i = 0, j = 1; i < j; i++) y = b;", "a list of assignments"),
        ("always_comb for (;;) y = b;", "a `for` without"),
        ("always @* assign y = b;", "an `assign` within"),
        ("logic q [];", "dynamic"),
        ("logic q [$];", "a queue"),
        ("logic q [int];", "associative"),
        ("assign y = {a, b}[1];", "a select from"),
        ("assign y = (1:2:3);", "min:typ:max"),
        ("always_comb if ((y = b)) y = 0;", "an assignment within"),
        ("always_comb y = a++;", "`++` or `--` within"),
        ("always_comb ++a[0];", "`++` or `--` before"),
        ("assign y = a <-> b;", "`<->`"),
        ("type(a) w;", "`type`"),
        ("always_comb begin static int k; end", "`static`"),
    ] {
        refused(body, 2, cause);
    }
    module("assign #1.5e-1 y = a - -b;").unwrap();
    module("always_comb l: for (int i = 0; i < 2; i++) y = a[i];").unwrap();
}

#[test]
fn the_work_of_a_power_is_bounded_by_its_width() {
    let holds = |body: &str| {
        let design = module(body).unwrap();
        assert!(design.network().truth_tables()[0].blocks() == [u64::from(u32::MAX)], "{body}");
    };
    holds("assign y = a[2:0] ** {{5000{b}}, 3'd3} == 3'(b & !a[0] ? 0 : a * a * a);");
    holds("assign y = 64'd3 ** {5000{1'b1}} * 64'd3 == 64'd1;");
    holds("assign y = 72'hff_ffff_ffff * 72'hffff_ffff == 72'hff_ffff_feff_0000_0001;");
}

//! Macros with arguments, included files, folders and lists, on files in memory.

use std::io;
use std::path::{Path, PathBuf};

use logic_io::{Design, FileSystem, ParseError, ReadOptions, Reading, read_design};

use crate::common::{assert_same, circuit};

/// Names and contents. The first is the design, unless all are read as a folder.
struct Files<'a>(&'a [(&'a str, &'a str)]);

impl FileSystem for Files<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let found = self.0.iter().find(|(name, _)| Path::new(name) == path);
        found.map(|&(_, text)| text.into()).ok_or(io::ErrorKind::NotFound.into())
    }
}

fn read_with(files: &[(&str, &str)], options: &ReadOptions) -> Result<Reading, ParseError> {
    let (path, text) = (Path::new(files[0].0), files[0].1);
    let is_list = path.extension() == Some("f".as_ref());
    let design = if is_list { Design::List(path) } else { Design::File(path, text.as_bytes()) };
    read_design(design, &Files(files), options)
}

fn read(files: &[(&str, &str)]) -> Result<Reading, ParseError> {
    read_with(files, &ReadOptions::default())
}

fn folder(files: &[(&str, &str)], top: Option<&str>) -> Result<Reading, ParseError> {
    let paths = Vec::from_iter(files.iter().map(|&(name, _)| PathBuf::from(name)));
    let options = ReadOptions::default().with_top(top.map(String::from));
    read_design(Design::Folder(&paths), &Files(files), &options)
}

fn module(name: &str, body: &str) -> String {
    format!("module {name}(input [3:0] a, b, output [7:0] y); {body} endmodule\n")
}

fn computing(name: &str, expression: &str) -> String {
    module(name, &format!("assign y = {expression};"))
}

#[track_caller]
fn assert_computes(reading: Result<Reading, ParseError>, expression: &str) -> Vec<String> {
    let reading = reading.unwrap_or_else(|error| panic!("{error}, for {expression}"));
    assert_same(&reading.circuit, &circuit(computing("m", expression)));
    reading.warnings.iter().map(ToString::to_string).collect()
}

/// The file, the line, the marked text and the cause.
fn refusal(files: &[(&str, &str)]) -> String {
    let error = read(files).expect_err("the design is unsound");
    let other = error.location.as_ref().map(|at| (at.path.to_string_lossy(), at.text.as_str()));
    let (file, text) = other.unwrap_or((files[0].0.into(), files[0].1));
    format!("{file}:{} <{}> {}", error.line, &text[error.span], error.kind)
}

#[test]
fn macros_take_arguments() {
    for (definitions, call, expected) in [
        ("F(p, q) (p - q)", "`F(`F(a, b), `F(b, 1))", "(a - b) - (b - 1)"),
        ("F(p, q) (p - q)", "`F ({a, b}, // no, )\n a[1:0])", "{a, b} - a[1:0]"),
        ("F(p=a, q = {b, b}) p ^ q", "(`F()) + (`F(, 3))", "(a ^ {b, b}) + (a ^ 3)"),
        ("F(a, b) a - b", "`F(b, a)", "b - a"),
        ("F(p, q) p q", "`F(, a)", "a"),
        ("F() a", "`F() + `F( )", "a + a"),
        ("F (a)", "`F", "a"),
        ("F(p, \\\r\n q) p + \\\r\n // why \\\n q // last", "`F(a, b)", "a + b"),
        ("F(w, v) w'h``v", "`F(8, 3c) ^ a", "8'h3c ^ a"),
        ("F(b1) b1 + 1'b1", "`F(a)", "a + 1'b1"),
        ("F(p) p+b", "`F(\\a )", "a + b"),
        ("F(p) ~p\n`define G `F", "`G(a)", "~a"),
        ("F(n) `K``n\n`define K1 a\n`define K2 b", "`F(2) - `F(1)", "b - a"),
        ("F(n, v) `define n v\n`F(G, a + b)", "`G", "a + b"),
        ("F(p) p\n`undef F\n`define F b", "`F", "b"),
        ("F 12", "8'd`F + 8'h `F + a", "30 + a"),
    ] {
        let text = format!("`define {definitions}\n{}", computing("m", call));
        assert_computes(read(&[("m.v", &text)]), expected);
    }
}

#[test]
fn a_macro_can_name_an_included_file() {
    let top = "`define DIR sub\n`define IN(n) `\"`DIR/n.vh`\"\n`include `IN(body)";
    assert_computes(read(&[("m.v", top), ("sub/body.vh", &computing("m", "a"))]), "a");
}

#[test]
fn includes_are_sought_beside_their_file_and_then_in_the_folders() {
    let top = format!("`include \"sub\\p.vh\"\n{}", computing("m", "`Q + `R + `D"));
    let files = [
        ("m.v", top.as_str()),
        ("sub/p.vh", "`include \"q.vh\"\n`include \"r.vh\""),
        ("sub/q.vh", "`define Q a"),
        ("one/q.vh", "`define Q 0"),
        ("one/r.vh", "`define R b"),
        ("two/r.vh", "`define R 0"),
    ];
    let options = ReadOptions::default()
        .with_include_folders(vec!["one".into(), "two".into()])
        .with_defines(vec![("D".into(), "5".into())]);
    assert_computes(read_with(&files, &options), "a + b + 5");
}

#[test]
fn guards_end_a_cycle_and_without_them_it_is_refused() {
    let top = format!("`include \"p.vh\"\n{}", computing("m", "`P"));
    let (p, q) = ("`include \"q.vh\"", ("q.vh", "\n`include \"p.vh\""));
    let guarded = format!("`ifndef P\n`define P a\n{p}\n`endif");
    assert_computes(read(&[("m.v", &top), ("p.vh", &guarded), q]), "a");
    assert_eq!(
        refusal(&[("m.v", &top), ("p.vh", p), q]),
        "p.vh:1 <\"q.vh\"> the files include each other: `p.vh` -> `q.vh` -> `p.vh`"
    );
}

#[test]
fn refusals_name_their_file_and_line() {
    let top = module("m", "\n`include \"p.vh\"\n");
    for (included, expected) in [
        ("\n\nassign y = c;", "p.vh:3 <c> `c` is not declared"),
        ("\n/* open", "p.vh:2 </*> the file ends before the end of this comment"),
        ("`include \"q.vh\"", "p.vh:1 <\"q.vh\"> cannot find the included file `q.vh`"),
        ("`include <q.vh>", "p.vh:1 <`include> expected the name of a file"),
        ("`define F(p) p\nassign y = `F(a +\nc);", "p.vh:3 <c> `c` is not declared"),
        ("`define F(p) p\n`F(a, b)", "p.vh:2 <`F> `F` takes 1 argument, not 2"),
        ("`define F(p, q) p\n`F(a)", "p.vh:2 <`F> `F` takes 2 arguments, not 1"),
        ("`define F(p) p\n`F;", "p.vh:2 <`F> expected the arguments"),
        ("`define F(p) p\n`F(a", "p.vh:2 <`F> the file ends before the `)`"),
        ("`define F(p, p) p", "p.vh:1 <p> `p` is given twice"),
        ("`define F(p\n) p", "p.vh:1 <(> expected `)`"),
        ("`define F(p) `F(p)\n`F(a)", "p.vh:2 <`F> `F` uses itself"),
        ("`define F(p) `F(p p)\n`F(a)", "p.vh:2 <`F> the design has more than"),
    ] {
        let found = refusal(&[("m.v", &top), ("p.vh", included)]);
        assert!(found.starts_with(expected), "{found}, not {expected}");
    }
}

#[test]
fn a_fault_in_a_macro_has_the_place_of_the_use_and_that_in_the_body() {
    let top = format!("`include \"p.vh\"\n\n{}", computing("m", "`F(a)"));
    let error = read(&[("m.v", &top), ("p.vh", "`define F(p) p + \\\n c")]).unwrap_err();
    assert_eq!((error.line, &top[error.span], error.location), (3, "`F", None));
    let body = error.in_macro.unwrap();
    assert_eq!((body.path.to_str(), body.line, &body.text[body.span]), (Some("p.vh"), 2, "c"));
}

#[test]
fn a_warning_names_its_file() {
    let files = [("m.v", &*module("m", "`include \"p.vh\"")), ("p.vh", "\nassign y = 8'bx;")];
    let warnings = assert_computes(read(&files), "0");
    assert!(warnings[0].starts_with("`p.vh`, line 2: an `x`"), "{warnings:?}");
}

#[test]
fn includes_have_limits() {
    let chain = |length: usize, copies| {
        let file = |k| (format!("{k}.v"), format!("`include \"{}.v\"\n", k + 1).repeat(copies));
        let files =
            Vec::from_iter((0..length).map(file).chain([(format!("{length}.v"), "".into())]));
        refusal(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, &**text))))
    };
    assert!(chain(65, 1).ends_with("64 levels of included files"));
    assert!(chain(5, 100).ends_with("bytes of included files"));
}

#[test]
fn a_folder_reads_definitions_first_and_leaves_out_fragments_and_test_benches() {
    let files = [
        ("a.v", &*module("m", "`include \"body.v\"\n")),
        ("body.v", "n u(a + `K, b, y);"),
        ("n.v", &format!("`define K 3\n{}", computing("n", "`ifdef SUM a + b `else 0 `endif"))),
        ("tb.v", "`define K 0\nmodule tb #(parameter N = (1)) (); initial $finish; endmodule"),
        ("z.v", "`define SUM"),
    ];
    let warnings = assert_computes(folder(&files, None), "((a + 3) & 15) + b");
    assert_eq!(warnings, ["skipped as test benches, having no ports: `tb.v`"]);
}

#[test]
fn a_module_that_is_included_is_read_once_even_if_only_simulators_include_it() {
    for include in ["`include \"n.v\"", "`ifdef SIM `include \"n.v\" `endif"] {
        let top = format!("{include}\n{}", module("m", "n u(a, b, y);"));
        assert_computes(folder(&[("top.v", &top), ("n.v", &computing("n", "b"))], None), "b");
    }
}

#[test]
fn a_package_may_come_last_or_be_included_by_every_file() {
    let package = ("z.sv", "package p; localparam K = 5; endpackage");
    for include in ["", "`include \"z.sv\"\n"] {
        let top = format!("{include}{}", module("m", "n u(a, b, y);"));
        let part = format!("{include}{}", computing("n", "a + p::K"));
        assert_computes(folder(&[("m.sv", &top), ("n.sv", &part), package], None), "a + 5");
    }
}

#[test]
fn a_folder_gives_its_largest_top_and_a_list_wants_to_be_told() {
    let part = computing("n", "a & b & a & b");
    let small = computing("lesser", "a | b | a") + &part;
    let large = module("greater", "n u(a, b, y);") + &part.replace(';', "; // again\n");
    let files = [("all.f", "p.v q.v"), ("p.v", &small), ("q.v", &large)];
    let warnings = assert_computes(folder(&files[1..], None), "a & b");
    assert_eq!(
        warnings,
        ["read the largest top module, `greater`, and not `lesser`; `--top` picks one"]
    );
    assert!(assert_computes(folder(&files[1..], Some("lesser")), "a | b").is_empty());
    assert!(refusal(&files).ends_with("any of `lesser`, `greater`"));

    let other = large.replace('&', "^");
    assert_eq!(refusal(&[files[0], files[1], ("q.v", &other)]), "q.v:2 <n> `n` is given twice");
}

#[test]
fn a_list_has_files_folders_macros_libraries_and_lists() {
    let list = "// all\r\n+incdir+no+inc /* two\r\nlines */ +define+P=4'd2+Q\r\n# more\r\n\
                -F sub\\more.f \\\r\n\"my top.v\" -v cells.v 'my top.v' -DR=b";
    let top = format!("`include \"s.vh\"\n{}", module("m", "n u(a, b, y);"));
    let cells = computing("n", "0")
        + &computing("unused", "0")
        + &computing("k", "a + `P + `Q + `R + `S + `T");
    let files = [
        ("d/all.f", list),
        ("d/sub/more.f", "-D T=16 n.v"),
        ("d/sub/n.v", &module("n", "k u(a, b, y);")),
        ("d/inc/s.vh", "`define S 8"),
        ("d/my top.v", &top),
        ("d/cells.v", &cells),
    ];
    assert_computes(read(&files), "a + b + 27");
}

#[test]
fn a_list_is_refused_at_its_word() {
    for (list, expected) in [
        ("\n-y lib", "all.f:2 <-y> the option `-y` is not supported"),
        ("+libext+.v", "all.f:1 <+libext+.v> the option `+libext+.v` is not"),
        ("$RTL/m.v", "all.f:1 <$RTL/m.v> the environment variable in"),
        ("\nnone.v", "all.f:2 <none.v> cannot read `none.v`"),
        ("-f", "all.f:1 <-f> expected a value"),
        ("-D 1=2", "all.f:1 <1=2> expected NAME"),
        ("\"m.v\n\"", "all.f:1 <\"> expected a closing quote"),
        ("-f p.f", "p.f:1 <all.f> the files include each other: `all.f` -> `p.f` -> `all.f`"),
        ("cut.v m.v", "cut.v:2 <;> the file ends before `endmodule`"),
        ("if.v m.v", "if.v:1 <`ifdef> the file ends before the `endif`"),
        ("// nothing", "all.f:1 <> none of the files has a module"),
    ] {
        let found = refusal(&[
            ("all.f", list),
            ("p.f", "-f all.f"),
            ("cut.v", "module\ncut;"),
            ("if.v", "`ifdef P"),
            ("m.v", &computing("m", "a")),
        ]);
        assert!(found.starts_with(expected), "{found}, not {expected}");
    }
}

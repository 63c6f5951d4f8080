//! Designs of several files.

use std::fs;

use tempfile::TempDir;

use crate::run_in;

const TOP: &str = "`include \"op.vh\"\nmodule top(input a, b, output y);\n  \
                   part u(`OP(a, b), y);\nendmodule\n";

fn design() -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in [
        ("rtl/top.v", TOP),
        ("rtl/part.SV", "module part(input i, output o); assign o = i ^ `FLIP; endmodule"),
        ("rtl/._top.v", "\0\u{5}"),
        ("rtl/top.v~", "module top("),
        ("rtl/old.v/top.v", "module top("),
        ("inc/op.vh", "`include \"and.v\"\n`define OP(p, q) (p `AND q)"),
        ("inc/and.v", "`define AND &"),
        ("bad/op.vh", "\n`define OP(p, q) (p & c)"),
        ("all.f", "+incdir+inc +define+FLIP\nrtl/top.v\nrtl/part.SV\n"),
        ("nand.pla", ".i 2\n.o 1\n.ilb a b\n.ob y\n0- 1\n-0 1\n.e\n"),
    ] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[test]
fn a_folder_and_a_list_are_circuits() {
    let folder = design();
    for (line, status) in [
        ("verify all.f nand.pla", 0),
        ("verify rtl nand.pla -I inc -D FLIP", 0),
        ("verify rtl/ nand.pla -Iinc -DFLIP=0", 1),
        ("verify all.f nand.pla -D FLIP=0", 1),
        ("map all.f -t cmos --effort 0 -o mapped.json", 0),
        ("check mapped.json rtl -t cmos -I inc -D FLIP", 0),
    ] {
        let ran = run_in(folder.path(), line);
        assert_eq!(ran.status, status, "{line}: {}", ran.error);
    }
}

#[test]
fn refusals_show_the_file_at_fault() {
    let folder = design();
    for (line, parts) in [
        ("stats rtl -D FLIP", &["rtl/top.v:1:10", "`include \"op.vh\"", "with `-I`"][..]),
        ("stats rtl -I inc", &["rtl/part.SV:1:48", "macro `FLIP` is not defined"]),
        ("stats all.f -I bad", &["rtl/top.v:3:10", "bad/op.vh:2:23", "(p & c)", "in the macro"]),
        ("stats bad", &["has no .v or .sv file"]),
        ("stats all.f -D 1", &["expected NAME or NAME=VALUE"]),
    ] {
        let ran = run_in(folder.path(), line);
        assert_eq!(ran.status, 2, "{line}");
        parts.iter().for_each(|part| assert!(ran.error.contains(part), "{part}: {}", ran.error));
    }
}

#[test]
fn no_output_replaces_a_file_of_the_design() {
    let folder = design();
    for command in ["convert", "diagram", "map -t cmos"] {
        for (circuit, output) in [("all.f", "inc/and.v"), ("rtl -I inc -D FLIP", "./rtl/top.v")] {
            let before = fs::read(folder.path().join(output)).unwrap();
            let ran = run_in(folder.path(), &format!("{command} {circuit} -o {output}"));
            assert!(ran.status == 2 && ran.error.contains("it is an input"), "{}", ran.error);
            assert_eq!(fs::read(folder.path().join(output)).unwrap(), before);
        }
    }
}

//! Tables of defects.

use logic_core::generate;
use logic_io::read_defects;
use techlib::{Defects, Edge, Side, Stuck};

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    let wanted = Defects::from([
        (Edge { x: -1, y: 1, side: Side::Left }, Stuck::Open),
        (Edge { x: 4, y: 2, side: Side::Right }, Stuck::Short),
    ]);
    for text in [
        "output,x,y,edge,fault\ns[1],-1,1,left,open\ns[1],4,2,right,short",
        "\u{feff}Output;X;Y;Edge;Fault\r\n\"s[1]\";−1;1;Left;OPEN\r\n;;;;\r\ns[1];+4;2.0;right;short\r\n",
        "# die 7\n\nfault\ty\tx\tedge\toutput\tnote\nopen\t1\t-1\tleft\ts[1]\t\nshort\t2\t4\tright\ts[1]\tnew",
        "output, x, y, edge, fault\ns[1], -1, 1, left, open\n# again\ns[1], -1, 1, left, open\ns[1], 4, 2, right, short",
    ] {
        let found = read_defects(text.as_bytes(), &generate::adder(2), 9).unwrap();
        assert_eq!(Vec::from_iter(found), [("s[1]".to_owned(), wanted.clone())], "{text}");
    }
}

#[test]
fn a_bad_line_is_refused_with_its_cause() {
    for (line, cause) in [
        ("t,0,0,left,open", "no output `t`"),
        ("s[0],6,0,left,open", "column 6 is outside"),
        ("s[0],0,4,left,open", "row 4 is outside"),
        ("s[0],1,-1,left,open", "row -1 is outside"),
        ("s[0],1,0,left,open", "x + y is odd"),
        ("s[0],0.5,0,left,open", "whole number for `x`"),
        ("s[0],0,0,up,open", "`left` or `right`"),
        ("s[0],0,0,left", "`open` or `short`"),
        ("s[0],2,0,left,short", "the other fault"),
    ] {
        let text = format!("output,x,y,edge,fault\ns[0],2,0,left,open\n{line}\n");
        let error = read_defects(text.as_bytes(), &generate::adder(2), 11).unwrap_err();
        assert!(error.line == 3 && error.cause.contains(cause), "{line}: {error}");
    }
    assert!(read_defects(b"s[0],2,0,left,open", &generate::adder(2), 11).is_err());
}

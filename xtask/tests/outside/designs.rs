//! Clocked designs come back ready for the next tool.

use std::path::Path;

use xtask::table::designs::judged;

use crate::LAB;

#[test]
fn a_netlist_with_behavioural_registers_is_its_source() {
    let result = judged(&LAB, ("iscas89/s27.v", "s27"), Path::new("finfet")).unwrap();
    assert_eq!(result["registers"], 3);
}

#[test]
fn a_core_on_sky130_is_its_source() {
    judged(&LAB, ("ss_pcm", "pcm_slv_top"), &LAB.liberty("sky130hd_tt").unwrap()).unwrap();
}

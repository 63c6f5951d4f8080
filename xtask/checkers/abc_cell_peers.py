#!/usr/bin/env python3
"""Print ABC's figures on three cell libraries as CSV, for the circuits of reference/finfet.csv.

usage: abc_cell_peers.py BENCHMARKS

The flow `best` is the netlist of abc_best_area.py; `map` and `nf` minimise delay. Area and delay
are ABC's own, and power is the sum over the cells of the target that has the same library.
"""

import csv
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path

from abc_best_area import USUAL, abc

HERE = Path(__file__).resolve().parent
REFERENCE = HERE.parent / "reference"
TARGETS = HERE.parents[1] / "crates/techlib/targets"
LIBRARIES = {"dtig": "finfet", "cmos": None, "cg": "finfet-cg"}
FLOWS = {"usual": USUAL, "map": "strash; dch; map", "nf": "strash; &get -n; &dch; &nf; &put"}


def figures(netlist: Path, given: str, target: str | None) -> list[str]:
    """The area, delay, power and power-delay product of a netlist that ABC proves."""
    log = abc(f"read {netlist.name}; print_stats; cec -n {given}", netlist.parent)
    found = re.search(r"area\s*=\s*([\d.]+)\s*delay\s*=\s*([\d.]+)", log)
    if found is None or "Networks are equivalent" not in log:
        sys.exit(f"ABC does not prove {netlist.name}:\n{log}")
    area, delay = float(found[1]), float(found[2])
    if target is None:
        return [f"{area:g}", f"{delay:g}", "", ""]
    cells = tomllib.loads((TARGETS / f"{target}.toml").read_text())["cells"]
    used = re.findall(r"^\.gate\s+(\S+)", netlist.read_text(), re.MULTILINE)
    power = sum(cells[name].get("power_uw", 0) for name in used)
    return [f"{figure:g}" for figure in (area, delay, power, delay * power)]


def rows(library: str, circuit: Path) -> Iterator[list[str]]:
    """Each flow, with its figures."""
    with tempfile.TemporaryDirectory() as name:
        folder, given = Path(name), f"given{circuit.suffix}"
        cells = shutil.copyfile(REFERENCE / f"{library}.genlib", folder / "cells.genlib")
        shutil.copyfile(circuit, folder / given)
        search = [HERE / "abc_best_area.py", cells, circuit, folder / "best.blif"]
        subprocess.run([sys.executable, *search], check=True, stdout=subprocess.DEVNULL)
        for flow, script in FLOWS.items():
            abc(f"read {given}; {script}; write_blif {flow}.blif", folder)
        for flow in ("best", *FLOWS):
            yield [flow, *figures(folder / f"{flow}.blif", given, LIBRARIES[library])]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    circuits = list(csv.DictReader((REFERENCE / "finfet.csv").read_text().splitlines()))
    print("circuit,library,flow,cost,delay_ps,power_uw,pdp_aj")
    for library in LIBRARIES:
        for circuit in circuits:
            for row in rows(library, Path(sys.argv[1], circuit["source"])):
                print(circuit["circuit"], library, *row, sep=",", flush=True)


if __name__ == "__main__":
    main()

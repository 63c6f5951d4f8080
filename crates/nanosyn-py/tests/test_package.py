"""The package, held to the command line, whose path is in the variable NANOSYN."""

import copy
import doctest
import json
import os
import pickle
import runpy
import signal
import subprocess
import threading
import time
from pathlib import Path
from xml.etree import ElementTree

import nanosyn
import pandas
import pytest

ROOT = Path(__file__).parents[3]


def command(line):
    done = subprocess.run([os.environ["NANOSYN"], *line.split(), "--json"], capture_output=True, check=True)
    return json.loads(done.stdout)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_map_gives_the_figures_and_the_files_of_the_command():
    theirs = command("map adder:2 -t cmos --effort 0 --seed 3 --set max_series=2 -o a.sp -o a.svg")
    result = nanosyn.map("adder:2", target="cmos", effort=0, seed=3, set={"max_series": 2})
    assert result.to_dict() | {"seconds": 0} == theirs | {"seconds": 0}
    assert (result.cost, result.physical.delay_ps) == (theirs["cost"], theirs["physical"]["delay_ps"])
    result.write("b.sp")
    assert Path("b.sp").read_text() == Path("a.sp").read_text()
    assert result._repr_svg_() == Path("a.svg").read_text()
    assert "transistors" in result.svg() and "transistors" not in result.svg(bare=True)


def test_compare_gives_the_rows_of_the_csv_file_with_a_column_for_each_key():
    command("compare adder:1 majority:3 -t threshold,set --effort 0 --set max_fanin=2,3 -o a.csv")
    rows = nanosyn.compare(["adder:1", "majority:3"], ["threshold", "set"], effort=0, set={"max_fanin": range(2, 4)})
    frame, theirs = pandas.DataFrame(rows), pandas.read_csv("a.csv")
    assert list(frame.columns) == list(theirs.columns)
    assert frame.max_fanin.dropna().tolist() == [2, 3, 2, 3]
    assert frame.energy_fj.tolist() == theirs.energy_fj.tolist()
    rows.write("b.csv")
    assert Path("b.csv").read_text() == Path("a.csv").read_text()


def test_a_failed_run_keeps_its_row_and_warns():
    with pytest.warns(nanosyn.NanosynWarning, match="bound of 0") as caught:
        rows = nanosyn.compare("adder:1", "threshold", effort=0, max_depth=0)
    assert caught[0].filename == __file__
    assert rows[0]["cost"] is None and "bound" in rows[0]["error"]


def test_circuits_come_from_text_and_from_truth_tables():
    text = nanosyn.Circuit.from_text("module m (input a, b, output y); assign y = a & ~b; endmodule")
    table = nanosyn.Circuit.from_truth_tables([[0, 1, 0, 0]], inputs=["a", "b"], outputs=["y"])
    assert nanosyn.verify(text, table) and table.evaluate([1, 0]) == [True]
    verdict = nanosyn.verify(text, nanosyn.Circuit.from_truth_tables(["0101"]))
    assert not verdict and (verdict.output, verdict.vector) == ("y", {"a": True, "b": True})
    assert text.evaluate(verdict.vector) == text.evaluate("00") == [False]
    for tables, inputs in [([[0, 10, 1, 1]], None), ([0, 1], None), (["0001"], ["a", "a"])]:
        with pytest.raises(nanosyn.InputError):
            nanosyn.Circuit.from_truth_tables(tables, inputs=inputs)


def test_numbers_of_a_frame_are_settings_as_they_would_be_typed():
    row = pandas.DataFrame({"max_fanin": [3], "supply_v": [0.7 + 0.1]}).iloc[0]
    result = nanosyn.map("adder:1", "threshold", effort=0, set=dict(row))
    assert result.settings == ["max_fanin=3", "electrical.supply_v=0.8"]


def test_copies_keep_everything_and_pickles_the_figures():
    circuit = nanosyn.Circuit.from_truth_tables(["0110"], outputs="y")
    result, rows = nanosyn.map(circuit, "set"), nanosyn.compare(circuit, "set")
    assert copy.deepcopy(result).svg() == result.svg()
    again = pickle.loads(pickle.dumps((circuit, result, rows)))
    assert (again[0].outputs, again[1].physical, again[2]) == (["y"], result.physical, rows)
    with pytest.raises(nanosyn.InputError, match="pickled"):
        again[1].svg()


def test_errors_have_types_and_fields():
    with pytest.raises(nanosyn.InputError) as refusal:
        nanosyn.Circuit.from_text(".model m\n.inputs a\nwhat\n", "blif", name="mine")
    assert (refusal.value.file, refusal.value.line) == ("mine.blif", 3)
    with pytest.raises(nanosyn.InputError, match="did you mean `cmos`"):
        nanosyn.map("adder:1", "cmoss")
    with pytest.raises(nanosyn.InputError, match="`objective`"):
        nanosyn.map("adder:1", "cmos", objective="speed")
    with pytest.raises(nanosyn.LimitError) as limit:
        nanosyn.map("adder:2", "threshold", effort=0, max_depth=1)
    assert limit.value.nearest.depth > 1
    nanosyn.map("expr:a&b", "threshold").write("and.json")
    assert nanosyn.check("and.json", "expr:a&b", "threshold").proof == "proved"
    with pytest.raises(nanosyn.RefutedError) as refuted:
        nanosyn.check(json.loads(Path("and.json").read_text()), "expr:a|b", "threshold")
    assert sum(refuted.value.vector.values()) == 1


def test_no_output_replaces_an_input():
    Path("m.v").write_text("module m (input a, output y); assign y = ~a; endmodule")
    with pytest.raises(nanosyn.InputError, match="is an input"):
        nanosyn.map(Path("m.v"), "set").write("m.v")


def test_diagrams_have_operators():
    adder = nanosyn.Circuit("adder:1")
    manager = nanosyn.Manager(adder.inputs)
    (a, b), (total, carry) = manager.variables, manager.build(adder)
    assert (total, carry) == (a ^ b, ~(~a | ~b)) and len({total, b ^ a}) == 1
    assert (total.model_count, carry.satisfying_assignment()) == (2, [True, True])
    assert carry.restrict(adder.inputs[0], 1) == b == carry.exists(adder.inputs[:1])
    with pytest.raises(TypeError):
        _ = a and b


def test_other_threads_run_meanwhile_and_ctrl_c_ends_the_work():
    # A shell starts its background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    # This would take hours, so only a thread that runs beside it can end it.
    with pytest.raises(KeyboardInterrupt):
        nanosyn.map("multiplier:4", "finfet", effort=10_000)
    for _ in range(100):
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.01:
            return
    pytest.fail("the search goes on")


def test_the_examples_run(capsys):
    assert doctest.testmod(nanosyn) == (0, 3)
    runpy.run_path(str(ROOT / "examples/own_method.py"))
    assert "parity:8: 14 gates against " in capsys.readouterr().out


def test_the_notebook_runs_and_draws():
    cells = json.loads((ROOT / "examples/tour.ipynb").read_text())["cells"]
    names = {}
    for cell in cells:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)  # noqa: S102
    for name in ["result", "rows", "majority"]:
        assert ElementTree.fromstring(names[name]._repr_svg_()).tag.endswith("svg")
    assert "\\toprule" in Path("table.tex").read_text()

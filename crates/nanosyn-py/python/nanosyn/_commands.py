"""The commands, with the options of the command line as keyword arguments."""

import math
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from . import _native
from ._circuit import Circuit, File, listed, native
from ._errors import InputError
from ._record import dumps
from ._results import Comparison, Result, Verification

Method = Literal["best", "paper"]
Objective = Literal["cost", "balanced", "delay", "energy", "edp", "area"]
Match = Literal["name", "position"]


def map(
    circuit: Circuit | File,
    target: File,
    *,
    method: Method = "best",
    objective: Objective = "cost",
    max_depth: int | None = None,
    max_delay: float | None = None,
    effort: int = 1,
    seed: int = 0,
    set: Mapping[str, object] | None = None,
    defects: File | None = None,
    threads: int | None = None,
) -> Result:
    """Synthesise a circuit for a target, prove the result and measure it.

    `target` is a built-in name, a target file or a library. `set` overrides its keys.
    """
    search = _search(method, objective, max_depth, max_delay, effort, seed)
    technology = _technology(target, set, defects)
    return Result(_native.map(native(circuit), technology, dumps(search), _threads(threads)))


def compare(
    circuits: Circuit | File | Iterable[Circuit | File],
    targets: File | Iterable[File] = (),
    *,
    baseline: File | None = None,
    set: Mapping[str, object] | None = None,
    seeds: int = 1,
    paper: bool = True,
    front: bool = False,
    method: Method = "best",
    objective: Objective = "cost",
    max_depth: int | None = None,
    max_delay: float | None = None,
    effort: int = 1,
    seed: int = 0,
    threads: int | None = None,
) -> Comparison:
    """Put targets side by side on circuits; without `targets`, all the built-in ones.

    A key of `set` with a list of values gives a row for each, and a column of its own. A run that
    fails gives a warning, and keeps its row with the cause under `error`.
    """
    if isinstance(circuits, Circuit | str | os.PathLike):
        circuits = [circuits]
    subjects = [native(circuit) for circuit in circuits]
    search = _search(method, objective, max_depth, max_delay, effort, seed)
    targets, sweeps = listed(targets), {key: _values(it) for key, it in (set or {}).items()}
    contest = {
        "target": targets,
        "baseline": baseline,
        "seeds": seeds,
        "no_paper": not paper,
        "front": front,
        "search": search,
        "settings": [f"{key}={','.join(_toml(it) for it in its)}" for key, its in sweeps.items()],
    }
    comparison = _native.compare(subjects, dumps(contest), _threads(threads))
    options = {"baseline": baseline, "set": sweeps, "seeds": seeds, "paper": paper, "front": front}
    keywords = ", ".join(f"{key}={value!r}" for key, value in (options | search).items())
    labels = [subject.label for subject in subjects]
    return Comparison(comparison, f"nanosyn.compare({labels}, {dumps(targets)}, {keywords})")


def check(
    implementation: File | Mapping[str, Any],
    circuit: Circuit | File,
    target: File,
    *,
    set: Mapping[str, object] | None = None,
    defects: File | None = None,
    match: Match | None = None,
) -> Result:
    """Prove and measure an implementation: a file, or the object that a .json file would hold.

    Raises `RefutedError` if it is wrong.
    """
    if isinstance(implementation, Mapping):
        file, text = "<implementation>.json", dumps(dict(implementation))
    else:
        file, text = os.fspath(implementation), None
    technology = _technology(target, set, defects)
    return Result(_native.check(file, text, native(circuit), technology, _by_name(match)))


def verify(
    first: Circuit | File,
    second: Circuit | File,
    *,
    match: Match | None = None,
    max_conflicts: int | None = None,
) -> Verification:
    """Prove two circuits equal, or find a vector that tells them apart."""
    ours = native(first)
    difference = _native.verify((ours, native(second)), _by_name(match), max_conflicts)
    if difference is None:
        return Verification(True)
    output, values = difference
    return Verification(False, ours.outputs[output], dict(zip(ours.inputs, values, strict=True)))


def targets() -> dict[str, str]:
    """The file of each built-in target, by its name."""
    return dict(_native.targets())


def _search(
    method: str, objective: str, max_depth: int | None, max_delay: float | None, effort: int, seed: int
) -> dict[str, object]:
    if max_delay is not None and not max_delay >= 0:
        raise InputError("`max_delay`: expected a number of 0 or more")
    max_delay = None if max_delay == math.inf else max_delay
    bounds = {"max_depth": max_depth, "max_delay": max_delay}
    return {"method": method, "objective": objective, **bounds, "effort": effort, "seed": seed}


def _technology(target: File, keys: Mapping[str, object] | None, defects: File | None) -> str:
    settings = [f"{key}={_toml(value)}" for key, value in (keys or {}).items()]
    return dumps({"target": target, "settings": settings, "defects": {"file": defects}})


def _values(sweep: object) -> list[object]:
    return list(sweep) if isinstance(sweep, Iterable) and not isinstance(sweep, str) else [sweep]


def _toml(value: object) -> str:
    """A string stands as it would after `--set`. JSON writes numbers, booleans and lists as TOML does."""
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        # A frame gives 3.0 for 3, `arange` 0.7999999999999999 for 0.8, and single precision has 7 digits.
        return f"{value:.{7 if getattr(value, 'itemsize', 8) < 8 else 14}g}"
    return value if isinstance(value, str) else dumps(value)


def _threads(count: int | None) -> int:
    if count is not None and not 1 <= count <= 1024:
        raise InputError("`threads`: expected a whole number from 1 to 1024")
    return count or 0


def _by_name(match: str | None) -> bool | None:
    if match not in (None, "name", "position"):
        raise InputError('`match` is "name" or "position"')
    return None if match is None else match == "name"

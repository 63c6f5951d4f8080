"""What the commands return."""

import json
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from . import _native
from ._circuit import File
from ._errors import InputError
from ._record import Record, loads

T = TypeVar("T")


class Devices(Generic[T]):
    """The compiled side of a result. Copies share it, and pickling leaves it behind."""

    def __init__(self, inner: T | None = None) -> None:
        self._inner = inner

    def get(self) -> T:
        if self._inner is None:
            raise InputError("a result that was pickled has its figures, but no netlist and no drawing")
        return self._inner

    def __bool__(self) -> bool:
        return self._inner is not None

    def __deepcopy__(self, _: object) -> "Devices[T]":
        return self

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return Devices, ()


class Result:
    """A proved implementation. Each key of `nanosyn map --json` is an attribute."""

    circuit: str
    target: str
    cost: float
    cost_unit: str
    depth: int
    #: `proved`, or `undecided` if no fault was found within the budget.
    proof: str
    #: `area_um2`, `delay_ps`, `energy_fj`, `leakage_nw` and their `basis`, if the target has physics.
    physical: Record | None
    details: Record
    warnings: list[str]

    def __init__(self, outcome: _native.Outcome) -> None:
        self._outcome, self._json = Devices(outcome), outcome.summary()
        vars(self).update(loads(self._json))

    def __getattr__(self, key: str) -> Any:
        raise AttributeError(f"a result has no `{key}`")

    def to_dict(self) -> dict[str, Any]:
        """The object that `nanosyn map --json` prints."""
        return dict(json.loads(self._json))

    def write(self, *files: File, keep_registers: bool = False, bare: bool = False) -> None:
        """Write files, as `-o` does. The ending of each picks its format."""
        self._outcome.get().write(files, keep_registers, bare)

    def svg(self, *, bare: bool = False) -> str:
        """The drawing. A bare one has no title and no legend."""
        return self._outcome.get().svg(bare)

    def _repr_svg_(self) -> str | None:
        return self.svg() if self._outcome else None

    def __repr__(self) -> str:
        return f"<Result {self.circuit} on {self.target}: {self.cost} {self.cost_unit}, {self.proof}>"


class Comparison(list[dict[str, Any]]):
    """A row for each circuit and target, with the columns of the CSV file.

    `pandas.DataFrame` takes it as it is, `print` shows its tables, and a notebook its plot.
    """

    def __init__(self, comparison: _native.Comparison, call: str) -> None:
        super().__init__(json.loads(comparison.rows()))
        self._comparison, self._call = Devices(comparison), call
        self._text = comparison.text()

    def write(self, *files: File, bare: bool = False) -> None:
        """Write reports, as `-o` does: .html, .csv, .md, .tex, .svg or .yield.svg."""
        self._comparison.get().write(files, self._call, bare)

    def svg(self, *, bare: bool = False) -> str:
        """The plot of energy against delay. A bare one has no title and no legend."""
        return self._comparison.get().svg(bare)

    def _repr_svg_(self) -> str | None:
        return self.svg() if self._comparison else None

    def __str__(self) -> str:
        return self._text


@dataclass(frozen=True)
class Verification:
    """True if two circuits are equal. Otherwise it has an output and a vector that tell them apart."""

    equivalent: bool
    output: str | None = None
    vector: dict[str, bool] | None = None

    def __bool__(self) -> bool:
        return self.equivalent

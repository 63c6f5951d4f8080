"""What a circuit costs on devices beyond CMOS, with a netlist that is proved right.

>>> import nanosyn
>>> result = nanosyn.map("adder:1", target="cmos")
>>> result.proof, result.cost_unit
('proved', 'transistors')
"""

from ._circuit import Circuit
from ._commands import check, compare, map, targets, verify
from ._errors import (
    Error,
    InputError,
    InternalError,
    LimitError,
    NanosynWarning,
    RefutedError,
)
from ._native import Function, Manager, __version__
from ._record import Record
from ._results import Comparison, Result, Verification

__all__ = [
    "Circuit",
    "Comparison",
    "Error",
    "Function",
    "InputError",
    "InternalError",
    "LimitError",
    "Manager",
    "NanosynWarning",
    "Record",
    "RefutedError",
    "Result",
    "Verification",
    "__version__",
    "check",
    "compare",
    "map",
    "targets",
    "verify",
]

"""Circuits: from files, generators, text and truth tables."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from . import _native
from ._errors import InputError
from ._record import dumps

File = str | os.PathLike[str]
Format = Literal["v", "sv", "blif", "pla", "bench", "aag", "truth"]


class Circuit:
    """A combinational circuit, or the logic between the registers of a clocked one."""

    def __init__(
        self,
        source: File,
        *,
        text: str | None = None,
        top: str | None = None,
        library: Sequence[File] = (),
        include: Sequence[File] = (),
        define: Mapping[str, object] | None = None,
        dont_cares: Literal["use", "zero"] = "zero",
    ) -> None:
        """Read a file, a folder or `.f` list of Verilog, or a generator such as `adder:8`.

        With `text`, that is read as if it were the file `source`. The other arguments are the
        command's `--top`, `--library`, `-I`, `-D` and `--dont-cares`.
        """
        reader = {
            "top": top,
            "library": listed(library),
            "include_folders": listed(include),
            "defines": [(name, str(value)) for name, value in (define or {}).items()],
            "dont_cares": dont_cares,
        }
        self._native = _native.Circuit(os.fspath(source), text, dumps(reader))

    @classmethod
    def from_text(cls, text: str, format: Format | None = None, *, name: str = "circuit") -> "Circuit":
        """Read Verilog, BLIF or another format of text. Without `format`, the text tells."""
        return cls(f"{name}.{format}" if format else name, text=text)

    @classmethod
    def from_truth_tables(
        cls,
        tables: Iterable[Iterable[int | bool | str]],
        *,
        inputs: Sequence[str] | None = None,
        outputs: Sequence[str] | None = None,
        name: str = "truth",
    ) -> "Circuit":
        """A circuit with an output for each table, such as `[0, 0, 0, 1]` or `"0001"` for AND.

        A table starts with row 0, and the first input is the lowest bit of a row's number.
        """
        if isinstance(tables, str):
            raise InputError("expected a list of tables, one for each output")
        digits = [[bit if isinstance(bit, str) else f"{bit:d}" for bit in table] for table in tables]
        circuit = cls.from_text("\n".join("".join(reversed(table)) for table in digits), "truth")
        circuit._native = circuit._native.renamed(
            name, list(inputs or circuit.inputs), list(outputs or circuit.outputs)
        )
        return circuit

    @property
    def inputs(self) -> list[str]:
        """The names of the inputs. The states of registers are among them."""
        return self._native.inputs

    @property
    def outputs(self) -> list[str]:
        """The names of the outputs. The data of registers are among them."""
        return self._native.outputs

    def evaluate(self, values: Iterable[int | bool]) -> list[bool]:
        """The value of each output, given that of each input."""
        return self._native.evaluate([bool(value) for value in values])

    def __repr__(self) -> str:
        return f"<Circuit {self._native.label}: {len(self.inputs)} inputs, {len(self.outputs)} outputs>"


def listed(files: File | Iterable[File]) -> list[File]:
    """One file is as good as a list of it."""
    return [files] if isinstance(files, str | os.PathLike) else list(files)


def native(circuit: Circuit | File) -> _native.Circuit:
    return (circuit if isinstance(circuit, Circuit) else Circuit(circuit))._native

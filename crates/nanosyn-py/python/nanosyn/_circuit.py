"""Circuits: from files, generators, text and truth tables."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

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
        self._reading = (os.fspath(source), text, dumps(reader))
        self._names: tuple[str, list[str], list[str]] | None = None
        self._native = _native.Circuit(*self._reading)

    @classmethod
    def from_text(cls, text: str, format: Format | None = None, *, name: str = "circuit") -> "Circuit":
        """Read Verilog, BLIF or another format of text. Without `format`, the text tells."""
        return cls(f"{name}.{format}" if format else name, text=text)

    @classmethod
    def from_truth_tables(
        cls,
        tables: Iterable[Iterable[float | str]],
        *,
        inputs: Sequence[str] | None = None,
        outputs: Sequence[str] | None = None,
        name: str | None = None,
    ) -> "Circuit":
        """A circuit with an output for each table, such as `[0, 0, 0, 1]` or `"0001"` for AND.

        A table starts with row 0, and the first input is the lowest bit of a row's number.
        """
        rows = ["".join(str(int(bit)) for bit in bits(table)) for table in tables]
        circuit = cls.from_text("\n".join(row[::-1] for row in rows), "truth")
        # As the generator `truth` has it, so that unnamed circuits keep apart in a comparison.
        label = "truth:" + ",".join(f"{int(row[::-1], 2):x}" for row in rows)
        circuit._names = (name or label, names(inputs, circuit.inputs), names(outputs, circuit.outputs))
        circuit._native = circuit._native.renamed(*circuit._names)
        return circuit

    @property
    def inputs(self) -> list[str]:
        """The names of the inputs. The states of registers are among them."""
        return self._native.inputs

    @property
    def outputs(self) -> list[str]:
        """The names of the outputs. The data of registers are among them."""
        return self._native.outputs

    def evaluate(self, values: Iterable[float | str] | Mapping[str, float]) -> list[bool]:
        """The value of each output, given that of each input: in their order, or by name."""
        if isinstance(values, Mapping):
            if missing := [name for name in self.inputs if name not in values]:
                raise InputError(f"input `{missing[0]}` has no value")
            values = [values[name] for name in self.inputs]
        return self._native.evaluate(bits(values))

    def __getstate__(self) -> dict[str, Any]:
        return {"_reading": self._reading, "_names": self._names}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A copy reads its source again."""
        vars(self).update(state)
        circuit = _native.Circuit(*self._reading)
        self._native = circuit.renamed(*self._names) if self._names else circuit

    def __repr__(self) -> str:
        return f"<Circuit {self._native.label}: {len(self.inputs)} inputs, {len(self.outputs)} outputs>"


def bits(values: Iterable[object]) -> list[bool]:
    if not isinstance(values, Iterable):
        raise InputError(f"expected a list of bits for each output, found {values!r}")
    found = list(values)
    if wrong := [value for value in found if value not in (0, 1, "0", "1")]:
        raise InputError(f"expected 0 or 1, found {wrong[0]!r}")
    return [value in (1, "1") for value in found]


def names(given: Iterable[str] | None, otherwise: list[str]) -> list[str]:
    found = otherwise if given is None else [str(name) for name in listed(given)]
    if len(set(found)) < len(found):
        raise InputError(f"two ports have one name, in {found}")
    return found


def listed(files: File | Iterable[File]) -> list[File]:
    """One file is as good as a list of it."""
    return [files] if isinstance(files, str | os.PathLike) else list(files)


def native(circuit: Circuit | File) -> _native.Circuit:
    if not isinstance(circuit, Circuit | str | os.PathLike):
        raise InputError(f"expected a Circuit, a path or a generator, found {circuit!r}")
    return (circuit if isinstance(circuit, Circuit) else Circuit(circuit))._native

"""JSON between Python and the compiled part."""

import json
import os
from typing import Any


class Record(dict[str, Any]):
    """A JSON object, whose keys are attributes too."""

    def __getattr__(self, key: str) -> Any:
        try:
            return self[key]
        except KeyError:
            raise AttributeError(f"there is no `{key}`, but {', '.join(self)}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


def loads(text: str) -> Any:
    return json.loads(text, object_hook=Record)


def dumps(value: object) -> str:
    return json.dumps(value, default=plain)


def plain(value: Any) -> Any:
    """A path as text, and a number or an array of NumPy as Python's own."""
    return value.tolist() if hasattr(value, "tolist") else os.fspath(value)

#!/usr/bin/env python3
"""Have nanosyn judge a parity circuit of your own, and set it against nanosyn's."""

from typing import Any

import nanosyn


def chain(size: int) -> dict[str, Any]:
    """Parity as a chain of XORs, each of two threshold gates."""
    gates: list[dict[str, Any]] = []
    parity = 0
    for x in range(1, size):
        both = size + len(gates)
        gates.append({"net": both, "fanins": [parity, x], "weights": [1, 1], "threshold": 2})
        gates.append({"net": both + 1, "fanins": [parity, x, both], "weights": [1, 1, -2], "threshold": 1})
        parity = both + 1
    inputs = [{"name": f"x[{x}]", "net": x} for x in range(size)]
    return {"inputs": inputs, "outputs": [{"name": "y", "net": parity}], "gates": gates}


for size in (4, 8):
    mine = nanosyn.check(chain(size), f"parity:{size}", "threshold")
    best = nanosyn.map(f"parity:{size}", "threshold")
    print(f"parity:{size}: {mine.cost} gates against {best.cost}")

#!/usr/bin/env python3
"""Have nanosyn judge a parity circuit of your own, and set it against nanosyn's.

usage: own_method.py [NANOSYN]
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

NANOSYN = sys.argv[1] if len(sys.argv) > 1 else "nanosyn"


def nanosyn(*arguments: str) -> Any:
    """The figures of a command. For a wrong implementation, its cause and a vector."""
    done = subprocess.run([NANOSYN, *arguments, "--json"], stdout=subprocess.PIPE, check=False)
    if done.returncode > 1:
        sys.exit(done.returncode)
    return json.loads(done.stdout)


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


with tempfile.TemporaryDirectory() as folder:
    file = Path(folder, "mine.json")
    for size in (4, 8):
        file.write_text(json.dumps(chain(size)))
        mine = nanosyn("check", str(file), f"parity:{size}", "--target", "threshold")
        if mine["proof"] != "proved":
            sys.exit(f"{mine['cause']} at {mine['vector']}")
        best = nanosyn("map", f"parity:{size}", "--target", "threshold")
        print(f"parity:{size}: {mine['cost']} gates against {best['cost']}")

#!/usr/bin/env python3
"""Estimate the yield of a threshold network by Monte Carlo.

Usage: threshold_yield.py NETWORK.json VARIATION SAMPLES   (format: docs/threshold.md)

Each sample scales every weight and threshold by a normal factor of its own, and
tries every row of every gate. Prints `yield=SHARE`.
"""

import json
import random
import sys
from pathlib import Path


def truth_table(weights: list[float], threshold: float) -> list[bool]:
    sums = [0.0]
    for weight in weights:
        sums += [total + weight for total in sums]
    return [total >= threshold for total in sums]


def main(file: str, variation: float, samples: int) -> None:
    gates = json.loads(Path(file).read_text())["gates"]
    nominal = [(g["weights"], g["threshold"], truth_table(g["weights"], g["threshold"])) for g in gates]
    rng = random.Random(1)

    def drawn(value: float) -> float:
        return value * rng.gauss(1, variation)

    def works() -> bool:
        return all(
            truth_table([drawn(weight) for weight in weights], drawn(threshold)) == table
            for weights, threshold, table in nominal
        )

    print(f"yield={sum(works() for _ in range(samples)) / samples}")


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]))

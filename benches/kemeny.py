"""Proves published Kemeny optima on one thread: python benches/kemeny.py OPTIMA.csv FOLDER

OPTIMA.csv has the columns file, index, optimum and gurobi_seconds. Each file is a numpy array in
FOLDER that holds ranks by profile, voter and item.
"""

import csv
import sys
from functools import cache
from pathlib import Path
from time import perf_counter

import lop_compare as lop
import numpy as np


def main(optima: Path, folder: Path) -> None:
    profiles = cache(lambda file: np.load(folder / file))
    with optima.open() as lines:
        rows = list(csv.DictReader(lines))
    seconds, confirmed = 0.0, 0
    for row in rows:
        ranks = profiles(row["file"])[int(row["index"])]
        preferences = (ranks[:, :, None] < ranks[:, None, :]).sum(axis=0)
        start = perf_counter()
        result = lop.solve(preferences, time=60, threads=1)
        seconds += perf_counter() - start
        confirmed += result.optimal and preferences.sum() - result.value == int(row["optimum"])
    hours = sum(float(row["gurobi_seconds"]) for row in rows) / 3600
    print(f"{confirmed} of {len(rows)} proved at the published value in {seconds:.0f} s.")
    print(f"Gurobi took {hours:.0f} hours.")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]))

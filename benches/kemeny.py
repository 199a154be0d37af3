"""Proves published Kemeny optima on one thread: python benches/kemeny.py OPTIMA.csv FOLDER

OPTIMA.csv has the columns file, index, optimum and gurobi_seconds. Each file is a numpy array in
FOLDER that holds ranks by profile, voter and item. The program is LOP, or else lop-compare.
"""

import csv
import os
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from time import perf_counter

import numpy as np

PROGRAM = os.environ.get("LOP", "lop-compare")


def main(optima: Path, arrays: Path) -> None:
    profiles = cache(lambda file: np.load(arrays / file))
    with optima.open() as lines:
        rows = list(csv.DictReader(lines))
    with tempfile.TemporaryDirectory() as folder:
        for number, row in enumerate(rows):
            ranks = profiles(row["file"])[int(row["index"])]
            votes = (ranks[:, :, None] < ranks[:, None, :]).sum(axis=0)
            text = "\n".join(" ".join(map(str, line)) for line in [[len(votes)], *votes.tolist()])
            Path(folder, str(number)).write_text(text)
        command = [PROGRAM, "--methods", "branch-cut", "--no-save", "--format", "csv", folder]
        start = perf_counter()
        printed = subprocess.run(command, capture_output=True, check=True, text=True).stdout
        seconds = perf_counter() - start
    confirmed = sum(
        run["status"] == "optimal" and run["backward"] == rows[int(run["instance"])]["optimum"]
        for run in csv.DictReader(printed.splitlines())
    )
    hours = sum(float(row["gurobi_seconds"]) for row in rows) / 3600
    print(f"{confirmed} of {len(rows)} proved at the published value in {seconds:.0f} s.")
    print(f"Gurobi took {hours:.0f} hours.")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]))

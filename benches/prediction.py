"""The share of later results that rankings of the earlier ones predict.

python benches/prediction.py RESULTS.csv [--by DATE_COLUMN] [--older PROGRAM] [input flags]

The program is LOP, or else lop-compare. Items that are new in the later part do not count.
"""

import argparse
import csv
import json
import os
import subprocess
import tempfile
from pathlib import Path
from statistics import mean
from typing import Any

PROGRAM = os.environ.get("LOP", "lop-compare")
# One split is noisy, so the figures are means over these shares of earlier results.
EARLIER_SHARES = (0.5, 0.6, 0.7, 0.8)


def solve(program: str, file: Path, flags: list[str]) -> Any:
    command = [program, "solve", str(file), "--threads", "1", "--format", "json", *flags]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def predicted(ranking: list[str], wins: dict[str, dict[str, float]]) -> float:
    known = [item for item in ranking if item in wins]
    right = sum(wins[a][b] for at, a in enumerate(known) for b in known[at + 1 :])
    return right / sum(wins[a][b] for a in known for b in known if a != b)


def wins_in(file: Path, flags: list[str]) -> dict[str, dict[str, float]]:
    table = file.with_suffix(".matrix")
    solve(PROGRAM, file, [*flags, "--time", "0.1", "--matrix", str(table)])
    header, *rows = csv.reader(table.read_text().splitlines())
    return {row[0]: dict(zip(header[1:], map(float, row[1:]), strict=True)) for row in rows}


def rankings_of(file: Path, flags: list[str], older: str | None) -> dict[str, list[str]]:
    def ranking(document: Any) -> list[str]:
        return list(document["runs"][0]["order_labels"])

    default = solve(PROGRAM, file, flags)
    ratings = [standing["rating"] for standing in default["standings"]]
    rated = sorted(zip(ratings, default["instances"][0]["labels"], strict=True), reverse=True)
    return {
        **({"the older program": ranking(solve(older, file, []))} if older else {}),
        "Bradley-Terry": [label for _, label in rated],
        "the nearest optimum": ranking(default),
        "--prior 1": ranking(solve(PROGRAM, file, [*flags, "--prior", "1"])),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("results", type=Path)
    parser.add_argument("--by", help="the column that sorts the rows by time, if they are not yet")
    parser.add_argument("--older", help="another version, which reads the file with no flags")
    args, flags = parser.parse_known_args()
    header, *rows = csv.reader(args.results.read_text().splitlines())
    if args.by:
        rows.sort(key=lambda row: row[header.index(args.by)])
    shares: dict[str, list[float]] = {}
    for share in EARLIER_SHARES:
        cut = int(share * len(rows))
        with tempfile.TemporaryDirectory() as folder:
            earlier, later = Path(folder, "earlier.csv"), Path(folder, "later.csv")
            for file, part in (earlier, rows[:cut]), (later, rows[cut:]):
                with file.open("w", newline="") as out:
                    csv.writer(out).writerows([header, *part])
            wins = wins_in(later, flags)
            for name, ranking in rankings_of(earlier, flags, args.older).items():
                shares.setdefault(name, []).append(100 * predicted(ranking, wins))
    for name, figures in shares.items():
        print(f"{name}: {mean(figures):.1f}%, of", ", ".join(f"{one:.1f}" for one in figures))


if __name__ == "__main__":
    main()

"""Measures what estimates, slices and shards are worth on proofs that end.

    python benches/long_proofs.py PROGRAM CHECKS INSTANCE...

CHECKS is a list such as estimate,slices,shards. Each instance is first proved in one run, and every
figure is a ratio to that run's time. All runs have one thread, and shards run one after the other.
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass

LIMIT = 1800.0
SLICES = 8
MOST_SLICES = 24
SHARDS = 16


@dataclass
class Run:
    seconds: float
    value: int
    is_proved: bool
    share: float


@dataclass
class Solver:
    program: str
    instance: str

    def run(self, limit: float, *flags: str) -> Run:
        command = [self.program, "solve", self.instance, "--threads=1", "--format=json"]
        output = subprocess.run([*command, f"--time={limit}", *flags], capture_output=True)
        run = json.loads(output.stdout)["runs"][0]
        share = run["proof_progress"] or 0
        return Run(run["seconds"], run["value"], run["status"] == "optimal", share)


def estimate(solver: Solver, whole: Run) -> str:
    quarter = solver.run(whole.seconds / 4)
    foretold = quarter.seconds / quarter.share if quarter.share else float("inf")
    return f"foretold {foretold / whole.seconds:.2f} at a quarter of the way"


def slices(solver: Solver, whole: Run) -> str:
    runs: list[Run] = []
    with tempfile.TemporaryDirectory() as state:
        while not (runs and runs[-1].is_proved):
            if len(runs) == MOST_SLICES:
                return f"{MOST_SLICES} slices do not end it"
            runs.append(solver.run(whole.seconds / SLICES, f"--state={state}"))
    assert runs[-1].value == whole.value
    return f"{len(runs)} slices take {sum(run.seconds for run in runs) / whole.seconds:.2f}"


def shards(solver: Solver, whole: Run) -> str:
    with tempfile.TemporaryDirectory() as state:
        parts = (f"--shard={index + 1}/{SHARDS}" for index in range(SHARDS))
        times = [solver.run(LIMIT, f"--state={state}", part).seconds for part in parts]
        gathered = solver.run(LIMIT, f"--state={state}")
    assert gathered.is_proved and gathered.value == whole.value
    total = (sum(times) + gathered.seconds) / whole.seconds
    return f"{SHARDS} shards take {total:.2f}, and the longest {max(times) / whole.seconds:.3f}"


CHECKS = {"estimate": estimate, "slices": slices, "shards": shards}


def main(program: str, checks: str, *instances: str) -> None:
    for instance in instances:
        solver = Solver(program, instance)
        whole = solver.run(LIMIT)
        if not whole.is_proved:
            print(f"{instance}: not proved in {LIMIT:.0f} s")
            continue
        print(f"{instance}: {whole.value} is proved in {whole.seconds:.1f} s", flush=True)
        for check in checks.split(","):
            print(f"{instance}: {CHECKS[check](solver, whole)}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])

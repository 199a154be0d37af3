"""Spends processor time on open instances, the most promising first by their estimates.

    python benches/campaign.py PROGRAM FOLDER MINUTES JOBS INSTANCE...

Each instance has a search state and a log in FOLDER, so the same command goes on. MINUTES counts
the processor time of all runs so far. It ends with a line for each instance.
"""

import json
import math
import os
import subprocess
import sys
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import asdict, dataclass
from pathlib import Path

FIRST_SECONDS = 10
# Each run solves the root again, so the runs on one instance grow.
GROWTH = 3
LONGEST_SECONDS = 600
# An instance with less time than this may look hopeless only because it has yet to branch.
TRIAL_SECONDS = 30


@dataclass
class Slice:
    """One run, with the processor time that it took."""

    seconds: float
    value: int
    bound: int
    share: float


class Proof:
    def __init__(self, instance: Path, folder: Path) -> None:
        self.instance = instance
        self.state = folder / instance.name
        self.log = folder / f"{instance.name}.jsonl"
        lines = self.log.read_text().splitlines() if self.log.exists() else []
        self.slices = [Slice(**json.loads(line)) for line in lines]

    def seconds(self) -> float:
        return sum(run.seconds for run in self.slices)

    def is_proved(self) -> bool:
        return any(run.value == run.bound for run in self.slices)

    def seconds_left(self) -> float:
        if self.seconds() < TRIAL_SECONDS:
            return 0
        share = self.slices[-1].share
        return self.seconds() * (1 - share) / share if share > 0 else math.inf

    def go_on(self, program: str) -> None:
        limit = min(max(GROWTH * self.seconds(), FIRST_SECONDS), LONGEST_SECONDS)
        flags = ["--threads=1", "--format=json", f"--time={limit}", f"--state={self.state}"]
        command = [program, "solve", str(self.instance), *flags]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
            run = json.load(child.stdout)["runs"][0]
            usage = os.wait4(child.pid, 0)[2]
        seconds = usage.ru_utime + usage.ru_stime
        self.slices.append(Slice(seconds, run["value"], run["bound"], run["proof_progress"] or 0))
        with self.log.open("a") as log:
            print(json.dumps(asdict(self.slices[-1])), file=log)

    def __str__(self) -> str:
        last = self.slices[-1]
        outlook = "proved" if self.is_proved() else f"some {self.seconds_left():.2g} s left"
        figures = f"{last.value} of at most {last.bound}"
        return f"{self.instance.name}: {figures} after {self.seconds():.0f} s, {outlook}"


def main(program: str, folder: str, minutes: str, jobs: str, *instances: str) -> None:
    Path(folder).mkdir(exist_ok=True)
    proofs = [Proof(Path(instance), Path(folder)) for instance in instances]
    running: dict[Future[None], Proof] = {}
    with ThreadPoolExecutor(int(jobs)) as pool:
        while True:
            has_time = sum(proof.seconds() for proof in proofs) < 60 * float(minutes)
            idle = [one for one in proofs if not one.is_proved() and one not in running.values()]
            idle.sort(key=Proof.seconds_left)
            for proof in idle[: int(jobs) - len(running)] if has_time else []:
                running[pool.submit(proof.go_on, program)] = proof
            if not running:
                break
            for done in wait(running, return_when=FIRST_COMPLETED).done:
                done.result()
                del running[done]
    print(*(proof for proof in proofs if proof.slices), sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])

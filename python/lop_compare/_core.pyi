from collections.abc import Callable, Sequence
from os import PathLike
from typing import TypeAlias, TypedDict, final, type_check_only

VERSION: str

# A list, or the bytes of an array under the name of its type: int64, float64 or float32.
_Numbers: TypeAlias = Sequence[object] | dict[str, bytes]

@type_check_only
class Request(TypedDict):
    flags: list[str]
    keep: list[tuple[str, str]]
    by: str | None

@type_check_only
class Verified(TypedDict):
    order: list[int]
    value: float
    bound: float
    optimal: bool

@final
class Instance:
    n: int
    labels: list[str] | None
    total_weight: float
    reading: str
    flags: list[str]
    warnings: list[str]
    kept: list[list[int]]
    group: str | None
    doubt: str | None
    def find(self, labels: list[str]) -> list[int]: ...
    def with_prior(self, games: str) -> Instance: ...
    def look_up(self, labels: list[str]) -> list[int | None]: ...
    def baseline(self, path: str | PathLike[str]) -> tuple[list[list[int]], list[list[str]]]: ...
    def feedback_arcs(self, order: list[int]) -> list[tuple[int, int, float]]: ...

@final
class Found:
    json: str
    seconds: float
    def plot(self) -> str: ...
    def dot_cycles(self) -> str: ...

@final
class SideBySide:
    def places(self) -> list[list[int | None]]: ...
    def agreement(self) -> str: ...
    def plot(self) -> str: ...

@final
class Output:
    def __new__(
        cls, path: str | PathLike[str], inputs: Sequence[str], state: str | None
    ) -> Output: ...
    def write(self, text: str) -> None: ...

@final
class Search:
    def __new__(
        cls, fields: str, progress: Callable[[float, float | None, float | None], object] | None
    ) -> Search: ...
    def solve(self, instance: Instance) -> Found: ...
    def check(self, instance: Instance, order: list[int]) -> Found: ...
    def verify(self, instance: Instance, path: str | PathLike[str]) -> Verified: ...
    def compare(
        self, instances: list[tuple[str, Instance]], methods: list[str] | None, runs: int
    ) -> str: ...

def side_by_side(
    groups: list[tuple[str, Instance, Search]], take: Callable[[str, Found], object]
) -> SideBySide: ...
def matrix(n: int, weights: _Numbers, labels: list[str] | None) -> Instance: ...
def arcs(
    n: int, tails: bytes, heads: bytes, weights: _Numbers, labels: list[str] | None
) -> Instance: ...
def read(path: str | PathLike[str], request: Request) -> list[Instance]: ...
def tree(json: str, request: Request) -> list[Instance]: ...
def rankings(
    labels: list[str], ballots: list[list[list[int]]], counts: _Numbers, request: Request
) -> list[Instance]: ...
def frame(headings: list[str], columns: list[list[object]], request: Request) -> list[Instance]: ...

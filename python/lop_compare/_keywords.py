"""The program's input flags as keywords, and back."""

from collections.abc import Iterable, Mapping, Sequence

REPEATED = ("where", "without", "sum", "reverse", "missing")


def _several(value: object) -> list[object]:
    is_list = isinstance(value, Iterable) and not isinstance(value, (str, bytes))
    return list(value) if is_list and isinstance(value, Iterable) else [value]


def flags(keywords: Mapping[str, object]) -> list[str]:
    words = []
    for name, value in keywords.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if isinstance(value, Mapping):
            for column, wanted in value.items():
                words += [f"{flag}={column}={one}" for one in _several(wanted)]
        elif value is not None:
            parts = [str(part) for part in _several(value)]
            words += [
                f"{flag}={part}" for part in (parts if name in REPEATED else [",".join(parts)])
            ]
    return words


def _keyword(flag: str) -> str:
    return "from_" if flag == "from" else flag.replace("-", "_")


def keywords(words: Sequence[str]) -> dict[str, str | list[str]]:
    """The keywords of `read` for the words of a reading."""
    given: dict[str, list[str]] = {}
    rest = iter(words)
    for word in rest:
        flag, sign, value = word.removeprefix("--").partition("=")
        given.setdefault(_keyword(flag), []).append(value if sign else next(rest))
    return {name: values[0] if len(values) == 1 else values for name, values in given.items()}

"""The program's input flags as keywords, and back."""

from collections.abc import Iterable, Mapping, Sequence

from . import _core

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


def spelling(value: object) -> str:
    """As the library writes a cell. Equal numbers, such as 1 and 1.0, have one spelling."""
    if isinstance(value, bool):
        return str(value).lower()
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def marks(keep: object) -> list[tuple[str, str]]:
    """The columns and values of `keep`, which is a dict, or texts such as "optional=false"."""
    if isinstance(keep, Mapping):
        return [
            (spelling(name), spelling(one))
            for name, value in keep.items()
            for one in _several(value)
        ]
    parts = [str(text).partition("=") for text in ([] if keep is None else _several(keep))]
    if not all(sign for _, sign, _ in parts):
        raise ValueError(f"keep: expected a dict from columns to values, found {keep!r}")
    return [(name, value) for name, _, value in parts]


def request(keywords: Mapping[str, object]) -> "_core.Request":
    """What the keywords of `read` ask of the library."""
    others = {name: value for name, value in keywords.items() if name not in ("keep", "by")}
    by = keywords.get("by")
    return {
        "flags": flags(others),
        "keep": marks(keywords.get("keep")),
        "by": None if by is None else spelling(by),
    }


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

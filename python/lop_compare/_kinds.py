"""What an object of another library is, without importing that library."""

import sys
from collections.abc import Callable
from fractions import Fraction
from functools import wraps
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


def is_a(data: object, module: str, name: str) -> bool:
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(data, kind)


def is_frame(data: object) -> bool:
    return is_a(data, "pandas", "DataFrame") or is_a(data, "polars", "DataFrame")


def is_missing(cell: Any) -> bool:
    try:
        return cell is None or bool(cell != cell)
    except TypeError:  # pandas.NA has no truth value.
        return True
    except ValueError:  # Nor has an array.
        return False


def plain(number: Any) -> Any:
    """Python's own object for one of numpy's, and the nearest float for a fraction."""
    if isinstance(number, Fraction):
        return number.numerator if number.denominator == 1 else float(number)
    if is_a(number, "numpy", "floating"):
        # Widened, the single 0.1 would be 0.10000000149011612.
        return float(number if number.is_integer() else str(number))
    if is_a(number, "numpy", "bool_") or is_a(number, "numpy", "integer"):
        return number.item()
    return number


def refusing(read: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Makes data of the wrong type, such as a label that cannot be hashed, a `ValueError`."""

    @wraps(read)
    def guarded(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        try:
            return read(*arguments, **keywords)
        except (TypeError, OverflowError) as error:
            if error.__traceback__ is None or error.__traceback__.tb_next is None:
                raise  # The call itself is wrong.
            raise ValueError(f"the data has the wrong type: {error}") from error

    return guarded

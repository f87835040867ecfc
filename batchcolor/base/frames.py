"""pandas, which is optional."""

from typing import Any

from .errors import InputError


def data_frame(data: Any) -> Any:
    try:
        import pandas
    except ImportError:
        raise InputError("to_pandas() needs pandas; install it with pip") from None
    return pandas.DataFrame(data)

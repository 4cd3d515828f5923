"""The library's JSON, read through attributes. The classes of `bjerrum.results` say what each part is."""

import reprlib
from collections.abc import ItemsView, Iterator, KeysView, Mapping, Sequence
from functools import cache
from types import UnionType
from typing import (
    TYPE_CHECKING,
    Any,
    TypeAlias,
    TypeVar,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    overload,
)

import numpy as np
from numpy.typing import NDArray

from ._names import python_name

if TYPE_CHECKING:
    import pandas

Array: TypeAlias = NDArray[Any]


def plain(value: Any) -> Any:
    """With lists in the place of arrays, as JSON has it."""
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(each) for each in value]
    return value


class Record:
    """Its JSON keys are attributes in snake_case. One that this run did not give is None."""

    def __init__(self, data: dict[str, Any]) -> None:
        self._data = data

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return {key: plain(value) for key, value in self._data.items()}

    def __getitem__(self, key: str) -> Any:
        """By the JSON key or by the attribute's name."""
        name = python_name(key)
        record_type: type = type(self)
        hints = _hints_of(record_type)
        found = key if key in self._data else next((k for k in self._data if python_name(k) == name), None)
        if found is None and name not in hints:
            raise KeyError(key)
        return None if found is None else _wrap(self._data[found], hints.get(name))

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def keys(self) -> KeysView[str]:
        return self._data.keys()

    def items(self) -> ItemsView[str, Any]:
        return {key: self[key] for key in self}.items()

    def _attribute(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            value = self[name]
        except KeyError:
            known = ", ".join(map(python_name, self._data))
            raise AttributeError(f"{type(self).__name__} has no {name}; it has {known}") from None
        setattr(self, name, value)
        return value

    if not TYPE_CHECKING:  # So that a type checker still finds a misspelt name.
        __getattr__ = _attribute

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *map(python_name, self._data)})

    def __repr__(self) -> str:
        fields = ", ".join(f"{python_name(key)}={_brief(value)}" for key, value in self._data.items())
        return f"{type(self).__name__}({fields})"


# pandas would else take a row for the list of its keys. It is no subclass, since a map has its own `values`.
Mapping.register(Record)


class OpenRecord(Record):
    """A record whose keys depend on the run."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


class Map(OpenRecord):
    """A quantity on a grid. `values[i, j, k]` lies at `origin + spacing * (i, j, k)`, Å."""

    quantity: str
    origin: Array
    spacing: float
    size: Array
    file: str | None
    values: Array | None
    """None for a map that went to a file."""


Row = TypeVar("Row", bound=Record)


class Table(Sequence[Row]):
    """Rows of one kind. `table[0]` is a row, and `table["polar"]` a column as an array."""

    def __init__(self, rows: list[dict[str, Any]], row_type: type[Row]) -> None:
        self._rows = rows
        self._row_type = row_type

    @property
    def columns(self) -> list[str]:
        return [python_name(key) for key in self._keys()]

    def _keys(self) -> dict[str, None]:
        return dict.fromkeys(key for row in self._rows for key in row)

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> "Table[Row]": ...
    @overload
    def __getitem__(self, index: str) -> Array: ...
    def __getitem__(self, index: int | slice | str) -> "Row | Table[Row] | Array":
        if isinstance(index, slice):
            return Table(self._rows[index], self._row_type)
        if not isinstance(index, str):
            return self._row_type(self._rows[index])
        key = {python_name(key): key for key in self._keys()}[python_name(index)] if self._rows else index
        cells = [row.get(key) for row in self._rows]
        kinds = set(map(type, cells))
        has_gaps_in_numbers = type(None) in kinds and kinds <= {type(None), int, float}
        return np.array(cells, dtype=float if has_gaps_in_numbers else None)

    def to_pandas(self) -> "pandas.DataFrame":
        """A column for each attribute; `energy.polar` for one within another. It needs pandas."""
        import pandas

        frame = pandas.json_normalize(self._rows)
        return frame.rename(columns=lambda path: ".".join(map(python_name, path.split("."))))

    def __repr__(self) -> str:
        return f"<Table of {len(self)} rows: {', '.join(self.columns)}>"


@cache
def _hints_of(record_type: type) -> dict[str, Any]:
    """The declared type of each attribute, without `| None`."""
    hints = get_type_hints(record_type).items()
    return {
        name: get_args(hint)[0] if get_origin(hint) in (Union, UnionType) else hint for name, hint in hints
    }


def _wrap(value: Any, hint: Any) -> Any:
    if isinstance(value, dict):
        return (hint if isinstance(hint, type) and issubclass(hint, Record) else OpenRecord)(value)
    if not isinstance(value, list):
        return value
    if get_origin(hint) is Table:
        return Table(value, get_args(hint)[0])
    if hint == Array:
        array = np.array(value)
        return array.astype(float) if array.ndim > 1 else array
    if value and all(isinstance(each, dict) for each in value):
        return Table(value, OpenRecord)
    return value


def _brief(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return f"<array {' × '.join(map(str, value.shape))}>"
    if isinstance(value, dict):
        return "<…>"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return f"<{len(value)} rows>"
    return reprlib.repr(value)

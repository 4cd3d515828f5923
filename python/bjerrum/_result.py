"""Runs a study, and shows its result."""

import html
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from ._call import call, options_message, warn
from ._errors import BjerrumError, BjerrumWarning, FailedCheckWarning
from ._progress import ProgressChoice
from ._records import Record, plain
from ._sources import Source, source_message

_REPEATABLE_SECONDS = 10
"""A notebook repeats a run of up to this long to draw the report that was not asked for."""

_FRAME = 'title="report" sandbox="allow-scripts allow-downloads" style="width:100%;height:48em;border:0"'


def _stamps(paths: Iterable[str]) -> list[int | None]:
    return [os.stat(path).st_mtime_ns if os.path.isfile(path) else None for path in paths]


class Result(Record):
    """What every study returns. `print` gives the command's own text, and a notebook shows the report."""

    def __init__(self, reply: dict[str, Any], request: dict[str, Any]) -> None:
        super().__init__(reply["result"])
        self._request = request
        self._report: str | None = reply.get("report")
        self._inputs: list[str] = reply["inputs"]
        self._input_stamps = _stamps(self._inputs)

    def __str__(self) -> str:
        shown = dict(self._data)
        if "maps" in shown:  # Their values are not printed, and as text would take longer than the solve.
            shown["maps"] = [{**each, "values": None} for each in shown["maps"]]
        return str(call({"action": "print", "command": self._request["command"], "result": plain(shown)}))

    def _is_repeatable(self) -> bool:
        is_unchanged = None not in self._input_stamps and _stamps(self._inputs) == self._input_stamps
        return is_unchanged and self._data["seconds"] <= _REPEATABLE_SECONDS

    def _repr_html_(self) -> str:
        if self._report is None and self._is_repeatable():
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", BjerrumWarning)
                try:
                    self._report = call({**self._request, "action": "report"}, progress=None)
                except BjerrumError:  # Some options rule out a report.
                    self._report = ""
        if not self._report:
            return f"<pre>{html.escape(str(self))}</pre>"
        return f'<div><iframe {_FRAME} srcdoc="{html.escape(self._report)}"></iframe></div>'


Outcome = TypeVar("Outcome", bound=Result)


def each_of(sources: Iterable[Any]) -> list[Source]:
    """The structures of a study that takes any number, where a list may stand for several."""
    return [each for item in sources for each in (item if type(item) in (list, tuple) else [item])]


def run_study(
    command: str,
    result_type: type[Outcome],
    sources: Iterable[Source],
    options: Mapping[str, Any],
    progress: ProgressChoice,
) -> Outcome:
    request = {
        "action": "run",
        "folder": os.getcwd(),
        "command": command,
        "operands": [source_message(source) for source in sources],
        "options": options_message(options),
    }
    reply = call(request, options, progress)
    warn(reply["result"]["failures"], options, FailedCheckWarning)
    return result_type(reply, request)

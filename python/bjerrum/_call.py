"""One request to the library, with its progress, errors and warnings."""

import inspect
import os
import warnings
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from ._errors import BjerrumWarning, error_from, respell
from ._process import Message, host
from ._progress import Progress, ProgressChoice, watching
from ._records import plain


def path_of(given: str | os.PathLike[str]) -> str:
    """With `~` for the home folder, since no shell has seen it."""
    return os.path.expanduser(os.fsdecode(given))


def _option_value(value: Any) -> Any:
    if isinstance(value, list):
        return [_option_value(each) for each in value]
    return path_of(value) if isinstance(value, (str, os.PathLike)) else value


def options_message(options: Mapping[str, Any]) -> dict[str, Any]:
    """Those that were given. None stands for the default."""
    return {key: _option_value(plain(value)) for key, value in options.items() if value is not None}


def warn(messages: Iterable[str], options: Collection[str], category: type[Warning] = BjerrumWarning) -> None:
    """At the user's own line."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(respell(message, options), category, stacklevel=level)


def call(request: Mapping[str, Any], options: Collection[str] = (), progress: ProgressChoice = False) -> Any:
    """Returns the reply's value, or raises its error. Messages name `options` in Python's way."""
    with watching(progress) as watcher:

        def on_progress(update: Message) -> None:
            if watcher is not None:
                watcher(Progress(**update))

        reply = host.ask({"folder": os.getcwd(), "isWatched": watcher is not None, **request}, on_progress)
    warn(reply["warnings"], options)
    if "error" in reply:
        raise error_from(reply["error"], options)
    return reply.get("value")

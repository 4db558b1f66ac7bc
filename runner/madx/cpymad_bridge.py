"""Makes cpymad behave like the madx executable: `cpymad_bridge.py [SCRIPT]`.

All text reaches MAD-X through CALL, so that its own reader, and not cpymad's,
decides where statements and comments end.
"""

from __future__ import annotations

import importlib
import importlib.util
import os
import sys
import tempfile
from collections.abc import Iterable
from typing import Protocol, cast

# The last line of each request of a live session.
END_OF_REQUEST = b"help ~ ~ ~ ~ ~ ~ ~ ~;\n"


class Library(Protocol):
    def start(self) -> None: ...
    def input(self, statement: str) -> bool: ...
    def finish(self) -> None: ...


def replace_stdin() -> int:
    """Puts an empty file in place of stdin, and returns a descriptor of the real one.

    At start-up and at PLOT, MAD-X turns interactive if stdin is a pipe or a terminal.
    On Windows, NUL counts as a terminal.
    """
    stdin = os.dup(0)
    with tempfile.TemporaryFile() as empty:
        os.dup2(empty.fileno(), 0)
    return stdin


def start() -> Library:
    # cpymad up to 1.18 crashes unless numpy is loaded before it.
    importlib.import_module("numpy")
    library = cast(Library, importlib.import_module("cpymad.libmadx"))
    library.start()
    return library


def call(library: Library, path: str) -> bool:
    return library.input(f'call, file="{path}";')


def serve(library: Library, requests: Iterable[bytes], path: str) -> None:
    """Runs each request by way of the file at `path`."""
    lines: list[bytes] = []
    with open(path, "wb", buffering=0) as request:
        for line in requests:
            if line != END_OF_REQUEST:
                lines.append(line)
                continue
            request.seek(0)
            request.write(b"".join(lines))
            request.truncate()
            lines.clear()
            call(library, path)
            # This is not in the file, where a RETURN would skip it.
            library.input(END_OF_REQUEST.decode())


def main(arguments: list[str]) -> int:
    if arguments == ["--probe"]:
        return 0 if importlib.util.find_spec("cpymad") else 1
    stdin = replace_stdin()
    library = start()
    succeeded = True
    if arguments:
        succeeded = call(library, arguments[0])
    else:
        with open(stdin, "rb") as requests:
            serve(library, requests, os.environ["MADXW_REQUEST_FILE"])
    library.finish()
    return 0 if succeeded else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""Makes cpymad behave like the madx executable: `cpymad_bridge.py [SCRIPT]`.

All text reaches MAD-X through CALL, so that its own reader, and not cpymad's,
decides where statements and comments end.
"""

from __future__ import annotations

import importlib
import importlib.util
import os
import sys
from typing import Protocol, cast

# The last line of each request of a live session.
END_OF_REQUEST = b"help ~ ~ ~ ~ ~ ~ ~ ~;\n"


class Library(Protocol):
    def start(self) -> None: ...
    def input(self, statement: str) -> bool: ...
    def finish(self) -> None: ...


def start_in_batch_mode() -> Library:
    """MAD-X turns interactive if its stdin is a pipe or a terminal at start-up."""
    library = cast(Library, importlib.import_module("cpymad.libmadx"))
    stdin = os.dup(0)
    with open(__file__, "rb") as regular_file:
        os.dup2(regular_file.fileno(), 0)
        library.start()
    os.dup2(stdin, 0)
    os.close(stdin)
    return library


def call(library: Library, path: str) -> bool:
    return library.input(f'call, file="{path}";')


def serve(library: Library, path: str) -> None:
    """Runs each request on stdin by way of the file at `path`."""
    lines: list[bytes] = []
    with open(path, "wb", buffering=0) as request:
        for line in sys.stdin.buffer:
            lines.append(line)
            if line == END_OF_REQUEST:
                request.seek(0)
                request.write(b"".join(lines))
                request.truncate()
                lines.clear()
                call(library, path)


def main(arguments: list[str]) -> int:
    if arguments == ["--probe"]:
        return 0 if importlib.util.find_spec("cpymad") else 1
    library = start_in_batch_mode()
    succeeded = True
    if arguments:
        succeeded = call(library, arguments[0])
    else:
        serve(library, os.environ["MADXW_REQUEST_FILE"])
    library.finish()
    return 0 if succeeded else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

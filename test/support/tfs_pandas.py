"""Prints, as JSON, what tfs-pandas reads from each file that is named."""

import json
import math
import sys

import tfs
from tfs.errors import TfsFormatError


def plain(value: object) -> object:
    if hasattr(value, "item"):
        value = value.item()
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, float) and not math.isfinite(value):
        return {"float": json.dumps(value)}
    return value


def read(path: str) -> object:
    try:
        frame = tfs.read(path)
    except (TfsFormatError, ValueError):
        return None
    columns = {name: [plain(cell) for cell in frame[name]] for name in frame.columns}
    if frame.index.name:
        columns[f"INDEX&&&{frame.index.name}"] = [plain(cell) for cell in frame.index]
    return {"headers": {name: plain(value) for name, value in frame.headers.items()}, "columns": columns}


print(json.dumps([read(path) for path in sys.argv[1:]]))

"""Runs scripts in the real MAD-X and writes what it then holds, as JSON: the judge of the differential tests."""

import json
import math
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from cpymad import libmadx

NUMERIC_TYPES = (0, 1, 2)
ARRAY_TYPES = (11, 12)


def finite(value: float) -> float | str:
    return value if math.isfinite(value) else repr(value)


def attributes(name: str) -> dict[str, object]:
    found: dict[str, object] = {}
    for key, parameter in libmadx.get_global_element(libmadx.get_global_element_index(name))["data"].items():
        if parameter.dtype in NUMERIC_TYPES:
            found[key] = float(parameter.value)
        elif parameter.dtype in ARRAY_TYPES:
            found[key] = [float(item) for item in parameter.value]
    return found


def lattice(sequence: str) -> dict[str, object]:
    names = [name.split("[")[0].split(":")[0] for name in libmadx.get_expanded_element_names(sequence)]
    starts = libmadx.get_expanded_element_positions(sequence)
    nodes = [(name, start) for name, start in zip(names, starts, strict=True) if not name.startswith("drift_")]
    return {"nodes": nodes, "elements": {name: attributes(name) for name in dict(nodes)}}


def judge(request: dict[str, Any]) -> dict[str, object]:
    """A request has a `file` to call, and may name `expressions` and a `sequence` in use."""
    os.chdir(os.path.dirname(request["file"]))
    libmadx.start()
    libmadx.input(f'call, file="{request["file"]}";')
    return {
        "expressions": {text: finite(libmadx.eval(text)) for text in request.get("expressions", [])},
        **(lattice(request["sequence"]) if "sequence" in request else {}),
        "variables": {name: finite(libmadx.eval(name)) for name in libmadx.get_globals()},
    }


def main() -> None:
    # MAD-X cannot be reset, and a fatal error ends its process: each script gets one of its own.
    results = []
    for request in json.load(sys.stdin):
        with ProcessPoolExecutor(1) as process:
            results.append(process.submit(judge, request).result())
    with open(sys.argv[1], "w", encoding="utf8") as output:
        json.dump(results, output)


if __name__ == "__main__":
    main()

"""Asks the running MAD-X what it knows, and prints the catalog's generated files as one JSON object."""

import json
import tempfile
from pathlib import Path
from typing import Any

from cpymad.madx import Madx

TYPE_CODES = {0: "l", 1: "i", 2: "r", 3: "s", 4: "c", 11: "I", 12: "R", 13: "S"}
CONSTANT = 0


def plain(value: object) -> object:
    """Whole numbers without their '.0'."""
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return value


def encode(name: str, code: str, *values: object) -> str:
    """One attribute, in the form that core/catalog/catalog.ts reads."""
    if code == "r" and values == (0,):
        return name
    if code == "c" or values == ("",):
        values = ()
    texts = [json.dumps(plain(value), separators=(",", ":")) for value in values]
    return ":".join([name, code, *texts])


def parameters(madx: Madx, command: str) -> dict[str, Any]:
    return dict(madx._libmadx.get_defined_command(command)["data"])


def bare_values(madx: Madx, element_class: str) -> dict[str, float]:
    """The numeric attributes that are not 0 when written without a value."""
    names = [
        name
        for name, parameter in parameters(madx, element_class).items()
        if TYPE_CODES[parameter.dtype] in "ir" and name != "l"
    ]
    length = "l=1," if element_class.endswith("bend") else ""
    madx.input(f"bare.{element_class}: {element_class}, {length} {', '.join(names)};")
    element = madx.elements[f"bare.{element_class}"]
    return {name: element[name] for name in names if element[name]}


def describe(madx: Madx, command: str, bare: dict[str, float]) -> str:
    words = []
    for name, parameter in parameters(madx, command).items():
        values = [parameter.value, *([bare[name]] if name in bare else [])]
        words.append(encode(name, TYPE_CODES[parameter.dtype], *values))
    return " ".join(words)


def facts(madx: Madx) -> dict[str, object]:
    classes = madx._libmadx.get_base_type_names()
    commands = madx._libmadx.get_defined_command_names()
    variables = {name: madx._libmadx.get_var(name) for name in madx.globals}
    return {
        "release": madx.version.release,
        "constants": {
            name: plain(variable.value) for name, variable in variables.items() if variable.var_type == CONSTANT
        },
        "variables": {
            name: plain(variable.value) for name, variable in variables.items() if variable.var_type != CONSTANT
        },
        "command": {name: describe(madx, name, {}) for name in commands if name not in classes},
        "element": {name: describe(madx, name, bare_values(madx, name)) for name in classes},
    }


def columns(madx: Madx) -> dict[str, str]:
    madx.input(Path(__file__).with_name("everyTable.madx").read_text())
    return {table: " ".join(madx._libmadx.get_table_column_names(table)) for table in sorted(madx.table)}


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Madx(stdout=False, cwd=folder) as madx,
    ):
        print(json.dumps({"facts": facts(madx), "columns": columns(madx)}))


if __name__ == "__main__":
    main()

"""The orbit response matrix as users compute it with cpymad. Prints its columns as JSON."""

import json
from pathlib import Path

from cpymad.madx import Madx

KICK = 1e-5


def main() -> None:
    devices = json.loads(Path("devices.json").read_text())
    madx = Madx(stdout=False)
    madx.call("job.madx")
    names = [name.split(":")[0].upper() for name in madx.table.twiss.name]
    readings = [(plane, names.index(name)) for name, plane in zip(devices["monitors"], devices["planes"], strict=True)]

    def orbit(steerer: str, kick: float) -> list[float]:
        madx.input(f"{steerer}, kick={kick}; twiss; {steerer}, kick=0;")
        table = madx.table.twiss
        planes = {"X": table.x, "Y": table.y}
        return [planes[plane][row] for plane, row in readings]

    columns = [
        [(high - low) / (2 * KICK) for low, high in zip(orbit(name, -KICK), orbit(name, KICK), strict=True)]
        for name in devices["steerers"]
    ]
    print(json.dumps(columns))


main()

"""Usage: measure.py REPORT COMMAND...

Runs the command and writes its cost to REPORT. Node cannot ask for a child's peak memory.
"""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path


def main(report: str, *command: str) -> int:
    start = time.perf_counter()
    status = subprocess.call(command, stdin=subprocess.DEVNULL)
    seconds = time.perf_counter() - start
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    units_per_mebibyte = 2**20 if sys.platform == "darwin" else 2**10
    cost = {
        "seconds": seconds,
        "cpuSeconds": usage.ru_utime + usage.ru_stime,
        "peakMiB": usage.ru_maxrss / units_per_mebibyte,
    }
    Path(report).write_text(json.dumps(cost))
    return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

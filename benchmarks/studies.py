"""The single-fault study of each system, as a whole process on every core."""

import json
import subprocess
import sys
import time

from trainstop.studies.names import equipped

if __name__ == "__main__":
    for system in equipped():
        start = time.perf_counter()
        words = [sys.executable, "-m", "trainstop", "faults", system, "--json"]
        found = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)
        print(f"{system}: {len(found)} faults in {time.perf_counter() - start:.0f} s")

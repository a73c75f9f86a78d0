"""Time one division's day under one system: division.py SYSTEM [slow] [profile]."""

import cProfile
import pstats
import sys
import time
from collections import Counter

from day import Day

import trainstop

if __name__ == "__main__":
    table = Day(slow_mph=30 if "slow" in sys.argv else 60).scenario(sys.argv[1])
    trainstop.run(trainstop.Scenario(Day(3, 2, 1).scenario(sys.argv[1])))
    profile = cProfile.Profile()
    if "profile" in sys.argv:
        profile.enable()
    start = time.process_time()
    run = trainstop.run(trainstop.Scenario(table))
    print(time.process_time() - start, Counter(e.kind for e in run._record.events))
    if "profile" in sys.argv:
        pstats.Stats(profile).sort_stats("tottime").print_stats(35)

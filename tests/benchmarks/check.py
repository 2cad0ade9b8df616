"""Time `qdfn check` from a cold start, as a multiple of `python -c "import sympy"`. The target is 40 for the paper.

Run: python tests/benchmarks/check.py
"""

import statistics
import subprocess
import sys
import time


def seconds(*arguments, runs):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


if __name__ == "__main__":
    peer = seconds("-c", "import sympy", runs=7)
    print(f"{'import sympy':42} {peer:6.2f} s")
    for target in [], ["obstacle.free-boundary-solved"], ["generator.ode"], ["update.odds"]:
        ours = seconds("-m", "qdfn_sym", "check", *target, runs=3)
        print(f"{' '.join(['qdfn check', *target]):42} {ours:6.2f} s {ours / peer:6.1f} times")

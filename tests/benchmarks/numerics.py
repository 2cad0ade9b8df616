"""The speed of `solve` and `table`, against PARI/GP and against the least work known. Times are CPU times.

    python tests/benchmarks/numerics.py

No two calls have the same rho or beta, except that a whole rho runs through 3, 4 and 5; all sides get the same ones.
"""

import itertools
import resource
import runpy
import shutil
import statistics
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

from flint import ctx, fmpq

import qdfn_sym

PEERS = Path(__file__).parent / "peers"
floor_a_star = runpy.run_path(str(PEERS / "floor.py"))["a_star"]
_serial = itertools.count()


def draw(whole):
    n = next(_serial)
    rho = Fraction(3 + n % 3) if whole else Fraction(7, 3) + Fraction(n, 101)
    return rho / 2, Fraction(1, 2), Fraction(150 + n, 100), Fraction(40 + n % 7, 100)


def timed(function, *args):
    start = time.process_time()
    function(*args)
    return time.process_time() - start


def ours(case, digits):
    lam, gamma, beta, epsilon = case
    return qdfn_sym.solve(lam=lam, gamma=gamma, beta=beta, epsilon=epsilon, digits=digits).a_star


def floor(case, digits):
    with ctx.workprec(53):
        return floor_a_star(*(fmpq(x.numerator, x.denominator) for x in case), digits)


def pari(cases, digits):
    """The time of each call inside one gp, after a first that warms it up."""
    calls = "".join(f"gettime(); astar({', '.join(map(str, case))}, {digits}); print(gettime());\n" for case in cases)
    command = ["gp", "-q", "-f", "-s", "256M", PEERS / "peer.gp"]
    lines = subprocess.run(command, input=calls, capture_output=True, text=True, check=True).stdout.split()
    return [int(line) / 1000 for line in lines[1:]]


def compare(digits, whole, calls):
    cases = [draw(whole) for _ in range(calls + 1)]
    ours(cases[0], digits), floor(cases[0], digits)  # imports, and the constants that Arb keeps
    mine, least = zip(*((timed(ours, case, digits), timed(floor, case, digits)) for case in cases[1:]), strict=True)
    mine, least = statistics.median(mine), statistics.median(least)
    line = (
        f"{digits:>6} {'whole' if whole else 'fractional':<11}{mine * 1e3:9.2f} ms   {mine / least:5.2f} x floor's time"
    )
    if digits <= 300 and shutil.which("gp"):
        peer = statistics.median(pari(cases[: 12 if digits <= 50 else 4], digits))
        line += f"   {peer / mine:4.0f} x as fast as PARI/GP ({peer * 1e3:.0f} ms)"
    print(line, flush=True)


def process_time(*args):
    def used():
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    subprocess.run([sys.executable, *args], check=True, stdout=subprocess.DEVNULL)
    return used() - before


def main():
    print("digits rho             solve")
    for digits, calls in ((50, 41), (300, 21), (1000, 21), (10_000, 3)):
        for whole in (True, False):
            compare(digits, whole, calls)
    model = ["--lambda", "2", "--gamma", "0.5"]
    commands = {
        "import sympy": ["-c", "import sympy"],
        "qdfn solve": ["-m", "qdfn_sym", "solve", *model, "--beta", "1.5", "--epsilon", "0.4", "--digits", "50"],
        "qdfn table, 400 rows": [
            *("-m", "qdfn_sym", "table", *model),
            *("--beta", "0.1,1,10,100", "--epsilon", "0:0.99:0.01", "--digits", "30"),
        ],
    }
    for name, args in commands.items():
        print(f"{name:<22}{statistics.median(process_time(*args) for _ in range(3)):.2f} s")


if __name__ == "__main__":
    main()

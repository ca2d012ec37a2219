"""Runs the benchmarks named on the command line, or all, each in a process of its own."""

import importlib
import subprocess
import sys
from pathlib import Path

from tests.benchmarks.harness import SAMPLES

PREFIX = "bench_"
NAMES = sorted(p.stem.removeprefix(PREFIX) for p in Path(__file__).parent.glob(f"{PREFIX}*.py"))


def run_here(name):
    missed = False
    for figure in importlib.import_module(f"tests.benchmarks.{PREFIX}{name}").run():
        verdict = "met" if figure.met else "MISSED"
        cells = (figure.what, figure.ours, figure.peer, figure.target, verdict)
        print("| " + " | ".join(cells) + " |", flush=True)
        missed |= not figure.met
    return int(missed)


def main(arguments):
    if arguments[:1] == ["--here"]:
        return run_here(arguments[1])
    if unknown := set(arguments) - set(NAMES):
        return f"No benchmark is called {unknown.pop()}. There are: {', '.join(NAMES)}."
    if not SAMPLES.is_dir():
        return "The benchmarks need the real sample files in ../shared/samples."
    print("| Benchmark | Wave Portal | Peer | Target | |\n|---|---|---|---|---|", flush=True)
    command = [sys.executable, "-m", "tests.benchmarks", "--here"]
    codes = [subprocess.call([*command, name]) for name in arguments or NAMES]
    return int(any(codes))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

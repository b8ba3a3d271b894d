"""Run all the benchmarks, or those named: python -m benchmarks [NAME...]."""

import importlib
import os
import platform
import sys

NAMES = (
    "spectra",
    "importing",
    "selection",
    "filling",
    "matching",
    "generation",
    "simulation",
    "pushover",
    "ground",
    "startup",
    "scaling",
)

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"No benchmark is called {', '.join(unknown)}. Choose from: {', '.join(NAMES)}.")
# Before NumPy loads: one core for every program alike.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in sys.argv[1:] or NAMES:
    importlib.import_module(f"benchmarks.{name}").main()

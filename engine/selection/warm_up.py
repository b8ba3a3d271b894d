"""Compiling on a first run: the spectra in this process, and meanwhile the search, on a small problem, in another."""

import gc

import numpy as np

from engine.compiled import compile_aside, is_cached
from engine.selection.problem import Block, Problem, Roster
from engine.selection.search import search
from engine.selection.swaps import descend
from engine.spectra import response_spectrum


def is_first_run() -> bool:
    return not is_cached(descend)


def compile_selection() -> None:
    compile_aside(__name__)
    response_spectrum([0, 1], 1, [1])


if __name__ == "__main__":
    gc.disable()
    each = np.arange(3, dtype=np.int64)
    roster = Roster(each, each, np.ones_like(each), np.ones((1, 3), dtype=bool), np.zeros_like(each))
    search(Problem(Block.of(np.ones((3, 2)), np.ones((3, 1)), (0.2, 5), None), Block.absent(3), roster))

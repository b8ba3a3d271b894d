"""Compiles the search on a problem of three candidates, while a first run compiles the spectra on another core."""

import gc

import numpy as np

from engine.compiled import compile_aside, is_cached
from engine.selection.problem import Block, Problem, Roster
from engine.selection.search import search
from engine.selection.swaps import descend


def compile_search_aside() -> bool:
    """False where it was compiled before."""
    if is_cached(descend):
        return False
    compile_aside(__name__)
    return True


if __name__ == "__main__":
    gc.disable()
    each = np.arange(3, dtype=np.int64)
    roster = Roster(each, each, np.ones_like(each), np.ones((1, 3), dtype=bool), np.zeros_like(each))
    search(Problem(Block.of(np.ones((3, 2)), np.ones((3, 1)), (0.2, 5), None), Block.absent(3), roster))

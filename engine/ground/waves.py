"""Shear waves that travel vertically through damped layers, in the frequency domain (Kramer 1996, chapter 7)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.compiled import compiled
from engine.ground.column import Column, Indices
from engine.motion import Floats
from engine.units import G

Complexes = NDArray[np.complexfloating[Any, Any]]

_BLOCK = 128  # frequencies at a time, so that all sublayers' waves stay in the processor's cache


class Waves:
    """The column with one G/Gmax and one damping in each sublayer: G* = G·(√(1 − 4ξ²) + 2iξ).

    `outcrop` is the Fourier transform of the rock's outcrop acceleration in m/s², at 0, `step`, 2·`step`… rad/s.
    Each result has a row for each depth.
    """

    def __init__(self, column: Column, modulus_ratio: Floats, damping: Floats) -> None:
        rock = column.rock
        dampings = np.r_[damping, rock.damping]
        speeds = np.r_[column.vs * np.sqrt(modulus_ratio), rock.vs_m_s]
        speeds = speeds * np.sqrt(np.sqrt(1 - 4 * dampings**2) + 2j * dampings)
        impedances = np.r_[column.density, 1000 * rock.unit_weight_kn_m3 / G] * speeds
        self._column, self._speeds, self._contrasts = column, speeds[:-1], impedances[:-1] / impedances[1:]

    def acceleration(self, outcrop: Complexes, step: float, depths: Floats) -> Complexes:
        """The transform of the within acceleration: the upward wave plus the downward one."""
        return self._sum(outcrop, step, depths, 1.0, np.ones(depths.size, np.complex128))

    def strain(self, outcrop: Complexes, step: float, depths: Floats) -> Complexes:
        """The transform of the shear strain: their difference in velocity, over Vs."""
        column = self._column
        held = column.sublayers_at(depths)
        velocity = outcrop / (1j * step * np.maximum(np.arange(outcrop.size), 1))
        strains = self._sum(velocity, step, depths, -1.0, 1 / self._speeds[held])
        # At no frequency, the soil above a depth loads it statically.
        mass = np.interp(depths, column.edges, np.r_[0.0, np.cumsum(column.density * column.thickness)])
        strains[:, 0] = (outcrop[0] * mass / (column.density * self._speeds**2)[held]).real
        return strains

    def _sum(self, outcrop: Complexes, step: float, depths: Floats, sign: float, weights: Complexes) -> Complexes:
        column = self._column
        held = column.sublayers_at(depths)
        above = (depths - column.edges[held]) / self._speeds[held]
        whole = column.thickness / self._speeds
        # A wave's change over each of these paths, within a block of frequencies and from one block to the next.
        exponents = -1j * step * np.r_[whole, whole[held] - above, 2 * above]
        within, between = np.exp(np.outer(exponents, np.arange(_BLOCK))), np.exp(exponents * _BLOCK)
        padded = np.pad(outcrop.astype(np.complex128), (0, -outcrop.size % _BLOCK))
        sums = np.empty((depths.size, padded.size), np.complex64)
        _sum_waves(padded, self._contrasts, within, between, held, sign, weights, sums)
        return sums[:, : outcrop.size]


@compiled
def _sum_waves(
    outcrop: Complexes,
    contrasts: Complexes,
    within: Complexes,
    between: Complexes,
    held: Indices,
    sign: float,
    weights: Complexes,
    sums: Complexes,
) -> None:
    """Down the column for the ratio of the two waves, then up it for their size.

    Every factor is then a decay, where the textbook's recursion overflows in deep soil at high frequencies.
    """
    layers, points = contrasts.size, held.size
    reflected = np.ones((layers + 1, _BLOCK), np.complex128)  # downward over upward, at each sublayer's top
    upward = np.empty((layers, _BLOCK), np.complex128)  # at each sublayer's bottom
    starts = np.ones(between.size, np.complex128)
    for first in range(0, outcrop.size, _BLOCK):
        for m in range(layers):
            more, less, start = 1 + contrasts[m], 1 - contrasts[m], starts[m]
            for j in range(_BLOCK):
                crossing = start * within[m, j]
                arriving = reflected[m, j] * crossing * crossing
                below = more + less * arriving
                scale = 1 / (below.real * below.real + below.imag * below.imag)
                inverse = complex(below.real * scale, -below.imag * scale)
                reflected[m + 1, j] = (less + more * arriving) * inverse
                upward[m, j] = inverse + inverse
        for j in range(_BLOCK):
            upward[layers - 1, j] *= 0.5 * outcrop[first + j]
        for m in range(layers - 1, 0, -1):
            start = starts[m]
            for j in range(_BLOCK):
                upward[m - 1, j] *= upward[m, j] * start * within[m, j]
        for point in range(points):
            m, up, back = held[point], layers + point, layers + points + point
            rising, falling = weights[point] * starts[up], sign * starts[back]
            for j in range(_BLOCK):
                both = 1 + reflected[m, j] * falling * within[back, j]
                sums[point, first + j] = upward[m, j] * rising * within[up, j] * both
        for path in range(starts.size):
            starts[path] *= between[path]

"""Gauge groups with explicit generators, and the covariant derivative D = del - i g A.t."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product
from math import sqrt
from typing import Any

from notation import Column, I, Matrix, Vector, conj, d, times, total


@cache
def gell_mann(n: int) -> list[Matrix]:
    """The fundamental generators of SU(n) in Gell-Mann's order, with tr(t^a t^b) = delta^ab/2."""
    entries: list[dict[tuple[int, int], complex]] = []
    for k in range(1, n):
        for j in range(k):
            entries += [{(j, k): 0.5, (k, j): 0.5}, {(j, k): -I / 2, (k, j): I / 2}]
        norm = sqrt(2 * k * (k + 1))
        entries.append({(j, j): (1 if j < k else -k) / norm for j in range(k + 1)})
    return [[[t.get((i, j), 0) for j in range(n)] for i in range(n)] for t in entries]


@cache
def structure_constants(n: int) -> dict[tuple[int, int, int], float]:
    """The f^abc = -2i tr([t^a, t^b] t^c) = 4 Im tr(t^a t^b t^c) that do not vanish."""
    t = gell_mann(n)
    filled = [[(i, j) for i, j in product(range(n), repeat=2) if m[i][j]] for m in t]
    result = {}
    for a, b, c in product(range(len(t)), repeat=3):
        trace = sum(t[a][i][j] * t[b][j][k] * t[c][k][i] for i, j in filled[a] for k in range(n))
        if abs(trace.imag) > 1e-12:
            result[a, b, c] = 4 * trace.imag
    return result


def spin_matrices(size: int) -> list[Matrix]:
    """With m descending, and <m+1|J+|m> = sqrt(j(j+1) - m(m+1))."""
    j, rows = (size - 1) / 2, range(size)
    up = [[sqrt(j * (j + 1) - (j - b) * (j - a)) if b == a + 1 else 0 for b in rows] for a in rows]
    return [
        [[(up[a][b] + up[b][a]) / 2 for b in rows] for a in rows],
        [[(up[a][b] - up[b][a]) / (2 * I) for b in rows] for a in rows],
        [[(j - a) * (a == b) for b in rows] for a in rows],
    ]


@dataclass
class Group:
    """SU(n), or U(1) for n = 1. D = del + i g A.t is a negative coupling."""

    n: int
    coupling: float
    fields: Sequence[Vector]

    def charge(self, q: float) -> Representation:
        return Representation(self, [[[q]]])

    def multiplet(self, size: int) -> Representation:
        return Representation(self, spin_matrices(size))

    @property
    def fundamental(self) -> Representation:
        return Representation(self, gell_mann(self.n))

    @property
    def antifundamental(self) -> Representation:
        generators = [[[-conj(x) for x in row] for row in t] for t in gell_mann(self.n)]
        return Representation(self, generators)

    @property
    def adjoint(self) -> Representation:
        rows = range(len(self.fields))
        generators = [[[-I * self.f(a, b, c) for c in rows] for b in rows] for a in rows]
        return Representation(self, generators)

    def f(self, a: int, b: int, c: int) -> float:
        return structure_constants(self.n).get((a, b, c), 0)

    @cached_property
    def F(self) -> list[list[Any]]:
        """F[mu][nu]: a polynomial for U(1), and otherwise a column in the adjoint index."""
        A, f = self.fields, structure_constants(self.n)

        def strength(mu: int, nu: int) -> Any:
            result = [d(x[nu], mu) - d(x[mu], nu) for x in A]
            if mu == nu:
                result = [0 * x for x in result]
            else:
                for (a, b, c), value in f.items():
                    result[a] += self.coupling * value * A[b][mu] * A[c][nu]
            return result[0] if self.n == 1 else Column(result)

        return [[strength(mu, nu) for nu in range(4)] for mu in range(4)]


@dataclass
class Representation:
    group: Group
    generators: Sequence[Matrix]

    def act(self, a: int, x: Any, depth: int = 0) -> Any:
        """t^a x, on the columns that are nested `depth` deep."""
        if self.group.n == 1:
            return self.generators[0][0][0] * x
        if depth:
            return x.map(lambda entry: self.act(a, entry, depth - 1))
        return times(self.generators[a], x)


def generators_on(
    x: Any, representations: Sequence[Representation]
) -> list[tuple[Group, int, Any]]:
    """Each (group, a, t^a x). The first non-Abelian group acts on the outermost column."""
    result, depth = [], 0
    for r in representations:
        result += [(r.group, a, r.act(a, x, depth)) for a in range(len(r.generators))]
        depth += r.group.n > 1
    return result


def D(x: Any, mu: int, *representations: Representation) -> Any:
    rotated = generators_on(x, representations)
    return total([d(x, mu)] + [-I * G.coupling * G.fields[a][mu] * tx for G, a, tx in rotated])

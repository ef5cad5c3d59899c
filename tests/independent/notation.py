"""Spinors, gamma matrices and multiplets, all in explicit components.

Every Lorentz index is a lower one, and `contract` supplies the metric (+,-,-,-). Lists count from 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import product
from math import prod, sqrt
from operator import add
from typing import Any

from fields import Component, Polynomial

METRIC = (1, -1, -1, -1)
I = 1j
Matrix = Sequence[Sequence[complex]]


def total(parts: Iterable[Any]) -> Any:
    parts = list(parts)
    if any(isinstance(part, Polynomial) for part in parts):
        return Polynomial.sum(parts)
    return reduce(add, parts) if parts else 0


def combine(numbers: Iterable[complex], values: Sequence[Any]) -> Any:
    """The linear combination, without work for the zeros."""
    return total([c * x for c, x in zip(numbers, values, strict=True) if c] or [0 * values[0]])


class Array:
    """A list with the operations of a vector space. `*` acts on each entry."""

    def __init__(self, entries: Iterable[Any]) -> None:
        self.entries = list(entries)

    def map(self, function: Callable[[Any], Any]) -> Any:
        return type(self)(function(x) for x in self.entries)

    def __getitem__(self, n: int) -> Any:
        return self.entries[n]

    def __len__(self) -> int:
        return len(self.entries)

    def __iter__(self) -> Any:
        return iter(self.entries)

    def __add__(self, other: Any) -> Any:
        assert type(other) is type(self)
        return type(self)(a + b for a, b in zip(self, other, strict=True))

    def __neg__(self) -> Any:
        return self.map(lambda x: -x)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Column) and not isinstance(self, Column):
            return NotImplemented
        return self.map(lambda x: x * other)

    def __rmul__(self, other: Any) -> Any:
        return self.map(lambda x: other * x)

    def __truediv__(self, number: complex) -> Any:
        return self * (1 / number)

    def conjugate(self) -> Any:
        return self.map(conj)


class Column(Array):
    """Flavours, or components under a group. `a @ b` sums over them, and over nested columns."""

    def __matmul__(self, other: Column) -> Any:
        nested = isinstance(self[0], Column) and isinstance(other[0], Column)
        return total(a @ b if nested else a * b for a, b in zip(self, other, strict=True))


class Vector(Array):
    """Four components with a lower Lorentz index."""


class Spinor(Array):
    """Four components in the chiral basis, the left-handed ones first."""


class DiracMatrix(Array):
    def __mul__(self, other: Any) -> Any:
        if isinstance(other, (Spinor, DiracMatrix)):
            return type(other)(combine(row, other) for row in self)
        return super().__mul__(other)


class BarredSpinor(Array):
    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Spinor):
            return total(a * b for a, b in zip(self, other))
        if isinstance(other, DiracMatrix):
            return BarredSpinor(combine(entries, self) for entries in zip(*other))
        return super().__mul__(other)


def column(*entries: Any) -> Column:
    return Column(entries)


PAULI = (((0, 1), (1, 0)), ((0, -I), (I, 0)), ((1, 0), (0, -1)))


def off_diagonal(upper: Matrix, sign: int) -> DiracMatrix:
    rows = [(0, 0, *row) for row in upper] + [(sign * a, sign * b, 0, 0) for a, b in upper]
    return DiracMatrix(Array(row) for row in rows)


# Peskin and Schroeder, (3.25), with the index lowered.
gamma = [off_diagonal(((1, 0), (0, 1)), 1)] + [-off_diagonal(s, -1) for s in PAULI]
ONE = gamma[0] * gamma[0]
gamma5 = -I * gamma[0] * gamma[1] * gamma[2] * gamma[3]
PL, PR = (ONE - gamma5) / 2, (ONE + gamma5) / 2
sigma = [[I / 2 * (a * b - b * a) for b in gamma] for a in gamma]
C = -I * gamma[2] * gamma[0]  # i gamma^2 gamma^0


def field(kind: str, name: str, ranges: Sequence[int], self_conjugate: bool) -> Any:
    """A field, in nested columns if it has indices."""

    def build(indices: tuple[int, ...]) -> Any:
        if len(indices) < len(ranges):
            return Column(build(indices + (n + 1,)) for n in range(ranges[len(indices)]))
        slots = [Polynomial.of(Component(kind, name, indices, n, self_conjugate)) for n in range(4)]
        return {"scalar": slots[0], "vector": Vector(slots), "spinor": Spinor(slots)}[kind]

    return build(())


def real(name: str, *ranges: int) -> Any:
    return field("scalar", name, ranges, True)


def charged(name: str, *ranges: int) -> Any:
    return field("scalar", name, ranges, False)


def vector(name: str, *ranges: int) -> Any:
    return field("vector", name, ranges, True)


def charged_vector(name: str, *ranges: int) -> Any:
    return field("vector", name, ranges, False)


def dirac(name: str, *ranges: int) -> Any:
    return field("spinor", name, ranges, False)


def majorana(name: str, *ranges: int) -> Any:
    return field("spinor", name, ranges, True)


def leaves(x: Any) -> list[Any]:
    return [leaf for entry in x for leaf in leaves(entry)] if isinstance(x, Column) else [x]


def conj(x: Any) -> Any:
    return x.conjugate()


def plus_hc(x: Polynomial) -> Polynomial:
    return x + conj(x)


def abs2(x: Any) -> Any:
    return total(conj(leaf) * leaf for leaf in leaves(x))


def bar(psi: Any) -> Any:
    return psi.map(bar) if isinstance(psi, Column) else BarredSpinor(conj(psi)) * gamma[0]


def cc(psi: Any) -> Any:
    return psi.map(cc) if isinstance(psi, Column) else C * Spinor(bar(psi))


def left(psi: Any) -> Any:
    return PL * psi


def right(psi: Any) -> Any:
    return PR * psi


def d(x: Any, mu: int) -> Any:
    if isinstance(x, Array):
        return x.map(lambda entry: d(entry, mu))
    return Polynomial.of(x).derivative(mu)


def contract(term: Callable[..., Any]) -> Any:
    """Sums over each argument of `term` as a pair of Lorentz indices."""
    values = product(range(4), repeat=term.__code__.co_argcount)
    return total(prod(METRIC[mu] for mu in indices) * term(*indices) for indices in values)


def over(size: int, term: Callable[..., Any]) -> Any:
    """Sums over each argument of `term` from 0 to size - 1."""
    return total(term(*n) for n in product(range(size), repeat=term.__code__.co_argcount))


def box(x: Any) -> Any:
    return contract(lambda mu: d(d(x, mu), mu))


def div(v: Vector) -> Polynomial:
    return contract(lambda mu: d(v[mu], mu))


def dot(a: Vector, b: Vector) -> Polynomial:
    return contract(lambda mu: a[mu] * b[mu])


def grad(x: Polynomial) -> Vector:
    return Vector(d(x, mu) for mu in range(4))


def current(a: Any, b: Any) -> Vector:
    """bar(a) gamma_mu b, summed over the entries of columns."""
    pairs = [(bar(x), y) for x, y in zip(leaves(a), leaves(b), strict=True)]
    return Vector(total(x * g * y for x, y in pairs) for g in gamma)


def times(matrix: Matrix, x: Column) -> Column:
    return Column(combine(row, x) for row in matrix)


def dagger(matrix: Matrix) -> Matrix:
    return [[conj(x) for x in entries] for entries in zip(*matrix)]


def eps(x: Column, y: Column) -> Any:
    return x[0] * y[1] - x[1] * y[0]


def tilde(x: Column) -> Column:
    return column(conj(x[1]), -conj(x[0]))


def sign_of_permutation(values: Sequence[int]) -> int:
    return (-1) ** sum(a > b for n, a in enumerate(values) for b in values[n + 1 :])


def levi_civita(a: int, b: int, c: int) -> int:
    return (a - b) * (b - c) * (c - a) // 2


def cartesian(plus: Any, minus: Any, neutral: Any) -> Column:
    """The components 1, 2, 3 of a triplet of SU(2)."""
    return column((plus + minus) / sqrt(2), I * (plus - minus) / sqrt(2), neutral)

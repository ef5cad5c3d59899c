"""Polynomials in the components of fields and their derivatives, with numerical coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple


class Component(NamedTuple):
    """One component of a field, such as del_0 del_2 G_3^a."""

    kind: str  # scalar, vector, spinor, ghost or antighost
    name: str  # "x~" is the conjugate of a boson x, and the charge conjugate of a spinor x
    indices: tuple[int, ...]  # flavour and colour, from 1
    slot: int  # the lower Lorentz index, or the Dirac index
    self_conjugate: bool
    derivatives: tuple[int, ...] = ()


# The commuting factors and the anticommuting factors, each in ascending order.
Monomial = tuple[tuple[Component, ...], tuple[Component, ...]]
# A value, and the sum of the moduli of all that was added up to it, which bounds its rounding error.
Coefficient = tuple[complex, float]

# In the chiral basis psi^c = i gamma^2 psi^*, so (psi_a)^* = CONJUGATION_SIGN[a] psi^c_(3-a).
CONJUGATION_SIGN = (1, -1, -1, 1)


def anticommute(factors: tuple[Component, ...]) -> tuple[int, tuple[Component, ...]]:
    """Sorts Grassmann numbers. The sign is that of the permutation, or 0 if one is repeated."""
    if len(factors) < 2:
        return 1, factors
    if len(set(factors)) < len(factors):
        return 0, ()
    swaps = sum(a > b for n, a in enumerate(factors) for b in factors[n + 1 :])
    return (-1) ** swaps, tuple(sorted(factors))


def conjugate_component(x: Component) -> tuple[int, Component]:
    name = x.name
    if not x.self_conjugate:
        name = name[:-1] if name.endswith("~") else name + "~"
    sign, slot = (CONJUGATION_SIGN[x.slot], 3 - x.slot) if x.kind == "spinor" else (1, x.slot)
    return sign, Component(x.kind, name, x.indices, slot, x.self_conjugate, x.derivatives)


def differentiate(x: Component, mu: int) -> Component:
    return Component(*x[:5], tuple(sorted(x.derivatives + (mu,))))


class Polynomial:
    def __init__(self, terms: dict[Monomial, Coefficient] | None = None) -> None:
        self.terms = terms or {}

    @staticmethod
    def of(x: Polynomial | Component | complex) -> Polynomial:
        if isinstance(x, Polynomial):
            return x
        if isinstance(x, Component):
            commutes = x.kind in ("scalar", "vector")
            return Polynomial({((x,), ()) if commutes else ((), (x,)): (1, 1)})
        return Polynomial({((), ()): (x, abs(x))} if x else {})

    @staticmethod
    def sum(parts: Iterable[Polynomial | complex]) -> Polynomial:
        result = Polynomial()
        for part in parts:
            if not result.terms:
                result.terms = dict(Polynomial.of(part).terms)
                continue
            for monomial, (value, size) in Polynomial.of(part).terms.items():
                result._add(monomial, value, size)
        return result

    def _add(self, monomial: Monomial, value: complex, size: float) -> None:
        old = self.terms.get(monomial)
        self.terms[monomial] = (old[0] + value, old[1] + size) if old else (value, size)

    def __add__(self, other: Polynomial | complex) -> Polynomial:
        return Polynomial.sum((self, other))

    __radd__ = __add__

    def __neg__(self) -> Polynomial:
        return self * -1

    def __sub__(self, other: Polynomial | complex) -> Polynomial:
        return self + -other

    def __rsub__(self, other: complex) -> Polynomial:
        return -self + other

    def __mul__(self, other: Any) -> Polynomial:
        if isinstance(other, (int, float, complex)):
            if not other:
                return Polynomial()
            modulus = abs(other)
            return Polynomial({m: (v * other, s * modulus) for m, (v, s) in self.terms.items()})
        if not isinstance(other, Polynomial):
            return NotImplemented
        result = Polynomial()
        for (bosons1, fermions1), (value1, size1) in self.terms.items():
            for (bosons2, fermions2), (value2, size2) in other.terms.items():
                sign, fermions = 1, fermions1 + fermions2
                if fermions1 and fermions2:
                    sign, fermions = anticommute(fermions)
                if sign:
                    bosons = tuple(sorted(bosons1 + bosons2))
                    result._add((bosons, fermions), sign * value1 * value2, size1 * size2)
        return result

    __rmul__ = __mul__  # Only numbers arrive here.

    def __truediv__(self, number: complex) -> Polynomial:
        return self * (1 / number)

    def __pow__(self, exponent: int) -> Polynomial:
        return self * self ** (exponent - 1) if exponent else Polynomial.of(1)

    def conjugate(self) -> Polynomial:
        """The hermitian conjugate, which reverses the order of Grassmann numbers."""
        result = Polynomial()
        for (bosons, fermions), (value, size) in self.terms.items():
            flipped = [conjugate_component(x) for x in reversed(fermions)]
            sign, ordered = anticommute(tuple(x for _, x in flipped))
            for factor, _ in flipped:
                sign *= factor
            conjugates = tuple(sorted(conjugate_component(x)[1] for x in bosons))
            result._add((conjugates, ordered), sign * value.conjugate(), size)
        return result

    def derivative(self, mu: int) -> Polynomial:
        """del_mu, by the product rule."""
        result = Polynomial()
        for (bosons, fermions), (value, size) in self.terms.items():
            for n, x in enumerate(bosons):
                changed = bosons[:n] + (differentiate(x, mu),) + bosons[n + 1 :]
                result._add((tuple(sorted(changed)), fermions), value, size)
            for n, x in enumerate(fermions):
                changed = fermions[:n] + (differentiate(x, mu),) + fermions[n + 1 :]
                sign, ordered = anticommute(changed)
                if sign:
                    result._add((bosons, ordered), sign * value, size)
        return result

    def partial(self, x: Component) -> Polynomial:
        """The derivative with respect to a commuting component."""
        result = Polynomial()
        for (bosons, fermions), (value, size) in self.terms.items():
            for n, factor in enumerate(bosons):
                if factor == x:
                    result._add((bosons[:n] + bosons[n + 1 :], fermions), value, size)
        return result

    def without(self, name: str) -> Polynomial:
        """With the boson of that name set to zero."""
        return Polynomial(
            {m: c for m, c in self.terms.items() if all(x.name != name for x in m[0])}
        )

    def linear_part(self) -> dict[Component, complex]:
        return {b[0]: value for (b, f), (value, _) in self.terms.items() if len(b) == 1 and not f}

    def components(self) -> list[Component]:
        return sorted({x for bosons, fermions in self.terms for x in bosons + fermions})

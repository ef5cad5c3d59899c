"""A Lagrangian under construction, with the textbook forms of its standard terms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import sqrt
from typing import Any

from fields import Component, Polynomial, conjugate_component
from groups import D, Group, Representation, generators_on, structure_constants
from notation import (
    Column, I, Spinor, Vector, abs2, bar, cc, conj, contract, d, div, gamma, leaves, plus_hc, real,
    total,
)
from spectrum import Spectrum

# A scalar, its left-handed partner, and their representations.
Superfield = tuple[Any, Any, Sequence[Representation]]


def is_self_conjugate(x: Any) -> bool:
    first = leaves(x)[0]
    difference = first - cc(first) if isinstance(first, Spinor) else first - conj(first)
    parts = difference if isinstance(difference, (Spinor, Vector)) else [difference]
    return all(abs(v) <= 1e-14 * size for part in parts for v, size in part.terms.values())


def ghost_of(x: Component, kind: str = "ghost") -> Polynomial:
    return Polynomial.of(Component(kind, f"{kind}:{x.name}", x.indices, 0, False))


def gauge_parameter(field: Vector) -> Polynomial:
    """The ghosts, mixed as the vectors are."""
    return total(c * ghost_of(x) for x, c in field[0].linear_part().items())


class Theory:
    def __init__(self, spectrum: Spectrum) -> None:
        self.spectrum = spectrum
        self._terms: list[Polynomial] = []
        self._groups: list[Group] = []
        self._scalars: list[tuple[Any, Sequence[Representation]]] = []
        self._gauge_fixing: list[tuple[Component, Polynomial]] = []

    def add(self, *terms: Polynomial) -> None:
        self._terms += terms

    def add_with_hc(self, *terms: Polynomial) -> None:
        self.add(plus_hc(total(terms)))

    def group(self, n: int, coupling: float, fields: Any) -> Group:
        """Adds -F^2/4."""
        group = Group(n, coupling, [fields] if n == 1 else fields)
        self._groups.append(group)
        self.add(contract(lambda mu, nu: total(x * x for x in leaves(group.F[mu][nu]))) / -4)
        return group

    def matter(self, x: Any, *reps: Representation, mass: Any = 0, half: bool | None = None) -> Any:
        """Adds the kinetic and mass terms of x, with 1/2 if it is self-conjugate, and returns x.

        A list of masses goes with the outermost index, which is then a flavour.
        """
        if isinstance(mass, (list, tuple)):
            return Column(self.matter(y, *reps, mass=m) for y, m in zip(x, mass, strict=True))
        factor = 0.5 if (is_self_conjugate(x) if half is None else half) else 1
        if isinstance(leaves(x)[0], Spinor):
            barred = Column(leaves(bar(x)))
            kinetic = contract(lambda mu: barred * gamma[mu] @ Column(leaves(D(x, mu, *reps))))
            self.add(factor * I * kinetic, -factor * mass * barred @ Column(leaves(x)))
        else:
            self._scalars.append((x, reps))
            self.add(
                factor * contract(lambda mu: abs2(D(x, mu, *reps))), -factor * mass**2 * abs2(x)
            )
        return x

    def fix(self, field: Any, rest: Any = 0, xi: float = 1) -> None:
        """Adds -G^2/(2 xi), or -|G|^2/xi, and the ghosts, for G = del.field + rest."""
        if isinstance(field, Column):
            for n, entry in enumerate(field):
                self.fix(entry, rest[n] if isinstance(rest, Column) else rest, xi)
            return
        function, (x,) = div(field) + rest, field[0].components()
        self.add(-abs2(function) / (2 * xi if x.self_conjugate else xi))
        self._gauge_fixing.append((x, function))
        if not x.self_conjugate:
            self._gauge_fixing.append((conjugate_component(x)[1], conj(function)))

    def supersymmetry(
        self,
        superfields: Sequence[Superfield],
        superpotential: Callable[..., Any],
        gauginos: Sequence[tuple[Group, Any]] = (),
    ) -> None:
        """F terms, D terms, Yukawa and gaugino couplings: Martin, hep-ph/9709356, section 3.4."""
        partners = [psi for _, fermion, _ in superfields for psi in leaves(fermion)]
        shifts = real("shift", len(partners))
        unused = iter(shifts)

        def shifted(x: Any) -> Any:
            return x.map(shifted) if isinstance(x, Column) else x + next(unused)

        W = Polynomial.of(superpotential(*(shifted(phi) for phi, _, _ in superfields)))
        variables = [shift.components()[0] for shift in shifts]
        for x, psi in zip(variables, partners):
            self.add(-abs2(W.partial(x).without("shift")))
            for y, chi in zip(variables, partners):
                second = W.partial(x).partial(y).without("shift")
                self.add_with_hc(-second * (bar(cc(psi)) * chi) / 2)
        for group in self._groups:
            for a in range(len(group.fields)):
                auxiliary = Polynomial()
                for phi, psi, reps in superfields:
                    row = Column(leaves(conj(phi)))
                    for G, b, rotated in generators_on(phi, reps):
                        if G is group and a == b:
                            auxiliary += row @ Column(leaves(rotated))
                    for G, b, rotated in generators_on(psi, reps):
                        for owner, gaugino in gauginos:
                            if G is group is owner and a == b:
                                source = bar(cc(row @ Column(leaves(rotated))))
                                self.add_with_hc(
                                    -sqrt(2) * G.coupling * source * leaves(gaugino)[a]
                                )
                self.add(-(group.coupling**2) / 2 * auxiliary**2)

    def _multiplet_variations(self) -> list[tuple[Polynomial, Polynomial]]:
        """Each (x, delta x): delta A^a = del c^a + g f^abc A^b c^c, and delta phi = i g c.t phi."""
        result = []
        for G in self._groups:
            ghosts = [gauge_parameter(A) for A in G.fields]
            for mu in range(4):
                changes = [d(ghost, mu) for ghost in ghosts]
                for (a, b, c), f in structure_constants(G.n).items():
                    changes[a] += G.coupling * f * G.fields[b][mu] * ghosts[c]
                result += [(A[mu], change) for A, change in zip(G.fields, changes)]
        for phi, reps in self._scalars:
            # The ghosts are real here, so they stay outside the conjugate.
            parts = [
                (gauge_parameter(G.fields[a]), leaves(I * G.coupling * rotated))
                for G, a, rotated in generators_on(phi, reps)
            ]
            for n, x in enumerate(leaves(phi)):
                result.append((x, Polynomial.sum(c * y[n] for c, y in parts)))
                result.append((conj(x), Polynomial.sum(c * conj(y[n]) for c, y in parts)))
        return result

    def _variations(self) -> dict[Component, Polynomial]:
        """Solves for the variation of each particle, by Gram-Schmidt on the multiplets' components."""
        basis: list[tuple[dict[Component, complex], Polynomial]] = []
        for x, change in self._multiplet_variations():
            row = x.linear_part()
            for unit, unit_change in basis:
                overlap = sum(conj(c) * row.get(y, 0) for y, c in unit.items())
                if abs(overlap) > 1e-14:
                    row = {y: row.get(y, 0) - overlap * unit.get(y, 0) for y in row | unit}
                    change -= overlap * unit_change
            norm = sqrt(sum(abs(c) ** 2 for c in row.values()))
            if norm > 1e-9:
                basis.append(({y: c / norm for y, c in row.items()}, change / norm))
        result: dict[Component, Polynomial] = {}
        for unit, change in basis:
            for y, c in unit.items():
                result[y] = result.get(y, Polynomial()) + conj(c) * change
        return result

    def lagrangian(self) -> Polynomial:
        terms = list(self._terms)
        variations = self._variations() if self._gauge_fixing else {}
        for field, function in self._gauge_fixing:
            for x in function.components():
                change = variations.get(x._replace(derivatives=()), Polynomial())
                for mu in x.derivatives:
                    change = d(change, mu)
                terms.append(-ghost_of(field, "antighost") * function.partial(x) * change)
        return Polynomial.sum(terms)

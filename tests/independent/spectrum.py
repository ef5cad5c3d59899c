"""Checks the masses and mixing matrices that the program finds for a `diagonalise` statement.

A mixing matrix is fixed only up to phases, and rotations among equal masses. So both sides of the
comparison use the program's matrix, once it has passed the checks here.
"""

from __future__ import annotations

import ast
import cmath
import json
import re
from collections.abc import Callable
from decimal import Decimal, localcontext
from functools import cached_property
from itertools import combinations, product

from notation import Matrix, conj, dagger

DIGITS = 120
TOLERANCE = 1e-11


def jacobi(a: list[list[Decimal]]) -> list[tuple[Decimal, list[Decimal]]]:
    """The ascending eigenvalues and the eigenvectors of a real symmetric matrix, which is lost."""
    size = range(len(a))
    vectors = [[Decimal(i == j) for j in size] for i in size]
    negligible = max(abs(x) for row in a for x in row).scaleb(10 - DIGITS)
    while any(abs(a[p][q]) > negligible for p, q in combinations(size, 2)):
        for p, q in combinations(size, 2):
            if abs(a[p][q]) <= negligible:
                continue
            cot = (a[q][q] - a[p][p]) / (2 * a[p][q])
            tan = (1 / (abs(cot) + (cot * cot + 1).sqrt())).copy_sign(cot)
            c = 1 / (tan * tan + 1).sqrt()
            s = tan * c
            for m in (a, vectors):
                pairs = list(zip(m[p], m[q]))
                m[p], m[q] = [c * x - s * y for x, y in pairs], [s * x + c * y for x, y in pairs]
            for row in a:
                row[p], row[q] = c * row[p] - s * row[q], s * row[p] + c * row[q]
    return sorted((a[k][k], vectors[k]) for k in size)


def levels(matrix: Matrix, squared: bool) -> list[tuple[float, list[float]]]:
    """Each mass, and the |U_kj|^2 averaged over the states k of that mass, from M or M^dagger M."""
    n = len(matrix)
    with localcontext() as context:
        context.prec = DIGITS
        # x + iy as the real matrix ((x, -y), (y, x)), which has each eigenvalue twice.
        a = [[z.real for z in row] + [-z.imag for z in row] for row in matrix]
        a += [[z.imag for z in row] + [z.real for z in row] for row in matrix]
        m = [[Decimal(repr(x)) for x in row] for row in a]
        if not squared:
            m = [[sum(x * y for x, y in zip(u, v)) for v in zip(*m)] for u in zip(*m)]
        states = jacobi(m)
        zero = states[-1][0].scaleb(30 - DIGITS)
        result = []
        for value, _ in states[::2]:
            equal = [
                v for other, v in states if abs(other - value) <= zero + abs(value).scaleb(-14)
            ]
            weights = [sum(v[j] ** 2 + v[j + n] ** 2 for v in equal) / len(equal) for j in range(n)]
            result.append((float(value.sqrt()) if value > zero else 0.0, [*map(float, weights)]))
        return result


def probe(table: str) -> str:
    """A table whose one vertex has every mass and mixing, since a UFO model has only those in use."""
    data = json.loads(table)
    entries = []
    for problem in data["diagonalisations"]:
        for values in product(*(range(1, n + 1) for n in problem["ranges"].values())):
            for entry in [problem["mass"], *problem["mixings"]]:
                for label, value in zip(problem["ranges"], values):
                    entry = re.sub(rf"(?<=[\[,]){label}(?=[\],])", str(value), entry)
                entries.append(entry)
    data["particles"] = [{"name": "probe", "kind": "scalar", "self_conjugate": True}]
    data["vertices"] = [{"legs": ["probe"] * 3, "terms": [{"coefficient": " + ".join(entries)}]}]
    data["restrictions"] = []
    return json.dumps(data)


def ufo_values(source: str) -> dict[str, complex]:
    """Evaluates the parameters.py of a UFO model."""
    functions = {"cmath": cmath, "complexconjugate": conj}
    functions |= {"re": lambda z: z.real, "im": lambda z: z.imag}
    values: dict[str, complex] = {}
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call):
            entry = {keyword.arg: ast.literal_eval(keyword.value) for keyword in node.keywords}
            value = eval(str(entry["value"]), functions, values)
            values[entry["name"]] = value.real if entry["type"] == "real" else value
    return values


class Spectrum:
    def __init__(self, ufo_parameters: Callable[[], str]) -> None:
        self._ufo_parameters = ufo_parameters
        self.faults: list[str] = []

    @cached_property
    def _values(self) -> dict[str, complex]:
        return ufo_values(self._ufo_parameters())

    def value(self, name: str, *indices: int) -> complex:
        return self._values[name + "x".join(map(str, indices))]

    def hermitian(self, M: Matrix, mass: str, mixing: str, *fixed: int) -> Matrix:
        """U M U^dagger = diag(m^2). `fixed` are the last indices of m, and the first of U."""
        masses, U = self._checked(M, True, mass, mixing, fixed)
        self._check_diagonal(U, M, U, [m**2 for m in masses])
        return U

    def symmetric(self, M: Matrix, mass: str, mixing: str, *fixed: int) -> Matrix:
        """U^* M U^dagger = diag(m)"""
        return self.general(M, mass, mixing, mixing, *fixed)[0]

    def general(self, M: Matrix, mass: str, u: str, v: str, *fixed: int) -> tuple[Matrix, Matrix]:
        """U^* M V^dagger = diag(m)"""
        _, U = self._checked([*zip(*M)], False, mass, u, fixed)
        masses, V = self._checked(M, False, mass, v, fixed)
        self._check_diagonal([[conj(x) for x in row] for row in U], M, V, masses)
        return U, V

    def _checked(
        self, M: Matrix, squared: bool, mass: str, mixing: str, fixed: tuple[int, ...]
    ) -> tuple[list[float], Matrix]:
        size = range(len(M))
        U = [[self.value(mixing, *fixed, k + 1, j + 1) for j in size] for k in size]
        expected = levels(M, squared)
        for k, (m, weights) in enumerate(expected):
            self._expect(f"{mass}[{k + 1}]", self.value(mass, k + 1, *fixed), m, m)
            equal = [row for row, level in zip(U, expected) if level[1] == weights]
            for j, weight in enumerate(weights):
                found = sum(abs(row[j]) ** 2 for row in equal) / len(equal)
                self._expect(
                    f"|{mixing}[{k + 1},{j + 1}]|^2",
                    found,
                    weight,
                    weight if weight > 1e-100 else 1e-19,
                )
        self._check_diagonal(U, [[i == j for j in size] for i in size], U, [1] * len(M))
        return [m for m, _ in expected], U

    def _check_diagonal(self, U: Matrix, M: Matrix, V: Matrix, diagonal: list[float]) -> None:
        pairs, inverse = list(product(range(len(M)), repeat=2)), dagger(V)
        for k, n in pairs:
            parts = [U[k][i] * M[i][j] * inverse[j][n] for i, j in pairs]
            name = f"entry [{k + 1},{n + 1}] of the rotated matrix"
            self._expect(name, sum(parts), diagonal[k] * (k == n), sum(map(abs, parts)))

    def _expect(self, name: str, found: complex, right: complex, size: float) -> None:
        if not abs(found - right) <= TOLERANCE * size:
            self.faults.append(f"{name} is {found:.14g}, not {right:.14g}")

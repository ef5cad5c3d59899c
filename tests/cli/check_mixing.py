"""Checks the formulas of a UFO model for a 1 x 1 or 2 x 2 mass matrix at many cards.

Usage: check_mixing.py DIRECTORY KIND SIZE

The matrix has the complex inputs a, b, c, d as its entries, as far as KIND leaves them free. The
masses are m, the mixing matrices U and V. Prints what fails, or the number of cards.
"""

import decimal
import itertools
import random
import sys
from collections.abc import Iterator

import ufo_values

Matrix = list[list[complex]]
Entries = tuple[complex, complex, complex, complex]

SPECIAL_CASES: list[Entries] = [
    (0, 1, 1, 1e16),  # a seesaw
    (1e16, 1j, 2, 0),
    (0, 5, 5, 0),  # equal masses
    (3, 0, 0, 3),
    (3, 0, 0, -3),
    (1e-9, 5, 5, 0),
    (4, 0, 0, 9),  # no mixing, in either order
    (9, 0, 0, 4),
    (-9, 0, 0, -4j),
    (1, 2, 2, 4),  # a massless state
    (1e-12, 1e-7, 1e-7, 1e4),
]


def cases() -> Iterator[Entries]:
    yield from SPECIAL_CASES
    draw = random.Random(1).uniform
    for imaginary in itertools.islice(itertools.cycle((0, 1)), 100):
        a, b, c, d = (complex(draw(-1, 1), imaginary * draw(-1, 1)) for _ in range(4))
        yield a * 10 ** draw(-2, 2), b, c, d * 10 ** draw(-2, 2)


def matrix_of(kind: str, size: int, entries: Entries) -> Matrix:
    a, b, c, d = map(complex, entries)
    if kind == "hermitian":
        a, c, d = complex(a.real), b.conjugate(), complex(d.real)
    elif kind == "symmetric":
        c = b
    return [[a]] if size == 1 else [[a, b], [c, d]]


def exact_masses(kind: str, matrix: Matrix) -> list[float] | None:
    """From the characteristic polynomial, with 100 digits. None if a square is negative."""
    decimal.getcontext().prec = 100
    parts = [[(decimal.Decimal(z.real), decimal.Decimal(z.imag)) for z in row] for row in matrix]
    trace = sum(parts[k][k][0] for k in range(len(parts)))
    norm = sum(x * x + y * y for row in parts for x, y in row)
    squares = [trace if kind == "hermitian" else norm]
    if len(matrix) == 2:
        ((ar, ai), (br, bi)), ((cr, ci), (dr, di)) = parts
        real = ar * dr - ai * di - br * cr + bi * ci
        imaginary = ar * di + ai * dr - br * ci - bi * cr
        product = real if kind == "hermitian" else real**2 + imaginary**2
        root = (squares[0] ** 2 - 4 * product).sqrt()
        squares = [(squares[0] - root) / 2, (squares[0] + root) / 2]
    return None if squares[0] < 0 else [float(square.sqrt()) for square in squares]


def faults_of(kind: str, matrix: Matrix, values: ufo_values.Values) -> Iterator[str]:
    indices = range(len(matrix))
    masses = [values[f"m{k + 1}"] for k in indices]
    left = [[values[f"U{k + 1}x{j + 1}"] for j in indices] for k in indices]
    right = [[values.get(f"V{k + 1}x{j + 1}", left[k][j]) for j in indices] for k in indices]
    for mass, exact in zip(masses, exact_masses(kind, matrix) or []):
        if abs(mass - exact) > 1e-11 * exact + 1e-90:
            yield f"the mass {mass} should be {exact}"
    for i, j in itertools.product(indices, indices):
        if kind == "hermitian":
            terms = [left[k][i].conjugate() * masses[k] ** 2 * left[k][j] for k in indices]
        else:
            terms = [left[k][i] * masses[k] * right[k][j] for k in indices]
        if abs(sum(terms) - matrix[i][j]) > 1e-11 * sum(map(abs, terms)) + 1e-40:
            yield f"the entry {i + 1} {j + 1} is not reproduced"
        for rows in left, right:
            if abs(sum(x * y.conjugate() for x, y in zip(rows[i], rows[j])) - (i == j)) > 1e-12:
                yield "a mixing matrix is not unitary"


def main(directory: str, kind: str, size: str) -> None:
    model = ufo_values.load_model(directory)
    defaults = ufo_values.inputs_from_card(model, directory + "/param_card.dat")
    faults, count = [], 0
    for count, entries in enumerate(cases(), 1):
        inputs = dict(defaults)
        for name, entry in zip("abcd", map(complex, entries)):
            parts = {name: entry.real, "Re" + name: entry.real, "Im" + name: entry.imag}
            inputs.update((key, value) for key, value in parts.items() if key in inputs)
        matrix = matrix_of(kind, int(size), entries)
        is_tachyonic = exact_masses(kind, matrix) is None
        try:
            values = ufo_values.evaluate(model, inputs)
            found = ["accepted"] if is_tachyonic else list(faults_of(kind, matrix, values))
        except ufo_values.Rejected as rejected:
            found = [] if is_tachyonic else [f"rejected by {rejected}"]
        faults += [f"{matrix}: {fault}" for fault in found]
    print("\n".join(faults) or f"{count} cards agree")


if __name__ == "__main__":
    main(*sys.argv[1:])

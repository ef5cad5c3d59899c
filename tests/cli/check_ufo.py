"""Evaluates a UFO model from its own text, and compares it with a list of Feynman rules.

Usage: check_ufo.py DIRECTORY RULES

A line of RULES is a Python tuple (legs, terms), with all legs incoming and the barred fermion first.
A leg is (name, colour); a term is (products, epsilons, gammas, chirality, value). In these, 2k is
the polarisation of leg k and 2k + 1 its momentum. Prints what differs, or the number of vertices.
"""

import ast
import cmath
import functools
import itertools
import math
import random
import re
import sys

import ufo_values

METRIC = (1, -1, -1, -1)
PAULI = ((0, 1), (1, 0)), ((0, -1j), (1j, 0)), ((1, 0), (0, -1))


def weyl(upper, lower):
    return [[0, 0, *row] for row in upper] + [[*row, 0, 0] for row in lower]


UNIT = (1, 0), (0, 1)
GAMMA = [weyl(UNIT, UNIT)] + [weyl(s, [[-x for x in row] for row in s]) for s in PAULI]
PROJECTOR = {"ProjM": (1, 1, 0, 0), "ProjP": (0, 0, 1, 1)}


def gell_mann():
    matrices = [[[0] * 3 for _ in range(3)] for _ in range(8)]
    for a, (i, j) in (0, (0, 1)), (3, (0, 2)), (5, (1, 2)):
        matrices[a][i][j] = matrices[a][j][i] = 0.5
        matrices[a + 1][i][j], matrices[a + 1][j][i] = -0.5j, 0.5j
    for i in range(3):
        matrices[2][i][i] = (1, -1, 0)[i] / 2
        matrices[7][i][i] = (1, 1, -2)[i] / math.sqrt(12)
    return matrices


T = gell_mann()


@functools.lru_cache(None)
def structure_constant(a, b, c):
    triples = itertools.product(range(3), repeat=3)
    return sum(4 * T[a][i][j] * T[b][j][k] * T[c][k][i] for i, j, k in triples).imag


def tensors(product):
    found = re.findall(r"(\w+)\(([-\d,]+)\)", product)
    return [(name, [int(index) for index in indices.split(",")]) for name, indices in found]


PAIRS = [(0, 0), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2)]
# What each index of a tensor belongs to.
SLOTS = {"T": (8, 3, -3), "f": (8, 8, 8), "T6": (8, 6, -6), "K6": (6, -3, -3), "K6Bar": (-6, 3, 3)}


def clebsch_gordan(sextet: int, i: int, j: int) -> float:
    return (PAIRS[sextet] in ((i, j), (j, i))) / (1 if i == j else math.sqrt(2))


@functools.lru_cache(None)
def sextet_generator(a: int, row: int, column: int) -> complex:
    return 2 * sum(
        clebsch_gordan(row, i, j) * T[a][j][k] * clebsch_gordan(column, k, i)
        for i, j, k in itertools.product(range(3), repeat=3)
    )


@functools.lru_cache(None)
def colour_factor(text, colours):
    factors = [("Identity" if len(i) == 2 else name, i) for name, i in tensors(text)]
    ranges = {
        index: abs(SLOTS.get(name, (8, 8))[slot])
        for name, indices in factors
        for slot, index in enumerate(indices)
        if index < 0
    }
    entry = {"Identity": lambda i, j: i == j, "T": lambda a, i, j: T[a][i][j], "f": structure_constant}
    entry.update(T6=sextet_generator, K6=clebsch_gordan, K6Bar=clebsch_gordan)
    total = 0
    for values in itertools.product(*map(range, ranges.values())):
        at = {**dict(enumerate(colours, 1)), **dict(zip(ranges, values))}
        total += math.prod(entry[name](*(at[i] for i in indices)) for name, indices in factors)
    return total


@functools.lru_cache(None)
def kinematics(legs):
    """The polarisation (or spinor) and the incoming momentum of each leg."""
    draw = random.Random(legs).random
    vectors = [[draw() - 0.5 for _ in range(4)] for _ in range(2 * legs)]
    vectors[-1] = [-sum(p[mu] for p in vectors[1:-1:2]) for mu in range(4)]
    return vectors


@functools.lru_cache(None)
def levi_civita(*indices: int) -> int:
    """With lower indices."""
    return math.prod((a < b) - (a > b) for a, b in itertools.combinations(indices, 2))


@functools.lru_cache(None)
def rule_structure(products, epsilons, gammas, chirality, legs):
    v = kinematics(legs)
    value = math.prod(sum(g * x * y for g, x, y in zip(METRIC, v[a], v[b])) for a, b in products)
    for rows in epsilons:
        value *= sum(
            levi_civita(*columns) * math.prod(v[row][mu] for row, mu in zip(rows, columns))
            for columns in itertools.permutations(range(4))
        )
    if not chirality:
        return value
    row = v[0]
    for a in gammas:
        pairs = list(itertools.product(range(4), repeat=2))
        row = [sum(row[i] * GAMMA[m][i][j] * METRIC[m] * v[a][m] for i, m in pairs) for j in range(4)]
    return value * sum(x * p * y for x, p, y in zip(row, PROJECTOR[chirality], v[2]))


@functools.lru_cache(None)
def ufo_structure(text, order):
    """`order[k]` is the leg in the place k + 1. UFO's momenta go out."""
    v = kinematics(len(order))
    entry = {
        "Metric": lambda at, m, n: METRIC[at[m]] * (at[m] == at[n]),
        "Epsilon": lambda at, *indices: -levi_civita(*(at[i] for i in indices)),
        "P": lambda at, m, leg: -v[2 * order[leg - 1] + 1][at[m]],
        "Gamma": lambda at, m, i, j: GAMMA[at[m]][at[i]][at[j]],
        "ProjM": lambda at, i, j: PROJECTOR["ProjM"][at[i]] * (at[i] == at[j]),
        "ProjP": lambda at, i, j: PROJECTOR["ProjP"][at[i]] * (at[i] == at[j]),
    }
    total = 0
    for term in text.replace(" - ", " + -").split(" + "):
        sign, number = re.match(r"(-?)(\d*)", term).groups()
        factors = tensors(term)
        labels = {i for name, indices in factors for i in (indices[:1] if name == "P" else indices)}
        lorentz = {i[0] for name, i in factors if name in ("P", "Gamma", "Metric")}
        lorentz |= {i[1] for name, i in factors if name == "Metric"}
        lorentz |= {i for name, indices in factors if name == "Epsilon" for i in indices}
        for values in itertools.product(range(4), repeat=len(labels)):
            at = dict(zip(labels, values))
            total += (
                int(sign + (number or "1"))
                * math.prod(entry[name](at, *indices) for name, indices in factors)
                * math.prod(METRIC[at[i]] for i in lorentz)
                * math.prod(v[2 * order[i - 1]][at[i]] for i in labels if i > 0)
            )
    return total


def default_values(model, card):
    inputs = ufo_values.inputs_from_card(model, card)
    assert inputs == {p.name: p.value for p in model.all_parameters if p.nature == "external"}
    values = ufo_values.evaluate(model, inputs)
    assert all(cmath.isfinite(values[coupling.name]) for coupling in model.all_couplings)
    return values


def main(directory, rules):
    model = ufo_values.load_model(directory)
    couplings = default_values(model, directory + "/param_card.dat")
    assert len({particle.pdg_code for particle in model.all_particles}) == len(model.all_particles)
    by_legs = {}
    for vertex in model.all_vertices:
        assert abs(sum(particle.charge for particle in vertex.particles)) < 1e-12, vertex.name
        for name, indices in tensors("*".join(vertex.color)):
            for index, colour in zip(indices[::-1], SLOTS.get(name, ())[::-1]):
                assert index < 0 or vertex.particles[index - 1].color == colour, vertex.name
        by_legs.setdefault(tuple(sorted(p.antiname for p in vertex.particles)), []).append(vertex)
    unseen, faults = set(by_legs), set()
    for line in open(rules):
        legs, terms = ast.literal_eval(line)
        names = [name for name, _ in legs]
        parts = [value * rule_structure(*structure, len(legs)) for *structure, value in terms]
        key = tuple(sorted(names))
        unseen.discard(key)
        for vertex in by_legs.get(key, []):
            free = list(range(len(legs)))
            if vertex.particles[0].spin == 2:
                free[:2] = 1, 0
            order = []
            for particle in vertex.particles:
                order.append(next(k for k in free if names[k] == particle.antiname and k not in order))
            colours = tuple(legs[k][1] - 1 for k in order)
            parts += [
                -couplings[coupling.name]
                * colour_factor(vertex.color[c], colours)
                * ufo_structure(vertex.lorentz[l].structure, tuple(order))
                for (c, l), coupling in vertex.couplings.items()
            ]
        if abs(sum(parts)) > 1e-9 * sum(map(abs, parts)) + 1e-11:
            faults.add("differs: " + " ".join(names))
    faults.update("extra: " + " ".join(key) for key in unseen)
    print("\n".join(sorted(faults)) or f"{len(by_legs)} vertices agree")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

"""Reads a table of rules in JSON, and evaluates its formulas at the default numbers."""

from __future__ import annotations

import cmath
import json
import re
from collections.abc import Callable
from functools import cache
from itertools import product, starmap
from types import CodeType
from typing import Any

from groups import gell_mann, structure_constants
from spectrum import Spectrum

FUNCTIONS = ("sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "exp", "log")
TOKEN = re.compile(
    r"sum\[(?P<dummies>[^]]*)\]\("
    r"|(?P<number>\d+\.?\d*(?:e[-+]?\d+)?)"
    r"|(?P<function>\w+)\("
    r"|(?P<name>\w+)(?:\[(?P<indices>[^]]*)\](?:\((?P<group>\d+)\))?)?"
)


class Rounded:
    """A number, and the size of what was added up to it, which bounds its rounding error."""

    __slots__ = ("value", "size")

    def __init__(self, value: complex, size: float | None = None) -> None:
        self.value = value
        self.size = abs(value) if size is None else size

    def __add__(self, other: Rounded) -> Rounded:
        return Rounded(self.value + other.value, self.size + other.size)

    def __sub__(self, other: Rounded) -> Rounded:
        return Rounded(self.value - other.value, self.size + other.size)

    def __neg__(self) -> Rounded:
        return Rounded(-self.value, self.size)

    def __mul__(self, other: Rounded) -> Rounded:
        return Rounded(self.value * other.value, self.size * other.size)

    def __truediv__(self, other: Rounded) -> Rounded:
        return Rounded(self.value / other.value, self.size / abs(other.value))

    def __pow__(self, other: Rounded) -> Rounded:
        exponent = other.value.real
        value = on_principal_side(self.value) ** exponent
        return Rounded(value, self.size**exponent if exponent >= 1 else None)


def on_principal_side(z: complex) -> complex:
    """Without the -0.0 that would put a negative number below a branch cut."""
    return complex(z.real + 0.0, z.imag + 0.0)


def call(function: str, x: Rounded) -> Rounded:
    if function == "conj":
        return Rounded(x.value.conjugate(), x.size)
    assert function in FUNCTIONS, function
    return Rounded(getattr(cmath, function)(on_principal_side(x.value)))


def add_up(ranges: list[int], term: Callable[..., Rounded]) -> Rounded:
    return sum(starmap(term, product(*(range(1, n + 1) for n in ranges))), Rounded(0))


@cache
def translate(formula: str) -> CodeType:
    def token(match: re.Match[str]) -> str:
        if match["dummies"]:
            names, ranges = zip(*re.findall(r"(\w+): *(\d+)", match["dummies"]))
            return f"add_up([{', '.join(ranges)}], lambda {', '.join(names)}: "
        if match["number"]:
            return f"Rounded({float(match['number'])})"
        if match["function"]:
            return f"call({match['function']!r}, "
        return f"symbol({match['name']!r}, {match['group'] or 3}, {match['indices'] or ''})"

    return compile(TOKEN.sub(token, formula).replace("^", "**"), formula, "eval")


class Table:
    def __init__(self, text: str, spectrum: Spectrum) -> None:
        data = json.loads(text)
        self.vertices: list[dict[str, Any]] = data["vertices"]
        self.particles: list[dict[str, Any]] = data["particles"]
        self.ranges: dict[str, int] = {index["name"]: index["range"] for index in data["indices"]}
        self._parameters = {parameter["name"]: parameter for parameter in data["parameters"]}
        self._spectrum = spectrum
        self._scope = {"add_up": add_up, "call": call, "Rounded": Rounded, "__builtins__": {}}
        self._scope["symbol"] = cache(self._symbol)

    def evaluate(self, formula: str, indices: dict[str, int]) -> Rounded:
        return eval(translate(formula), self._scope | indices)

    def _symbol(self, name: str, group: int, *indices: int) -> Rounded:
        parameter = self._parameters.get(name)
        if parameter and len(parameter["ranges"]) == len(indices):
            return Rounded(self._parameter(parameter, indices))
        if name in ("delta", "kronecker"):
            return Rounded(float(indices[0] == indices[1]))
        if name in ("T", "f"):
            a, b, c = (n - 1 for n in indices)
            if name == "T":
                return Rounded(gell_mann(group)[a][b][c])
            return Rounded(structure_constants(group).get((a, b, c), 0))
        return Rounded({"I": 1j, "Pi": cmath.pi}[name])

    def _parameter(self, parameter: dict[str, Any], indices: tuple[int, ...]) -> complex:
        for definition in parameter["definitions"]:
            pairs = list(zip(definition["indices"], indices))
            labels = {label: n for label, n in pairs if isinstance(label, str)}
            if all(labels.get(label, label) == n for label, n in pairs):
                return self.evaluate(definition["value"], labels).value
        return self._spectrum.value(parameter["name"], *indices)

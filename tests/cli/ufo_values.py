"""Evaluates a UFO model from its own text, as MadGraph does: the card, then each formula in turn.

Usage: ufo_values.py DIRECTORY EXPRESSION [CARD] [NAME=VALUE ...]

Prints the Python expression, which may use the parameters, the couplings and `width(parent, first,
second)` with PDG codes. Prints "rejected by NAME" if the formula of NAME cannot be evaluated.
"""

import cmath
import importlib
import os
import sys
from types import ModuleType
from typing import Any

Place = tuple[str, tuple[int, ...]]
Values = dict[str, Any]


class Rejected(Exception):
    """Its argument is the parameter that could not be evaluated."""


def load_model(directory: str) -> ModuleType:
    sys.dont_write_bytecode = True
    sys.path.insert(0, os.path.dirname(os.path.abspath(directory)))
    return importlib.import_module(os.path.basename(directory))


def read_card(path: str) -> dict[Place, float]:
    card, block = {}, ""
    with open(path) as lines:
        for line in lines:
            words = line.split("#")[0].split()
            if words and words[0] == "Block":
                block = words[1]
            elif words and words[0] == "DECAY":
                block = "DECAY"
                card[block, (int(words[1]),)] = float(words[2])
            elif words and block not in ("QNUMBERS", "DECAY"):
                card[block, tuple(map(int, words[:-1]))] = float(words[-1])
    return card


def inputs_from_card(model: ModuleType, path: str) -> dict[str, float]:
    card = read_card(path)
    externals = (p for p in model.all_parameters if p.nature == "external")
    return {p.name: card[p.lhablock, tuple(p.lhacode)] for p in externals}


def evaluate(model: ModuleType, inputs: dict[str, float]) -> Values:
    values = {"cmath": cmath, **{function.name: function for function in model.all_functions}}
    for item in model.all_parameters + model.all_couplings:
        assert item.name not in values, item.name
        try:
            values[item.name] = inputs[item.name] if item.name in inputs else eval(item.value, values)
        except ZeroDivisionError:
            raise Rejected(item.name) from None
        if getattr(item, "type", "") == "real":
            assert abs(values[item.name].imag) < 1e-12, item.name
            values[item.name] = values[item.name].real
    return values


def partial_width(model: ModuleType, values: Values, parent: int, *products: int) -> float:
    decays = importlib.import_module(model.__name__ + ".decays").all_decays
    (formula,) = (
        formula
        for decay in decays
        for pair, formula in decay.partial_widths.items()
        if decay.particle.pdg_code == parent and sorted(p.pdg_code for p in pair) == sorted(products)
    )
    return eval(formula, values).real


def main(directory: str, expression: str, *arguments: str) -> None:
    model = load_model(directory)
    cards = [argument for argument in arguments if "=" not in argument]
    inputs = inputs_from_card(model, cards[0] if cards else directory + "/param_card.dat")
    for name, value in (argument.split("=") for argument in arguments if "=" in argument):
        assert name in inputs, name
        inputs[name] = float(value)
    try:
        values = evaluate(model, inputs)
    except Rejected as rejected:
        print("rejected by", rejected)
        return
    values["model"] = model
    values["width"] = lambda *codes: partial_width(model, values, *codes)
    print(eval(expression, values))


if __name__ == "__main__":
    main(*sys.argv[1:])

#include "formats/ufo/card_script.h"

namespace nlgf::ufo {

const char* card_script() {
  return R"script("""Writes a parameter card for the model in this directory.

    python3 write_param_card.py            writes param_card.dat, with the default values
    python3 write_param_card.py OLD NEW    writes NEW, with the values of the card OLD

OLD may come from another version of the model. Its entries are recognised by the names in their
comments, or else by their places. No file is overwritten.
"""

import cmath
import importlib.util
import math
import sys
from pathlib import Path
from types import ModuleType
from typing import Dict, List, NamedTuple, Tuple

Place = Tuple[str, Tuple[int, ...]]


class Entry(NamedTuple):
    value: str
    name: str
    branching_ratios: List[str]


Card = Dict[Place, Entry]


def load_model() -> ModuleType:
    """Imports the package of this file, whatever its directory is called."""
    spec = importlib.util.spec_from_file_location('model', Path(__file__).with_name('__init__.py'))
    model = sys.modules['model'] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(model)
    return model


def read_card(text: str) -> Card:
    card: Card = {}
    block, code = '', ()
    for line in text.splitlines():
        content, _, comment = line.partition('#')
        words = content.upper().split()
        name = (comment.split() or [''])[0]
        if not words:
            continue
        if words[0] == 'BLOCK':
            block = words[1]
        elif words[0] == 'DECAY':
            block, code = 'DECAY', (int(words[1]),)
            card[block, code] = Entry(words[2].lower(), name, [])
        elif block == 'DECAY':
            card[block, code].branching_ratios.append(line)
        elif block != 'QNUMBERS' and 'INFO' not in block:
            card[block, tuple(map(int, words[:-1]))] = Entry(words[-1].lower(), name, [])
    return card


def card_text(card: Card) -> str:
    lines, last_block = [], ''
    for block, code in sorted(card, key=lambda place: (place[0] == 'DECAY', place)):
        if block != last_block:
            lines += [''] if block == 'DECAY' else ['', f'Block {block}']
            last_block = block
        entry = card[block, code]
        start = 'DECAY' if block == 'DECAY' else ' '
        lines.append(f"{start} {' '.join(map(str, code))} {entry.value} # {entry.name}")
        lines += entry.branching_ratios
    return '\n'.join(lines[1:]) + '\n'


def plain_name(name: str) -> str:
    name = name.lower()
    return name[:-len('_fixed')] if name.endswith('_fixed') else name


def number(entry: Entry) -> float:
    """An automatic width counts as zero. Fortran writes 1d0 for 1e0."""
    return 0.0 if entry.value == 'auto' else float(entry.value.replace('d', 'e'))


def inputs_of(model: ModuleType, old: Card) -> Card:
    """The external parameters, with the values in the old card where it has them."""
    known = {plain_name(parameter.name) for parameter in model.all_parameters}
    by_name = {plain_name(entry.name): entry for entry in old.values()}
    by_place = {place: entry for place, entry in old.items() if plain_name(entry.name) not in known}
    card: Card = {}
    for parameter in model.all_parameters:
        if parameter.nature != 'external':
            continue
        place = parameter.lhablock, tuple(parameter.lhacode)
        entry = by_name.get(plain_name(parameter.name)) or by_place.get(place)
        if old and not entry:
            print(f'{parameter.name} is not in the old card, and gets its default value')
        card[place] = (entry or Entry(repr(parameter.value), '', []))._replace(name=parameter.name)
    return card


def parameter_values(model: ModuleType, card: Card) -> Dict[str, complex]:
    values = {entry.name: number(entry) for entry in card.values()}
    scope = {'cmath': cmath, **{function.name: function for function in model.all_functions}}
    for parameter in model.all_parameters:
        if parameter.nature == 'internal':
            try:
                values[parameter.name] = eval(parameter.value, scope, values)
            except (ZeroDivisionError, ValueError):
                sys.exit(f'error: with this card, the model cannot evaluate {parameter.name}')
    return values


def add_derived_masses(model: ModuleType, card: Card, old: Card) -> None:
    """MadEvent and showers look for each mass in the card, even if the model computes it."""
    values = parameter_values(model, card)
    for particle in model.all_particles:
        place = 'MASS', (abs(particle.pdg_code),)
        physical = particle.spin > 0 and not particle.goldstoneboson
        if place in card or not physical or particle.mass.name == 'ZERO':
            continue
        mass = values[particle.mass.name].real
        if place in old and not math.isclose(number(old[place]), mass, rel_tol=1e-5):
            sys.exit(f'error: the old card gives {particle.name} the mass {old[place].value}, '
                     f'but its inputs give {mass:.7g}')
        card[place] = Entry(f'{mass:.12g}', f'derived: {particle.mass.name}', [])


def main(arguments: List[str]) -> None:
    if len(arguments) not in (0, 2):
        sys.exit(__doc__)
    try:
        old = read_card(Path(arguments[0]).read_text()) if arguments else {}
        model = load_model()
        card = inputs_of(model, old)
        add_derived_masses(model, card, old)
        with open(arguments[1] if arguments else 'param_card.dat', 'x') as file:
            file.write(card_text(card))
    except OSError as error:
        sys.exit(f'error: {error}')
    except (ValueError, IndexError) as error:
        sys.exit(f'error: the old card is not in the Les Houches format: {error}')


if __name__ == '__main__':
    main(sys.argv[1:])
)script";
}

} // namespace nlgf::ufo

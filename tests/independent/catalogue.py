"""The list of models: each is a .lag file, and a function that states the same Lagrangian."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from theory import Theory

Build = Callable[[Theory], None]


@dataclass
class Model:
    name: str
    topic: str
    text: str
    options: Sequence[str]
    build: Build
    unsupported: str  # A part of the error, if the language cannot express this model


_models: list[Model] = []


def model(text: str, *options: str, unsupported: str = "") -> Callable[[Build], None]:
    def register(build: Build) -> None:
        topic = build.__module__.removeprefix("models.")
        _models.append(Model(build.__name__, topic, text.lstrip("\n"), options, build, unsupported))

    return register


def all_models() -> list[Model]:
    for path in sorted(Path(__file__).parent.glob("models/*.py")):
        importlib.import_module(f"models.{path.stem}")
    return _models

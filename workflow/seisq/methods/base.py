"""What a method registers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from seisq.methods.inputs import Inputs
from seisq.storage.layout import Layout
from seisq.storage.tables import Tables
from seisq.study.model import Study
from seisq.study.needs import MethodKeys


@dataclass(frozen=True)
class Rule:
    """``step`` names the module that has its ``Settings`` and its ``run``.

    A rule with ``{q}`` in its outputs runs for each trial, before the verdict. Any other may read
    ``of_trials``, whose ``{q}`` stands for every finished trial.
    """

    name: str
    step: str
    settings: Mapping[str, object]
    inputs: Sequence[str]
    outputs: Sequence[str]
    of_trials: Sequence[str] = ()
    threads: int = 1

    @property
    def for_each_trial(self) -> bool:
        return "{q}" in self.outputs[0]


@dataclass(frozen=True)
class Method:
    """Its folder also has a ``report.py`` with its ``SECTION``, which is imported only to draw."""

    keys: type[MethodKeys]
    description: str
    tables: Tables
    rules: Callable[[Inputs, Layout], Iterable[Rule]]
    # Its lines of the verdict, from the stored tables.
    conclusions: Callable[[Study, Layout], Iterable[str]] = lambda *_: ()
    # Works out what decides which jobs there are. Every study passes through it.
    settle: Callable[[Inputs], None] = lambda _: None
    # Tables that a study without the method has all the same, with no rows.
    empty_tables: Callable[[Study], Tables] = lambda _: ()

    @property
    def package(self) -> str:
        return self.keys.__module__.rpartition(".")[0]

"""Runs a Python script as its author would, with some of its variables set from outside."""

from __future__ import annotations

import ast
import os
import random
import sys
import traceback
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from seisq.solver.scripts.session import Session

_PINNED = "_seisq_pinned"


class _Pinning(ast.NodeTransformer):
    """Outside functions and classes, an assignment to one of the names gives its pinned value."""

    def __init__(self, names: Mapping[str, Any]) -> None:
        self.names = names

    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.expr):
            return node
        if not isinstance(node, ast.Assign | ast.AnnAssign):
            return self.generic_visit(node)
        stored = {own.id for own in ast.walk(node) if isinstance(own, ast.Name)} & self.names.keys()
        restoring = (ast.parse(f"{name} = {_PINNED}[{name!r}]").body[0] for name in sorted(stored))
        return [node, *(ast.copy_location(own, node) for own in restoring)]


def names_in(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def run(
    session: Session, path: Path, tree: ast.Module, pinned: Mapping[str, Any], q: float
) -> None:
    os.environ["MPLBACKEND"] = "Agg"
    # Random numbers must be the same each time, or no stored run would be found again.
    random.seed(1)
    np.random.seed(1)
    session.files.divert_python()
    sys.argv, sys.modules["__main__"] = [str(path)], ModuleType("__main__")
    namespace = vars(sys.modules["__main__"])
    namespace |= {"__file__": str(path), "q": q, **pinned, _PINNED: pinned}
    try:
        exec(compile(_Pinning(pinned).visit(tree), str(path), "exec"), namespace)
    except (Exception, SystemExit) as error:
        frames = reversed(traceback.extract_tb(error.__traceback__))
        ended = isinstance(error, SystemExit) and not error.code
        if not (
            ended or session.is_past_the_end([(own.filename, own.lineno or 0) for own in frames])
        ):
            raise

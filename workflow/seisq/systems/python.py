"""``system: python``: a user's own file builds the model with ordinary OpenSeesPy calls."""

from __future__ import annotations

import inspect
import mmap
import os
import runpy
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from pydantic import JsonValue

from seisq.parsing.errors import InputError
from seisq.parsing.units import IN_METRES, IN_NEWTONS
from seisq.solver.isolation import Result, isolated
from seisq.solver.model import Brittle, Dissipative, Model, PlaneFrame
from seisq.storage.bundle import PACKAGE
from seisq.study.base import Archetype, DesignBasis
from seisq.systems.base import Design, NoDesignError, System
from seisq.systems.user_code import user_errors

_TIME_LIMIT = 600.0


@dataclass(frozen=True, kw_only=True)
class Watch:
    """What a user's ``build(q)`` returns, in the units of its model.

    ``floors`` has one node for each level from the ground up. ``heights`` are needed only if their
    last coordinates do not give them. ``units`` are of force and length; mass is force·s²/length.
    A 3D model lists its ``frames``, and the nodes of its ``corners`` as it does its ``floors``.
    """

    floors: Sequence[int]
    heights: Sequence[float] | None = None
    dissipative: Sequence[Dissipative] = ()
    brittle: Sequence[Brittle] = ()
    damping: float = 0.02
    design_base_shear: float | None = None
    units: tuple[str, str] = ("N", "m")
    frames: Sequence[PlaneFrame] = ()
    corners: Sequence[Sequence[int]] = ()


class PythonModel(Archetype):
    file: str
    """A Python file whose `build(q)` makes the model, and returns a `seisq.Watch`."""
    function: str = "build"
    """The name of that function."""
    parameters: dict[str, JsonValue] = {}
    """Passed to it as keyword arguments."""
    depends_on: list[str] = []
    """Data files that it reads, and modules that it imports from other folders."""
    dimensions: Literal[2, 3] = 2
    """A 3D model is shaken by both components of a pair at once."""

    @property
    def is_3d(self) -> bool:
        return self.dimensions == 3


def capture(build: Callable[[], Watch]) -> Design:
    """Calls ``build`` in a process of its own, and returns the model that it made in OpenSees."""
    with mmap.mmap(-1, 512) as trail:
        result = isolated(partial(_captured, build, trail), _TIME_LIMIT)
        last_call = trail[:].rstrip(b"\0").decode(errors="replace")
    if "no_design" in result:
        raise NoDesignError(result["no_design"])
    if "model" not in result:
        raise InputError(
            f"{last_call}building the model failed at or after this call: {result['reason']}"
        )
    model, shear = Model.from_json(result["model"]), result["base_shear"]
    return Design(model, base_shear=shear, notes=result["notes"])


def _captured(build: Callable[[], Watch], trail: mmap.mmap) -> Result:
    from seisq.solver.recording import Recorder

    recorder = Recorder(trail)
    try:
        with user_errors("in building the model"):
            watch = build()
    except NoDesignError as error:
        return {"no_design": str(error)}
    if not isinstance(watch, Watch):
        raise InputError(f"the function must return a seisq.Watch, not {type(watch).__name__}.")
    force, length = watch.units
    if force not in IN_NEWTONS or length not in IN_METRES:
        raise InputError(
            f"Watch.units must be a force ({', '.join(IN_NEWTONS)}) and a length "
            f"({', '.join(IN_METRES)})."
        )
    with user_errors("in reading the Watch"):
        floors = [int(node) for node in watch.floors]
        model = Model(
            commands=recorder.commands,
            floors=floors,
            heights=[float(h) for h in watch.heights]
            if watch.heights is not None
            else recorder.heights(floors),
            dissipative=list(watch.dissipative),
            brittle=list(watch.brittle),
            damping=float(watch.damping),
            metres=IN_METRES[length],
            newtons=IN_NEWTONS[force],
            frames=[replace(own, nodes=[*map(int, own.nodes)]) for own in watch.frames],
            corners=[[*map(int, corner)] for corner in watch.corners],
        )
        shear = watch.design_base_shear and float(watch.design_base_shear) * model.newtons
        return {"model": model.to_json(), "base_shear": shear, "notes": sorted(recorder.notes)}


def _files(settings: PythonModel) -> list[Path]:
    main = Path(settings.file).expanduser()
    listed = [main, *(Path(name).expanduser() for name in settings.depends_on)]
    for path in listed:
        if not path.is_file():
            raise InputError(f"there is no file {path}. Paths start at {Path.cwd()}.")
    return [*listed, *sorted(main.parent.glob("*.py"))]


def _factors(settings: PythonModel, function: Callable[..., Watch]) -> dict[str, Any]:
    """A varied modulus comes as a factor on the yield strength too."""
    wanted = {f"{name}_factor": value for name, value in settings.variation.items() if value != 1}
    for name in wanted.keys() - inspect.signature(function).parameters.keys():
        raise InputError(
            f"to vary that, {settings.function}() needs the argument {name}=1.0, which scales the "
            "model and leaves the design as it is."
        )
    return wanted


def _call(settings: PythonModel, q: float) -> Watch:
    path, known = Path(settings.file).expanduser(), {p.resolve() for p in _files(settings)}
    folders = (path.parent.resolve(), Path.cwd())
    read: set[str] = set()

    def note_reads(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and isinstance(arguments[0], str) and not arguments[2] & os.O_WRONLY:
            read.add(arguments[0])

    # Without bytecode, an edit within the same second is seen, and so is every import.
    sys.dont_write_bytecode, sys.pycache_prefix = True, os.devnull
    sys.path.insert(0, str(folders[0]))
    sys.addaudithook(note_reads)
    namespace = runpy.run_path(str(path), run_name="seisq_model")
    # OpenSeesPy has a `build` of its own, which a star import brings in.
    if not inspect.isfunction(namespace.get(settings.function)):
        raise InputError(f"{path} defines no function '{settings.function}(q)'.")
    function = namespace[settings.function]
    watch: Watch = function(q, **settings.parameters | _factors(settings, function))

    for name in sorted(read):
        file = Path(name).resolve()
        installed = file.is_relative_to(sys.prefix) or file.is_relative_to(PACKAGE)
        nearby = any(map(file.is_relative_to, folders))
        if file.is_file() and nearby and not installed and file not in known:
            raise InputError(
                f"{path} reads {name}. List it under 'depends_on', so that editing it "
                "reruns the study."
            )
    return watch


def design(settings: PythonModel, _: DesignBasis, q: float) -> Design:
    return capture(partial(_call, settings, q))


SYSTEM = System(PythonModel, design, _files)

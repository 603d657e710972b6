"""``seisq init``: a study to start from."""

from __future__ import annotations

import shlex
from argparse import Namespace

from seisq.parsing.errors import InputError, suggest
from seisq.storage.bundle import ROOT
from seisq.storage.files import write_atomically


def main(options: Namespace) -> int:
    source = ROOT / "config/config.yaml"
    if options.example:
        examples = {path.stem: path for path in sorted((ROOT / "config/examples").glob("*.yaml"))}
        if options.example not in examples:
            raise InputError(
                f"no example '{options.example}'. {suggest(options.example, examples)}"
            )
        source = examples[options.example]
    # An example's own files keep their place, so that its paths hold in a clone too.
    extras = [path for path in sorted(source.with_suffix("").glob("*")) if path.is_file()]
    target = options.folder / "config/config.yaml"
    copies = {target: source} | {options.folder / path.relative_to(ROOT): path for path in extras}
    for path in copies:
        if path.exists():
            raise InputError(f"{path} exists already. Choose another folder, or remove that file.")
    for path, original in copies.items():
        write_atomically(path, original.read_bytes())
    print(f"Wrote {target}. Edit it, then: cd {shlex.quote(str(options.folder))} && seisq run")
    return 0

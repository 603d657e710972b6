"""Records the solver's responses for its current revisions, and never replaces a recorded one.

PYTHONPATH=tests .venv/bin/python tests/revisions/record.py
"""

import json
import sys

from revisions.cases import CASES, HERE, response
from seisq.storage.revisions import current

RESPONSES = HERE / "responses"
COMMAND = "PYTHONPATH=tests .venv/bin/python tests/revisions/record.py"
REMEDY = f"add a revision in workflow/seisq/storage/revisions.py, and then run `{COMMAND}`"


def path_of(kind):
    return RESPONSES / f"{kind}-{current(kind).number}.json"


def recorded(kind):
    return json.loads(path_of(kind).read_text()) if path_of(kind).exists() else {}


def _rounded(values):
    return {key: float(f"{v:.10g}") if isinstance(v, float) else v for key, v in values.items()}


def main():
    written = False
    for kind, cases in CASES.items():
        known = recorded(kind)
        if new := {case: _rounded(response(kind, case)) for case in cases if case not in known}:
            path_of(kind).write_text(json.dumps(known | new, indent=1) + "\n")
            print(f"Recorded {len(new)} responses in {path_of(kind)}")
            written = True
    if not written:
        sys.exit(f"These revisions are recorded, and stay as they are. For new results, {REMEDY}.")


if __name__ == "__main__":
    main()

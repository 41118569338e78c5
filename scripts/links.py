"""Usage: links.py PAGE.md...

Checks that each link in the pages to a file of the project, or to a heading in one, leads somewhere.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

FENCED_CODE = re.compile(r"^```.*?^```", re.M | re.S)
HEADING = re.compile(r"^#+ (.+)$", re.M)
LOCAL_LINK = re.compile(r"\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]+))?\)")


def prose_of(page: Path) -> str:
    return FENCED_CODE.sub("", page.read_text(encoding="utf-8"))


def anchors_in(page: Path) -> set[str]:
    """As GitHub makes them from the headings."""
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in HEADING.findall(prose_of(page))}


def faults_in(page: Path) -> Iterator[str]:
    for name, anchor in LOCAL_LINK.findall(prose_of(page)):
        target = page.parent / name if name else page
        if not target.exists():
            yield f"{page}: there is no {name}"
        elif anchor and target.suffix == ".md" and anchor not in anchors_in(target):
            yield f"{page}: {target.name} has no heading #{anchor}"


def main() -> int:
    faults = [fault for name in sys.argv[1:] for fault in faults_in(Path(name))]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())

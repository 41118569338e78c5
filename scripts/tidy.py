"""Usage: tidy.py BUILD_DIR JOBS SOURCE...

Runs clang-tidy on the sources, many to a translation unit, because nearly all of its time goes on the library headers
that they share. A unit holds the sources' text rather than including them: some checks, and some of Clang's warnings,
look at the main file alone.
"""

import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MAX_SOURCES_IN_UNIT = 40
# Any #undef makes readability-duplicate-include forget the includes before it.
SEPARATOR = "#undef SIGHTLINE_NEXT_SOURCE\n"

LEAKS_INTO_NEXT_SOURCE = re.compile(r"^\s*#\s*(define|undef|pragma)\b|^using namespace (?!std::\w*literals)", re.M)
ANONYMOUS_NAMESPACE = re.compile(r"^namespace \{$(.*?)^\} +// namespace$", re.M | re.S)
DECLARED_NAME = re.compile(r"^(?=\w)(?!using \w+::|namespace )[^(={\n]*? (\w+)(?: final)?(?:\(| =| ?\{| : )", re.M)
FINDING = re.compile(r"^(?:(.+?):\d+:\d+: )?error: .*\[([^\]\n]+)\]$", re.M)
# These can object to two sources that are each right, so they are only believed of a source on its own.
SEES_NEIGHBOURS = re.compile(
    "clang-diagnostic|exception-escape|forward-declaration-namespace|redundant-declaration|use-equals-delete"
)


@dataclass(eq=False)
class Source:
    path: Path
    command: list[str]
    text: str
    local_names: set[str]  # declared in its anonymous namespaces
    used_names: set[str]  # those, and the names from our headers that it mentions


Unit = list[Source]


def shared_command(entry: dict[str, str]) -> list[str]:
    """A compile command without the source's own name or GCC's precompiled header, which Clang cannot read."""
    return shlex.split(re.sub(r' -(o|c|include) ("[^"]*"|\S+)', "", entry["command"]))


def read_text(path: Path) -> str:
    return path.read_text(encoding="utf-8-sig", errors="surrogateescape") + "\n"


def names_in_headers() -> set[str]:
    headers = (header for layer in ROOT.glob("*/CMakeLists.txt") for header in layer.parent.rglob("*.h"))
    return {name for header in headers for name in DECLARED_NAME.findall(read_text(header))}


def read_sources(build_dir: Path, names: list[str]) -> Iterator[Source]:
    entries = json.loads((build_dir / "compile_commands.json").read_text())
    entry_of = {Path(entry["file"]).resolve(): entry for entry in entries}
    public_names = names_in_headers()
    for name in names:
        path = Path(name).resolve()
        if path not in entry_of:
            sys.exit(f"{name} is not part of the build in {build_dir}.")
        text = read_text(path)
        local_names = set(DECLARED_NAME.findall("".join(ANONYMOUS_NAMESPACE.findall(text))))
        used_names = local_names | public_names.intersection(re.findall(r"\w+", text))
        yield Source(path, shared_command(entry_of[path]), text, local_names, used_names)


def can_share_unit(a: Source, b: Source) -> bool:
    """A guess that saves time: check() recovers from the clashes that it misses."""
    return a.command == b.command and not (a.local_names & b.used_names or b.local_names & a.used_names)


def plan_units(sources: Iterable[Source]) -> list[Unit]:
    """Puts each source in the first unit that can take it. The longest units come first, to keep all cores busy."""
    units: list[Unit] = []
    loners: list[Unit] = []
    for source in sources:
        if LEAKS_INTO_NEXT_SOURCE.search(source.text):
            loners.append([source])
            continue
        for unit in units:
            if len(unit) < MAX_SOURCES_IN_UNIT and all(can_share_unit(source, other) for other in unit):
                unit.append(source)
                break
        else:
            units.append([source])
    return sorted(units + loners, key=lambda unit: -sum(len(source.text) for source in unit))


def run_tidy(path: str, command: list[str], build_dir: Path) -> str:
    """Returns what clang-tidy objects to, which is empty only if it succeeds."""
    arguments = ["clang-tidy-19", "--quiet", path, "--", *command[1:], "-ferror-limit=0"]
    result = subprocess.run(arguments, cwd=build_dir, capture_output=True, text=True, errors="replace", check=False)
    if result.returncode == 0:
        return ""
    if result.returncode == 1 and result.stdout:
        return result.stdout
    return f"{result.stdout}{result.stderr}clang-tidy ended with status {result.returncode} on {path}.\n"


def run_tidy_on_joined(unit: Unit, build_dir: Path) -> str:
    """As run_tidy, with each place in the unit named by its real file and line."""
    places = [f"{source.path}:{line}" for source in unit for line in range(source.text.count("\n") + 1)]
    # Inside the project, where clang-tidy finds .clang-tidy. With --config-file it would study library names too.
    with tempfile.NamedTemporaryFile(dir=build_dir, prefix="tidy-", suffix=".cpp") as joined:
        joined.write("".join(SEPARATOR + source.text for source in unit).encode(errors="surrogateescape"))
        joined.flush()
        report = run_tidy(joined.name, unit[0].command, build_dir)
    report = re.sub(re.escape(joined.name) + r":(\d+)", lambda place: places[int(place[1]) - 1], report)
    return re.sub(r"^ *\d+ \|", lambda margin: "|".rjust(len(margin[0])), report, flags=re.M)


def split_in_doubt(unit: Unit, report: str) -> list[Unit]:
    """The smaller units to check instead, or none if the report can be believed."""
    findings = FINDING.findall(report)
    doubted = {Path(file) for file, check in findings if SEES_NEIGHBOURS.search(check)}
    if not report or (findings and not doubted):
        return []
    suspects = [source for source in unit if source.path in doubted]
    if not suspects:
        return [unit[: len(unit) // 2], unit[len(unit) // 2:]]
    others = [source for source in unit if source not in suspects]
    return [[source] for source in suspects] + ([others] if others else [])


def check(unit: Unit, build_dir: Path) -> str:
    if len(unit) == 1:
        return run_tidy(str(unit[0].path), unit[0].command, build_dir)
    report = run_tidy_on_joined(unit, build_dir)
    parts = split_in_doubt(unit, report)
    if not parts:
        return report
    cause = next((match[0] for match in FINDING.finditer(report) if SEES_NEIGHBOURS.search(match[2])), "a failure")
    print(f"Checking {len(unit)} sources again in parts, after {cause.replace(' error:', '')}", file=sys.stderr)
    return "".join(check(part, build_dir) for part in parts)


def main() -> int:
    build_dir = Path(sys.argv[1]).absolute()
    units = plan_units(read_sources(build_dir, sys.argv[3:]))
    with ThreadPoolExecutor(int(sys.argv[2])) as pool:
        report = "".join(pool.map(lambda unit: check(unit, build_dir), units))
    # Every unit that includes a header repeats its findings.
    findings = dict.fromkeys(re.split(r"^(?=.+:\d+:\d+: error: )", report, flags=re.M))
    print("".join(findings), end="")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())

"""Usage: plots.py FIGURES_FOLDER PLOTS_FOLDER

Draws the plots of docs/performance.md from the JSON that plots.sh collects:

  DEMO.bench.jsonl          bench
  DEMO.draw.jsonl           bench --draw
  DEMO.CULLER.verify.jsonl  verify
  COUNT.trees.jsonl         bench on a huge forest of that many trees
"""
# mypy: disable-error-code="import"

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

Row = dict[str, Any]

# In the order of the dots. People who confuse red and green can tell them apart.
COLORS = {"frustum": "#8c8c8c", "pvs": "#0072b2", "incremental": "#e69f00", "zone": "#009e73"}
WIDTH_INCHES = 8
STYLE = {
    "axes.axisbelow": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "font.family": "sans-serif",
    "font.size": 9,
    "grid.color": "#e6e6e6",
    "svg.fonttype": "none",
    "svg.hashsalt": "sightline",  # the same figures then give the same bytes
}


@dataclass
class Dot:
    value: float
    label: str
    whisker: float = 0  # a line runs on to this value


@dataclass
class Panel:
    dots: dict[str, Dot]  # by culler
    marks: dict[str, float] = field(default_factory=dict)  # named values to hold the dots against


def rounded(value: float) -> str:
    """Two significant digits or a whole number, and never an exponent."""
    return f"{value:,.0f}" if value >= 10 else f"{float(f'{value:.2g}'):f}".rstrip("0").rstrip(".")


def duration(milliseconds: float) -> str:
    return f"{rounded(milliseconds * 1000)} µs" if milliseconds < 1 else f"{rounded(milliseconds)} ms"


def rows_by_culler(file: Path) -> dict[str, Row]:
    return {row["culler"]: row for row in map(json.loads, file.read_text().splitlines())}


def names_before(suffix: str, folder: Path) -> list[str]:
    names = sorted(file.name.removesuffix(suffix) for file in folder.glob("*" + suffix))
    if not names:
        sys.exit(f"{folder} has no file that ends in {suffix}.")
    return names


def culling_panel(folder: Path, demo: str) -> Panel:
    def dot(mean: float, worst: float) -> Dot:
        return Dot(mean, f"{duration(mean)} ({duration(worst)})", worst)

    rows = rows_by_culler(folder / f"{demo}.bench.jsonl")
    return Panel({culler: dot(rows[culler]["cull_ms"], rows[culler]["cull_ms_p99"]) for culler in COLORS})


def tightness_panel(folder: Path, demo: str) -> Panel:
    rows = {culler: json.loads((folder / f"{demo}.{culler}.verify.jsonl").read_text()) for culler in COLORS}
    seen = rows["frustum"]["seen"]
    dots = {c: Dot(row["kept"], f"{rounded(row['kept'])} ({rounded(row['kept'] / seen)}×)") for c, row in rows.items()}
    return Panel(dots, {f"{rounded(seen)} seen": seen})


def frames_panel(folder: Path, demo: str) -> Panel:
    rows = rows_by_culler(folder / f"{demo}.draw.jsonl")
    times = {culler: rows[culler]["frame_ms"] for culler in COLORS}
    dots = {c: Dot(time, f"{duration(time)} ({rounded(times['frustum'] / time)}×)") for c, time in times.items()}
    return Panel(dots, {"30 frames a second": 1000 / 30})


def use_log_scale(axis: Any, tick_text: Callable[[float], str]) -> None:
    axis.axes.set(**{axis.axis_name + "scale": "log"})
    axis.set_major_formatter(FuncFormatter(lambda value, _: tick_text(value)))
    axis.set_minor_locator(NullLocator())
    axis.grid(True)


def draw_panel(axes: Any, panel: Panel) -> None:
    """Dots rather than bars, whose lengths would mean nothing on a logarithmic scale."""
    for row, (culler, dot) in enumerate(panel.dots.items()):
        end = max(dot.value, dot.whisker)
        axes.plot([dot.value, end], [row, row], color=COLORS[culler], linewidth=2)
        axes.plot(dot.value, row, "o", color=COLORS[culler], markersize=8)
        axes.annotate(dot.label, (end, row), (8, 0), textcoords="offset points", va="center",
                      bbox={"color": "white", "pad": 1})
    for name, value in panel.marks.items():
        axes.axvline(value, color="black", linestyle="--", linewidth=0.8, zorder=1)
        axes.annotate(name, (value, -0.75), (4, 0), textcoords="offset points", va="center", style="italic")
    axes.set_yticks(range(len(panel.dots)), list(panel.dots))
    axes.set_ylim(len(panel.dots) - 0.4, -1.2 if panel.marks else -0.6)


def plot_demos(folder: Path, title: str, panel_of: Callable[[Path, str], Panel],
               tick_text: Callable[[float], str]) -> Figure:
    demos = names_before(".bench.jsonl", folder)
    figure = Figure((WIDTH_INCHES, 0.6 + 1.5 * len(demos)), layout="constrained")
    figure.suptitle(title)
    for demo, axes in zip(demos, figure.subplots(len(demos), sharex=True, squeeze=False).flat):
        axes.set_title(f"demo:{demo}")
        use_log_scale(axes.xaxis, tick_text)
        draw_panel(axes, panel_of(folder, demo))
    low, high = axes.get_xlim()
    axes.set_xlim(low / 1.5, high * (high / low) ** 0.25)  # room for the labels
    return figure


def plot_scaling(folder: Path) -> Figure:
    counts = sorted(map(int, names_before(".trees.jsonl", folder)))
    runs = [rows_by_culler(folder / f"{count}.trees.jsonl") for count in counts]
    figure = Figure((WIDTH_INCHES, 3.2), layout="constrained")
    figure.suptitle("A mean frame of demo:forest-huge as the forest grows")
    measures = (("cull_ms", "culling time", duration), ("objects", "objects kept", rounded))
    for axes, (key, title, text) in zip(figure.subplots(1, 2), measures):
        use_log_scale(axes.xaxis, rounded)
        use_log_scale(axes.yaxis, text)
        for culler, label in (("frustum", "frustum"), ("zone", "zone --foliage 0.99 (approximate)")):
            values = [run[culler][key] for run in runs]
            axes.plot(counts, values, "o-", color=COLORS[culler], label=label)
            axes.annotate(text(values[-1]), (counts[-1], values[-1]), (7, 0), textcoords="offset points", va="center")
        axes.set(title=title, xlabel="trees", xlim=(counts[0] / 1.5, counts[-1] * 4))
        axes.set_xticks(counts)
        axes.margins(y=0.2)
    axes.legend(frameon=False, loc="lower right", bbox_to_anchor=(1, 0.2))
    return figure


def plots_of(folder: Path) -> dict[str, Figure]:
    return {
        "culling": plot_demos(folder, "Culling a frame: mean (99th percentile)", culling_panel, duration),
        "tightness": plot_demos(folder, "Objects kept in a mean frame (for each one seen)", tightness_panel, rounded),
        "frames": plot_demos(folder, "A whole frame at 1280 × 720 (speed-up over frustum)", frames_panel, duration),
        "scaling": plot_scaling(folder),
    }


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    figures, plots = map(Path, sys.argv[1:])
    matplotlib.rcParams.update(STYLE)
    plots.mkdir(parents=True, exist_ok=True)
    for name, figure in plots_of(figures).items():
        figure.savefig(plots / f"{name}.svg", metadata={"Date": None})
        print(f"Wrote {plots / name}.svg")


if __name__ == "__main__":
    main()

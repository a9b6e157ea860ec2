"""The findings as Markdown, and the plot of the targets."""

import datetime
import os
import platform
import re
import subprocess
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from benchmarks.measure import Finding, Table, Target, seconds
from tests.browser.driver import find_chromium

DOCS = Path(__file__).parents[1] / "docs"
START, END = "<!-- figures: make bench ARGS=--write -->", "<!-- end of figures -->"


def _targets(findings: Sequence[Finding]) -> Table:
    rows = [
        [
            t.work,
            seconds(t.ours),
            f"{t.beside}: {seconds(t.theirs)}",
            f"{t.ratio:.3g}× {'as fast' if t.faster else 'as long'}",
            f"{'≥' if t.faster else '≤'} {t.goal:g}×: {'met' if t.met else '**missed**'}",
        ]
        for t in findings
        if isinstance(t, Target)
    ]
    return Table("Targets", ["Work", "pbnb", "Beside", "Ratio", "Target"], rows)


def markdown(findings: Sequence[Finding]) -> str:
    parts = []
    for table in [_targets(findings), *(f for f in findings if isinstance(f, Table))]:
        lines = [table.header, ["---"] * len(table.header), *table.rows]
        grid = "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
        parts += [f"### {table.title}\n\n{grid}"] * bool(table.rows)
    return "\n\n".join(parts)


def _machine() -> str:
    names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    browser = subprocess.run([find_chromium(), "--version"], capture_output=True, text=True).stdout
    packages = ("numpy", "scipy", "ortools", "pabutools", "voila", "altair")
    return (
        f"Measured on {datetime.date.today()}: {os.cpu_count()} cores of "
        f"{names[0] if names else platform.machine()}, Linux, Python {platform.python_version()}, "
        f"{' '.join(browser.split()[:2])}, {', '.join(f'{p} {version(p)}' for p in packages)}."
    )


def _plot(findings: Sequence[Finding]) -> None:
    import altair as alt

    rows = [
        {"work": t.work.replace("`", ""), "who": who, "ms": time * 1000}
        for t in findings
        if isinstance(t, Target)
        for who, time in (("pbnb", t.ours), ("what it is timed beside", t.theirs))
    ]
    base = alt.Chart(alt.InlineData(rows), width=420).encode(
        alt.X(
            "ms:Q",
            scale=alt.Scale(type="log"),
            title="Milliseconds (log scale)",
            axis=alt.Axis(tickCount=6),
        ),
        alt.Y("work:N", sort=None, title=None, axis=alt.Axis(labelLimit=340)),
    )
    who = {"title": None, "legend": alt.Legend(orient="top")}
    colour = alt.Color("who:N", scale=alt.Scale(range=["#0072b2", "#8a929c"]), **who)
    points = base.mark_point(filled=True, size=90, opacity=1).encode(
        colour, alt.Shape("who:N", **who)
    )
    (base.mark_line(color="#c9d1da").encode(detail="work:N") + points).save(DOCS / "speed.svg")


def write(findings: Sequence[Finding]) -> None:
    """Replace the figures in docs/performance.md, and their plot."""
    page = DOCS / "performance.md"
    head, _, rest = page.read_text("utf-8").partition(START)
    figures = f"{_machine()}\n\n![Each target's two times](speed.svg)\n\n{markdown(findings)}"
    page.write_text(f"{head}{START}\n{figures}\n{END}{rest.partition(END)[2]}", "utf-8")
    _plot(findings)

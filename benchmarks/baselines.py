"""The pages that ours are timed against. Each function is the one cell of a notebook."""

from pathlib import Path
from typing import Any

import ipywidgets
import nbformat

import pbnb
from pbnb_widgets import Workbench


def redrawn(view: str) -> Any:
    """A view's own charts, redrawn on each edit by assigning `JupyterChart.chart`."""
    import altair

    from pbnb_widgets.dom import Rendering

    altair.JupyterChart.enable_offline()
    workbench = Workbench(views=[view])  # never displayed: it only supplies the figures

    def charts() -> list[Any]:
        figures = Rendering(workbench._render(), None).figures.values()
        return [figure.altair(780 // len(figures)) for figure in figures]

    live = [altair.JupyterChart(chart, embed_options={"renderer": "svg"}) for chart in charts()]

    def edit(change: Any) -> None:
        workbench._state.edit(pbnb.Election.with_budget, int(change["new"]))
        for widget, chart in zip(live, charts(), strict=True):
            widget.chart = chart

    budget = ipywidgets.Text("100000", placeholder="Budget")
    budget.observe(edit, "value")
    return ipywidgets.VBox([budget, ipywidgets.HBox(live)])


def write_notebooks(folder: Path) -> None:
    cells = {"plain": "import ipywidgets\nipywidgets.IntSlider()"}
    for view in ("outcomes", "dp", "fptas"):
        cells[view] = f"from benchmarks.baselines import redrawn\nredrawn({view!r})"
    for name, code in cells.items():
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "", "language": "python"}
        nbformat.write(notebook, folder / f"{name}.ipynb")

"""The workbench and the lessons' exercises, as Jupyter widgets. See docs/reference.md."""

from pbnb_widgets.exercise import Exercise
from pbnb_widgets.workbench import Workbench

__all__ = ["Exercise", "Workbench"]

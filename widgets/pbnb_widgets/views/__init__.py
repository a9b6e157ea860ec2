"""The views. A new view is a subclass of `View` and one more row of `VIEWS`."""

from pbnb_widgets.views.axioms import AxiomsView
from pbnb_widgets.views.ballots import BallotsView
from pbnb_widgets.views.base import View
from pbnb_widgets.views.fptas import FptasView
from pbnb_widgets.views.outcomes import OutcomesView
from pbnb_widgets.views.sizes import SizesView
from pbnb_widgets.views.table import TableView

VIEWS: dict[str, type[View]] = {
    "outcomes": OutcomesView,
    "dp": TableView,
    "fptas": FptasView,
    "axioms": AxiomsView,
    "ballots": BallotsView,
    "sizes": SizesView,
}
DEFAULT_VIEWS = [key for key, view in VIEWS.items() if not view.lessons_only]

"""Participatory budgeting in which projects have degrees and voters approve ranges of them.

The names here are the public interface, described in docs/reference.md. Submodules are internal.
"""

from pbnb.axioms.known import counterexample
from pbnb.axioms.search import search
from pbnb.axioms.table import check
from pbnb.axioms.verdict import Verdict
from pbnb.election import Election
from pbnb.errors import InputError, PbnbError, TooLargeError
from pbnb.formats.files import load, save
from pbnb.gallery import example
from pbnb.generators import generate, split_degrees
from pbnb.measures import parameters
from pbnb.outcome import Outcome
from pbnb.project import Project
from pbnb.reductions import reduce_to_cost, reduce_to_distance
from pbnb.rules import Rule
from pbnb.solving import degree_scores, solve, solve_all, ties, winning_degrees
from pbnb.tables import dp_table

__all__ = [
    "Election",
    "InputError",
    "Outcome",
    "PbnbError",
    "Project",
    "Rule",
    "TooLargeError",
    "Verdict",
    "check",
    "counterexample",
    "degree_scores",
    "dp_table",
    "example",
    "generate",
    "load",
    "parameters",
    "reduce_to_cost",
    "reduce_to_distance",
    "save",
    "search",
    "solve",
    "solve_all",
    "split_degrees",
    "ties",
    "winning_degrees",
]

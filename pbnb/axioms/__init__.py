"""The eight axioms: their definitions, their checkers, and the search for counterexamples."""

"""Solvers for the multiple-choice knapsack. They know costs and scores, and no voters."""

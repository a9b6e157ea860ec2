"""The controls that change the election."""

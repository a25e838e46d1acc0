"""Explains an answer: ranges of an optimum, conflicts, unbounded directions, a model's faults."""

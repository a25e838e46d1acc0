"""Solves one model for many values of its inputs.

A `plan` names the inputs and cases, `targets` finds them in the model, `cases` solves one after
another, and `run` spreads them over processes or a cluster.
"""

"""Excel formulas as numbers, or as linear expressions in the decision cells. Not public.

`Evaluator` computes cells of a `source.Workbook`, and `linearise` turns its expressions into rows.
"""

"""Results beside a tableau or lists: two strips of numbers and a summary.

Nothing but the cells themselves records where earlier results are. They are known by their labels
and status codes, so they are found again wherever rows and columns have been inserted.
"""

"""Reports that explain a model and its answer, in the user's names and cell addresses.

Each is first a `parts.Report`, which `page` draws on a sheet and the command line prints.
"""

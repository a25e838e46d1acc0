"""Cutting planes. All are valid for the whole tree, and all go through one pool."""

"""Seeded awkward models, solved beside HiGHS, with every disagreement settled exactly."""

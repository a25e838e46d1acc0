"""Simplifies a problem before it is solved. `driver.presolve` is the way in."""

"""The primal and dual simplex methods over one shared state."""

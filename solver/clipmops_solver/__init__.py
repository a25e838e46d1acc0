"""The ClipMOPS engine: arrays in, arrays out. Programs use it through `clipmops`."""

"""ClipMOPS.xlam: how it is built and installed, and the program that its buttons start."""

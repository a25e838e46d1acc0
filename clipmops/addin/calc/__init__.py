"""ClipMOPS.oxt: how it is built and installed, and the program that its buttons start."""

"""The DLL calls as a shared library for C and VBA, which starts Python inside its caller."""

"""Linear and integer programming for spreadsheets. docs/python.md describes the public names."""

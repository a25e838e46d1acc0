"""An .xlsx or .xlsm file as a host.

Parts are read with expat and changed as text, so whatever we do not touch keeps its bytes.
"""

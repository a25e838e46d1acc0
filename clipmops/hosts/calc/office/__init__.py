"""The code that the extension carries into LibreOffice's own Python, which may be as old as 3.8.

It imports only the standard library, `uno` and its own modules.
"""

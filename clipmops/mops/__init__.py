"""The interfaces of MOPS on our engine. docs/mops.md describes the public names."""

from clipmops.mops.dll import Dll
from clipmops.mops.imr import Imr

__all__ = ["Dll", "Imr"]

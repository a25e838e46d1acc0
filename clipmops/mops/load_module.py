"""A whole run from a profile: read the model, solve the linear phase, then search."""

from enum import IntEnum

from clipmops.formats.error_numbers import Fault
from clipmops.mops.session import Session

_RANGE_FAULTS = (Fault.REAL_RANGE, Fault.INTEGER_RANGE, Fault.SENSE)
_NO_GENERATOR = (
    "xinfor = 0 asks for a model generator, and none is linked in. Set xinfor to 1 (MPS) or "
    "2 (triplet), or write the generator with clipmops.mops.Imr."
)


class Step(IntEnum):
    """Where a run failed or stopped early, numbered as the DLL call Mops returns it."""

    NONE = 0
    PROFILE = 1
    FILE_NAMES = 2
    PARAMETERS = 3
    MODEL_FILE = 4
    GENERATOR = 5
    LINEAR = 6
    OUTPUT = 7
    SEARCH = 8


def run_profile(session: Session, profile: str) -> Step:
    if fault := session.attempt(lambda: session.read_profile(profile)):
        return Step.PARAMETERS if fault in _RANGE_FAULTS else Step.PROFILE
    if session.attempt(session.direct_journal):
        return Step.FILE_NAMES
    if session.settings["xinfor"] == 0:
        session.fail(Fault.NO_MODEL.error(_NO_GENERATOR))
        return Step.GENERATOR
    if session.attempt(session.read_model):
        return Step.MODEL_FILE
    if session.attempt(session.optimize_linear) is Fault.CANNOT_WRITE:
        return Step.OUTPUT
    if session.return_code:
        return Step.LINEAR
    if session.run and session.run.wants_search and session.linear_is_optimal:
        session.attempt(session.optimize_integer)
    return Step.SEARCH if session.return_code else Step.NONE

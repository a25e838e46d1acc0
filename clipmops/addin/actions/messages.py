"""Text for message boxes, which cannot scroll."""

from collections.abc import Sequence

_MOST_DETAILS = 8


def paragraphs(opening: str, details: Sequence[str]) -> str:
    left_out = len(details) - _MOST_DETAILS
    ending = [f"There are {left_out:,} more."] if left_out > 0 else []
    return "\n\n".join([opening, *details[:_MOST_DETAILS], *ending])

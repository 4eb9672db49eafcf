"""Where a dragged time comes to rest."""

import numpy as np

from stringline.model.clock import MINUTE

#: How near, in pixels and at most in seconds, the edge of a headway pulls.
REACH_PIXELS = 5
REACH_SECONDS = 2 * MINUTE


def reach(pixels_per_second: float) -> float:
    return min(REACH_PIXELS / pixels_per_second, REACH_SECONDS)


def snap(shift: float, anchor: int, edges: np.ndarray, within: float) -> int:
    """The nearest edge within reach, else the shift that puts the anchor on a whole minute.

    `edges` are the shifts at which the train touches a neighbour. No shift at all pulls too, so
    that a train can be put back exactly.
    """
    pulls = np.append(edges, 0)
    nearest = int(pulls[np.abs(pulls - shift).argmin()])
    if abs(nearest - shift) <= within:
        return nearest
    return round((anchor + shift) / MINUTE) * MINUTE - anchor

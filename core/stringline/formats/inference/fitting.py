"""The fewest tracks, and a believable headway, with which the trains run as published."""

from collections.abc import Iterator, Sequence
from itertools import count, pairwise

from msgspec import Struct

from stringline.formats.inference.runs import Run
from stringline.model import Direction, Track, shared_tracks, split_tracks

#: Seconds. The usual headway holds where no train runs closer, and the modest one unless many do.
USUAL_HEADWAY, MODEST_HEADWAY, LEAST_HEADWAY = 180, 120, 60
#: Headways are multiples of this.
_STEP = 30
#: So many trains closer than the modest headway are odd ones, and get a further track.
_ODD_TRAINS = 3
#: Where half the trains follow within this time, as on a metro, no close train is odd.
_DENSE = 360


class Stay(Struct, frozen=True, order=True, gc=False):
    """A call at a station, which holds a track from the first instant to the last."""

    arrival: int
    departure: int
    down: bool
    course: int
    call: int


def fitted_headway(runs: Sequence[Run]) -> int:
    """The headway of a section. Trains closer than the least one say nothing about it."""
    gaps = [
        gap
        for down in (True, False)
        for leader, follower in pairwise(run for run in runs if run.down == down)
        if (gap := _gap(leader, follower)) >= LEAST_HEADWAY
    ]
    gaps.sort()
    odd = 0 if len(gaps) > 20 and gaps[len(gaps) // 2] <= _DENSE else _ODD_TRAINS
    closest_usual = gaps[odd] if odd < len(gaps) else USUAL_HEADWAY
    closest = max(gaps[0], MODEST_HEADWAY) if gaps else USUAL_HEADWAY
    return min(USUAL_HEADWAY, closest, closest_usual) // _STEP * _STEP


def _gap(leader: Run, follower: Run) -> int:
    return min(follower.departure - leader.departure, follower.arrival - leader.arrival)


def fitted_section(
    runs: Sequence[Run], headway: int, wanted: int, double: bool
) -> tuple[int, tuple[Track, ...], list[str]]:
    """The tracks that `headway` needs, with the longest headway up to `wanted` that they allow."""
    tracks, taken = _section_tracks(runs, min(headway, wanted), double)
    for longer in range(wanted, headway, -_STEP):
        other, other_taken = _section_tracks(runs, longer, double)
        if len(other) <= len(tracks):
            return longer, other, other_taken
    return min(headway, wanted), tracks, taken


def _section_tracks(
    runs: Sequence[Run], headway: int, double: bool
) -> tuple[tuple[Track, ...], list[str]]:
    """The tracks of a section, and the name of the one that each run takes."""
    for tracks in _layouts(2 if double else 1, split=double):
        #: The latest run on each track, by track name and direction.
        latest: dict[tuple[str, bool], Run] = {}
        usable = _usable(tracks)
        taken = []
        for run in runs:
            for name in usable[run.down]:
                leader, opposing = latest.get((name, run.down)), latest.get((name, not run.down))
                if (leader is None or _gap(leader, run) >= headway) and (
                    opposing is None or opposing.arrival <= run.departure
                ):
                    latest[name, run.down] = run
                    taken.append(name)
                    break
            else:
                break
        else:
            return tracks, taken
    raise AssertionError("a track for each run always suffices")


def station_tracks(
    stays: Sequence[Stay], least: int, split: bool
) -> tuple[tuple[Track, ...], list[str]]:
    """The tracks of a station, and the name of the one that each stay takes."""
    for tracks in _layouts(least, split):
        held_until: dict[str, int] = {}
        usable = _usable(tracks)
        taken = []
        for stay in stays:
            name = next((n for n in usable[stay.down] if held_until.get(n, -1) < stay.arrival), "")
            if not name:
                break
            held_until[name] = stay.departure
            taken.append(name)
        else:
            return tracks, taken
    raise AssertionError("a track for each stay always suffices")


def _layouts(least: int, split: bool) -> Iterator[tuple[Track, ...]]:
    """Sets of tracks from the plainest up. Sharing the inner ones can save a track."""
    for number in count(least):
        if not split:
            yield shared_tracks(number)
            continue
        tracks = split_tracks(number)
        yield tracks
        if number > 3:
            yield tracks[0], *shared_tracks(number)[1:-1], tracks[-1]


def _usable(tracks: tuple[Track, ...]) -> dict[bool, list[str]]:
    """Track names in the order in which down and up trains try them: each from its own side."""
    return {
        True: [track.name for track in tracks if track.serves(Direction.DOWN)],
        False: [track.name for track in reversed(tracks) if track.serves(Direction.UP)],
    }

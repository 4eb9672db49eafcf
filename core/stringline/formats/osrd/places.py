"""Finds the places of train schedules in an infrastructure."""

from collections import defaultdict
from pathlib import Path

from stringline.formats.osrd.files import fault
from stringline.formats.osrd.infrastructure import secondary_code
from stringline.formats.osrd.railjson import RailJson
from stringline.formats.osrd.schedules import Place, Schedule
from stringline.formats.trackwork.survey import Span, Stop, Survey

#: Metres within which a train that stops on a track stops at a platform that is there.
_SAME_STOP = 300.0


class Places:
    def __init__(self, infra: RailJson, survey: Survey) -> None:
        self._survey = survey
        self._points: dict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
        for point in infra.operational_points:
            names = {
                "id": point.id,
                "uic": point.extra("identifier", "uic") if point.uic is None else str(point.uic),
                "code": point.main_code or point.extra("sncf", "trigram"),
            }
            for key in names.items():
                self._points[key].append((point.id, secondary_code(point)))
        #: For each place, the indices of the survey's stops that it may mean.
        self.stops: dict[Place, list[int]] = {}

    def find(self, path: Path, schedules: list[Schedule]) -> None:
        """Add a stop wherever a train needs one. Raises FileError for an unknown place."""
        for schedule in schedules:
            for index, step in enumerate(schedule.steps):
                place = step.place
                stands = step.dwell is not None or index in (0, len(schedule.steps) - 1)
                if place.track is None and place not in self.stops:
                    self.stops[place] = self._at_point(place)
                if not (self.stops.get(place) or self._is_on_track(place)):
                    cause = f"runs by the {place}, which is not in {self._survey.file.name}"
                    if place.track in self._survey.tracks:
                        cause = f"runs by {place.offset / 1000:g} m of the shorter {place}"
                    raise fault(path, "train", schedule.name, cause)
                if stands and place.track is not None and place not in self.stops:
                    self.stops[place] = [self._on_track(place.track, place.offset / 1000)]

    def _is_on_track(self, place: Place) -> bool:
        track = self._survey.tracks.get(place.track or "")
        return track is not None and 0 <= place.offset / 1000 <= track.length + 1

    def _at_point(self, place: Place) -> list[int]:
        key = ("code", place.trigram or place.main_code or "")
        if place.operational_point is not None:
            key = ("id", place.operational_point)
        elif place.uic is not None:
            key = ("uic", str(place.uic))
        known = self._points.get(key, ()) if key[1] else ()
        ids = {point for point, code in known if place.secondary_code in (None, code)}
        wanted = place.track_id or place.track_name or place.local_track_name
        stops = {n: stop for n, stop in enumerate(self._survey.stops) if stop.station in ids}
        on_track = [
            number
            for number, (_, name, (span,), _) in stops.items()
            if wanted in (name, span.track, self._survey.tracks[span.track].name)
        ]
        return on_track or list(stops)

    def _on_track(self, track: str, at: float) -> int:
        stops = self._survey.stops
        for number, stop in enumerate(stops):
            if stop.spans[0].track == track and abs(stop.spans[0].start - at) <= _SAME_STOP:
                return number
        stops.append(Stop(f"{track} km {at / 1000:.1f}", track, (Span(track, at, at),)))
        return len(stops) - 1

"""Taking over the plan of another project with the same trains."""

from msgspec.structs import replace

from stringline.model import FileError, Project, Train


def adopt_plan(project: Project, other: Project, file: object) -> Project:
    """The project with the plan of `other`, read from `file`. Trains are matched by name."""
    planned = {train.name: train for train in other.trains}
    trains = []
    for train in project.trains:
        if train.name not in planned:
            raise FileError(file, f'the plan lacks the train "{train.name}"')
        match = planned.pop(train.name)
        if _way(other, match) != _way(project, train):
            raise FileError(file, f'"{train.name}" takes another way in the project')
        if match.operations != train.operations:
            raise FileError(file, f'"{train.name}" has other operations in the project')
        trains.append(replace(train, plan=match.plan, starts=match.starts))
    if planned:
        raise FileError(file, f'the project has no train "{next(iter(planned))}"')
    return replace(project, trains=tuple(trains))


def _way(project: Project, train: Train) -> list[str]:
    return [project.network.station_by_id[call.station].name for call in train.calls]

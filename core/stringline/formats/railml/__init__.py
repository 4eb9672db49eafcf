"""railML infrastructure, versions 2 and 3."""

from pathlib import PureWindowsPath

from stringline.formats.railml import version2, version3
from stringline.formats.source import Source
from stringline.formats.trackwork.building import build
from stringline.formats.trackwork.survey import Survey
from stringline.formats.xml import Element, read_xml, root_tag
from stringline.model import FileError, Project


def recognises(source: Source) -> bool:
    return root_tag(source.head_text).lower() in ("railml", "infrastructure")


def read(source: Source) -> Project:
    source.progress(0.0, "Reading railML")
    root = read_xml(source.path)
    parts = [root] if root.tag == "infrastructure" else root.all("infrastructure")
    has_timetable = root.first("timetable/*") is not None
    for infrastructure in parts:
        survey = Survey(source.path, _name(infrastructure))
        if infrastructure.first("topology/netElements/netElement"):
            version3.read(root, infrastructure, survey)
        elif infrastructure.first("tracks/track/trackTopology"):
            version2.read(infrastructure, survey)
        else:
            continue
        if len(parts) > 1:
            survey.warnings.append(
                f"Of the file's {len(parts)} infrastructures, only one was read."
            )
        if has_timetable:
            survey.warnings.append("The file's timetable was not read.")
        return build(survey, source.progress).project
    cause = "this railML file has no tracks"
    if has_timetable:
        cause += ", only a timetable, and railML timetables cannot be read yet"
    raise FileError(source.path, cause)


def _name(infrastructure: Element) -> str:
    """Its own, unless that is the path of the drawing that it was exported from."""
    name = infrastructure.get("name") or infrastructure.at("name", "name")
    if name and PureWindowsPath(name).name == name:
        return name
    stem = infrastructure.file.stem
    return stem[:1].upper() + stem[1:]

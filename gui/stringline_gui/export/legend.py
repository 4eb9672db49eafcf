"""The legend of each view, with only what occurs in it."""

from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor

from stringline.model import LineStyle
from stringline.model.clock import LATEST
from stringline_gui.charts.bars import Part
from stringline_gui.charts.canvas import Canvas, faded, pen
from stringline_gui.charts.gantt import Gantt
from stringline_gui.charts.gantt_layers import draw_part
from stringline_gui.charts.graph import Graph
from stringline_gui.charts.graph_lines import styled
from stringline_gui.charts.scales import Span
from stringline_gui.charts.scene import Scene
from stringline_gui.charts.shadows import BODY_OPACITY, TAIL_OPACITY
from stringline_gui.charts.translation import tr
from stringline_gui.export.sheet import Key
from stringline_gui.theme import Theme


def _line(
    colour: QColor, width: float, canvas: Canvas, box: QRectF, style: LineStyle = LineStyle.SOLID
) -> None:
    canvas.painter.setPen(styled(pen(colour, width), style))
    y = box.center().y()
    canvas.painter.drawLine(QLineF(box.left(), y, box.right(), y))


def _rhomboid(colour: QColor, canvas: Canvas, box: QRectF) -> None:
    x = box.left() + np.array([[0, 8, 24, 16]])
    canvas.polygons(x, box.top() + np.array([[0, 10, 10, 0]]), colour)


def _padlock(solid: bool, canvas: Canvas, box: QRectF) -> None:
    canvas.padlock(box.adjusted(12, 0, 0, 0).center(), canvas.theme.text, solid=solid)


def _bar(part: Part, canvas: Canvas, box: QRectF) -> None:
    left, top, right, bottom = (
        np.array([side]) for side in (box.left(), box.top(), box.right(), box.bottom())
    )
    draw_part(
        canvas, part, (left + 16 * (part is Part.PASS), top, right, bottom), canvas.theme.muted_text
    )


def _categories(scene: Scene, trains: np.ndarray, theme: Theme) -> list[Key]:
    colours, categories = scene.colours(theme), scene.project.categories
    used = np.unique(scene.category[trains])
    return [
        Key(categories[n].name, partial(_line, colours[n], 2.5, style=categories[n].line_style))
        for n in used
    ]


def _states(scene: Scene, trains: np.ndarray, conflicts: bool, theme: Theme) -> list[Key]:
    locked = [scene.project.trains[index] for index in np.unique(trains[scene.locked[trains]])]
    keys = (
        (conflicts, tr("Conflict"), partial(_rhomboid, faded(theme.conflict, 0.8))),
        (any(t.times_locked for t in locked), tr("Times locked"), partial(_padlock, True)),
        (
            not all(t.times_locked for t in locked),
            tr("Route or order locked"),
            partial(_padlock, False),
        ),
    )
    return [Key(name, draw) for wanted, name, draw in keys if wanted]


def graph_legend(graph: Graph, theme: Theme) -> list[Key]:
    runs, dwells, grey = graph.strings.runs, graph.strings.dwells, theme.muted_text
    keys = _categories(graph.scene, runs.train, theme)
    if runs.headway.any():
        keys.append(Key(tr("Headway"), partial(_rhomboid, faded(grey, BODY_OPACITY * 1.5))))
    if len(graph.stairs):
        keys.append(Key(tr("Blocking time"), partial(_bar, Part.BLOCKED)))
    if runs.single.any():
        tail = partial(_rhomboid, faded(grey, TAIL_OPACITY * 1.5))
        keys.append(Key(tr("Headway for followers only"), tail))
    if dwells.waiting.any():
        keys.append(Key(tr("Added waiting"), partial(_line, theme.waiting, 3.5)))
    conflicts = graph.scene.conflicts_near(Span(0, LATEST), graph.axis.ids)
    return keys + _states(graph.scene, runs.train, bool(conflicts), theme)


def gantt_legend(gantt: Gantt, theme: Theme) -> list[Key]:
    names = {
        Part.AHEAD: tr("Reserved ahead"),
        Part.OCCUPIED: tr("Running over a circuit"),
        Part.HELD: tr("Waiting on a circuit"),
        Part.BLOCKED: tr("Clearing and release"),
        Part.RUNNING: tr("Running"),
        Part.RELEASE: tr("Headway"),
        Part.STANDING: tr("Stop"),
        Part.PASS: tr("Pass"),
        Part.WAITING: tr("Added waiting"),
        Part.RESERVED: tr("Reserved"),
    }
    scene, bars = gantt.scene, gantt.bars
    parts = [Key(name, partial(_bar, part)) for part, name in names.items() if part in bars.part]
    conflicts = len(gantt.source.clashes(scene, scene.checker.conflicts)) > 0
    return (
        _categories(scene, bars.train, theme) + parts + _states(scene, bars.train, conflicts, theme)
    )


def network_legend(scene: Scene, theme: Theme) -> list[Key]:
    keys = [
        Key(tr("Corridor"), partial(_line, theme.categories[0], 4)),
        Key(tr("Single track"), partial(_line, theme.muted_text, 1)),
        Key(tr("Two tracks or more"), partial(_line, theme.muted_text, 2.2)),
    ]
    return keys + _states(scene, np.zeros(0, np.intp), bool(scene.checker.conflicts), theme)

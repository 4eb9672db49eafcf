"""The layout on a grid, where it is drawn and changed with the mouse or the keys."""

import math
from contextlib import suppress

import numpy as np
from PySide6.QtCore import Qt

from stringline.model import EditError
from stringline.model.layout import Layout, NodeKind
from stringline.model.layouts.faults import Fault, find_faults
from stringline_gui.charts.canvas import CENTRE, Canvas, faded, halo, mixed, pen
from stringline_gui.charts.chart_widget import ARROWS
from stringline_gui.layouts import tools, trackwork
from stringline_gui.layouts.bench import Bench, Tool
from stringline_gui.layouts.labels import Labels
from stringline_gui.layouts.parts import NodePart, Part, PlatformPart, TrackPart, segments_of
from stringline_gui.layouts.schematic import Projection, Schematic, as_complex
from stringline_gui.layouts.surface import Surface
from stringline_gui.layouts.trackwork import draw_dots, draw_strokes, draw_track

Key = Qt.Key
#: Closer lines of the grid, in pixels, are left out.
_FINEST_GRID = 7
_TWO_POINTS = Tool.TRACK, Tool.PLATFORM, Tool.SIGNAL


def place_of(fault: Fault) -> Part:
    return NodePart(fault.node) if fault.node else TrackPart(fault.segment or "")


class LayoutEditor(Surface):
    OWN_KEY = Key.Key_Delete

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self.setAccessibleName(self.tr("Layout editor"))
        #: In squares: the crosshair, and the first point of a gesture that is under way.
        self._cross: complex | None = None
        self._anchor: complex | None = None
        self._draft: Schematic | None = None
        self._checked: tuple[Layout, list[Fault]] | None = None
        for signal in (bench.modeChanged, bench.chosen, self.document.revised):
            signal.connect(self._drop_gesture)

    @property
    def faults(self) -> list[Fault]:
        layout = self.bench.layout
        if layout is None:
            return []
        if self._checked is None or self._checked[0] is not layout:
            self._checked = layout, find_faults(layout)
        return self._checked[1]

    def whole(self) -> Projection:
        """With room to draw around what is there."""
        room = self.area.height() / 20
        return self.schematic.fitted(self.area.adjusted(room, room, -room, -room))

    def draw(self, canvas: Canvas) -> None:
        schematic, view, theme = self._draft or self.schematic, self.view, self.theme
        layout, part = schematic.layout, self.bench.part
        self._draw_grid(canvas, view)
        if isinstance(part, TrackPart):
            circuit = layout.segment_by_id[part.segment].circuit
            same = {segment.id for segment in layout.segments if segment.circuit == circuit}
            draw_track(canvas, schematic, view, same, mixed(theme.background, halo(theme), 0.4), 8)
        if isinstance(part, TrackPart | PlatformPart):
            draw_track(canvas, schematic, view, segments_of(layout, part), halo(theme), 10)
        elif part is not None:
            draw_dots(canvas, [schematic.pixel_of(view, part)], 8 * view.size, halo(theme))
        trackwork.draw_platforms(canvas, schematic, view)
        draw_track(canvas, schematic, view, None, theme.muted_text, 2.0)
        joints = [
            view.pixel(schematic.places[node.id])
            for node in layout.nodes
            if node.kind is NodeKind.JOINT and node.id not in schematic.boundaries
        ]
        draw_dots(canvas, joints, 2 * view.size, theme.background, pen(theme.muted_text))
        trackwork.draw_furniture(canvas, schematic, view)
        labels = Labels(canvas, schematic, view, self.area)
        labels.name_berths()
        labels.name_details()
        for fault in self.faults:
            at = schematic.pixel_of(view, place_of(fault))
            draw_dots(canvas, [at], 8, faded(theme.selection, 0.3), pen(theme.categories[2], 2))
            draw_dots(canvas, [at + 9 - 9j], 6, theme.categories[2])
            canvas.text(at.real + 9, at.imag - 9, "!", canvas.bold, theme.background, CENTRE)
        if self._cross is not None:
            at, stroke = view.pixel(self._cross), pen(theme.categories[0], 1.5)
            draw_strokes(canvas, [(at - 6, at + 6), (at - 6j, at + 6j)], stroke)
            if self._anchor is not None and self._draft is None:
                dashes = pen(theme.categories[0], 2.5, dashed=True)
                draw_strokes(canvas, [(view.pixel(self._anchor), at)], dashes)

    def hint(self) -> str:
        return {
            Tool.MOVE: self.tr("Click a part to see it in the inspector; drag it to move it."),
            Tool.TRACK: self.tr("Drag to lay track. Where it meets other track there is a switch."),
            Tool.SIGNAL: self.tr("Press on a track and drag the way that the trains run."),
            Tool.BOUNDARY: self.tr("Click a track to part its circuit there."),
            Tool.PLATFORM: self.tr("Click a track, or drag along several."),
            Tool.BUFFER_STOP: self.tr("Click the end of a track."),
            Tool.LINE_END: self.tr("Click the end of a track where trains enter and leave."),
            Tool.ERASE: self.tr("Click a part to take it away."),
        }[self._tool]

    def take_hold(self, pixel: complex) -> bool:
        self._drop_gesture()
        if self._tool is Tool.MOVE:
            self.bench.select(self.schematic.part_at(self.view, pixel, joints=True))
            return self.bench.part is not None
        on_track = self.schematic.nearest(self.view, pixel) is not None
        return self._tool is Tool.TRACK or (self._tool in _TWO_POINTS and on_track)

    def point_at(self, pixel: complex, held_from: complex | None) -> None:
        schematic, view = self.schematic, self.view
        aims = self._tool not in (Tool.MOVE, Tool.ERASE)
        self._cross = tools.snapped(schematic, view, pixel) if aims else None
        if held_from is not None and aims:
            self._anchor = tools.snapped(schematic, view, held_from)
        elif held_from is not None:
            # Where the part may not go, it is still shown at the last place where it may.
            with suppress(EditError):
                layout = tools.used(Tool.MOVE, tools.Gesture(schematic, view, held_from, pixel))
                self._draft = Schematic(schematic.network, layout)

    def finish(self, start: complex, end: complex) -> None:
        self._drop_gesture()
        self._view = view = self.view
        layout = tools.used(self._tool, tools.Gesture(self.schematic, view, start, end))
        put = self.bench.redraw if self._tool is Tool.MOVE else self.bench.apply
        put(tools.step_name(self._tool), layout)

    def take_key(self, key: int, shifted: bool) -> bool:
        part = self.bench.part
        self._view = view = self.view
        if key in ARROWS and shifted and part is not None:
            layout = tools.moved(self.schematic.layout, part, complex(*ARROWS[key]))
            self.bench.redraw(tools.step_name(Tool.MOVE), layout)
        elif key in ARROWS:
            middle = tools.snapped(self.schematic, view, as_complex(self.area.center()))
            self._cross = middle if self._cross is None else self._cross + complex(*ARROWS[key])
            self.bring_into_view(view.pixel(self._cross))
        elif key in (Key.Key_Return, Key.Key_Enter, Key.Key_Space) and self._cross is not None:
            self._enter(self._cross)
        elif key in (Key.Key_Delete, Key.Key_Backspace) and part is not None:
            self.bench.apply(tools.step_name(Tool.ERASE), tools.erased(self.schematic, part))
        elif key == Key.Key_Escape:
            if self._anchor is None and self._draft is None:
                self.bench.set_mode(Tool.MOVE, self.bench.large)
            self._drop_gesture()
        else:
            return False
        return True

    def menu_subject(self, pixel: complex | None) -> object:
        if pixel is not None:
            self.bench.select(self.schematic.part_at(self.view, pixel, joints=True))
        return self.bench.part

    def remarks(self, part: Part) -> list[str]:
        return [fault.sentence for fault in self.faults if place_of(fault) == part]

    @property
    def _tool(self) -> Tool:
        return self.bench.tool or Tool.MOVE

    def _enter(self, square: complex) -> None:
        pixel = self.view.pixel(square)
        if self._tool is Tool.MOVE:
            self.take_hold(pixel)
        elif self._tool in _TWO_POINTS and self._anchor is None:
            self._anchor = square
        else:
            self.finish(pixel if self._anchor is None else self.view.pixel(self._anchor), pixel)

    def _drop_gesture(self) -> None:
        self._anchor = self._draft = None
        self.update()

    def _draw_grid(self, canvas: Canvas, view: Projection) -> None:
        width, height = self.area.width(), self.area.height()

        def lines(spacing: float, origin: float, size: float) -> np.ndarray:
            spacing *= math.ceil(_FINEST_GRID / spacing)
            return np.arange(origin % spacing, size, spacing)

        x, y = (
            lines(view.across, view.origin.real, width),
            lines(view.down, view.origin.imag, height),
        )
        stroke = pen(mixed(self.theme.background, self.theme.grid, 0.75))
        canvas.lines((x, x * 0, x, x * 0 + height), stroke, smooth=False)
        canvas.lines((y * 0, y, y * 0 + width, y), stroke, smooth=False)

"""Small layouts made with the editor's own edits, at 50 m to a square."""

from itertools import pairwise

from stringline.model.layout import Berth, Layout
from stringline.model.layouts import drawing
from stringline.model.layouts.geometry import node_at, segment_at
from stringline.model.layouts.routes import derive_routes


def drawn(*lines, on=None):
    """Tracks through the corners of each line."""
    layout = on or Layout("L", "Layout")
    for line in lines:
        for start, end in pairwise(line):
            layout = drawing.draw_track(layout, start, end)
    return layout


def node(layout, x, y):
    return node_at(layout, (x, y)).id


def segment(layout, x, y):
    return segment_at(layout, (x, y))[0].id


def with_ends(layout, **points):
    for station, point in points.items():
        layout = drawing.put_line_end(layout, node(layout, *point), Berth(station, "1"))
    return layout


def loop():
    """A passing loop with platforms S 1 and S 2, between the line ends W and E."""
    layout = drawn([(0, 0), (40, 0)], [(10, 0), (12, 2), (28, 2), (30, 0)])
    for track, y in (("1", 0), ("2", 2)):
        layout = drawing.put_signal(layout, (14, y), rightwards=False)
        layout = drawing.put_signal(layout, (26, y), rightwards=True)
        layout = drawing.put_platform(layout, Berth("S", track), [segment(layout, 20, y)])
    # The first signal parted a ring of track, which took a second boundary.
    layout = drawing.delete_node(layout, node(layout, 28.4, 0))
    return derive_routes(with_ends(layout, W=(0, 0), E=(40, 0)))

"""Finding a part of a layout, and putting a changed one in its place."""

from msgspec.structs import replace

from stringline.model.errors import EditError
from stringline.model.layout import Layout, Node, Segment
from stringline.model.layouts.cutting import Point, cut
from stringline.model.layouts.geometry import node_at, segment_at

#: The greatest length in metres, speed in km/h, and coordinate in squares.
LONGEST, FASTEST, FARTHEST = 1e6, 1000.0, 1e6


def with_nodes(layout: Layout, *nodes: Node) -> Layout:
    """Put these nodes in place of those with their ids, or add them."""
    return replace(layout, nodes=tuple((layout.node_by_id | {n.id: n for n in nodes}).values()))


def with_segments(layout: Layout, *segments: Segment) -> Layout:
    merged = layout.segment_by_id | {segment.id: segment for segment in segments}
    return replace(layout, segments=tuple(merged.values()))


def joint_at(layout: Layout, point: Point) -> tuple[Layout, str]:
    """The id of the node at a point; the track is cut there if it has none."""
    if node := node_at(layout, point):
        return layout, node.id
    if (hit := segment_at(layout, point)) is None:
        raise EditError("There is no track here.")
    return cut(layout, hit[0].id, hit[1])


def measure(what: str, value: float, most: float, unit: str) -> float:
    if not 0 < value <= most:
        raise EditError(f"{what} must be above 0 and at most {most:,.0f} {unit}, not {value:g}.")
    return float(value)


def on_grid(point: Point) -> Point:
    if not all(abs(coordinate) <= FARTHEST for coordinate in point):
        raise EditError("That point lies outside the grid.")
    return float(point[0]), float(point[1])

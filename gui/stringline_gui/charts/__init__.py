"""The time-distance diagram, the Gantt chart and the network map."""

from stringline_gui.charts.gantt_view import GanttView
from stringline_gui.charts.graph_view import GraphView
from stringline_gui.charts.network_view import NetworkView
from stringline_gui.charts.time_axis import TimeAxis

__all__ = ["GanttView", "GraphView", "NetworkView", "TimeAxis"]

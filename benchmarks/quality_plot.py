"""The picture of plan quality against time."""

import os
from pathlib import Path

import numpy as np

#: By instance: the engine's and the plain model's (seconds, multiple of the best known).
Curves = dict[str, list[list[tuple[float, float]]]]

_COLOURS = ("#0072b2", "#e69f00")
_NAMES = ("Stringline", "One plain CP-SAT model")


def draw(curves: Curves, seconds: float, plain_seconds: float, path: Path) -> None:
    """A thin line for each problem, and a thick one for the median, from when half have a plan."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    import pyqtgraph as pg

    application = pg.mkQApp()
    pg.setConfigOptions(background="w", foreground="k", antialias=True)
    plot = pg.PlotWidget()
    plot.resize(900, 460)
    plot.setLogMode(x=True, y=True)
    plot.showGrid(x=True, y=True, alpha=0.15)
    plot.addLegend(offset=(-10, 10), brush="w")
    axes = (
        ("bottom", "Seconds", (0.03, 0.1, 0.3, 1, 3, 10, 30, 60)),
        ("left", "Objective ÷ best known", (0.7, 1, 1.5, 2, 3, 5, 10)),
    )
    for side, label, ticks in axes:
        plot.getAxis(side).enableAutoSIPrefix(False)
        plot.getAxis(side).setLabel(label)
        plot.getAxis(side).setTicks([[(np.log10(tick), f"{tick:g}") for tick in ticks]])
    for index, limit in enumerate((seconds, plain_seconds) if plain_seconds else (seconds,)):
        times = np.geomspace(0.02, limit, 300)
        lines = np.array([_sampled(traces[index], times) for traces in curves.values()])
        for line in lines:
            plot.plot(times, line, pen=pg.mkPen(_COLOURS[index] + "55"), connect="finite")
        pen = pg.mkPen(_COLOURS[index], width=3)
        plot.plot(times, np.median(lines, axis=0), pen=pen, name=_NAMES[index], connect="finite")
    plot.setRange(xRange=np.log10([0.02, seconds]), yRange=np.log10([0.6, 10]), padding=0.02)
    plot.show()
    application.processEvents()
    plot.grab().save(str(path))


def _sampled(trace: list[tuple[float, float]], times: np.ndarray) -> np.ndarray:
    values = np.array([np.inf, *(value for _, value in trace)])
    return values[np.searchsorted([time for time, _ in trace], times, "right")]

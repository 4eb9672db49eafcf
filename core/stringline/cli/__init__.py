"""The commands of `stringline`."""

from stringline.cli.running import run
from stringline.cli.screen import Screen

__all__ = ["Screen", "run"]

"""The compiled search. Only `entry` is called from Python."""

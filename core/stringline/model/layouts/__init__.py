"""Building layouts: what is derived from their topology, their faults, and edits to them."""

"""Questions that take many solves: paths for one more train, and trade-off curves."""

"""The Explain panel: why trains wait, the ways out, what changed, paths and the trade-off curve."""

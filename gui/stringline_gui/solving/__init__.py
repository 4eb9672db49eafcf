"""The solver as the window uses it: one thread, and what becomes of its answers."""

"""What keeps work through a crash or a fault: recovery copies, autosave and the log."""

"""Opening, saving and exporting from the window, in the background."""

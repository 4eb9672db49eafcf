"""The commands of the menus and the toolbar, grouped by what they act on."""

"""The layout view and its editor.

`schematic` is the geometry, `trackwork`, `traffic` and `labels` draw on screen and on paper, `view`
takes the gestures, `tools` turns them into edits, and `pane` puts the controls around it.
"""

"""Named variants of a project, and the comparison of two."""

"""The lists, forms and bars around the diagrams."""

"""Explanations that take a search. All modules but `option` import numba, which is slow."""

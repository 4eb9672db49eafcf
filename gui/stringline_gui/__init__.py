"""The Stringline desktop application."""

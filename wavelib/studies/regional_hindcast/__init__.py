"""Notebook 11: a regional hindcast from gridded winds."""

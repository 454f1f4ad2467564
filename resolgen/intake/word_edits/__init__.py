"""Carries the edits of a Word draft into its case."""

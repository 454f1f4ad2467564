"""Reads a resolution, ours or published, back into the keys of its case."""

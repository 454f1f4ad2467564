"""Rendering many cases: the workers, the ledger of what was written, and the summary."""

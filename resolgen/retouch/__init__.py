"""Retoques: a case's own changes to the wording of its documents, and the facts that they may not touch."""

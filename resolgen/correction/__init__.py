"""The correction of errors in an approved resolution."""

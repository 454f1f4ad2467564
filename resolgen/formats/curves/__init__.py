"""Meter curves and hourly losses as plain data.

file -> `blocks` of columns, by its `table_layout` -> a `Series` for each supply point -> a `Curve` of whole days

A file is converted a column at a time and merged a day at a time. Only an irregular block or day is walked row by row.
"""

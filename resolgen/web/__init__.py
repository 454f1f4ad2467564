"""The local web page: a thin front on the same functions as the command line, over a folder of case files."""

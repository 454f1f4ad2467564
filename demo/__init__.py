"""`make demo`: an invented season, from its workbook and its meter curves to its PDFs."""

"""Other people's files as plain data: text, sheets, Word, PDF, pictures and formulas. Knows no case."""

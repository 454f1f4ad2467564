"""Spanish numbers, dates, amounts in words and grammar. Knows nothing of cases or law."""

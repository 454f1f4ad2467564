"""The names by which resolgen knows what it writes beside the resolutions."""

ANNEX_SUFFIX = ".anexo-confidencial"
SUMMARY_NAME = "resumen.xlsx"

"""A case's calculation as an Excel workbook in which every step is a live formula."""

"""The brief workbook: a few pages a basin, to annex to a management plan."""

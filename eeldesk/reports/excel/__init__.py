"""Writing tidy, printable sheets, with nothing about eels in it."""

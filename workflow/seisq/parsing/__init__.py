"""Users' text, tables, headings, numbers and units, and the errors that they can mend."""

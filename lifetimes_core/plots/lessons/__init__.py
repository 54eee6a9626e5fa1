"""The figures and numbers of the lessons on the Learn page, one module for each."""

"""Names that would do harm if an export took them for anything but text."""

FORMULAS = ["=1+1", "+A1", "-A1+2", "@SUM(A1)", " =1+1", "\t=1+1", "a;=1+1", "a\r\n=1+1"]
LATEX = [r"\input{absent}", "50% & $x_1^2$ #1 ~{", "[3pt] first", "* star", "a\n\nb", "^^5cbad"]
HTML = "</script><img src=x onerror=document.title='run'>{{7*7}}"
PYTHON = "\"\"\"'''+open('ran','w').name#\\"

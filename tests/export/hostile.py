"""Names that would do harm if an export took them for anything but text."""

from lifetimes_core.export.results import DataOrigin, Results

import lifetimes_core as lc

FORMULAS = ["=1+1", "+A1", "-A1+2", "@SUM(A1)", " =1+1", "\t=1+1", "a;=1+1", "a\r\n=1+1"]
LATEX = [r"\input{absent}", "50% & $x_1^2$ #1 ~{", "[3pt] first", "* star", "a\n\nb", "^^5cbad"]
HTML = "</script><img src=x onerror=document.title='run'>{{7*7}}"
PYTHON = "\"\"\"'''+open('ran','w').name#\\"


def hostile_results():
    """A file whose name, unit, columns and groups are all markup."""
    times = lc.MODELS["weibull"](shape=2, scale=30).rvs(30, rng=1)
    rows = [f"{time}\t{'ab'[i % 2]}{HTML}\tx" for i, time in enumerate(times)]
    content = "\n".join([f"t{HTML}\tg{HTML}\t<i>spare</i>", *rows]).encode()
    options = {"time": f"t{HTML}", "group": f"g{HTML}"}
    sample = lc.read_sample(content, **options)
    origin = DataOrigin(f"</title>{HTML}", f"u{HTML}", file_name=HTML, options=options)
    comparison = lc.compare(sample, ["weibull", "exponential"])
    return Results(comparison, origin=origin, intervals="wald", bootstrap=19)

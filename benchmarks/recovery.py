"""How often a sample from each of Draw's named shapes gives that shape back."""

from collections import Counter

from lifetimes_core.explain.hazard_words import averaged_hazard
from lifetimes_core.fitting.averaging.average import average
from lifetimes_core.plots.drawing.recovery import censored_sample, judged
from lifetimes_core.plots.drawing.sketch import LAST_AGE, STARTS
from lifetimes_core.plots.shape_style import shape_style

SIZES, SAMPLES = (50, 200, 2000), 20


def run() -> None:
    print(
        f"Of {SAMPLES} samples, watched to age {LAST_AGE}: recovered / cannot tell / another shape"
    )
    for pattern, sketch in STARTS.items():
        cells = []
        for size in SIZES:
            samples = (
                censored_sample(sketch.distribution, size, 0, s, LAST_AGE) for s in range(SAMPLES)
            )
            seen = Counter(
                judged(pattern, averaged_hazard(a)[0], a.possible_shapes)[0]
                for a in map(average, samples)
            )
            cells.append(
                f"n = {size}: {seen['recovered']} / {seen['unclear']} / {seen['mistaken']}"
            )
        print(f"{shape_style(pattern).title}. {'; '.join(cells)}", flush=True)


if __name__ == "__main__":
    run()

"""The catalogue's models that come closest to a drawn hazard."""

from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Progress
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.fitting.comparison import compare
from lifetimes_core.formatting import counted
from lifetimes_core.plots.drawing.sketch import AXES, FINE_AGES, LAST_AGE, Sketch
from lifetimes_core.plots.live.chart import Chart, Look, Mark
from lifetimes_core.plots.live.scene import Frame
from lifetimes_core.plots.style import PALETTE
from lifetimes_core.samples.sample import Sample

# So many that only a model that is about as close wins by having fewer parameters.
IDEAL_UNITS = 5000
_EDGES = np.linspace(0, LAST_AGE, 41)


class Neighbour(NamedTuple):
    distribution: Distribution
    # The largest difference from the drawing in the share still working.
    gap: float

    def frame(self, sketch: Sketch) -> Frame:
        d = self.distribution
        curve = Mark(Look("curve", d.model.label, PALETTE[0], 2.5), FINE_AGES, d.hazard(FINE_AGES))
        sentence = (
            f"With {counted(len(d.params), 'parameter')}, its share surviving is never more "
            f"than **{max(np.ceil(1000 * self.gap), 1) / 10:.1f}** percentage points from yours."
        )
        return Frame((Chart(d.model.label, *AXES, (sketch.backdrop, curve)),), (sentence,))


def ideal_sample(sketch: Sketch) -> Sample:
    """Units that fail in each quarter of a year exactly as the drawing expects."""
    upper = np.append(_EDGES[1:], np.inf)
    expected = sketch.distribution.sf(_EDGES) - sketch.distribution.sf(upper)
    return Sample.from_intervals(_EDGES, upper, IDEAL_UNITS * expected)


def closest_models(
    sketch: Sketch, how_many: int = 3, progress: Progress | None = None
) -> list[Neighbour]:
    """By AIC on the ideal sample, so the ages at which most units are at risk count most."""
    fits = compare(ideal_sample(sketch), progress=progress).fits.values()
    proper = [fit.distribution for fit in fits if fit.status in ("converged", "boundary")]
    drawn = sketch.distribution.sf(FINE_AGES)
    return [Neighbour(d, float(abs(d.sf(FINE_AGES) - drawn).max())) for d in proper[:how_many]]

"""Answering the reader's questions in every way that it offers."""

from itertools import combinations

import numpy as np

import lifetimes_core as lc


def figures(sample):
    return sample.n, sample.n_events, float(sample.count @ sample.time)


def answers(question):
    values = list(question.suggested)
    if question.argument not in ("failed", "where"):
        return values
    return [some for size in range(1, len(values) + 1) for some in combinations(values, size)][:70]


def questions_needed(source, expected, most=3, **options):
    """The fewest answers that lead to these figures, or None if none do."""
    try:
        sample = lc.read_sample(source, **options)
    except lc.AmbiguousFileError as question:
        paths = [
            questions_needed(source, expected, most - 1, **options | {question.argument: answer})
            for answer in (answers(question) if most else ())
        ]
        return min((needed + 1 for needed in paths if needed is not None), default=None)
    except lc.DataError:
        return None
    return 0 if np.allclose(figures(sample), expected, rtol=1e-9) else None

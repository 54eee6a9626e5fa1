"""What each group of hazard shapes means, in plain words."""

from typing import NamedTuple


class ShapeStory(NamedTuple):
    # The last group's pattern stands for all those with three turns or more.
    pattern: str
    meaning: str
    case: str


STORIES = {
    "constant": ShapeStory(
        "C",
        "Age does not matter: a used unit is as good as a new one. Failures come from outside, at "
        "random.",
        "A radioactive atom is as likely to decay today as on any other day, however old it is.",
    ),
    "increasing": ShapeStory(
        "I",
        "Damage builds up, so the older a unit is, the greater its danger. Replacing it in time "
        "can pay.",
        "Bearings, tyres and brake pads wear out. Adults' risk of death rises in the same way.",
    ),
    "decreasing": ShapeStory(
        "D",
        "The start is the most dangerous time. Either units toughen, or the weak ones fail first "
        "and leave the strong.",
        "New electronics fail mostly in their first weeks, as manufacturing defects come to light.",
    ),
    "bathtub": ShapeStory(
        "DI",
        "Early failures die away, a quiet stretch follows, and then wear sets in. Usually several "
        "causes are at work.",
        "Human life: risky in the first year, safest at about ten, and ever riskier in old age.",
    ),
    "upside-down-bathtub": ShapeStory(
        "ID",
        "Danger takes time to build, peaks, and then fades for those that get past it. Papers also "
        "call it unimodal.",
        "After surgery for many cancers, relapse is likeliest a year or two on, and then recedes.",
    ),
    "falls-rises-falls": ShapeStory(
        "DID",
        "An early danger fades, and a second one builds and passes in its turn.",
        "Surgery with an immediate risk of complications, and a later spell in which the disease "
        "may return.",
    ),
    "rises-falls-rises": ShapeStory(
        "IDI",
        "A weak group wears out early and is gone. After a lull, the rest wear out too.",
        "A fleet in which some machines have a flawed part that cracks long before normal wear.",
    ),
    "roller-coaster": ShapeStory(
        "DIDI",
        "Three turns or more: several dangers come and go. It takes a very large sample to show "
        "that such turns are real.",
        "Male mortality in some countries: it falls after birth, peaks with accidents at about "
        "twenty, eases, and rises again.",
    ),
}
J_SHAPES = {
    "I": "Papers call it **J-shaped** when it rises slowly at first and then ever faster.",
    "D": "Papers call it **reversed-J** when it drops steeply at first and then levels off.",
}


def group_of(pattern: str) -> str:
    """The name of the story that covers this pattern."""
    names = [name for name, story in STORIES.items() if story.pattern == pattern]
    return names[0] if names else "roller-coaster"

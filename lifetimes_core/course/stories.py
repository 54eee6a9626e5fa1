"""What each group of hazard shapes means, in plain words."""

from typing import NamedTuple


class ShapeStory(NamedTuple):
    # The last group's pattern stands for all those with three turns or more.
    pattern: str
    meaning: str
    case: str
    # The bundled set that shows it. Without one, the case is only one that might arise.
    dataset: str | None = None

    @property
    def example(self) -> str:
        return f"**{'A real case' if self.dataset else 'How it could arise'}.** {self.case}"


STORIES = {
    "constant": ShapeStory(
        "C",
        "Age does not matter: a used unit is as good as a new one. Failures come from outside, at "
        "random.",
        "Until 1890, British coal mines had about three great explosions a year, at random: a "
        "long quiet spell did not bring the next one nearer.",
        "coal_before_1890",
    ),
    "increasing": ShapeStory(
        "I",
        "Damage builds up, so the older a unit is, the greater its danger. Replacing it in time "
        "can pay.",
        "In a retirement home, the risk of death rose steeply with age. Bearings, tyres and brake "
        "pads wear out in the same way.",
        "channing_house",
    ),
    "decreasing": ShapeStory(
        "D",
        "The start is the most dangerous time. Either units toughen, or the weak ones fail first "
        "and leave the strong.",
        "After treatment for an infection, the risk of catching it again was highest at first. New "
        "electronics are alike, as their defects come to light.",
        "reinfection",
    ),
    "bathtub": ShapeStory(
        "DI",
        "Early failures die away, a quiet stretch follows, and then wear sets in. Usually several "
        "causes are at work.",
        "Human life in Halley's table of 1693: risky in the first year, safest in the teens, and "
        "ever riskier in old age.",
        "halley",
    ),
    "upside-down-bathtub": ShapeStory(
        "ID",
        "Danger takes time to build, peaks, and then fades for those that get past it. Papers also "
        "call it unimodal.",
        "After surgery for breast cancer, relapse was likeliest in the second year, and then "
        "receded.",
        "breast_cancer",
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
        "A death rate that falls after birth, peaks with accidents at about twenty, eases, and "
        "rises again in old age.",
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

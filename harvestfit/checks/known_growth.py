"""Do the counts and the life history fix how fast the animals can increase?"""

from harvestfit.arrays import spread
from harvestfit.checks.check import Check, grade
from harvestfit.checks.review import Review
from harvestfit.text import message


def check(review: Review) -> Check:
    """Grade the ratio of the ends of the 95% range of r. A life history alone gives about 7."""
    value = spread(review.fit.estimates()["r"])
    result = grade(value, warn=5, fail=15)
    said = message(f"checks.known_growth.{result}", factor=value)
    return Check("known_growth", result, value, said, remedies=("animal", "counts"))

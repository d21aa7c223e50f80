"""Do the counts fix how many animals there are now?"""

from harvestfit.arrays import spread
from harvestfit.checks.check import Check, grade
from harvestfit.checks.review import Review
from harvestfit.text import message


def check(review: Review) -> Check:
    """Grade the ratio of the ends of the 95% range of the size after the table's last year."""
    value = spread(review.fit.start(review.fit.years[-1] + 1).biomass)
    result = grade(value, warn=3, fail=6)
    said = message(f"checks.known_size.{result}", factor=value)
    return Check("known_size", result, value, said, remedies=("counts",))

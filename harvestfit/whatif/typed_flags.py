"""From the flags of ``whatif`` to a fishery on typed parameters."""

from harvestfit.errors import InputError
from harvestfit.theory import Growth
from harvestfit.theory.laws import LAWS
from harvestfit.whatif.flags import MOST_YEARS, Flags
from harvestfit.whatif.harvests import Firm, Harvest, Quota, Rate
from harvestfit.whatif.typed import Fishery, Question

_SHAPES = ("K", "alpha", "K0")
_FIRM = ("price", "price-slope", "cost", "cost-power", "stock-power")
TYPED_ONLY = ("r", *_SHAPES, "population", "year", "error", "law", *_FIRM)
_REFERENCE_POINTS = {"level": "bmsy", "effort": "fmsy", "quota": "msy"}

_FASTEST = 1000
_MOST_GROWTH = 1_000_000
"""The largest r, and r times the years, since the work of a path grows with them."""


def _growth(flags: Flags) -> Growth:
    law = flags.get("law", "logistic").lower()
    if law not in LAWS:
        raise InputError(f"--law must be one of {', '.join(LAWS)}: got {law!r}")
    flags.need(["r", *LAWS[law], "population"], f"Without a STOCK, {law} growth")
    flags.refuse([name for name in _SHAPES if name not in LAWS[law]], f"with --law {law}")
    r = flags.get("r") if law == "exponential" else flags.positive("r")
    if not abs(r) <= _FASTEST:
        raise InputError(f"--r is a rate per year and must be at most {_FASTEST:,}: got {r:g}")
    if flags.get("alpha", 0) > 10:
        raise InputError(f"--alpha must be at most 10: got {flags.get('alpha'):g}")
    return Growth(r, law=law, **{name: flags.positive(name) for name in _SHAPES})


def _firm(flags: Flags) -> Firm:
    flags.need(_FIRM[:3], "A firm")
    a, b, k = map(flags.positive, _FIRM[:3])
    firm = Firm(a, b, k, flags.positive("cost-power", 2.0), flags.not_negative("stock-power", 1.0))
    if firm.u < 1:
        raise InputError(f"--cost-power must be at least 1: got {firm.u:g}")
    return firm


def _at_msy(name: str, flags: Flags, growth: Growth) -> float:
    """Read --level, --effort or --quota, which can be a multiple of Bmsy, Fmsy or MSY."""
    value, word = flags.multiple(name, (_REFERENCE_POINTS[name],))
    if word is None:
        return value
    if growth.K is None:
        raise InputError(f"--{name} {word} has no meaning with --law {growth.law}; give a number")
    msy = float(growth(growth.peak))
    return value * {"bmsy": growth.peak, "fmsy": msy / growth.peak, "msy": msy}[word]


def _plan(flags: Flags, growth: Growth) -> tuple[Harvest, ...]:
    policy = flags.one_of(["quota", "effort", "schedule", "effort-schedule", "closure", "price"])
    if policy in (None, "price") and any(name in flags for name in _FIRM):
        return (_firm(flags),)
    flags.refuse(_FIRM, f"with --{policy}, since a firm sets its own harvest")
    match policy:
        case "schedule":
            return tuple(map(Quota, flags.numbers(policy)))
        case "effort-schedule":
            return tuple(map(Rate, flags.numbers(policy)))
        case "effort":
            return (Rate(_at_msy(policy, flags, growth)),)
    return (Quota(_at_msy("quota", flags, growth) if policy == "quota" else 0.0),)


def _deadline(flags: Flags) -> float | None:
    if "by" not in flags:
        return None
    flags.need(["level"], "--by")
    years = flags.get("by") - flags.get("year", 0)
    if not 0 < years <= MOST_YEARS:
        meaning = "a year after --year" if "year" in flags else "a number of years above zero"
        raise InputError(f"--by must be {meaning}, at most {MOST_YEARS:,} years ahead")
    return years


def read(flags: Flags) -> tuple[Fishery, Question]:
    flags.refuse(
        ["rule", "chance", "dir", "fit"], "without a STOCK; name a finished stock, or leave it out"
    )
    growth = _growth(flags)
    fishery = Fishery(growth, flags.positive("population"), _plan(flags, growth))
    level = _at_msy("level", flags, growth) if "level" in flags else None
    by, error = _deadline(flags), flags.share("error", 0.1)
    if growth.K0 is not None and growth.K * (1 - error) <= growth.K0:
        raise InputError("K less its error is not above --K0; give a smaller --error")
    years = flags.years(max(100.0, by or 0, len(fishery.plan)))
    if abs(growth.r) * max(years, by or 0) > _MOST_GROWTH:
        raise InputError(f"--r times the years must be at most {_MOST_GROWTH:,}; ask for fewer")
    return fishery, Question(years, level, by, error, flags.get("year"))

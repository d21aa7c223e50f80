"""Logistic harvesting as spreadsheet formulas: the counterpart of ``harvestfit.theory``.

Each key is the defined name of the cell that holds the formula. ``{key}`` stands for words from
the catalogue, and ``""`` for a result that does not exist. Only the oldest functions are used,
which every spreadsheet has. The idea is that of Benacka's two Excel applications.

With u = x/K, a quota h gives du/dt = r (gap − (u − 1/2)²), where gap = 1/4 − h/(rK).
"""

NO_RESULT = '""'


def _cases(*branches: tuple[str, str], otherwise: str = NO_RESULT) -> str:
    """Nest IFs, so that the first test that holds gives the value.

    >>> _cases(("a>0", "1"), ("a<0", "2"), otherwise="3")
    'IF(a>0,1,IF(a<0,2,3))'
    """
    return "".join(f"IF({t},{value}," for t, value in branches) + otherwise + ")" * len(branches)


def if_ready(formula: str) -> str:
    return _cases(("inputs_ready", formula))


def _zero_if_rounding(value: str, scale: str) -> str:
    return _cases((f"ABS({value})<={scale}", "0"), otherwise=value)


_READY = (
    "AND(COUNT(growth_rate,capacity,starting_stock,time_span)=4,"
    "MIN(growth_rate,capacity,time_span)>0,starting_stock>=0,"
    "IF(policy={quota},AND(ISNUMBER(quota),quota>=0),"
    "AND(policy={effort},COUNT(effort,extinct_level)=2,effort>=0,extinct_level>0)))"
)

WORKING = {
    "by_quota": "policy={quota}",
    "start_share": "starting_stock/capacity",
    "start_growth": "growth_rate*starting_stock*(1-start_share)",
    "quota_gap": _cases(
        ("by_quota", _zero_if_rounding("1/4-quota/(growth_rate*capacity)", "1E-14"))
    ),
    "gap_root": _cases(("by_quota", "SQRT(ABS(quota_gap))")),
    "net_rate": _cases(
        ("by_quota", NO_RESULT),
        otherwise=_zero_if_rounding("growth_rate-effort", "1E-9*growth_rate"),
    ),
    "start_change": _zero_if_rounding(
        "start_growth-IF(by_quota,quota,effort*starting_stock)", "1E-14*growth_rate*starting_stock"
    ),
}

_QUOTA_REGIME = _cases(
    ("quota_gap>0", "{below_msy}"), ("quota_gap=0", "{at_msy}"), otherwise="{above_msy}"
)
_EFFORT_REGIME = _cases(
    ("net_rate<=0", "{above_r}"),
    ("ABS(2*effort/growth_rate-1)<1E-9", "{at_fmsy}"),
    ("2*effort<growth_rate", "{below_fmsy}"),
    otherwise="{above_fmsy}",
)
_QUOTA_EXTINCTION = _cases(
    ("starting_stock=0", "0"),
    ("start_change>=0", NO_RESULT),
    (
        "quota_gap<0",
        "(ATAN((start_share-1/2)/gap_root)+ATAN(1/2/gap_root))/(gap_root*growth_rate)",
    ),
    ("starting_stock>=tipping_point", NO_RESULT),
    ("quota_gap=0", "4*start_share/(growth_rate*(1-2*start_share))"),
    otherwise="LN(tipping_point*(stable_level-starting_stock)"
    "/(stable_level*(tipping_point-starting_stock)))/(2*gap_root*growth_rate)",
)
_EFFORT_EXTINCTION = _cases(
    ("starting_stock<=extinct_level", "0"),
    ("capacity*net_rate/growth_rate>=extinct_level*(1-1E-12)", NO_RESULT),
    ("net_rate=0", "capacity*(1/extinct_level-1/starting_stock)/growth_rate"),
    otherwise="LN(extinct_level*(net_rate-growth_rate*start_share)"
    "/(starting_stock*(net_rate-growth_rate*extinct_level/capacity)))/net_rate",
)

_REGIME = _cases(
    ("NOT(inputs_ready)", "{not_ready}"), ("by_quota", _QUOTA_REGIME), otherwise=_EFFORT_REGIME
)
_OUTCOME = _cases(
    ("ISNUMBER(extinction_time)", "{dies}"),
    ("start_change=0", "{stays}"),
    ("start_change>0", "{rises}"),
    otherwise="{falls}",
)

RESULTS = {
    "extinction_time": _cases(("by_quota", _QUOTA_EXTINCTION), otherwise=_EFFORT_EXTINCTION),
    "stable_level": _cases(
        ("by_quota", _cases(("quota_gap>=0", "capacity*(1/2+gap_root)"))),
        ("net_rate>0", "capacity*net_rate/growth_rate"),
    ),
    # The two equilibria multiply to hK/r. Dividing keeps the digits that subtracting would lose.
    "tipping_point": _cases(
        ("AND(by_quota,ISNUMBER(stable_level))", "quota*capacity/(growth_rate*stable_level)")
    ),
    "steady_catch": _cases(("ISNUMBER(stable_level)", "IF(by_quota,quota,effort*stable_level)")),
    "msy": "growth_rate*capacity/4",
    "no_fall_quota": _cases(("start_growth>=0", "start_growth")),
    "survivable_quota": "IF(start_share<1/2,start_growth,growth_rate*capacity/4)",
}

NAMED = {
    "inputs_ready": _READY,
    "regime": _REGIME,
    **{name: if_ready(text) for name, text in ({"outcome": _OUTCOME} | WORKING | RESULTS).items()},
}
"""The whole formula of every named cell that is not an input."""


def _quota_path(t: str) -> str:
    above = "(starting_stock-tipping_point)"
    below = f"(stable_level-starting_stock)*EXP(-2*gap_root*growth_rate*{t})"
    turn = f"ATAN((start_share-1/2)/gap_root)-gap_root*growth_rate*{t}"
    return _cases(
        # Past extinction each solution runs through infinity and turns positive again.
        (f"AND(ISNUMBER(extinction_time),{t}>=extinction_time)", "0"),
        ("quota_gap>0", f"(stable_level*{above}+tipping_point*{below})/({above}+{below})"),
        ("quota_gap<0", f"capacity*(1/2+gap_root*TAN({turn}))"),
        otherwise=f"capacity*(1/2+(start_share-1/2)/(1+(start_share-1/2)*growth_rate*{t}))",
    )


def _effort_path(t: str) -> str:
    decay = f"EXP(-ABS(net_rate)*{t})"
    crowding = f"growth_rate*start_share*(1-{decay})/ABS(net_rate)"
    return _cases(
        ("net_rate>0", f"starting_stock/({decay}+{crowding})"),
        ("net_rate<0", f"starting_stock*{decay}/(1+{crowding})"),
        otherwise=f"starting_stock/(1+growth_rate*start_share*{t})",
    )


def stock_at(t: str) -> str:
    """Return the formula for the stock at the time in cell ``t``. It cannot overflow."""
    return _cases(
        ("start_change=0", "starting_stock"),
        ("by_quota", f"MAX(0,{_quota_path(t)})"),
        otherwise=_effort_path(t),
    )

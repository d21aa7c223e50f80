"""Each question from its flags to its text. Heavy modules are imported only where needed."""

from pathlib import Path

from harvestfit.whatif import community_flags, community_text, typed_flags, typed_text
from harvestfit.whatif.community import foresee
from harvestfit.whatif.flags import Flags
from harvestfit.whatif.layout import json_text
from harvestfit.whatif.typed import analyse


def on_parameters(flags: Flags) -> str:
    analysis = analyse(*typed_flags.read(flags))
    if "plot" in flags:
        from harvestfit.whatif.typed_plot import draw

        draw(analysis, Path(flags.get("plot")))
    if "json" in flags:
        return json_text(typed_text.summary(analysis))
    return typed_text.describe(analysis)


def on_stock(name: str, flags: Flags) -> str:
    from harvestfit.whatif import projected, projected_text
    from harvestfit.whatif.finished import find

    result = projected.run(projected.read(find(name, flags.get("dir")), flags))
    if "plot" in flags:
        from harvestfit.whatif.projected_plot import draw

        draw(result, Path(flags.get("plot")))
    return json_text(result) if "json" in flags else projected_text.describe(result)


def on_two_species(model: str, stocks: list[str], flags: Flags) -> str:
    years, lost = flags.years(100.0, most=1000), flags.share("lost", 0.001)
    prospects = foresee(community_flags.read(model, stocks, flags), years, lost)
    if "plot" in flags:
        from harvestfit.whatif.community_plot import draw

        draw(prospects, Path(flags.get("plot")))
    harvest = community_flags.harvest(flags)
    if "json" in flags:
        return json_text(community_text.summary(prospects, harvest))
    return community_text.describe(prospects, harvest)

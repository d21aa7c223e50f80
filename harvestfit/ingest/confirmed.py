"""``[table] confirmed``: the suspect values that the user has checked, and found true."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from harvestfit.ingest.config import Config
from harvestfit.stock import Index
from harvestfit.text import message


def with_confirmed(config: Config, years: NDArray[np.int64], indices: Sequence[Index]) -> Config:
    """Refuse what confirms no value. Return the settings, with a confirmed zero as a real low."""
    by_name = {index.name: index for index in indices}
    stated = config.given()
    for name, confirmed in config.settings.table.confirmed.items():
        keys, index = ["table", "confirmed"], by_name.get(name)
        if index is None and name != "catch":
            known = ["catch", *by_name]
            raise config.refuse(keys, message("suspects.no_series", name=name, known=known))
        held = years if index is None else years[index.taken]
        wanted = filter(config.settings.table.includes, confirmed)
        if absent := [year for year in wanted if year not in held]:
            raise config.refuse(keys, message("suspects.no_value", name=name, years=absent))
        if index and index.zero is not None and np.isin(years[index.zero], confirmed).any():
            stated.setdefault("index", {}).setdefault(name, {}).setdefault("zeros", "low")
    return config.holding(stated)

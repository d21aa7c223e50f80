"""Columns that are no series leave the tidy table as it was, or stop the read with a sound fix."""

import numpy as np
import pytest

from harvestfit.ingest import read_stock, tidy_csv

NAMES = [
    ("year", "catch", "effort", "survey"),
    ("Year", "Landings (t)", "Hours", "CPUE Japan"),
    ("Yr", "Catch", "Effort", "Index"),
    ("Año", "Captura", "Esfuerzo", "Biomasa"),
    ("Ano", "Desembarque", "Esforço", "Biomassa"),
    ("Année", "Captures", "Sorties", "Indice"),
]
# The last words of each list are ones that the reader does not know, so only values can tell.
WORDS = {
    "bounds": [
        "lower/upper",
        "lwr/upr",
        "LCL/UCL",
        "inf/sup",
        "lo/hi",
        "ll/ul",
        "a/b",
        "unten/oben",
    ],
    "bound": ["upper", "max", "95% CI", "q975", "ceiling", "ylä"],
    "error": ["error", "sd", "écart-type", "desviación", "spread", "Fehler"],
    "count": ["n", "N", "samples", "stations", "tows", "nobs", "Anzahl", "effectif"],
    "time": ["time", "date", "year", "fecha", "Zeit"],
    "date": ["date", "fecha", "data", "Datum"],
    "log": ["log", "ln", "log10", "2", "transformed"],
    "copy": ["scaled", "rel", "x1000", "standardised", "norm"],
    "smooth": ["3-yr mean", "smoothed", "lissé"],
    "running": ["cumulative", "acumulada", "to date", "kum"],
    "total": ["Total", "All", "Soma"],
    "label": ["source", "quality", "vessel", "Bemerkung"],
}


def decoys(kind, word, series, rng):
    """Return columns by the word for their header, and whether they describe the catch."""
    years, catch, index = series
    noise = rng.uniform(0.12, 0.35, len(years))
    if kind == "bounds":
        spread = (1 - noise, 1 + noise) if rng.random() < 0.5 else np.exp([-2 * noise, 2 * noise])
        return dict(zip(word.split("/"), (index * spread).round(3), strict=True))
    values = {
        "bound": (index * (1.3 + noise / 5)).round(3),
        "error": (index * noise).round(3),
        "count": rng.integers(40, 99, len(years)),
        "time": years + rng.uniform(0.3, 0.4, len(years)).round(2),
        "date": [f"{year}-04-{rng.integers(10, 28)}" for year in years],
        "log": np.log(index).round(4),
        "copy": (index / np.nanmean(index)).round(4),
        "smooth": np.append([np.nan] * 2, np.convolve(index, np.ones(3) / 3, "valid")).round(3),
        "running": catch.cumsum().round(1),
        "total": catch,
        "label": rng.choice(["good", "fair", "poor"], len(years)),
    }
    return {word: values[kind]}


def written(columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    return "".join(",".join("" if v != v else str(v) for v in row) + "\n" for row in rows)


@pytest.mark.parametrize("kind", WORDS)
def test_decoys_change_nothing(save, obeying, kind):
    rng = np.random.default_rng(list(WORDS).index(kind))
    for _ in range(30):
        years = np.arange(1990, 1990 + rng.integers(10, 30))
        catch, effort, index = (
            (scale * np.exp(rng.normal(0, 0.2, len(years)).cumsum())).round(2)
            for scale in rng.choice([20, 500, 9000], 3)
        )
        index[: rng.choice([0, 0, 3])] = np.nan
        names = NAMES[rng.integers(len(NAMES))]
        clean = dict(zip(names, (years, catch, effort, index), strict=True))
        if rng.random() < 0.5:
            del clean[names[2]]
        expected = tidy_csv(read_stock(save(written(clean))))
        columns = dict(clean)
        for each in dict.fromkeys([kind, *rng.choice(list(WORDS), rng.integers(2))]):
            owner = names[1].removesuffix(" (t)") if each in ("running", "total") else names[3]
            form = rng.choice(["{0}_{1}", "{0} {1}", "{1} {0}", "{0}.{1}", "{0} ({1})", "{1}"])
            made = decoys(each, rng.choice(WORDS[each]), (years, catch, index), rng)
            if "tows" in made and form == "{1}":  # By itself, that is a sound header for effort.
                continue
            columns = {form.format(owner, word): values for word, values in made.items()} | columns
        order = rng.permutation(list(columns))
        text = written({title: columns[title] for title in order})
        stock, errors = obeying(save(text))
        assert tidy_csv(stock) == expected, (text, errors)


@pytest.mark.parametrize(
    "titles",
    [
        ("cpue", "cpue_2", "cpue_3"),
        ("survey", "survey autumn", "CPUE LL"),
        ("CPUE Japan", "CPUE Korea", "CPUE Spain"),
        ("survey_N", "survey_S", "Q1 survey"),
    ],
)
def test_true_indices_are_not_taken_for_decoys(wide, titles):
    rng = np.random.default_rng(1)
    for _ in range(20):
        biomass = np.exp(rng.normal(-0.05, 0.2, 12).cumsum())
        scales = rng.choice([1, 3, 1000], 3)
        values = [(q * biomass * rng.lognormal(0, 0.2, 12)).round(3) for q in scales]
        assert len(read_stock(wide(dict(zip(titles, values, strict=True)))).indices) == 3

"""Counts of wild animals lead to the preset for them, or to a question."""

import pytest

from harvestfit.errors import Question
from harvestfit.ingest import read_stock

WILDLIFE = {"model": {"preset": "wildlife"}}


@pytest.mark.parametrize(
    ("header", "name"),
    [("year,bag,census", "census"), ("Año,Abatidos,Conteo de invierno", "Conteo de invierno")],
)
def test_a_bag_beside_a_count_is_wildlife(table, save, add, header, name):
    (stock,) = add(save(table.text(header, "{y},{e},{c}")))[0].values()
    assert stock.settings.is_wildlife and stock.settings.of_index(name).absolute
    assert stock.settings.unit == "animals" and tuple(stock.catch) == table.effort


def test_a_count_beside_a_catch_is_asked_about(table, read):
    text = table.text("year,catch,count,count_se", "{y},{e},{c},")
    with pytest.raises(Question) as asked:
        read(text)
    wild, fished, _ = (read(text, choice.applied_to({})) for choice in asked.value.choices)
    assert wild.settings.is_wildlife and wild.settings.of_index("count").absolute
    assert not fished.settings.is_wildlife and not fished.settings.of_index("count").absolute
    assert tuple(wild.indices[0].values) == tuple(fished.indices[0].values) == table.catch


def test_a_stated_share_seen_is_kept(table, read):
    stock = read(
        table.text("year,cull,aerial", "{y},{e},{c}"),
        WILDLIFE | {"index": {"aerial": {"seen": 0.7}}},
    )
    assert stock.settings.of_index("aerial").seen == 0.7


def test_one_count_is_enough(table, read):
    assert read(table.text("year,bag,count", "{y},{e},", y2010="2010,5,900")).index_years == 1


def test_counts_with_no_bag_or_before_it(table, save):
    early = table.text("year,bag,count", "{y},{e},{c}", y2001="2001,,90")
    for text, caught in ((table.text("year,count", "{y},{c}"), 0), (early, sum(table.effort[1:]))):
        with pytest.raises(Question) as asked:
            read_stock(save(text), WILDLIFE)
        stock = read_stock(save(text), asked.value.choices[0].applied_to(WILDLIFE))
        assert tuple(stock.years) == table.years and stock.catch.sum() == caught

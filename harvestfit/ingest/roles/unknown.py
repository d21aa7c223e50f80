"""Asking about the columns that are left with no role."""

from harvestfit.errors import InputError
from harvestfit.ingest import headers, toml_text, words
from harvestfit.ingest.cells import shown, text_of
from harvestfit.ingest.columns import Column
from harvestfit.ingest.headers import Kind
from harvestfit.ingest.roles import evidence
from harvestfit.ingest.roles.unassigned import Unassigned, listed, titles_of


def question(
    free: Unassigned, columns: list[Column], effort: list[Column], has_index: bool
) -> InputError:
    """Offer each role that fits the columns' headers and values, the likeliest first."""
    config, alone = free.config, "" if has_index else " and assess the catch alone"
    ways = [f"To leave them out{alone}, {config.advise_adding('ignore', *titles_of(columns))}."]
    if possible := [column for column in columns if _could_be_a_series(free, column, has_index)]:
        possible.sort(key=lambda column: column.kind is Kind.OTHER)
        title, name = possible[0].title, shown(possible[0].title)
        roles = [f"If {name} is an index of abundance, {config.advise_adding('indices', title)}."]
        if not effort and not has_index:
            roles.append(f"If it is the effort, {config.advise('columns', effort=[title])}.")
        ways = ways + roles if has_index else roles + ways
        if [c.kind for c in effort] == [Kind.DAYS] and evidence.is_whole(free.values(possible[0])):
            product = config.advise("columns", effort=[title, effort[0].title])
            ways.insert(0, f"If {name} counts the boats or people who fished, {product}.")
    if driver := next((column for column in columns if _could_be_a_covariate(free, column)), None):
        section = f"[covariate.{toml_text.key(driver.title)}]"
        ways.append(f"If {shown(driver.title)} affects growth, add the section {section}.")
    if not has_index and any(headers.says(column.title, words.LOG) for column in columns):
        ways.insert(0, "An index cannot be a logarithm: put the values themselves in the table.")
    return free.question(
        f"the header does not say what the numbers under {listed(columns)} are. {' '.join(ways)}"
    )


def _could_be_a_series(free: Unassigned, column: Column, has_index: bool) -> bool:
    """Say whether a column could be an index or the effort."""
    values = free.values(column)
    if column.kind is Kind.OTHER and (has_index or headers.says(column.title, words.NO_ABUNDANCE)):
        return False
    if has_index and headers.says(column.title, words.INDEX):
        return False  # Such as "survey days", which names an index and something else.
    return bool(values) and min(values.values()) >= 0 and not evidence.is_code(values)


def _could_be_a_covariate(free: Unassigned, column: Column) -> bool:
    is_anomaly = column.kind is Kind.UNKNOWN and min(free.values(column).values(), default=0) < 0
    return is_anomaly or headers.says(column.title, words.ENVIRONMENT)


def check_no_hidden_index(free: Unassigned, texts: list[Column]) -> None:
    """Before settling for catches alone, ask about text such as ``9.8 kg`` that holds numbers."""
    for column in texts:
        filled = column.filled
        numeric = [t for t, cell in filled.items() if text_of(cell).lstrip("<>~ ")[:1].isdigit()]
        if 2 * len(numeric) > len(filled) and len(set(filled.values())) > 2:
            raise column.refuse(
                numeric[0],
                f"{shown(filled[numeric[0]])} is not a number, and the table has no other index. "
                "If this is one, write the numbers alone. To assess the catch alone, "
                f"{free.config.advise_adding('ignore', column.title)}.",
            )

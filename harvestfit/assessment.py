"""The stages, in order. The workflow, the commands and the Python API all call these."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from numbers import Integral
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, TypeVar

from harvestfit import scenario_fits
from harvestfit.errors import InputError
from harvestfit.records.nominal import with_nominal
from harvestfit.results import Stored, writing
from harvestfit.results.fits import ThreeFits
from harvestfit.results.writing import Files
from harvestfit.seeds import one_thread
from harvestfit.settings.stages import settings_for
from harvestfit.stock import Stock

if TYPE_CHECKING:
    from harvestfit.advice.outlook import Outlook
    from harvestfit.checks.verdict import Verdict
    from harvestfit.inference.fit import Fit
    from harvestfit.inference.simple.curve_mcmc import CurveDraws
    from harvestfit.inference.simple.least_squares_fits import LeastSquaresFits
    from harvestfit.inference.simple.population import Population

Value = TypeVar("Value")
Progress = Callable[[str], None]


def population(stock: Stock) -> "Population | None":
    from harvestfit.inference.simple.population import population_of

    return population_of(stock)


def least_squares(stock: Stock, series: "Population | None") -> "LeastSquaresFits | None":
    from harvestfit.inference.simple.least_squares_fits import fit_by_least_squares

    if series is None or not series.long_enough or not stock.largest_catch:
        return None
    with one_thread():
        return fit_by_least_squares(stock, series)


def curve_mcmc(stock: Stock, series: "Population | None") -> "CurveDraws | None":
    from harvestfit.inference.simple.curve_mcmc import sample_curve

    if series is None or not series.long_enough or not stock.largest_catch:
        return None
    settings = stock.settings
    with one_thread():
        return sample_curve(series, settings.curve.residuals == "log", settings.seed)


def fit(stock: Stock, seed: int | None = None) -> "Fit":
    """Fit the state-space model, or pool the stock's scenarios. ``seed`` overrides its own."""
    from harvestfit.inference.fitting import fit_stock

    stock = seeded(stock, seed)
    with one_thread():
        return (scenario_fits.pooled_fit if stock.settings.has_scenarios else fit_stock)(stock)


def checks(fitted: "Fit") -> "Verdict":
    from harvestfit.checks.verdict import check_fit

    with one_thread():
        return check_fit(fitted)


def peer(stock: Stock, fitted: "Fit") -> dict[str, Any] | None:
    from harvestfit.checks.bridge import peer_of

    with one_thread():
        return peer_of(stock, fitted)


def nominal_fits(stock: Stock) -> dict[str, Any]:
    """Return the working of each set of records, with what its nominal rates would estimate."""

    def estimates(name: str) -> dict[str, Any] | None:
        fitted = fit(with_nominal(stock, name))
        return fitted.summary()["estimates"] if fitted.converged else None

    return {n: each | {"nominal_estimates": estimates(n)} for n, each in stock.records.items()}


def risk(fitted: "Fit", verdict: dict[str, Any]) -> "Outlook":
    from harvestfit.advice.outlook import look_ahead

    with one_thread():
        return look_ahead(fitted, verdict)


def seeded(stock: Stock, seed: int | None) -> Stock:
    if not isinstance(stock, Stock):
        raise InputError(
            f"expected a stock, not {type(stock).__name__}; call read_stock on it first"
        )
    if seed is None:
        return stock
    if isinstance(seed, bool) or not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"the seed is {seed!r}; give a whole number, 0 or more")
    return replace(stock, settings=stock.settings.model_copy(update={"seed": int(seed)}))


@dataclass
class Stopwatch:
    """Runs stages, announcing each and keeping its CPU time for the provenance."""

    progress: Progress | None = None
    seconds: dict[str, float] = field(default_factory=dict)

    def run(self, stage: Callable[..., Value], *arguments: Any, name: str = "") -> Value:
        name = name or stage.__name__
        if self.progress is not None:
            self.progress(name)
        began = time.process_time()
        value = stage(*arguments)
        self.seconds[name] = self.seconds.get(name, 0.0) + time.process_time() - began
        return value


def _simple_fits(
    stock: Stock, watch: Stopwatch
) -> tuple["Population | None", "LeastSquaresFits | None", "CurveDraws | None"]:
    series = watch.run(population, stock)
    return series, watch.run(least_squares, stock, series), watch.run(curve_mcmc, stock, series)


def fit_all(stock: Stock, watch: Stopwatch) -> ThreeFits:
    """Make the three fits."""
    return ThreeFits(*_simple_fits(stock, watch), watch.run(fit, stock))


def handed_to(stage: str, stock: Stock) -> Stock:
    """Return the stock as a stage before the report sees it: its series and that stage's settings.

    Its name, its notes and where it came from are left out, since any setting can change those.
    """
    settings = settings_for(stage, stock.settings)
    return replace(stock, name="stock", settings=settings, notes=(), inputs={}, from_study=())


def scenario_stage(stock: Stock, name: str, watch: Stopwatch) -> Files:
    """Fit and check one scenario. Return its files."""
    stock = handed_to("scenario", scenario_fits.stock_in(stock, name))
    return watch.run(scenario_fits.fit_scenario, stock, name=f"scenario {name}")


def fit_stage(stock: Stock, watch: Stopwatch, files_of: scenario_fits.FilesOf) -> Files:
    """Make the fits and check them, and return their files. Scenarios' fits are pooled."""
    stock = handed_to("fit", stock)
    if stock.settings.has_scenarios:
        pooled, judged = watch.run(scenario_fits.pool_scenarios, stock, files_of, name="pool")
        fits = ThreeFits(*_simple_fits(stock, watch), pooled)
    else:
        fits = fit_all(stock, watch)
        judged = {"verdict": watch.run(checks, fits.state_space).summary("en")}
    judged |= {"peer": watch.run(peer, stock, fits.state_space, name="checks")}
    if stock.records:
        judged |= {"records": watch.run(nominal_fits, stock)}
    return writing.fit_files(fits, fits.summary() | judged)


def risk_stage(
    stock: Stock, files: Files, watch: Stopwatch, files_of: scenario_fits.FilesOf | None = None
) -> Files:
    """From the fit stage's files, work out the risks and the advice. Return their files."""
    stock = handed_to("risk", stock)
    fitted, summary = writing.read_fit(files, stock)
    outlook = watch.run(risk, fitted, summary["verdict"])
    rows = summary.pop("scenarios", [])
    summary |= outlook.sections
    summary["scenarios"] = scenario_fits.with_status(stock, rows, files_of) if files_of else []
    return writing.risk_files(summary, outlook.start, stock) | writing.trajectory_file(fitted)


def check_folder(folder: Path) -> None:
    """Refuse, before any work, a folder in which the results could not be published."""
    from harvestfit.results.manifest import Manifest
    from harvestfit.results.publishing import USUAL_FILES, check_room, check_writable

    check_writable(folder)
    check_room(folder, [*USUAL_FILES, "figures/catch.svg"])
    present = {f"figures/{file.name}" for file in folder.glob("figures/*.svg")}
    if unlisted := present - Manifest.read(folder).files.keys():
        from harvestfit.report.figures import is_figure_name  # This costs an import of matplotlib.

        check_room(folder, [name for name in unlisted if is_figure_name(Path(name).stem)])


def publish(
    stored: Stored,
    folder: Path,
    fingerprint: str | None = None,
    language: str | None = None,
    index: bool = False,
) -> None:
    """The report stage: put the data files and their reports in a folder, whole or not at all.

    ``language`` is for the reports alone. ``fingerprint`` tells the workflow what they came from.
    The page links to the index page if there is one, or if ``index`` says that one will follow.
    """
    from harvestfit.report import write_report
    from harvestfit.results.publishing import publishing

    index = index or all(
        (folder.parent / name).is_file() for name in ("index.html", "portfolio.csv")
    )
    with publishing(folder, fingerprint) as draft:
        stored.write(draft)
        write_report(stored.in_language(language) if language else stored, draft, index)


def suspects_stage(stock: Stock, files: Files, watch: Stopwatch) -> Files:
    """Try the table's suspect values both ways. Return the files that give the lower catch."""
    from harvestfit.suspects.trials import weighed

    def assess(other: Stock) -> Files:
        made = watch.run(fit_and_risk, other, Stopwatch(), name="suspects")
        return made | {"population.csv": writing.table_files(other)["population.csv"]}

    return weighed(handed_to("risk", stock), files, assess)


def fit_and_risk(stock: Stock, watch: Stopwatch) -> Files:
    """Return the files of the stages from the fits to the risks, with each value as it stands."""
    with _fitted_scenarios(stock, watch) as files_of:
        files = fit_stage(stock, watch, files_of)
        return files | risk_stage(stock, files, watch, files_of)


@contextmanager
def _fitted_scenarios(stock: Stock, watch: Stopwatch) -> Iterator[scenario_fits.FilesOf]:
    """Fit each scenario, and keep its files on disk, since a large grid's would fill the memory."""
    with ExitStack() as stack:
        folders = {}
        for name in scenario_fits.names_of(stock):
            folders[name] = Path(stack.enter_context(TemporaryDirectory(prefix="harvestfit-")))
            for file, content in scenario_stage(stock, name, watch).items():
                (folders[name] / file).write_bytes(content)
        yield lambda name: {file.name: file.read_bytes() for file in folders[name].iterdir()}


def run_stages(stock: Stock, seed: int | None = None, progress: Progress | None = None) -> Stored:
    """Run every stage but the report. ``progress`` is called with each stage's name."""
    stock, watch = seeded(stock, seed), Stopwatch(progress)
    files = suspects_stage(stock, fit_and_risk(stock, watch), watch)
    return writing.store(stock, writing.table_files(stock) | files, watch.seconds)

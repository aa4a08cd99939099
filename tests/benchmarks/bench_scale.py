"""Large networks: a national year, many sensors, and what the approximation costs in accuracy."""

from measure import Bench, Usage, job, process
from simulated import Network


def report(bench: Bench, step: str, usage: Usage, minutes: float | None = None, gigabytes: float | None = None) -> None:
    bench.at_most(f"{step}: seconds", usage.seconds, minutes and 60 * minutes)
    bench.at_most(f"{step}: peak MB", usage.megabytes, gigabytes and 1024 * gigabytes)


def report_fit(bench: Bench, step: str, usage: Usage, minutes: float, chains: bool) -> None:
    report(bench, step, usage, minutes, gigabytes=4)
    bench.at_least(f"{step}: converged", float(usage.results["CONVERGED"]), 1)
    if chains:
        bench.at_most(f"{step}: largest R-hat", usage.results["MAX_RHAT"], 1.03)
        bench.at_least(f"{step}: smallest ESS", usage.results["MIN_ESS"], 400)


def national_year(bench: Bench, algorithm: str) -> Network:
    network = Network.simulate(bench, sites=1000, days=365)
    report_fit(bench, "fit", network.fit(algorithm, "year"), minutes=10, chains=algorithm == "fitdownscaler")
    report(bench, "map", network.predict("year", REFERENCE=network.truth), minutes=10, gigabytes=2)
    return network


@job("year-downscaler", long=True)
def year_downscaler(bench: Bench) -> None:
    network = national_year(bench, "fitdownscaler")
    network.fit("fitdownscaler", "aod", source="aod")
    members = [network.model("year"), network.model("aod")]
    report(bench, "ensemble fit", process("fitensemble", MODELS=members, OUTPUT=network.model("ensemble")), 10, 4)
    report(bench, "ensemble map", network.predict("ensemble", REFERENCE=network.truth), 10, 2)


@job("year-spacetime", long=True)
def year_spacetime(bench: Bench) -> None:
    national_year(bench, "fitspacetime")


@job("sensors-spacetime", long=True)
def sensors_spacetime(bench: Bench) -> None:
    usage = Network.simulate(bench, sites=10_000, days=30).fit("fitspacetime", "sensors")
    report_fit(bench, "fit", usage, minutes=15, chains=False)


def approximation(bench: Bench, algorithm: str, sites: int, days: int) -> None:
    """Both models are scored on a further 300 sites."""
    network = Network.simulate(bench, sites + 300, days, columns=200, rows=150)
    header, *rows = network.matchups.read_text().splitlines()
    column = header.split(",").index("site")
    held_out = set(sorted({row.split(",")[column] for row in rows})[sites:])
    test = network.folder / "test.csv"
    for path, wanted in ((test, True), (network.matchups, False)):
        path.write_text("\n".join([header, *(row for row in rows if (row.split(",")[column] in held_out) == wanted)]))
    scores = {}
    for method in ("exact", "vecchia"):
        fit = network.fit(algorithm, method, APPROXIMATION=method)
        bench.note(f"{method}: seconds", fit.seconds)
        if algorithm == "fitdownscaler":
            bench.note(f"{method}: smallest ESS", fit.results["MIN_ESS"])
        scores[method] = process("crossvalidate", MODELS=network.model(method), TEST_INPUT=test,
                                 OUTPUT=network.folder / "held_out.csv").results
    bench.at_most("RMSE over the exact model's", scores["vecchia"]["RMSE"] / scores["exact"]["RMSE"], 1.01)
    bench.at_most("coverage, points from the exact model's",
                  100 * abs(scores["vecchia"]["COVERAGE"] - scores["exact"]["COVERAGE"]), 1)


@job("vecchia-downscaler", long=True)
def vecchia_downscaler(bench: Bench) -> None:
    approximation(bench, "fitdownscaler", sites=200, days=60)


@job("vecchia-spacetime", long=True)
def vecchia_spacetime(bench: Bench) -> None:
    approximation(bench, "fitspacetime", sites=150, days=30)


def fit_growth(bench: Bench, algorithm: str) -> None:
    start_up = bench.start_up().seconds
    short, long = (Network.simulate(bench, 300, days, columns=100, rows=100).fit(algorithm, "model").seconds - start_up
                   for days in (36, 360))
    bench.at_most("time for ten times the days", long / short, 12)


@job("growth-downscaler", long=True)
def growth_downscaler(bench: Bench) -> None:
    fit_growth(bench, "fitdownscaler")


@job("growth-spacetime", long=True)
def growth_spacetime(bench: Bench) -> None:
    fit_growth(bench, "fitspacetime")

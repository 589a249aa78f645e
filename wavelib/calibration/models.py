"""Every model that can be calibrated. Fitting, choosing, files and notebook 07 know a model by its entry here."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from types import MappingProxyType
from typing import Any, NamedTuple

import pandas as pd

from wavelib import checks, evolution, fetch, growth, time_delay
from wavelib.calibration import _network, relaxation
from wavelib.calibration._network import network_inputs as network_inputs
from wavelib.calibration.hours import prepare
from wavelib.checks import Floats
from wavelib.errors import DataWarning
from wavelib.fetch.table import Fetch

Constants = Mapping[str, Any]


class Free(NamedTuple):
    """A constant's first guess and bounds. It keeps that guess where the record lacks what it needs."""

    start: float
    low: float
    high: float
    meaning: str = ""
    needs_direction: bool = False
    needs_seasons: bool = False


class _Training(NamedTuple):
    """Constants that a model finds in its own way, once its free ones are fitted."""

    fit: Callable[[pd.DataFrame, pd.Series, pd.Series, Constants], Constants]  # hours, fetch, Hs, free ones
    read: Callable[[Constants], Constants]  # picks them from a file's constants, and checks them
    most_rows: int
    meanings: Mapping[str, str] = MappingProxyType({})  # of those that a reader should see


@dataclass(frozen=True)
class Model:
    """`run(hours, fetch, constants)` gives Hs in metres for each hour. The `free` constants are fitted for it."""

    run: Callable[[pd.DataFrame, pd.Series, Constants], Floats]
    free: Mapping[str, Free]
    other_starts: tuple[Constants, ...] = ()  # changes to the first guess, where the cost has several minima
    idea: str = ""  # a line for the reader
    published: Mapping[str, Constants] = field(
        default_factory=dict
    )  # by the ending that they add to the name
    training: _Training | None = None
    memory: bool = True  # False if an hour's height depends on that hour alone, which makes the fit quicker
    must_gain: float = 0.0  # it is recommended only if its cost is lower than the others' by this fraction
    yardstick: bool = False  # scored, but never recommended
    in_stronger_wind: str = ""  # how it fails beyond the winds fitted, if it is known to

    @property
    def meanings(self) -> dict[str, str]:
        """What each constant means. A network's weights have no entry."""
        trained = self.training.meanings if self.training else {}
        return {name: free.meaning for name, free in self.free.items()} | dict(trained)


def _steady(method: str, hours: pd.DataFrame, table: pd.Series, c: Constants) -> Floats:
    pivot = relaxation.REFERENCE_FETCH_M
    length = pivot * (fetch.at(table, hours["wind_dir"]) / pivot) ** c["fetch_exponent"]
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # these are not the user's numbers
        return c["height_factor"] * growth.hindcast(method, c["wind_factor"] * hours["wind_speed"], length).hs


def _evolving(power: float, hours: pd.DataFrame, table: pd.Series, c: Constants) -> Floats:
    return evolution.hanson_larson(hours, table, power=power, max_gap="1h", **c)["hs"].to_numpy()


def _delayed(hours: pd.DataFrame, table: pd.Series, c: Constants) -> Floats:
    coefficients = time_delay.Coefficients(**c)
    before = time_delay.wind_before(hours, coefficients.lag_h).iloc[:, 0]
    return time_delay.height(hours["wind_speed"], before, coefficients)


def _fit_delay(hours: pd.DataFrame, table: pd.Series, hs: pd.Series, _: Constants) -> Constants:
    return _read_delay(vars(time_delay.fit(hours[["wind_speed"]].assign(hs=hs))))


def _read_delay(saved: Constants) -> Constants:
    values = {name: checks.number(name, saved[name]) for name in _DELAY}
    time_delay.Coefficients(**values)  # checks their ranges
    return values


def _site(hours: pd.DataFrame, table: pd.Series, c: Constants) -> Floats:
    return relaxation.site_relaxation(hours, table, **c).to_numpy()


_FACTORS = {
    "wind_factor": Free(1.0, 0.3, 2.0, "Factor on the wind speed"),
    "height_factor": Free(1.0, 0.2, 4.0, "Factor on the wave height"),
    "fetch_exponent": Free(1.0, 0.05, 2.0, "Exponent of the fetch in units of 100 km", needs_direction=True),
}
_SITE = {
    "height_m": Free(1.5, 0.02, 8.0, "Equilibrium Hs for a wind of 10 m/s and a fetch of 100 km (m)"),
    "wind_exponent": Free(1.7, 0.8, 2.5, "Exponent of the wind speed"),
    "fetch_exponent": Free(0.3, 0.0, 0.6, "Exponent of the fetch", needs_direction=True),
    "response_h": Free(4.0, 0.2, 24.0, "Response time for a wind of 10 m/s and a fetch of 100 km (h)"),
    "veer_deg": Free(
        0.0,
        -45.0,
        45.0,
        "Clockwise offset of the fetch direction from the wind direction (°)",
        needs_direction=True,
    ),
    "january_gain": Free(
        0.0,
        -0.25,
        0.25,
        "Relative increase of the effective wind in January (decrease in July)",
        needs_seasons=True,
    ),
    "october_gain": Free(
        0.0,
        -0.25,
        0.25,
        "Relative increase of the effective wind in October (decrease in April)",
        needs_seasons=True,
    ),
}
_GROWTH_LAWS = {"smb": "Sverdrup-Munk-Bretschneider", "wilson": "Wilson", "cem": "Coastal Engineering Manual"}
_RELAXING = {1.0: "Wave height", 2.0: "Wave energy", 2.5: "Wave energy flux"}
_DELAY = {"lag_h": "Lag (h)", "height_a": "A", "height_b": "B", "height_c": "C"}


def _growth_law(method: str) -> Model:
    return Model(
        partial(_steady, method),
        _FACTORS,
        # A law with a cap fits as fully developed under a weak wind, or as fetch-limited under a strong one.
        ({"wind_factor": 2.0, "height_factor": 0.5, "fetch_exponent": 0.3},),
        idea=f"{_GROWTH_LAWS[method]} growth law: the waves are always in equilibrium with the wind and fetch "
        "(notebook 01)",
        published={"": dict.fromkeys(_FACTORS, 1.0)},
        memory=False,
    )


def _relaxing(power: float, corrected: bool = False) -> Model:
    return Model(
        partial(_evolving, power),
        _FACTORS | {"mu": Free(evolution.PUBLISHED_MU[power], 0.2, 20.0, "Response coefficient μ")},
        idea=f"{_RELAXING[power]} relaxes towards its equilibrium value (notebook 05)",
        published={"": {"cap": False, "calm_decay": False}} | ({"-capped": {}} if corrected else {}),
    )


BY_NAME = MappingProxyType(
    {
        **{method: _growth_law(method) for method in growth.METHODS},
        "time-delay": Model(
            _delayed,
            {},
            idea="Regression of Hs on the present wind speed and that of some hours earlier (notebook 04)",
            published={"": {}},
            training=_Training(_fit_delay, _read_delay, 30_000, _DELAY),
            in_stronger_wind="The time-delay formula has no fetch limit, and can grow faster with wind "
            "speed than real waves do. Its highest wave heights may therefore be too high.",
        ),
        "hanson-larson": _relaxing(1.0, corrected=True),
        "energy": _relaxing(2.0),
        "energy-flux": _relaxing(2.5),
        "site-relaxation": Model(
            _site, _SITE, idea="Wave energy relaxes towards an equilibrium value that is fitted to the site"
        ),
        "site-relaxation-learnt": Model(
            _network.corrected_heights,
            _SITE,
            idea="Site-relaxation with a neural-network correction, which fades out in the strongest winds",
            training=_Training(_network.train_correction, _network.read_correction, 8000),
            must_gain=0.05,
        ),
        "network": Model(
            _network.heights,
            {},
            idea="A small neural network on recent wind and fetch, for comparison only",
            training=_Training(_network.train, _network.read, 8000),
            yardstick=True,
            in_stronger_wind="A neural network levels off in winds stronger than those it was trained on, "
            "so its highest wave heights are too low.",
        ),
    }
)
MODELS = tuple(BY_NAME)
"""The names of the models that ``calibration.fit`` accepts. Its Notes describe each model."""


def as_published(wind: pd.DataFrame, fetch_m: Fetch) -> pd.DataFrame:
    """Hs in metres by each model with its published constants, a column each; NaN during spin-up.

    The Hanson-Larson family runs as published. "hanson-larson-capped" adds the fully developed cap and decay
    in a calm, as `evolution.hanson_larson` does by default. The network is absent, since Krishna (2010)
    publishes no weights, and so is "site-relaxation", which has no constants but fitted ones.
    """
    table, hours = fetch.from_table(fetch_m), prepare(wind, fetch_m)
    variants = [(ending, name, c) for name, model in BY_NAME.items() for ending, c in model.published.items()]
    heights = {
        name + ending: BY_NAME[name].run(hours, table, constants)
        for ending, name, constants in sorted(variants, key=lambda variant: variant[0])
    }
    return pd.DataFrame(heights, hours.index).mask(hours["spin_up"], axis=0)

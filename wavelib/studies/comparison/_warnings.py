"""The warnings that the test period of notebook 07 can give."""

import pandas as pd

from wavelib.studies.comparison.tables import percent

_LARGE_BIAS = 0.1
_LOW_CORRELATION = 0.85


def of_scores(result: pd.Series, mean_hs: float) -> dict[str, str]:
    """The warnings about the recommended model's row of `scores`, by code."""
    found = {}
    if max(abs(result["top_bias"]), abs(result["top_bias_ranked"])) > _LARGE_BIAS:
        found["storm_bias_in_test"] = (
            f"In the test period, the recommended model has a bias of {percent(result['top_bias'])} in the "
            f"highest 1 % of wave heights (ranked: {percent(result['top_bias_ranked'])}). A design wave "
            "height from this model may have a similar error."
        )
    if abs(result["bias_m"]) > _LARGE_BIAS * mean_hs:
        found["mean_bias_in_test"] = (
            f"In the test period, the recommended model has a bias of {percent(result['bias_m'] / mean_hs)} "
            "in the mean wave height. The instruments or the seasons may differ from those of the "
            "calibration period."
        )
    if not result["correlation"] >= _LOW_CORRELATION:
        found["low_correlation_in_test"] = (
            "The correlation between the recommended model and the record is only "
            f"{result['correlation']:.2f}, so the local wind does not explain these waves well. Check whether "
            "the site receives swell, or whether the anemometer is sheltered."
        )
    return found

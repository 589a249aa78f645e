"""The heading that a reader sees for each column of a result table.

Column keys are what scripts and CSV files use, and never change. `COMMON` has the quantities that mean the same
everywhere. A report's own table adds its further columns, and overrides a heading only where its study or method
uses another term: `frame.rename(columns=_headings.DESIGN)`. A test rejects a table of headings in any other module.
"""

COMMON = {
    "return_period_years": "Return period (years)",
    "hs": "Hs (m)",
    "hs_m": "Hs (m)",
    "hm0_m": "Hm0 (m)",
    "h2pct_m": "H2% (m)",
    "hmax_m": "Hmax (m)",
    "lower_m": "Lower limit (m)",
    "upper_m": "Upper limit (m)",
    "tp": "Tp (s)",
    "tp_s": "Tp (s)",
    "tp_low_s": "Shorter Tp (s)",
    "tp_high_s": "Longer Tp (s)",
    "tz": "Tz (s)",
    "tz_s": "Tz (s)",
    "wave_dir": "Wave direction (°)",
    "wave_dir_deg": "Wave direction (°)",
    "wind_speed": "Wind speed (m/s)",
    "wind_dir": "Wind direction (°)",
    "fetch_km": "Fetch (km)",
    "depth_m": "Depth (m)",
    "month": "Month",
    "storms": "Storms",
    "bias_m": "Bias (m)",
    "rmse_m": "RMSE (m)",
}

# Records and their coverage

RECORD = {  # in full and without units, for the titles and captions of coverage figures
    "wind_speed": "Wind speed",
    "wind_dir": "Wind direction",
    "hs": "Significant wave height Hs",
    "tp": "Peak period Tp",
    "tz": "Zero-crossing period Tz",
    "wave_dir": "Wave direction",
}


# Notebook 01: Krishna (2010)


# Notebook 02: Praveen (2003)


# Notebook 03: Swain (1997)


# Notebook 04: Prasada Rao and Swain (1989)


# Notebook 05: Shanko (2016)


# Notebook 06: checks of the spectral model


# Notebook 07: comparison of models


# Notebook 08: the design basis
DESIGN = COMMON | {
    "classical_m": "Median Hs (m)",
    "uncapped_m": "Hs without the cap (m)",
    "interval": "Interval (m)",
    "profile_interval": "Profile-likelihood interval (m)",
    "tp_range": "Range of Tp (s)",
    "hmax_10_percent_m": "Hmax exceeded in 10 % of sea states (m)",
    "crest_m": "Wave crest (m)",
    "water_level_m": "Still water level (m)",
    "surge_m": "Skew surge alone (m)",
    "encounter_percent": "Encounter probability (%)",
    "time": "Time of peak (UTC)",
    "direction": "Direction (°)",
    "direction_deg": "Sector",
    "greatest_m": "Largest recorded Hs (m)",
    "own_m": "Sector return value (m)",
    "shared_risk_m": "Hs with shared risk (m)",
    "fit": "Fit",
    "values": "Values fitted",
    "storms_per_year": "Storm rate λ (per year)",
    "location_m": "Location u, μ or B (m)",
    "scale_m": "Scale σ or A (m)",
    "shape": "Shape ξ or k",
    "observed_h": "Hours observed",
    "chance_percent": "Probability of no waiting (%)",
    "median_wait_h": "Median wait (h)",
    "mean_wait_h": "Mean wait (h)",
    "p90_wait_h": "90th percentile wait (h)",
    "wind_ms": "Wind speed at 10 m (m/s)",
    "wind_interval": "Credible interval (m/s)",
    "fetch_km": "Longest fetch (km)",
    "steady_hs_m": "Fetch-limited Hs (m)",
    "steady_tp_s": "Fetch-limited Tp (s)",
}
DESIGN_STEEPNESS = COMMON | {
    "low": "Steepness, 5th percentile",
    "median": "Steepness, median",
    "high": "Steepness, 95th percentile",
    "source": "Source of the period",
}
DESIGN_CYCLONES = {
    "name": "Storm",
    "time": "Date",
    "measured_m": "Measured Hs (m)",
    "modelled_m": "Modelled Hs (m)",
    "status": "Record of the storm",
    "kept": "Kept in the fit",
    "measured": "Cyclones measured",
    "missed": "Cyclones missed in gaps",
    "expected": "Cyclones expected by the model",
    "range": "5 to 95 % range",
    "agrees": "Model and record agree",
}


# Notebook 09: cyclone waves


# Notebook 10: waves at the structure


# Notebook 11: regional hindcast

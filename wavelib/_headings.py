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
KRISHNA = COMMON | {
    "year": "Year",
    "latitude_deg": "Latitude (°)",
    "pressure_step_hpa": "Δp (hPa)",
    "spacing_deg": "Δn (°)",
    "gradient_hpa_deg": "Δp/Δn (hPa/°)",
    "ug": "Ug (m/s)",
    "u10": "U10 (m/s)",
    "ua": "UA (m/s)",
    "cd": "CD",
    "cd_1000": "1000 CD",
    "u_star": "u* (m/s)",
    "hs_smb": "SMB Hs (m)",
    "hs_wilson": "Wilson Hs (m)",
    "hs_cem": "CEM Hs (m)",
    "hs_developed": "fully developed Hs (m)",
    "regime": "Regime",
    "gumbel_m": "Gumbel (m)",
    "weibull_m": "Weibull (m)",
    "lognormal_m": "Log-normal (m)",
    "encounter_percent": "Encounter probability (%)",
}
KRISHNA_VARIATES = {
    "q_gumbel": "Qg",
    "gumbel": "G",
    "q_weibull": "Qw",
    "weibull": "W",
    "ln_hs": "ln Hs",
    "z": "Z",
}
# Tables 6.1 and 6.2 are wide, so their captions give the units.
KRISHNA_NARROW = {key: heading.split(" (m")[0].removesuffix(" Hs") for key, heading in KRISHNA.items()}
KRISHNA_NARROW |= {"latitude_deg": "Lat. (°)", "fetch_km": "F (km)", "hs_developed": "Fully developed"}
KRISHNA_FITS = KRISHNA | {"hs_m": "Mean of the fits (m)"}
KRISHNA_RELEASED = KRISHNA | {"hs_m": "Mean (m)", "lower_m": "Lower (m)", "upper_m": "Upper (m)"}


# Notebook 02: Praveen (2003)
PRAVEEN = COMMON | {
    "status": "Status",
    "values": "Values",
    "zeros": "Zeros",
    "mean_m": "Mean (m)",
    "max_m": "Highest (m)",
    "scale_m": "a (m)",
    "shape": "b",
    "scale_thesis_m": "a by the thesis's method (m)",
    "shape_thesis": "b by the thesis's method",
    "chi2": "χ²",
    "dof": "Degrees of freedom",
    "p_value": "p-value, uncorrected",
    "independent_values": "Values after thinning",
    "p_value_thinned": "p-value, thinned",
    "p_value_blocks": "p-value, blocks",
    "months_best": "Months with lowest AIC",
    "aic_above_best": "AIC above the best",
    "height_99_error_percent": "Error of the 99th percentile (%)",
    "unseen_above_99_percent": "Time above the 99th percentile, cross-validated (%)",
    "depth_factor": "Depth factor",
    "most_frequent_printed_m": "Most frequent, published formula",
    "most_frequent_m": "Most frequent, exact",
    "mean_maximum_printed_m": "Mean, published formula",
    "mean_maximum_m": "Mean, exact",
    "extreme_m": "Extreme",
    "observed_extreme_m": "Extreme, observed",
    "highest_m": "Highest observed",
    "waves": "Waves",
    "h_third_m": "Counted H1/3 (m)",
    "h_third_weibull_m": "Predicted H1/3 (m)",
}
PRAVEEN_TESTS = {
    "p_value_thesis": "Thesis's test",
    "p_value": "Usual degrees of freedom",
    "p_value_thinned": "Thinned",
    "p_value_blocks": "Blocks",
}
PRAVEEN_RELEASED = PRAVEEN | {
    "p_value": "p, as if independent",
    "p_value_thinned": "p, thinned",
    "p_value_blocks": "p, blocks",
    "unseen_above_99_percent": "Time above it in the year left out (%)",
}


# Notebook 03: Swain (1997), whose Ts is the peak period
SWAIN = COMMON | {
    "tp": "Ts (s)",
    "ts_s": "Ts (s)",
    "hsw_m": "Hsw (m)",
    "tsw_s": "Tsw (s)",
    "hs_swell": "Swell (m)",
    "power": "Power (kW/m)",
    "wave_dir": "Waves from",
    "wind": "Wind (1961-70)",
    "current": "Surface current (1954-94)",
    "wind_sea": "Wind sea",
    "swell": "Swell",
    "level": "Ratio to Table 5",
    "gap_closed_percent": "Gap closed (%)",
    "july_max_hs_m": "July peak Hs (m)",
    "april_mean_hs_m": "April mean Hs (m)",
    "april_mean_ts_s": "April mean Ts (s)",
}
SWAIN_RELEASED = SWAIN | {"level": "Ours / thesis"}


# Notebook 04: Prasada Rao and Swain (1989)
STEADY_WIND = {"hs": COMMON["hs"], "tz": COMMON["tz"], "fluctuating": "Fluctuating part of Tz (s)", "k": "K"}
GOA_WEEK = {"quantity": "Quantity", "published": "Off Goa", "computed": "On this record"}
TIME_DELAY_COEFFICIENTS = {
    "lag_h": "Lag (h)",
    "height_a": "A",
    "height_b": "B",
    "height_c": "C",
    "period_a": "a",
    "period_b": "b",
    "period_exponent": "x",
    "period_lambda": "λ",
    "max_wind_speed": "Maximum wind speed (m/s)",
    "min_hs": "Minimum Hs (m)",
    "max_hs": "Maximum Hs (m)",
}


# Notebook 05: Shanko (2016)
_SHANKO = COMMON | {
    "mean_hs_m": "Mean Hs (m)",
    "max_hs_m": "Max Hs (m)",
    "mean_wind_speed": "Mean wind speed (m/s)",
    "max_wind_speed": "Max wind speed (m/s)",
    "min_wind_speed": "Min wind speed (m/s)",
    "direction_difference_deg": "Mean difference in direction (°)",
    "speed_difference": "Mean difference in speed (m/s)",
    "turn_deg": "Change of direction (°)",
}
SHANKO_TABLES = _SHANKO | {
    "mean_period_s": "Mean period (s)",
    "max_period_s": "Max period (s)",
    "depth_m": "Mean depth (m)",
    "nrmse": "NRMSE",
    "difference_m": "Error (m)",
    "difference_percent": "Error (%)",
    **{f"{s}_difference_{u}": f"{s.title()} error ({u})" for s in ("mean", "max", "min") for u in "ms"},
}
SHANKO_RESULTS = _SHANKO | {
    "direction_deg": COMMON["wind_dir"],
    "fetch_km": "Published fetch (km)",
    "our_fetch_km": "Recomputed fetch (km)",
    "depth_m": "Published depth (m)",
    "our_depth_m": "ETOPO5 depth (m)",
    "difference_percent": "Difference (%)",
    "difference_m": "Difference (m)",
    "observed": "Observed (m)",
    "predicted": "Model (m)",
    **{f"{s}_{t}_s": f"{s.title()} {t.title()} (s)" for s in ("mean", "max") for t in ("tp", "tz")},
    **{f"{s}_difference": f"{s.title()} absolute error ({{unit}})" for s in ("mean", "max", "min")},
}


# Notebook 06: checks of the spectral model
SPECTRAL_CHECKS = COMMON | {
    "time_h": "Time (h)",
    "hs_1992_m": "Hs, 1992 (m)",
    "hs": "Hs, wavelib (m)",
    "ustar_1992_ms": "u*, 1992 (m/s)",
    "ustar": "u*, wavelib (m/s)",
}
YOUNG_SEAS = {"usual_hs": "Default settings (%)", "hs": "Hersbach-Janssen limiter, more frequencies (%)"}


# Notebook 07: comparison of models
MODEL_COMPARISON = COMMON | {
    "model": "Model",
    "peak_bias_m": "Peak bias (m)",
    "peak_rmse_m": "Peak RMSE (m)",
    "top_bias": "Bias in the highest 1 %",
    "top_bias_ranked": "Ranked bias in the highest 1 %",
    "cost_m": "Cost (m)",
    "bias_s": "Bias (s)",
    "rmse_s": "RMSE (s)",
}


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
CYCLONES = COMMON | {
    "storm": "Storm",
    "name": "Name",
    "time": "Time of peak (UTC)",
    "nearest_km": "Closest approach (km)",
    "vmax_ms": "Maximum wind (m/s)",
    "uncapped_m": "Hs without the depth limit (m)",
    "change_percent": "Change (%)",
}
CYCLONES_RELEASED = CYCLONES | {  # of `studies.cyclone_waves.headed`
    "time": "Peak (UTC)",
    "nearest_km": "Nearest (km)",
    "vmax_ms": "Wind (m/s)",
    "lower_m": "Lower (m)",
    "upper_m": "Upper (m)",
    "wave_dir_deg": "From (°)",
}


# Notebook 10: waves at the structure
TOE = COMMON | {
    "water_level": "Water level",
    "level_m": "Still water level (m)",
    "offshore_hs_m": "Offshore Hs (m)",
    "offshore_dir_deg": "Wave direction (°)",
    "offshore_angle_deg": "Angle to the normal (°)",
    "angle_deg": "Angle at the toe (°)",
    "hm0_total_m": "Total Hm0 (m)",
    "tm10_s": "Tm-1,0 (s)",
    "tm10_max_s": "Longest Tm-1,0 (s)",
    "setup_m": "Set-up (m)",
    "depth_limited": "Depth-limited",
}
TOE_RELEASED = TOE | {  # of the tables in `studies.structure.answer`
    "upper_m": "Upper limit (m)",
    "tp_low_s": "Tp low (s)",
    "tp_high_s": "Tp high (s)",
}


# Notebook 11: regional hindcast
REGIONAL = COMMON | {
    "distance_km": "Distance to the cell's centre (km)",
    "mean_hs_m": "Mean Hs (m)",
    "max_hs_m": "Highest Hs (m)",
    "model_error": "Model error (%)",
    "n": "Measurements",
    "correlation": "Correlation",
    "top_bias": "Bias of the highest 1 % (%)",
    "peak_bias": "Bias of the storm peaks (%)",
    "peak_error": "Error of the storm peaks (%)",
}

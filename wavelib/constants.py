"""Constants shared by the parametric models and the statistics. The spectral model keeps WAM's own."""

GRAVITY = 9.807  # m/s², the value behind the tables of Krishna 2010
HOUR_S = 3600.0
YEAR_S = 365.25 * 24 * HOUR_S
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
MONTH_DAYS = (31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)  # over the four years of a leap cycle
DEGREE_M = 111.2e3  # one degree of latitude
TP_OVER_TZ = 1.286  # of a JONSWAP spectrum with γ = 3.3
BREAKING_RATIO = 0.6  # the largest Hs over the water depth that breaking allows on a gentle bed
STRESS, STRESS_POWER = 0.71, 1.23  # the Shore Protection Manual's wind-stress factor, 0.71 U10^1.23
# Runs of nines that stand for no value
MISSING_CODES = (99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 9999.0, 9999.9, 9999.99, 99999.0, 999999.0)

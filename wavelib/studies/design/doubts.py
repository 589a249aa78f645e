"""The names of the warnings, under their released path."""

from wavelib.design.warning_names import CRITICAL as FATAL
from wavelib.design.warning_names import MINOR as MILD
from wavelib.design.warning_names import WarningName as Doubt

__all__ = ["FATAL", "MILD", "Doubt"]

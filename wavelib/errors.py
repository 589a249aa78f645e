"""The one error and the one warning that wavelib raises about its input."""

import warnings


class InputError(ValueError):
    """The error that wavelib raises for input that cannot be used.

    The message names the file, line or argument, and a remedy. The class is a subclass of ``ValueError``.

    Parameters
    ----------
    *args : str
        The message.
    code : str, optional
        A name for the kind of fault, such as "column_ambiguous". The default is "invalid_input".

    Attributes
    ----------
    code : str
        The name of the fault. Test this in a script, because codes are stable and the wording of a message may change.

    Examples
    --------
    >>> from wavelib import InputError, datasets
    >>> try:
    ...     datasets.load("north-see")
    ... except InputError as error:
    ...     print(error.code)
    dataset_unknown
    """

    code: str = "invalid_input"

    def __init__(self, *args: object, code: str | None = None) -> None:
        super().__init__(*args)
        if code:
            self.code = code

    def _render_traceback_(self) -> list[str]:
        """Jupyter shows the message alone, since the fault is in the input and not in the code."""
        return [f"InputError: {self}"]


class DataWarning(UserWarning):
    """The warning that wavelib issues when it has used the input, but the result may be unreliable.

    A report shows each warning where it arises, and lists them all under its summary. The class is a subclass of
    ``UserWarning``.

    Parameters
    ----------
    *args : str
        The message.
    code : str, optional
        A name for the kind of limitation, such as "unit_assumed". The default is "data_warning".

    Attributes
    ----------
    code : str
        The name of the limitation. Test this in a script, because codes are stable and the wording of a message may
        change.

    Examples
    --------
    >>> import warnings
    >>> from wavelib import DataWarning
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     warnings.warn(DataWarning("Metres are assumed.", code="unit_assumed"))
    >>> caught[0].message.code
    'unit_assumed'
    """

    code: str = "data_warning"

    def __init__(self, *args: object, code: str | None = None) -> None:
        super().__init__(*args)
        if code:
            self.code = code


def warn(message: str, code: str | None = None) -> None:
    """Issue a `DataWarning`. A notebook shows it in place, and lists it under the report's summary."""
    warnings.warn(DataWarning(message, code=code), stacklevel=3)

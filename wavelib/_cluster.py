"""The connection to a Dask cluster, for batches of notebooks and for hindcasts."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from wavelib.errors import InputError

if TYPE_CHECKING:
    from distributed import Client

WAIT_S = 20  # for the scheduler to answer, and for a cluster without workers to get one


@contextmanager
def connect(address: str) -> Iterator["Client"]:
    """A client of the scheduler at `address`, once it has a worker."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "A scheduler needs Dask. Install wavelib with its `cluster` extra.", code="dask_missing"
        ) from None
    try:
        client = Client(address, timeout=WAIT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}", code="no_scheduler") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WAIT_S)
        except TimeoutError:
            raise InputError(
                f"The scheduler at {address} has no worker. Start one with: dask worker {address}",
                code="no_workers",
            ) from None
        yield client

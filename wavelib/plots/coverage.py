"""When a record has data, and what they are."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from wavelib import _headings
from wavelib.plots import style


@style.applied
def by_month(shares: Mapping[str, pd.DataFrame]) -> Figure:
    """A panel for each title in `shares`, from tables of years by months as `series.coverage` gives them."""
    years = max(len(share) for share in shares.values())
    fig, axes = style.subplots(1, len(shares), height=min(1.3 + 0.1 * years, 3.6), squeeze=False, sharey=True)
    for ax, (title, share) in zip(axes[0], shares.items(), strict=True):
        extent = (0.5, 12.5, share.index[-1] + 0.5, share.index[0] - 0.5)
        image = ax.imshow(
            100 * share.to_numpy(), cmap="Blues", vmin=0, vmax=100, extent=extent, aspect="auto"
        )
        ax.set_xticks(
            range(1, 13), style.MONTHS if len(shares) == 1 else [month[0] for month in style.MONTHS]
        )
        ax.yaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
        ax.ticklabel_format(axis="y", useOffset=False)
        ax.set(title=title, xlabel="Month")
        ax.grid(False)
    axes[0, 0].set_ylabel("Year")
    fig.colorbar(image, ax=axes[0], label="Data coverage (%)", aspect=4 + years / 2, pad=0.02)
    return fig


@style.applied
def _time_series(data: pd.DataFrame, title: str) -> Figure:
    """A panel for each column. Values are dots, so that a gap shows as one."""
    fig, axes = style.subplots(data.shape[1], 1, height=0.8 + 1.2 * data.shape[1], squeeze=False, sharex=True)
    size = 3 if len(data) < 1000 else 1
    for ax, (name, values) in zip(axes[:, 0], data.items(), strict=True):
        ax.plot(values.dropna(), ".", color=style.BLUE, markersize=size, markeredgewidth=0, rasterized=True)
        ax.set_ylabel(_headings.COMMON.get(str(name), str(name)).replace(" (", "\n("))
        if str(name).endswith("dir"):
            ax.set(ylim=(0, 360), yticks=range(0, 361, 90))
    axes[0, 0].set_title(title, parse_math=False)
    axes[-1, 0].xaxis.set_major_formatter(ConciseDateFormatter(axes[-1, 0].xaxis.get_major_locator()))
    axes[-1, 0].set_xlabel("Time (UTC)")
    return fig

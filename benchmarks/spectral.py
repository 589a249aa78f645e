"""Speed of the spectral model on two cases, both with source steps of 600 s.

july       1566 points, 25 x 12 bins, 72 h, deep water, propagation steps of 1800 s
north_sea  1421 points, 25 x 24 bins, 48 h, finite depth, propagation steps of 150 s

    python benchmarks/spectral.py --peer "COMMAND"    against a command that runs the same cases
    python benchmarks/spectral.py --tide              a tide against a steady water level
    python benchmarks/spectral.py --release FOLDER    July as a whole process, against another copy of wavelib
    python benchmarks/spectral.py --numpy             against the NumPy form, on July
    python benchmarks/spectral.py --scaling           July with ten times the points
    python benchmarks/spectral.py --compile           the first call, with an empty cache
    python benchmarks/spectral.py --profile           where the kernel's time goes
    python benchmarks/spectral.py --peak              its arithmetic, as a share of one core's peak

The first three options can be combined. In COMMAND, {case} stands for the case's name and {cores} for the
number of cores. Runs alternate, and the best time of each is given. Times are by the wall clock. On a busy
machine set CLOCK=cpu and give --cores 1.
"""

import argparse
import json
import os
import resource
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
import pandas as pd
import xarray as xr
from llvmlite import ir

from wavelib import io, paths, spectral
from wavelib.spectral import _shallow_cases, grid, propagation, sources, start
from wavelib.spectral.kernel import engine, lanes, nonlinear, step, tables, wind
from wavelib.spectral.kernel.lanes import view
from wavelib.studies import spectral_checks

HOURS = 72
CASES = ("july", "north_sea")
NORTH_SEA = {"hours": 48, "n_dir": 24, "shallow": True, "breaking": False, "propagation_step_s": 150}
# July as a user would write it, without the imports that only this benchmark needs.
JULY_SCRIPT = """
import numpy as np, pandas as pd
from wavelib import paths, spectral
names = {"lon_deg": "lon", "lat_deg": "lat", "u10_ms": "u10", "v10_ms": "v10"}
case = pd.read_csv(paths.REFERENCE / "indian_seas_jul.csv", usecols=list(names)).rename(columns=names)
case = case.set_index(["lat", "lon"]).to_xarray().reindex(lat=np.arange(-9.5, 25), lon=np.arange(40.5, 100))
spectral.simulate(case.assign(sea=case["u10"].notnull()), 72, output_every_h=72, propagation_step_s=1800)
"""


def cpu_time() -> float:
    """Of this process and of those that it has waited for."""
    return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))


CLOCK = cpu_time if os.environ.get("CLOCK") == "cpu" else time.perf_counter


def timed(work: Callable[[], Any], clock: Callable[[], float] = CLOCK) -> float:
    began = clock()
    work()
    return clock() - began


def july(copies: int = 1) -> xr.Dataset:
    """The July case, or copies of it side by side, in cells narrow enough to fit on the globe."""
    case = spectral_checks.indian_seas("jul")
    tiled = case.isel(lon=np.tile(np.arange(case.sizes["lon"]), copies))
    return tiled.assign_coords(lon=40.5 + np.arange(tiled.sizes["lon"]) * min(1, 6 / copies))


def load(name: str, copies: int = 1) -> xr.Dataset:
    if name == "july":
        return july(copies)
    return _shallow_cases.shelf_sea(pd.read_csv(paths.REFERENCE / "north_sea.csv"))


def run(case: xr.Dataset, **options: Any) -> xr.Dataset:
    settings = NORTH_SEA if "depth" in case else {"hours": HOURS, "propagation_step_s": 1800}
    return spectral.simulate(case, **settings | {"output_every_h": HOURS, "progress": False} | options)


def child(name: str, copies: int, calls: int) -> None:
    """Run a case in this fresh process, and print what it took."""
    case = load(name, copies)
    seconds = [timed(lambda: run(case)) for _ in range(calls)]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    print(json.dumps({"seconds": seconds, "mb": megabytes}))


def in_child(*arguments: object, **variables: str) -> dict[str, Any]:
    command = [sys.executable, __file__, *map(str, arguments)]
    return json.loads(
        subprocess.check_output(command, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"} | variables)
    )


def measure(name: str, cores: int, copies: int = 1, calls: int = 1, **variables: str) -> dict[str, Any]:
    began = CLOCK()
    report = in_child("--child", name, copies, calls, NUMBA_NUM_THREADS=str(cores), **variables)
    return report | {"process": CLOCK() - began - sum(report["seconds"][1:])}


def numpy_form(hours: int = 2) -> float:
    """Seconds for the whole case in plain NumPy, from its first hours: every step costs the same."""
    case, bins = july(), spectral.Bins()
    sea = grid.make_grid(case)
    u, v = (case[name].to_numpy()[sea.sea] for name in ("u10", "v10"))
    speed, heading = np.hypot(u, v), np.arctan2(u, v)
    spectra, stress = start.young_sea(bins, speed, heading), np.zeros(speed.size)
    began = CLOCK()
    for count in range(6 * hours):
        if count % 3 == 0:
            spectra = propagation.propagate(bins, sea, spectra, 1800)
        spectra, stress = sources.source_step(bins, spectra, stress, speed, heading, 600)
    return (CLOCK() - began) * HOURS / hours


def compare(name: str, cores: int, peer: str | None, repeats: int) -> None:
    ours, theirs = [], []
    for _ in range(repeats):
        ours.append(measure(name, cores, calls=4 if name == "july" else 3))
        if peer:
            command = shlex.split(peer.replace("{cores}", str(cores)).replace("{case}", name))
            theirs.append(timed(lambda c=command: subprocess.run(c, check=True, capture_output=True)))
    print(f"{name}, {cores} core(s), peak memory {min(r['mb'] for r in ours):.0f} MB")
    for what, seconds in ({"peer, whole process": min(theirs)} if peer else {}).items():
        print(f"  {what:48} {seconds:6.2f} s")
    for what, seconds in {
        "simulate, code loaded": min(min(r["seconds"][1:]) for r in ours),
        "simulate, first call: loads the cached code": min(r["seconds"][0] for r in ours),
        "whole process, with Python's start and imports": min(r["process"] for r in ours),
    }.items():
        ratio = f"  {min(theirs) / seconds:.1f} times as fast" if peer else ""
        print(f"  {what:48} {seconds:6.2f} s{ratio}", flush=True)


def tide() -> None:
    """The shelf sea of docs/spectral-model.md for 24 h on one core, under a tide with an amplitude of 1.5 m."""
    shelf = io.read_depth(lon=np.arange(0, 8, 0.25), lat=np.arange(52, 57, 0.25)).assign(u10=15.0, v10=-15.0)
    hours = np.arange(25)
    level = xr.DataArray(1.5 * np.sin(2 * np.pi * hours / 12.42), {"time": hours.astype("m8[h]")})
    numba.config.NUMBA_NUM_THREADS = 1

    def once(level: Any) -> float:
        return timed(
            lambda: spectral.simulate(shelf.assign(water_level=level), 24, 24, shallow=True, progress=False)
        )

    steady, tidal = np.min([(once(1.5), once(level)) for _ in range(10)], axis=0)
    print(f"A tide takes {tidal:.3f} s, {tidal / steady:.2f} times as long as a steady level", flush=True)


def against_release(folder: str, repeats: int = 9) -> None:
    """Both copies keep their bytecode, as an installed package does. The first round fills the caches."""
    with tempfile.TemporaryDirectory() as bytecode:
        variables = {"NUMBA_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": bytecode}

        def once(path: object) -> float:
            command, env = (
                [sys.executable, "-c", JULY_SCRIPT],
                os.environ | variables | {"PYTHONPATH": str(path)},
            )
            return timed(lambda: subprocess.run(command, env=env, cwd=bytecode, check=True))

        here = Path(spectral.__file__).parents[2]
        pairs = np.array([(once(Path(folder).resolve()), once(here)) for _ in range(repeats + 1)])[1:]
    (theirs, ours), saved = pairs.min(axis=0), 1 - np.median(pairs[:, 1] / pairs[:, 0])
    print(
        f"July as a whole process takes {ours:.2f} s, against {theirs:.2f} s; the median pair saves {saved:.0%}"
    )


def scaling(cores: int) -> None:
    small, large = (measure("july", cores, copies, calls=3) for copies in (1, 10))
    ratio = min(large["seconds"][1:]) / min(small["seconds"][1:])
    print(f"{cores} core(s): ten times the points take {ratio:.1f} times as long, in {large['mb']:.0f} MB")


def compilation() -> None:
    """One piece of code serves every option, so this is all that the model ever compiles."""
    with tempfile.TemporaryDirectory() as empty:
        report = measure("july", 1, calls=2, NUMBA_CACHE_DIR=empty)
    print(f"Compiling takes {report['seconds'][0] - report['seconds'][1]:.1f} s and {report['mb']:.0f} MB")


def count_arithmetic() -> None:
    """Compile the kernel with a counter behind each +, −, × and ÷ of vectors, and print each case's count."""
    counter, whole = np.zeros(1, np.int64), ir.IntType(64)

    def counted(emit: Callable) -> Callable:
        def emit_and_count(builder: Any, left: Any, *rest: Any, **options: Any) -> Any:
            if isinstance(left.type, ir.VectorType):
                place = builder.inttoptr(whole(counter.ctypes.data), whole.as_pointer())
                builder.store(builder.add(builder.load(place), whole(lanes.WIDTH)), place)
            return emit(builder, left, *rest, **options)

        return emit_and_count

    for operation in ("fadd", "fsub", "fmul", "fdiv"):
        setattr(ir.IRBuilder, operation, counted(getattr(ir.IRBuilder, operation)))
    counts = {}
    for name in CASES:
        counter[0] = 0
        run(load(name))
        counts[name] = int(counter[0])
    print(json.dumps(counts))


@numba.njit(_nrt=False)
def multiply_add(values: Any, rounds: int) -> None:
    """Ten chains of fused multiply-adds in registers: as many as a core can start."""
    v = view(values)
    x, y, a, b, c, d, e, f, g, h, i, j = (
        v[0],
        v[1],
        v[2],
        v[3],
        v[4],
        v[5],
        v[6],
        v[7],
        v[8],
        v[9],
        v[10],
        v[11],
    )
    for _ in range(rounds):
        a, b, c, d, e = a * x + y, b * x + y, c * x + y, d * x + y, e * x + y
        f, g, h, i, j = f * x + y, g * x + y, h * x + y, i * x + y, j * x + y
    v[0] = a + b + c + d + e + f + g + h + i + j


def peak() -> None:
    with tempfile.TemporaryDirectory() as empty:
        counts = in_child("--count", NUMBA_NUM_THREADS="1", NUMBA_CACHE_DIR=empty)
    rounds = 20_000_000
    seconds = min(timed(lambda: multiply_add(lanes.zeros(12), rounds)) for _ in range(10))
    most = 20 * lanes.WIDTH * rounds / seconds
    print(f"One core's peak: {most / 1e9:.0f} GFLOP/s, on {lanes.WIDTH} lanes")
    for name, count in counts.items():
        rate = count / min(measure(name, 1, calls=4)["seconds"][1:])
        print(f"{name}: {count / 1e9:.1f} GFLOP at {rate / 1e9:.0f} GFLOP/s, {rate / most:.0%} of the peak")


@numba.njit(_nrt=False, error_model="numpy")
def repeat_piece(piece: int, table: Any, spectra: Any, stresses: Any, winds: Any, arrays: Any) -> None:
    """One piece of the source step, three times for each block, as in a run."""
    work = step.Scratch(view(arrays.terms), view(arrays.rows), view(arrays.ring))
    for block in range(len(spectra)):
        spectrum, stress, air = (
            view(spectra)[block],
            view(stresses)[block],
            wind.wind_at(view(winds), 0.0, block),
        )
        for _ in range(3):
            if piece == 0:
                work.rows[0, 0] = wind.friction(air.speed, stress)
            elif piece == 1:
                ustar = wind.friction(air.speed, stress)
                work.rows[0, 0] = wind.wind_input(table, spectrum, air, ustar, work.terms, work.rows)
            elif piece == 2:
                step._sum_directions(spectrum, work.rows[3])
                nonlinear.add_transfer(
                    table, spectrum, step._first_centre(work.rows[3]), work.terms, work.ring
                )
            else:
                stress = step.source_step(table, spectrum, stress, air, False, work)


def time_pieces(case: xr.Dataset, state: xr.Dataset) -> dict[str, float]:
    """The share of the source step that each piece takes. Friction and wind input come twice a step."""
    bins, sea = spectral.Bins(), case["sea"].to_numpy()
    table, stresses = tables.make_tables(bins, 600), tables.pack(state["wave_stress"].to_numpy())
    winds = tables.pack(np.array([[case[name].to_numpy()[sea] for name in ("u10", "v10")]]))
    packed = np.moveaxis(tables.pack(np.moveaxis(state["spectra"].to_numpy(), 0, -1)), 2, 0)
    spectra = lanes.zeros(*packed.shape[:-1])

    def once(piece: int) -> float:
        spectra[:], arrays = packed, engine._scratch(bins)
        return timed(lambda: repeat_piece(piece, table, spectra, stresses, winds, arrays), time.process_time)

    friction, with_input, transfer, whole = np.min(
        [[once(piece) for piece in range(4)] for _ in range(50)], axis=0
    )
    return {
        "nonlinear transfer": transfer / whole,
        "wind input and wave stress": 2 * (with_input - friction) / whole,
        "friction velocity": 2 * friction / whole,
        "whitecapping, update and tail": 1 - (transfer + 2 * with_input) / whole,
    }


def profile() -> None:
    """Shares of one core's time. The pieces of the source step are timed alone, on the sea of hour 72."""

    def best(**options: Any) -> float:
        return min(timed(lambda: run(case, **options), time.process_time) for _ in range(5))

    case = july()
    whole, without_sources, hourly = best(), best(sources=False), best(output_every_h=1)
    with tempfile.TemporaryDirectory() as folder:
        run(case, checkpoint_file=f"{folder}/state.nc")
        pieces = time_pieces(case, xr.load_dataset(f"{folder}/state.nc"))
    shares = {name: share * (1 - without_sources / whole) for name, share in pieces.items()}
    for name, share in (shares | {"propagation, checks and output": without_sources / whole}).items():
        print(f"{name:36} {100 * share:3.0f} %")
    print(f"All outputs every hour add {100 * (hourly / whole - 1):.0f} %")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--peer", metavar="COMMAND")
    parser.add_argument("--release", metavar="FOLDER")
    parser.add_argument("--cores", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--cases", nargs="+", choices=CASES, default=CASES)
    parser.add_argument("--repeats", type=int, default=2)
    for flag in ("--tide", "--numpy", "--scaling", "--compile", "--profile", "--peak"):
        parser.add_argument(flag, action="store_true")
    parser.add_argument("--child", nargs=3, help=argparse.SUPPRESS)
    parser.add_argument("--count", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        child(options.child[0], *map(int, options.child[1:]))
    elif options.count:
        count_arithmetic()
    elif options.numpy:
        ours, plain = min(measure("july", 1, calls=3)["seconds"][1:]), numpy_form()
        print(
            f"The NumPy form takes {plain:.0f} s, {plain / ours:.0f} times as long as the kernel on one core"
        )
    elif options.scaling:
        for cores in options.cores:
            scaling(cores)
    elif options.compile:
        compilation()
    elif options.profile:
        profile()
    elif options.peak:
        peak()
    else:
        measure("july", 1)  # fills the cache
        if options.tide:
            tide()
        if options.release:
            against_release(options.release)
        for name in options.cases if options.peer or not (options.tide or options.release) else ():
            for cores in options.cores:
                compare(name, cores, options.peer, options.repeats)


if __name__ == "__main__":
    main()

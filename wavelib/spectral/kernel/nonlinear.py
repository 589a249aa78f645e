"""The discrete interaction approximation for a block, one centre frequency at a time.

Bilinear interpolation is done in frequency and then in direction. Each loop goes round the compass and
carries the last direction's values in registers, so it reads each only once. The equations are in
`spectral.sources.nonlinear_transfer`.
"""

from wavelib.spectral.kernel.lanes import WIDTH, LaneArray, Lanes, _pointer, piece, shifted, splat
from wavelib.spectral.kernel.tables import RING_SIZE, Table, Tables

# The *ring* holds these for each direction of the present centre frequency. Each is a pair, one for each
# mirror image.
_EXCHANGE, _HIGH_SLOPE, _LOW_SLOPE = 0, 2, 4


@piece
def _at(array: LaneArray, offset: int) -> Lanes:
    """The vector that starts `offset` floats in. Such an offset is an address with no more arithmetic."""
    return _pointer(shifted(array, offset), 0)[0]


@piece
def _between(rows: tuple[LaneArray, LaneArray], offset: int, first: float, second: float) -> Lanes:
    """One direction, interpolated between two frequencies."""
    return first * _at(rows[0], offset) + second * _at(rows[1], offset)


@piece
def _quadruplet(square: Lanes, twice: Lanes, a: Lanes, b: Lanes, ring: LaneArray, at: int) -> Lanes:
    """Put the exchange Q and its slopes into the ring, and return Q. `square` is A F² and `twice` is 2 A F."""
    high_slope = square - twice * b
    exchange = a * high_slope + square * b
    ring[at + _EXCHANGE], ring[at + _HIGH_SLOPE], ring[at + _LOW_SLOPE] = (
        exchange,
        high_slope,
        square - twice * a,
    )
    return exchange


@piece
def _interact(
    tables: Tables, spectrum: LaneArray, centre: Table, factor: Lanes, ring: LaneArray, terms: LaneArray
) -> None:
    """Fill the ring for one centre frequency, and take 2Q from each centre."""
    n_dir, high_ratio, low_ratio = len(ring), tables.scalar[0].high_ratio, tables.scalar[0].low_ratio
    above = spectrum[centre.high_source[0]], spectrum[centre.high_source[1]]
    below = spectrum[centre.low_source[0]], spectrum[centre.low_source[1]]
    row, out = _pointer(spectrum, centre.source * n_dir), _pointer(ring, 0)
    transfer, diagonal = (
        _pointer(terms, 2 * centre.target * n_dir),
        _pointer(terms, (2 * centre.target + 1) * n_dir),
    )
    scale, a1, b0, b1 = centre.scale, centre.high_read[1], centre.low_read[0], centre.low_read[1]
    strength, loss, steepening = factor * centre.strength, centre.loss, factor * (4 * centre.strength)
    turn = tables.turn[n_dir - 1]
    high, high_mirror = (
        _between(above, turn.high[0], 1.0, a1),
        _between(above, turn.high[1], 1.0, a1),
    )
    low, low_mirror = (
        _between(below, turn.low[0], b0, b1),
        _between(below, turn.low[1], b0, b1),
    )
    for k in range(n_dir):
        turn, density = tables.turn[k], row[k] * scale
        weight = density * strength
        square, twice = weight * density, weight + weight
        last_high, high = high, _between(above, turn.high[0], 1.0, a1)
        last_low, low = low, _between(below, turn.low[0], b0, b1)
        a, b = last_high + high_ratio * high, last_low + low_ratio * low
        paid, total, product = _quadruplet(square, twice, a, b, out, k * RING_SIZE), a + b, a * b
        last_high, high_mirror = high_mirror, _between(above, turn.high[1], 1.0, a1)
        last_low, low_mirror = low_mirror, _between(below, turn.low[1], b0, b1)
        a, b = high_mirror + high_ratio * last_high, low_mirror + low_ratio * last_low
        more = _quadruplet(square, twice, a, b, out, k * RING_SIZE + 1)
        transfer[k] -= loss * (paid + more)
        diagonal[k] -= steepening * (density * (total + (a + b)) - (product + a * b))


@piece
def _give(
    ring: LaneArray, item: int, turns: Table, ratio: float, rows: Table, shares: Table, terms: LaneArray
) -> None:
    """Add the exchange, and the slope `item`, to the four bins around one partner of each quadruplet.

    The centres that give to a direction lie where its own partners do, mirrored.
    """
    n_dir, gains, slopes = len(ring), shifted(ring, _EXCHANGE * WIDTH), shifted(ring, item * WIDTH)
    lower, lower_diagonal = _pointer(terms, 2 * rows[0] * n_dir), _pointer(terms, (2 * rows[0] + 1) * n_dir)
    upper, upper_diagonal = _pointer(terms, 2 * rows[1] * n_dir), _pointer(terms, (2 * rows[1] + 1) * n_dir)
    gain0, gain1, slope0, slope1 = shares[0], shares[1], shares[2], shares[3]
    one, other = turns[n_dir - 1][2], turns[n_dir - 1][3]
    gain_one, gain_other, slope_one, slope_other = (
        _at(gains, one),
        _at(gains, other),
        _at(slopes, one),
        _at(slopes, other),
    )
    for k in range(n_dir):
        one, other = turns[k][2], turns[k][3]
        gain = (_at(gains, one) + gain_other) + ratio * (gain_one + _at(gains, other))
        slope = (_at(slopes, one) + slope_other) + ratio * ratio * (slope_one + _at(slopes, other))
        gain_one, gain_other, slope_one, slope_other = (
            _at(gains, one),
            _at(gains, other),
            _at(slopes, one),
            _at(slopes, other),
        )
        lower[k] += gain0 * gain
        upper[k] += gain1 * gain
        lower_diagonal[k] += slope0 * slope
        upper_diagonal[k] += slope1 * slope


@piece
def add_transfer(
    tables: Tables,
    spectrum: LaneArray,
    first: int,
    terms: LaneArray,
    ring: LaneArray,
    factor: Lanes = 1.0,
    count: int = 1000,
) -> None:
    """Add S_nl and its diagonal, times `factor`, to `terms`, for `count` centres from the frequency `first` up."""
    high_ratio, low_ratio = tables.scalar[0].high_ratio, tables.scalar[0].low_ratio
    high, low = tables.turn["high"], tables.turn["low"]
    for m in range(first, min(first + count, len(tables.centre))):
        centre = tables.centre[m]
        _interact(tables, spectrum, centre, splat(1) * factor, ring, terms)
        if centre.high_target[0] < len(spectrum):
            _give(ring, _HIGH_SLOPE, high, high_ratio, centre.high_target, centre.high_give, terms)
        _give(ring, _LOW_SLOPE, low, low_ratio, centre.low_target, centre.low_give, terms)

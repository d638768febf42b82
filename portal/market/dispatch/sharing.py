"""Shares a quantity pro rata, in whole steps, so that the shares add up to it exactly."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal

from portal.core.quantities import ZERO


@dataclass(frozen=True)
class Claim:
    """It gets nothing, or from `min_mw` to `mw`. Its weight is its `mw` unless another is given."""

    mw: Decimal
    min_mw: Decimal = ZERO
    weight: Decimal | None = None


def floor_to(mw: Decimal, step: Decimal) -> Decimal:
    return mw // step * step if mw.is_finite() else mw


def in_turn(total: Decimal, claims: Sequence[Claim]) -> list[Decimal]:
    """Each takes all it can. One whose minimum does not fit is passed over."""
    shares = []
    for claim in claims:
        share = min(claim.mw, total) if claim.min_mw <= total else ZERO
        shares.append(share)
        total -= share
    return shares


def pro_rata(total: Decimal, claims: Sequence[Claim], step: Decimal) -> list[Decimal]:
    """A claim whose quota is below one step, or below its minimum, yields if the others can do without it.

    Where nothing else tells two claims apart, the earlier one wins.
    """
    shares = [ZERO] * len(claims)
    sharing = dict(enumerate(claims))
    while sharing := {index: each for index, each in sharing.items() if each.min_mw <= total and each.mw}:
        quotas = _quotas(total, sharing)
        short = [index for index, claim in sharing.items() if quotas[index] < _least(claim, step)]
        if not short:
            for index, share in _rounded(total, sharing, quotas, step).items():
                shares[index] = share
            break
        short.sort(key=lambda index: (quotas[index], -index))
        if needed := _drop_weakest(total, sharing, short, step):
            index, share = needed
            shares[index], total = share, total - share
    return shares


def _drop_weakest(
    total: Decimal, sharing: dict[int, Claim], short: Sequence[int], step: Decimal
) -> tuple[int, Decimal] | None:
    """Takes claims out of `sharing`. Stops at one that the rest cannot do without, with its share."""
    capacity = sum(claim.mw for claim in sharing.values())
    whole = sum(claim.weight or claim.mw for claim in sharing.values())
    for index in short:
        claim = sharing[index]
        weight, least = claim.weight or claim.mw, _least(claim, step)
        # Each claim that drops out raises the quotas of those after it.
        if index == short[0] or total * weight < least * whole:
            del sharing[index]
            capacity, whole = capacity - claim.mw, whole - weight
            if capacity < total:
                return index, min(max(least, total - capacity), claim.mw, total)
    return None


def _least(claim: Claim, step: Decimal) -> Decimal:
    steps = (claim.min_mw / step).to_integral_value(ROUND_CEILING)
    return min(max(steps * step, step), claim.mw)


def _quotas(total: Decimal, claims: Mapping[int, Claim]) -> dict[int, Decimal]:
    """Exact proportions. What a claim cannot hold goes to the others."""
    weights = {index: claim.weight or claim.mw for index, claim in claims.items()}
    whole = sum(weights.values())
    quotas = {}
    for index in sorted(claims, key=lambda index: claims[index].mw / weights[index]):
        if total * weights[index] >= claims[index].mw * whole:
            quotas[index] = claims[index].mw
            total, whole = total - claims[index].mw, whole - weights[index]
        else:
            quotas[index] = total * weights[index] / whole
    return quotas


def _rounded(
    total: Decimal, claims: Mapping[int, Claim], quotas: Mapping[int, Decimal], step: Decimal
) -> dict[int, Decimal]:
    """Rounds down, and gives what that leaves to the largest remainders."""
    shares = {
        index: claim.mw if quotas[index] == claim.mw else floor_to(quotas[index], step)
        for index, claim in claims.items()
    }
    total -= sum(shares.values())
    for index in sorted(claims, key=lambda index: (shares[index] - quotas[index], index)):
        more = min(step, claims[index].mw - shares[index], total)
        shares[index] += more
        total -= more
    return shares

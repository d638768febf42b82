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
        weakest = min(short, key=lambda index: (quotas[index], -index))
        claim = sharing.pop(weakest)
        if (uncovered := total - sum(each.mw for each in sharing.values())) > 0:
            shares[weakest] = min(max(_least(claim, step), uncovered), claim.mw, total)
            total -= shares[weakest]
    return shares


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

"""Evaluates one penalty formula here and in zen-engine, which is compiled beforehand too."""

from collections.abc import Callable
from decimal import Decimal
from random import Random
from time import process_time

import zen

from portal import load_rules
from portal.engine.editions import Scope
from portal.engine.fusion import fuse

EDITION, RULE, FACTOR = "anre-231-2020", "partial_delivery_rate_up", "partial_delivery_factor"
CASES, ROUNDS, TARGET = 50_000, 7, 2


def main() -> None:
    edition, dice = load_rules().edition(EDITION), Random(1)
    exact = [
        {
            name: Decimal(dice.randrange(-50_000, 300_000)).scaleb(-2)
            for name in ("deficit_price", "highest_offer")
        }
        for _ in range(CASES)
    ]
    # zen-engine takes no Decimal from Python, so it is spared the conversion.
    approximate = [{name: float(value) for name, value in case.items()} for case in exact]
    formula = str(edition.rule(RULE).stated.provision.formula).replace(FACTOR, str(edition.evaluate(FACTOR)))
    theirs, fused = zen.compile_expression(formula), fuse(edition, RULE)
    contenders: dict[str, Callable[[], list[Decimal]]] = {
        "zen-engine": lambda: [theirs.evaluate(case) for case in approximate],
        "one rule at a time": lambda: [Scope(edition, case)[RULE] for case in exact],
        "fused, as settlement runs": lambda: [fused(case)[0] for case in exact],
    }
    seconds, results = dict.fromkeys(contenders, float("inf")), {}
    for _ in range(ROUNDS):
        for name, run in contenders.items():
            began = process_time()
            results[name] = run()
            seconds[name] = min(seconds[name], process_time() - began)
    if len({tuple(round(Decimal(each), 6) for each in own) for own in results.values()}) > 1:
        raise SystemExit("The results differ.")
    for name, taken in seconds.items():
        print(f"{name}: {CASES / taken:,.0f} a second, {seconds['zen-engine'] / taken:.1f} times zen-engine")
    print(f"The target is {TARGET} times.")


if __name__ == "__main__":
    main()

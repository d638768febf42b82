amends: anre-213-2020
title: {en: ANRE Order 231/2020, ro: Ordinul ANRE 231/2020}
number: 231/2020
issued: 2020-12-16
gazette: {number: 1255, day: 2020-12-18}
address: https://legislatie.just.ro/Public/FormaPrintabila/00000G272VFPS851NB33NWB3PYKY0QQW
summary:
  en: Two imbalance prices where the single one would stray far from the prices of activated energy, and penalties to match.
  ro: Două prețuri de dezechilibru acolo unde cel unic s-ar îndepărta mult de prețurile energiei activate și penalități pe măsură.
from: 2021-02-01

rules:
  # penalties.yaml
  partial_delivery_factor: {cite: art. II}

  partial_delivery_rate_up:
    cite: art. II
    note:
      en: Under a single price, the deficit and surplus prices are both that price. The rate is not rounded.
      ro: La preț unic, prețurile de deficit și de excedent sunt egale cu acesta. Penalitatea unitară nu se rotunjește.
    examples:
      - {given: {deficit_price: 700, highest_offer: 550}, expect: 85}

  partial_delivery_rate_down:
    cite: art. II
    note:
      en: Under a single price, the surplus price is that price. The rate is not rounded.
      ro: La preț unic, prețul de excedent este egal cu acesta. Penalitatea unitară nu se rotunjește.
    examples:
      - {given: {surplus_price: 80, lowest_offer: -60}, expect: 22}

  # positions.yaml
  party_imbalance_price: {cite: art. I (art. 169)}

  imbalance_amount:
    cite: art. I (art. 169)
    examples:
      - {given: {party_imbalance_mwh: -0.125, settled_deficit_price: 100.04}, expect: 12.51}

  # pricing.yaml
  energy_activated: {cite: art. I (art. 133(3))}

  system_in_deficit:
    cite: art. I (art. 141(2))
    basis: reconstructed
    note:
      en: >-
        The order speaks of deficit and surplus; their definition is in the annex that is not held. We count perfect
        balance as surplus.
      ro: >-
        Ordinul vorbește de deficit și excedent; definiția lor este în anexa care lipsește. Noi socotim echilibrul
        perfect drept excedent.

  up_mean_price: {cite: art. I (art. 133(2))}
  down_mean_price: {cite: art. I (art. 133(2))}

  idle_price:
    cite: art. I (art. 133(3))
    note:
      en: >-
        We take the highest downward bid without its sign. The wording could also mean the bid that is largest in
        absolute value.
      ro: >-
        Luăm cea mai mare ofertă la reducere, fără semn. Formularea poate însemna și oferta cu cea mai mare valoare
        absolută.

  dual_deficit_price:
    cite: art. I (art. 133(2), 141(4)(a))
    basis: assumed
    cases:
      - {when: up_mwh > 0, then: up_mean_price}
      - otherwise: down_mean_price
    note:
      en: >-
        The order gives each direction its own mean. That a direction with no activation borrows the other's is our
        choice.
      ro: >-
        Ordinul dă fiecărui sens media sa. Că un sens fără activări o împrumută pe a celuilalt este alegerea
        noastră.
    examples:
      - {given: {up_mwh: 0.5, up_value: 400}, expect: 800}
      - {given: {up_mwh: 0, down_mwh: 10, down_value: 1000}, expect: 100}

  dual_surplus_price:
    cite: art. I (art. 133(2), 141(4)(a))
    basis: assumed
    cases:
      - {when: down_mwh > 0, then: down_mean_price}
      - otherwise: up_mean_price
    note:
      en: >-
        The order gives each direction its own mean. That a direction with no activation borrows the other's is our
        choice.
      ro: >-
        Ordinul dă fiecărui sens media sa. Că un sens fără activări o împrumută pe a celuilalt este alegerea
        noastră.
    examples:
      - {given: {down_mwh: 0.5, down_value: 50}, expect: 100}
      - {given: {down_mwh: 0, up_mwh: 40, up_value: 34000}, expect: 850}

  dual_price_factor: {cite: "art. I (art. 133(2), 141(4))", value: 1.4}

  estimated_single_price:
    cite: art. I (art. 133(1), (3))
    cases:
      - {when: not energy_activated, then: idle_price}
      - otherwise: (up_value - down_value - congestion_cost) / (up_mwh - down_mwh)
    examples:
      - {given: {up_mwh: 40, up_value: 34000, down_mwh: 10, down_value: 1000, congestion_cost: 0}, expect: 1100}

  estimated_method:
    cite: art. I (art. 133(2)–(3))
    basis: assumed
    cases:
      - {when: not energy_activated, then: '"single"'}
      - {when: up_mwh == down_mwh, then: '"dual"'}
      - {when: abs(estimated_single_price) > dual_price_factor * highest_activated_price, then: '"dual"'}
      - otherwise: '"single"'
    note:
      en: >-
        The test is the order's, and leaves a price at the limit single. Two prices where it would divide by zero
        are our choice.
      ro: >-
        Verificarea este cea din ordin și lasă unic un preț aflat la limită. Prețurile duale acolo unde s-ar împărți
        la zero sunt alegerea noastră.
    examples:
      - {given: {up_mwh: 4, down_mwh: 1, estimated_single_price: 1400, highest_activated_price: 1000}, expect: single}
      - {given: {up_mwh: 4, down_mwh: 1, estimated_single_price: 1400.01, highest_activated_price: 1000}, expect: dual}

  estimated_deficit_price:
    cite: art. I (art. 133)
    cases:
      - {when: estimated_method == "dual", then: dual_deficit_price}
      - otherwise: estimated_single_price
    round: 0.01

  estimated_surplus_price:
    cite: art. I (art. 133)
    cases:
      - {when: estimated_method == "dual", then: dual_surplus_price}
      - otherwise: estimated_single_price
    round: 0.01

  initial_deficit_price:
    cite: art. I (art. 141(1), (4)(a))
    cases:
      - {when: final_method == "dual", then: dual_deficit_price}
      - otherwise: initial_single_price
    round: 0.01

  initial_surplus_price:
    cite: art. I (art. 141(1), (4)(a))
    cases:
      - {when: final_method == "dual", then: dual_surplus_price}
      - otherwise: initial_single_price
    round: 0.01

  final_single_price:
    cite: art. I (art. 141(1)–(3))
    basis: assumed
    cases:
      - {when: not energy_activated, then: idle_price}
      - {when: system_in_deficit and up_mwh > 0, then: "max(neutral_single_price, up_mean_price)"}
      - {when: not system_in_deficit and down_mwh > 0, then: "min(neutral_single_price, down_mean_price)"}
      - otherwise: neutral_single_price
    note:
      en: >-
        The floor and cap are the order's. By our choice, a direction with no activation sets neither, and an idle
        interval has no neutrality component.
      ro: >-
        Limitele sunt cele din ordin. Prin alegerea noastră, un sens fără activări nu impune nicio limită, iar un
        interval fără activări nu are componentă de neutralitate.
    examples:
      - {given: {up_mwh: 40, up_value: 34000, system_imbalance_mwh: -50, neutral_single_price: 660}, expect: 850}
      - {given: {up_mwh: 0.5, up_value: 425, system_imbalance_mwh: -1, neutral_single_price: 660}, expect: 850}
      - given: {up_mwh: 0, down_mwh: 0.5, down_value: 50, system_imbalance_mwh: 1, neutral_single_price: 160}
        expect: 100

  final_method:
    cite: art. I (art. 141(1), (4))
    basis: assumed
    cases:
      - {when: not energy_activated, then: '"single"'}
      - {when: brp_deficit_mwh == brp_surplus_mwh, then: '"dual"'}
      - {when: abs(neutral_single_price) > dual_price_factor * highest_activated_price, then: '"dual"'}
      - otherwise: '"single"'
    note:
      en: >-
        The limit is the order's; the rest is ours. An idle interval or a price at the limit stays single, and a
        zero denominator gives two prices. The test is made once, before the floor or cap, with penalties at the
        single initial price.
      ro: >-
        Limita este cea din ordin; restul ne aparține. Un interval fără activări sau un preț aflat la limită rămâne
        unic, iar un numitor zero dă prețuri duale. Verificarea se face o dată, înainte de limitare, cu penalitățile
        la prețul inițial unic.

  dual_net_payment:
    cite: art. I (art. 141(4)(b))
    formula: brp_deficit_mwh * dual_deficit_price - brp_surplus_mwh * dual_surplus_price

  dual_excess: {cite: art. I (art. 141(4)(c)–(d)), formula: dual_net_payment + dual_penalties - balancing_cost}

  surplus_refund_component:
    cite: art. I (art. 141(4)(c)(i))
    basis: assumed
    cases:
      - {when: brp_surplus_mwh > 0, then: dual_excess / brp_surplus_mwh}
      - otherwise: 0
    note:
      en: The formula is the order's. Zero where it would divide by zero is our choice.
      ro: Formula este cea din ordin. Valoarea zero acolo unde s-ar împărți la zero este alegerea noastră.
    examples:
      - {given: {dual_excess: 30, brp_surplus_mwh: 0.5}, expect: 60}
      - {given: {dual_excess: 30, brp_surplus_mwh: 0}, expect: 0}

  deficit_refund_component:
    cite: art. I (art. 141(4)(c)(ii))
    basis: assumed
    cases:
      - {when: brp_deficit_mwh > 0, then: abs(dual_excess / brp_deficit_mwh)}
      - otherwise: 0
    note:
      en: The formula is the order's. Zero where it would divide by zero is our choice.
      ro: Formula este cea din ordin. Valoarea zero acolo unde s-ar împărți la zero este alegerea noastră.
    examples:
      - {given: {dual_excess: 30, brp_deficit_mwh: 0.5}, expect: 60}
      - {given: {dual_excess: 30, brp_deficit_mwh: 0}, expect: 0}

  shortfall_component:
    cite: art. I (art. 141(4)(d))
    basis: assumed
    cases:
      - {when: brp_surplus_mwh + brp_deficit_mwh > 0, then: abs(dual_excess / (brp_surplus_mwh + brp_deficit_mwh))}
      - otherwise: 0
    note:
      en: The formula is the order's. Zero where it would divide by zero is our choice.
      ro: Formula este cea din ordin. Valoarea zero acolo unde s-ar împărți la zero este alegerea noastră.
    examples:
      - {given: {dual_excess: -30, brp_surplus_mwh: 0.2, brp_deficit_mwh: 0.3}, expect: 60}
      - {given: {dual_excess: -30, brp_surplus_mwh: 0, brp_deficit_mwh: 0}, expect: 0}

  final_deficit_price:
    cite: art. I (art. 141)
    basis: assumed
    cases:
      - {when: final_method == "single", then: final_single_price}
      - {when: dual_net_payment < balancing_cost, then: dual_deficit_price + shortfall_component}
      - when: dual_net_payment > balancing_cost and not system_in_deficit
        then: dual_deficit_price - deficit_refund_component
      - otherwise: dual_deficit_price
    round: 0.01
    note:
      en: >-
        The formulas are the order's. It is silent where the parties' payments equal the cost; there we keep the
        initial dual price.
      ro: >-
        Formulele sunt cele din ordin. El tace când plățile PRE sunt egale cu costul; acolo păstrăm prețul dual
        inițial.
    examples:
      - given: {final_method: dual, dual_deficit_price: 850, dual_surplus_price: 100,
                brp_surplus_mwh: 20, brp_deficit_mwh: 30, balancing_cost: 33000, dual_penalties: 0}
        expect: 1040

  final_surplus_price:
    cite: art. I (art. 141)
    basis: assumed
    cases:
      - {when: final_method == "single", then: final_single_price}
      - {when: dual_net_payment < balancing_cost, then: dual_surplus_price - shortfall_component}
      - when: dual_net_payment > balancing_cost and system_in_deficit
        then: dual_surplus_price + surplus_refund_component
      - otherwise: dual_surplus_price
    round: 0.01
    note:
      en: >-
        The formulas are the order's. It is silent where the parties' payments equal the cost; there we keep the
        initial dual price.
      ro: >-
        Formulele sunt cele din ordin. El tace când plățile PRE sunt egale cu costul; acolo păstrăm prețul dual
        inițial.
    examples:
      - given: {final_method: dual, dual_deficit_price: 850, dual_surplus_price: 100, system_imbalance_mwh: -10,
                brp_surplus_mwh: 45, brp_deficit_mwh: 55, balancing_cost: 33000, dual_penalties: 300}
        expect: 312.22

  final_net_payment: {cite: "art. I (art. 142(b), 169)"}

  final_residue:
    cite: art. I (art. 141(2)–(3), 142)
    basis: assumed
    cases:
      - {when: final_method == "dual", then: balancing_cost - dual_penalties - final_net_payment}
      - otherwise: balancing_cost - penalties - final_net_payment
    note:
      en: >-
        The order lists the terms; their balance is ours. A floor, a cap or a zero denominator leaves it. It is
        negative when the parties pay too much.
      ro: >-
        Ordinul enumeră termenii; soldul lor ne aparține. Rămâne din cauza unei limite de preț sau a unui numitor
        zero. Este negativ când PRE plătesc prea mult.

  # residue.yaml
  settled_residue:
    cite: art. I (art. 142)
    basis: assumed
    note:
      en: The article lists the terms. Their balance is struck as in order 61.
      ro: Articolul enumeră termenii. Soldul lor se face ca în ordinul 61.

  price_was_limited:
    cite: art. I (art. 141(2)–(3), 142(d))
    formula: final_method == "single" and energy_activated and final_single_price != neutral_single_price

  residue_recovery:
    cite: art. I (art. 141(2)–(3))
    basis: assumed
    note:
      en: >-
        The order sends to the tariff only what floors and caps leave. It shares nothing out, so we leave the rest
        with the TSO too.
      ro: >-
        Ordinul trece în tarif numai ce rămâne din limitele de preț. Nu repartizează nimic, deci lăsăm și restul la
        OTS.

  residue_report_due_by:
    cite: art. I (art. 142)
    deadline: 5 days after last_day_of_calculation_month
    examples:
      - {given: {last_day_of_calculation_month: 2024-07-31}, expect: 2024-08-05T21:00Z}

  # system_balance.yaml
  unplanned_exchange_cost:
    cite: art. I (art. 141(4)(c))
    basis: assumed
    note:
      en: The order says this of two prices. Under one, we take the initial single price.
      ro: Ordinul spune aceasta despre prețurile duale. La preț unic luăm prețul inițial unic.
    examples:
      - {given: {unintended_exchange_mwh: -2, deficit_price: 850}, expect: 1700}
      - {given: {unintended_exchange_mwh: 2, surplus_price: 100}, expect: -200}
      - {given: {unintended_exchange_mwh: 0.5, deficit_price: 850, surplus_price: 100}, expect: -50}

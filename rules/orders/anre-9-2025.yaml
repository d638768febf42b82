amends: anre-127-2021
title: {en: ANRE Order 9/2025, ro: Ordinul ANRE 9/2025}
number: 9/2025
issued: 2025-03-18
gazette: {number: 266, day: 2025-03-27}
address: https://anre.ro/wp-content/uploads/2025/04/Ord-9-2025.pdf
summary:
  en: The estimated imbalance price is always single. The final one is dual unless three conditions hold together.
  ro: Prețul estimat de dezechilibru este întotdeauna unic. Cel final este dual dacă nu sunt îndeplinite simultan trei condiții.
from: 2025-03-27

rules:
  # pricing.yaml
  estimated_method: {from: 2025-05-01, cite: art. I(4) (PRE art. 187), method: single}
  estimated_single_price: {from: 2025-05-01, cite: art. I(4) (PRE art. 187), formula: initial_single_price}
  estimated_deficit_price: {from: 2025-05-01, cite: art. I(4) (PRE art. 187), formula: estimated_single_price}
  estimated_surplus_price: {from: 2025-05-01, cite: art. I(4) (PRE art. 187), formula: estimated_single_price}

  initial_single_price:
    from: 2025-04-01
    cite: art. I(5) (PRE art. 189)
    note:
      en: It rests on the contracted energy. With energy in both directions, the direction of the system decides.
      ro: Se bazează pe energia contractată. Când există energie în ambele sensuri, hotărăște sensul sistemului.

  up_mean_price:
    from: 2025-04-01
    cite: art. I(6) (PRE art. 195(3), (5)(a))
    basis: observed
    cases:
      - {when: up_mwh > 0, then: up_value / up_mwh}
      - otherwise: 0
    note:
      en: The order gives no mean to a direction with no activation. The published final prices take it as zero.
      ro: Ordinul nu dă o medie sensului fără activări. Prețurile finale publicate o iau drept zero.
    examples:
      - {given: {up_mwh: 0.5, up_value: 400}, expect: 800}
      - {given: {up_mwh: 0}, expect: 0}

  down_mean_price:
    from: 2025-04-01
    cite: art. I(6) (PRE art. 195(4), (5)(a))
    basis: observed
    cases:
      - {when: down_mwh > 0, then: down_value / down_mwh}
      - otherwise: 0
    note:
      en: The order gives no mean to a direction with no activation. The published final prices take it as zero.
      ro: Ordinul nu dă o medie sensului fără activări. Prețurile finale publicate o iau drept zero.
    examples:
      - {given: {down_mwh: 0.5, down_value: 50}, expect: 100}
      - {given: {down_mwh: 0}, expect: 0}

  dual_deficit_price:
    from: 2025-04-01
    cite: art. I(6) (PRE art. 195(5)(a))
    basis: reconstructed
    formula: up_mean_price
    note:
      en: The formula is lost, but its one term is listed.
      ro: Formula s-a pierdut, dar singurul ei termen este enumerat.

  dual_surplus_price:
    from: 2025-04-01
    cite: art. I(6) (PRE art. 195(5)(a))
    basis: reconstructed
    formula: down_mean_price
    note:
      en: The formula is lost, but its one term is listed.
      ro: Formula s-a pierdut, dar singurul ei termen este enumerat.

  system_imbalance_is_large:
    from: 2025-04-01
    cite: art. I(6) (PRE art. 195(1))
    basis: reconstructed
    note:
      en: The formula is lost, so that of order 127 is kept, with its share.
      ro: Formula s-a pierdut, așa că se păstrează cea din ordinul 127, cu cota ei.

  activation_is_proportionate:
    from: 2025-04-01
    cite: art. I(6) (PRE art. 195(1))
    basis: reconstructed
    formula: >-
      up_mwh + down_mwh + abs(frequency_exchange_mwh) + abs(unintended_exchange_mwh)
        <= near_balance_energy_factor * abs(system_imbalance_mwh - trial_mwh)
    note:
      en: >-
        The formula is lost, but it ends with the energy of plants on trial, within an absolute value. The rest is kept
        from order 127. We take that energy off the imbalance, since it is a surplus that no party is settled for.
      ro: >-
        Formula s-a pierdut, dar se încheie cu energia centralelor în probe, într-un modul. Restul se păstrează din
        ordinul 127. Scădem acea energie din dezechilibru, fiind un excedent care nu se decontează niciunei PRE.
    examples:
      - given: {up_mwh: 0, down_mwh: 40, frequency_exchange_mwh: 0, unintended_exchange_mwh: 0, system_imbalance_mwh: 5, trial_mwh: 15}
        expect: true
      - given: {up_mwh: 0, down_mwh: 40, frequency_exchange_mwh: 0, unintended_exchange_mwh: 0, system_imbalance_mwh: 5, trial_mwh: 14.999}
        expect: false

  parties_imbalance_is_large:
    from: 2025-04-01
    cite: art. I(6) (PRE art. 195(1))
    basis: reconstructed
    note:
      en: The formula is lost, so that of order 127 is kept, with its share.
      ro: Formula s-a pierdut, așa că se păstrează cea din ordinul 127, cu cota ei.

  final_method:
    from: 2025-04-01
    cite: art. I(6) (PRE art. 195(1), (5))
    basis: assumed
    cases:
      - {when: not energy_activated, then: '"single"'}
      - {when: system_imbalance_is_large and activation_is_proportionate and parties_imbalance_is_large, then: '"single"'}
      - otherwise: '"dual"'
    note:
      en: >-
        The order tests every interval, even with activation in one direction. One with no activation has no mean for
        either of two prices, so by our choice it keeps the single price of article 189(d).
      ro: >-
        Ordinul verifică fiecare interval, chiar și cu activări într-un singur sens. Unul fără activări nu are o medie
        pentru niciunul dintre cele două prețuri, așa că, prin alegerea noastră, păstrează prețul unic din articolul 189(d).
    examples:
      - {given: {up_mwh: 1, down_mwh: 0, system_imbalance_mwh: 1, consumption_mwh: 1500}, expect: dual}

  final_single_price:
    from: 2025-04-01
    cite: art. I(6) (PRE art. 195(2)–(4))
    basis: reconstructed
    cases:
      - {when: not energy_activated, then: idle_price}
      - {when: system_in_deficit, then: "max(neutral_single_price, up_mean_price)"}
      - otherwise: min(neutral_single_price, down_mean_price)
    note:
      en: >-
        The formula is lost; the floor and cap are stated. By our choice, an interval with no activation has no
        neutrality component.
      ro: >-
        Formula s-a pierdut; limitele sunt precizate. Prin alegerea noastră, un interval fără activări nu are
        componentă de neutralitate.
    examples:
      - {given: {up_mwh: 3, down_mwh: 0, system_imbalance_mwh: 10, neutral_single_price: 160}, expect: 0}

  final_deficit_price: {from: 2025-04-01, cite: art. I(6) (PRE art. 195), basis: reconstructed}
  final_surplus_price: {from: 2025-04-01, cite: art. I(6) (PRE art. 195), basis: reconstructed}

  # system_balance.yaml
  unit_delivered_mwh:
    from: anre-124-2022
    cite: art. I(2), V (PRE art. 171(2))
    basis: reconstructed
    note:
      en: >-
        The four formulas that replace those of order 124 are lost. Their scraps close a bracket after the schedule,
        which fits our reading of that order: delivery is metering less schedule, up to the contracted volume.
      ro: >-
        Cele patru formule care le înlocuiesc pe cele din ordinul 124 s-au pierdut. Fragmentele lor închid o paranteză
        după program, cum citim și noi acel ordin: livrarea este măsurarea minus programul, până la volumul contractat.

  small_revision_share: {cite: art. I(3) (PRE art. 180(2)), value: 0.5}

  revision_is_small:
    cite: art. I(3) (PRE art. 180(2))
    basis: assumed
    formula: abs(revised_figure - first_invoiced_figure) < small_revision_share * abs(first_invoiced_figure)
    note:
      en: >-
        The limit is the order's. We test the month's total of each volume, cost and revenue that has changed, and a
        revision waits only if all of them are within it.
      ro: >-
        Limita este cea din ordin. Verificăm totalul lunar al fiecărui volum, cost și venit schimbat, iar o revizuire
        se amână numai dacă toate se încadrează în ea.
    examples:
      - {given: {first_invoiced_figure: 1000, revised_figure: 1499.99}, expect: true}
      - {given: {first_invoiced_figure: 1000, revised_figure: 500}, expect: false}

  revision_settlement_year:
    cite: art. I(3) (PRE art. 180(2)(a)–(b))
    basis: assumed
    formula: revision_year + 1
    note:
      en: >-
        It is settled in the month of the same name as the delivery month. The order covers revisions of the delivery
        year and the next; we treat later ones alike.
      ro: >-
        Se decontează în luna cu același nume ca luna de livrare. Ordinul privește revizuirile din anul livrării și din
        următorul; le tratăm la fel pe cele ulterioare.
    examples:
      - {given: {revision_year: 2025}, expect: 2026}

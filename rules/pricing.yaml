title: {en: Imbalance prices, ro: Prețuri de dezechilibru}

inputs:
  up_mwh: {type: number, unit: MWh, title: {en: Energy activated upward, ro: Energie activată la creștere}}
  up_value: {type: number, unit: RON, title: {en: Its value at marginal prices (upward), ro: Valoarea ei la prețurile marginale (creștere)}}
  down_mwh: {type: number, unit: MWh, title: {en: Energy activated downward, ro: Energie activată la reducere}}
  down_value: {type: number, unit: RON, title: {en: Its value at marginal prices (downward), ro: Valoarea ei la prețurile marginale (reducere)}}
  highest_activated_price:
    type: number
    unit: RON/MWh
    title:
      en: Highest of the upward prices and the absolute downward prices
      ro: Cel mai mare dintre prețurile la creștere și prețurile în modul la reducere
  system_imbalance_mwh:
    type: number
    unit: MWh
    title: {en: "System imbalance, negative in deficit", ro: "Dezechilibrul sistemului, negativ la deficit"}
  congestion_cost: {type: number, unit: RON, title: {en: Cost of congestion, ro: Costul congestiilor}}
  best_up_offer: {type: number, unit: RON/MWh, title: {en: Lowest upward bid, ro: Cea mai mică ofertă la creștere}}
  best_down_offer: {type: number, unit: RON/MWh, title: {en: Highest downward bid, ro: Cea mai mare ofertă la reducere}}
  day_ahead_price: {type: number, unit: RON/MWh, title: {en: Day-ahead price, ro: Prețul PZU}}
  consumption_mwh: {type: number, unit: MWh, title: {en: National consumption, ro: Consumul național}}
  frequency_exchange_mwh:
    type: number
    unit: MWh
    title: {en: Exchange for frequency containment, ro: Schimb pentru stabilizarea frecvenței}
  unintended_exchange_mwh: {type: number, unit: MWh, title: {en: Unintended exchange, ro: Schimb neintenționat}}
  brp_surplus_mwh: {type: number, unit: MWh, title: {en: "Sum of the parties' surpluses", ro: Suma excedentelor PRE}}
  brp_deficit_mwh: {type: number, unit: MWh, title: {en: "Sum of the parties' deficits", ro: Suma deficitelor PRE}}
  balancing_cost: {type: number, unit: RON, title: {en: Effective cost of balancing, ro: Costul efectiv al echilibrării}}
  penalties:
    type: number
    unit: RON
    title: {en: Partial delivery penalties at the single initial price, ro: Penalități de livrare parțială la prețul inițial unic}
  dual_penalties:
    type: number
    unit: RON
    title: {en: Partial delivery penalties at the initial dual prices, ro: Penalități de livrare parțială la prețurile inițiale duale}

rules:
  # What the later orders build on

  energy_activated:
    title: {en: Whether any energy was activated, ro: Dacă s-a activat energie}
    versions:
      anre-213-2020:
        cite: art. 1
        basis: reconstructed
        formula: up_mwh > 0 or down_mwh > 0
        examples:
          - {given: {up_mwh: 0, down_mwh: 0}, expect: false}
          - {given: {up_mwh: 0.001, down_mwh: 0}, expect: true}
          - {given: {up_mwh: 0, down_mwh: 0.001}, expect: true}
      anre-231-2020: {cite: art. I (art. 133(3))}
      anre-127-2021: {source: order-127-pre, cite: art. 189(d)}

  system_in_deficit:
    title: {en: Whether the system is in deficit, ro: Dacă sistemul este în deficit}
    versions:
      anre-213-2020:
        cite: art. 1
        basis: reconstructed
        formula: system_imbalance_mwh < 0
        note:
          en: A system in perfect balance counts as in surplus.
          ro: Un sistem perfect echilibrat se consideră în excedent.
        examples:
          - {given: {system_imbalance_mwh: 0}, expect: false}
      anre-231-2020:
        cite: art. I (art. 141(2))
        basis: reconstructed
        note:
          en: >-
            The order speaks of deficit and surplus; their definition is in the annex that is not held. We count perfect
            balance as surplus.
          ro: >-
            Ordinul vorbește de deficit și excedent; definiția lor este în anexa care lipsește. Noi socotim echilibrul
            perfect drept excedent.
      anre-127-2021:
        source: order-127-pre
        cite: art. 168, 189(c)
        basis: assumed
        note:
          en: The sign is the text's. Counting perfect balance as surplus is our choice.
          ro: Semnul este cel din text. Socotirea echilibrului perfect drept excedent este alegerea noastră.

  up_mean_price:
    title: {en: Weighted mean upward price, ro: Prețul mediu ponderat la creștere}
    unit: RON/MWh
    versions:
      anre-213-2020: {cite: art. 1, basis: reconstructed, formula: up_value / up_mwh}
      anre-231-2020: {cite: art. I (art. 133(2))}
      anre-127-2021: {source: order-127-pre, cite: art. 189(a)}

  down_mean_price:
    title: {en: Weighted mean downward price, ro: Prețul mediu ponderat la reducere}
    unit: RON/MWh
    versions:
      anre-213-2020: {cite: art. 1, basis: reconstructed, formula: down_value / down_mwh}
      anre-231-2020: {cite: art. I (art. 133(2))}
      anre-127-2021: {source: order-127-pre, cite: art. 189(b)}

  idle_price:
    title: {en: Price of an interval with no activation, ro: Prețul unui interval fără activări}
    unit: RON/MWh
    versions:
      anre-213-2020:
        cite: art. 1
        basis: reconstructed
        formula: (best_up_offer + abs(best_down_offer)) / 2
        examples:
          - {given: {best_up_offer: 500, best_down_offer: -100}, expect: 300}
      anre-231-2020:
        cite: art. I (art. 133(3))
        note:
          en: >-
            We take the highest downward bid without its sign. The wording could also mean the bid that is largest in
            absolute value.
          ro: >-
            Luăm cea mai mare ofertă la reducere, fără semn. Formularea poate însemna și oferta cu cea mai mare valoare
            absolută.
      anre-127-2021: {source: order-127-pre, cite: "art. 187(4), 189(d)"}

  initial_single_price:
    title: {en: Initial single price, ro: Prețul inițial unic}
    unit: RON/MWh
    versions:
      anre-213-2020:
        cite: art. 1 (art. 136)
        basis: reconstructed
        cases:
          - {when: not energy_activated, then: idle_price}
          - {when: down_mwh == 0, then: up_mean_price}
          - {when: up_mwh == 0, then: down_mean_price}
          - {when: system_in_deficit, then: up_mean_price}
          - otherwise: down_mean_price
        note:
          en: The annex of order 213 is not held. Its successor, article 189 of order 127, stands in for it.
          ro: Anexa ordinului 213 lipsește. Îi ține locul succesorul ei, articolul 189 din ordinul 127.
      anre-127-2021:
        source: order-127-pre
        cite: art. 189
        note:
          en: With energy in both directions, the direction of the system decides.
          ro: Când există energie în ambele sensuri, hotărăște sensul sistemului.
        examples:
          - {given: {up_mwh: 40, up_value: 34000, down_mwh: 10, system_imbalance_mwh: -30}, expect: 850}
          - {given: {up_mwh: 40, up_value: 34000, down_mwh: 0, system_imbalance_mwh: 5}, expect: 850}
          - {given: {up_mwh: 0, down_mwh: 10, down_value: 1000, system_imbalance_mwh: -5}, expect: 100}

  dual_deficit_price:
    title: {en: Deficit price under two prices, ro: Prețul de deficit la prețuri duale}
    unit: RON/MWh
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - {when: up_mwh > 0, then: (up_value - congestion_cost) / up_mwh}
          - otherwise: day_ahead_price
        note:
          en: The proposal leaves imbalance prices to another text, so those of order 61 are taken.
          ro: Propunerea lasă prețurile de dezechilibru în seama altui text, așa că se preiau cele din ordinul 61.
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 125, 132–133
        basis: assumed
        note:
          en: >-
            The order splits congestion by direction. Counting a single figure upward, where there was upward energy, is
            our choice.
          ro: >-
            Ordinul împarte congestiile pe sensuri. Socotirea unei valori unice la creștere, dacă a existat creștere,
            este alegerea noastră.
        examples:
          - {given: {up_mwh: 40, up_value: 34000, congestion_cost: 2000}, expect: 800}
          - {given: {up_mwh: 0, day_ahead_price: 310}, expect: 310}
          - {given: {up_mwh: 0.5, up_value: 400, congestion_cost: 0}, expect: 800}
      anre-213-2020: {cite: "art. 1, 14(2)", repealed: true}
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: "art. 187(2), 195(5)(a)"
        basis: reconstructed
        note:
          en: >-
            The formula is lost, but its terms are those of order 231. Borrowing the other direction's mean is our
            choice.
          ro: >-
            Formula s-a pierdut, dar termenii ei sunt cei din ordinul 231. Împrumutarea mediei celuilalt sens este
            alegerea noastră.

  dual_surplus_price:
    title: {en: Surplus price under two prices, ro: Prețul de excedent la prețuri duale}
    unit: RON/MWh
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - {when: down_mwh == 0, then: day_ahead_price}
          - {when: up_mwh > 0, then: down_value / down_mwh}
          - otherwise: (down_value + congestion_cost) / down_mwh
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 126, 134–135
        basis: assumed
        note:
          en: >-
            The order splits congestion by direction. Counting a single figure upward, where there was upward energy, is
            our choice.
          ro: >-
            Ordinul împarte congestiile pe sensuri. Socotirea unei valori unice la creștere, dacă a existat creștere,
            este alegerea noastră.
        examples:
          - {given: {up_mwh: 40, down_mwh: 10, down_value: 1000}, expect: 100}
          - {given: {up_mwh: 0, down_mwh: 10, down_value: 1000, congestion_cost: 200}, expect: 120}
          - {given: {down_mwh: 0, day_ahead_price: 310}, expect: 310}
          - {given: {up_mwh: 0.5, down_mwh: 10, down_value: 1000, congestion_cost: 200}, expect: 100}
      anre-213-2020: {cite: "art. 1, 14(2)", repealed: true}
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: "art. 187(2), 195(5)(a)"
        basis: reconstructed
        note:
          en: >-
            The formula is lost, but its terms are those of order 231. Borrowing the other direction's mean is our
            choice.
          ro: >-
            Formula s-a pierdut, dar termenii ei sunt cei din ordinul 231. Împrumutarea mediei celuilalt sens este
            alegerea noastră.

  # When there are two prices

  dual_price_factor:
    title: {en: Multiple of the highest price that brings two prices, ro: Multiplul prețului maxim care duce la prețuri duale}
    versions:
      anre-231-2020: {cite: "art. I (art. 133(2), 141(4))", value: 1.4}
      anre-127-2021: {source: order-127-pre, cite: "art. 187(2), 195(1), (5)", repealed: true}

  near_balance_consumption_share:
    title: {en: Share of consumption that counts as near balance, ro: Cota din consum socotită aproape de echilibru}
    versions:
      anre-127-2021: {source: order-127-pre, cite: art. 187(2), value: 0.001}

  near_balance_energy_factor:
    title: {en: Multiple of the imbalance that counts as near balance, ro: Multiplul dezechilibrului socotit aproape de echilibru}
    versions:
      anre-127-2021: {source: order-127-pre, cite: art. 187(2), value: 4}

  system_near_balance:
    title: {en: Whether the system is near balance, ro: Dacă sistemul este aproape de echilibru}
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 187(2)
        formula: >-
          up_mwh > 0 and down_mwh > 0 and (
            abs(system_imbalance_mwh) < near_balance_consumption_share * consumption_mwh
            or near_balance_energy_factor * abs(system_imbalance_mwh)
              < up_mwh + down_mwh + abs(frequency_exchange_mwh) + abs(unintended_exchange_mwh))
        examples:
          - {given: {up_mwh: 2, down_mwh: 1, system_imbalance_mwh: -1.499, consumption_mwh: 1500}, expect: true}
          - given: {up_mwh: 2, down_mwh: 1, system_imbalance_mwh: -1.5, consumption_mwh: 1500,
                    frequency_exchange_mwh: -2, unintended_exchange_mwh: 1}
            expect: false
          - given: {up_mwh: 2, down_mwh: 1, system_imbalance_mwh: -1.5, consumption_mwh: 1500,
                    frequency_exchange_mwh: -2, unintended_exchange_mwh: 1.001}
            expect: true
          - {given: {up_mwh: 0.5, down_mwh: 2, system_imbalance_mwh: 1.499, consumption_mwh: 1500}, expect: true}
          - {given: {up_mwh: 0, down_mwh: 2, system_imbalance_mwh: 1.499, consumption_mwh: 1500}, expect: false}

  # Estimated prices

  estimated_single_price:
    title: {en: Estimated single price, ro: Prețul estimat unic}
    unit: RON/MWh
    versions:
      anre-213-2020:
        cite: art. 1 (art. 133)
        basis: reconstructed
        cases:
          - {when: up_mwh == down_mwh, then: initial_single_price}
          - otherwise: (up_value - down_value - congestion_cost) / (up_mwh - down_mwh)
        note:
          en: The formula of order 231 with no switch to two prices. Where it would divide by zero, the initial price stands.
          ro: Formula din ordinul 231, fără trecerea la prețuri duale. Unde ar împărți la zero, rămâne prețul inițial.
      anre-231-2020:
        cite: art. I (art. 133(1), (3))
        cases:
          - {when: not energy_activated, then: idle_price}
          - otherwise: (up_value - down_value - congestion_cost) / (up_mwh - down_mwh)
        examples:
          - {given: {up_mwh: 40, up_value: 34000, down_mwh: 10, down_value: 1000, congestion_cost: 0}, expect: 1100}
      anre-127-2021:
        source: order-127-pre
        cite: art. 187(1)
        basis: reconstructed
        formula: initial_single_price
        note:
          en: The formula is lost. The prices that Transelectrica publishes follow article 189.
          ro: Formula s-a pierdut. Prețurile publicate de Transelectrica urmează articolul 189.

  estimated_method:
    title: {en: Method of the estimated price, ro: Metoda prețului estimat}
    choices:
      single: {en: one price, ro: preț unic}
      dual: {en: two prices, ro: prețuri duale}
    versions:
      tso-proposal: {basis: assumed, method: dual}
      anre-61-2020: {source: order-61-imbalance, cite: "art. 130, 136"}
      anre-213-2020: {cite: art. 1, method: single}
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 187(2)
        cases:
          - {when: system_near_balance, then: '"dual"'}
          - otherwise: '"single"'
      observed-2025:
        basis: observed
        method: single
        note:
          en: No dual price has been published since July 2025, though the condition of order 127 is often met.
          ro: Din iulie 2025 nu s-a publicat niciun preț dual, deși condiția din ordinul 127 este adesea îndeplinită.

  estimated_deficit_price:
    title: {en: Estimated deficit price, ro: Prețul estimat de deficit}
    unit: RON/MWh
    versions:
      tso-proposal:
        basis: assumed
        formula: dual_deficit_price
        round: 0.01
        note:
          en: Imbalance prices are rounded once, at the end.
          ro: Prețurile de dezechilibru se rotunjesc o singură dată, la sfârșit.
      anre-61-2020: {source: order-61-imbalance, cite: "art. 132–133, 136"}
      anre-213-2020: {cite: "art. 1 (art. 133)", basis: reconstructed, formula: estimated_single_price, round: 0.01}
      anre-231-2020:
        cite: art. I (art. 133)
        cases:
          - {when: estimated_method == "dual", then: dual_deficit_price}
          - otherwise: estimated_single_price
        round: 0.01
      anre-127-2021: {source: order-127-pre, cite: art. 187}

  estimated_surplus_price:
    title: {en: Estimated surplus price, ro: Prețul estimat de excedent}
    unit: RON/MWh
    versions:
      tso-proposal: {basis: assumed, formula: dual_surplus_price, round: 0.01}
      anre-61-2020: {source: order-61-imbalance, cite: art. 134–136}
      anre-213-2020: {cite: "art. 1 (art. 133)", basis: reconstructed, formula: estimated_single_price, round: 0.01}
      anre-231-2020:
        cite: art. I (art. 133)
        cases:
          - {when: estimated_method == "dual", then: dual_surplus_price}
          - otherwise: estimated_single_price
        round: 0.01
      anre-127-2021: {source: order-127-pre, cite: art. 187}

  # Initial prices: under the method of the final price, before the neutrality component

  initial_deficit_price:
    title: {en: Initial deficit price, ro: Prețul inițial de deficit}
    unit: RON/MWh
    versions:
      tso-proposal: {basis: assumed, formula: dual_deficit_price, round: 0.01}
      anre-61-2020: {source: order-61-imbalance, cite: art. 132–133}
      anre-213-2020: {cite: "art. 1 (art. 136)", basis: reconstructed, formula: initial_single_price, round: 0.01}
      anre-231-2020:
        cite: art. I (art. 141(1), (4)(a))
        cases:
          - {when: final_method == "dual", then: dual_deficit_price}
          - otherwise: initial_single_price
        round: 0.01
      anre-127-2021: {source: order-127-pre, cite: "art. 189, 195(5)(a)"}

  initial_surplus_price:
    title: {en: Initial surplus price, ro: Prețul inițial de excedent}
    unit: RON/MWh
    versions:
      tso-proposal: {basis: assumed, formula: dual_surplus_price, round: 0.01}
      anre-61-2020: {source: order-61-imbalance, cite: art. 134–135}
      anre-213-2020: {cite: "art. 1 (art. 136)", basis: reconstructed, formula: initial_single_price, round: 0.01}
      anre-231-2020:
        cite: art. I (art. 141(1), (4)(a))
        cases:
          - {when: final_method == "dual", then: dual_surplus_price}
          - otherwise: initial_single_price
        round: 0.01
      anre-127-2021: {source: order-127-pre, cite: "art. 189, 195(5)(a)"}

  # Final prices

  neutral_single_price:
    title: {en: Single price with its neutrality component, ro: Prețul unic cu componenta de neutralitate}
    unit: RON/MWh
    versions:
      anre-213-2020:
        cite: art. 1 (art. 140–141)
        basis: reconstructed
        cases:
          - {when: brp_deficit_mwh == brp_surplus_mwh, then: initial_single_price}
          - otherwise: (balancing_cost - penalties) / (brp_deficit_mwh - brp_surplus_mwh)
        note:
          en: >-
            Rebuilt from articles 184 and 194 of order 127. The component makes the parties' payments and the
            penalties meet the cost of balancing, so the initial price cancels out.
          ro: >-
            Reconstituit din articolele 184 și 194 ale ordinului 127. Componenta face ca plățile PRE și
            penalitățile să acopere costul echilibrării, astfel că prețul inițial se reduce.
        examples:
          - {given: {brp_surplus_mwh: 20, brp_deficit_mwh: 50, balancing_cost: 33000, penalties: 300}, expect: 1090}
      anre-127-2021:
        source: order-127-pre
        cite: art. 194, 195(2)
        basis: reconstructed
        cases:
          - {when: brp_deficit_mwh == brp_surplus_mwh, then: initial_single_price}
          - otherwise: balancing_cost / (brp_deficit_mwh - brp_surplus_mwh)
        note:
          en: There are no penalties any more. A component that would divide by zero is zero.
          ro: Penalitățile nu mai există. O componentă care ar împărți la zero este zero.
        examples:
          - {given: {brp_surplus_mwh: 20, brp_deficit_mwh: 50, balancing_cost: 33000}, expect: 1100}

  final_single_price:
    title: {en: Final single price, ro: Prețul final unic}
    unit: RON/MWh
    versions:
      anre-213-2020:
        cite: art. 1 (art. 141)
        basis: reconstructed
        cases:
          - {when: not energy_activated, then: idle_price}
          - otherwise: neutral_single_price
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(2)–(4)
        basis: reconstructed
        note:
          en: >-
            The formula is lost; the floor and cap are stated. Directions and intervals with no activation are treated
            as we do under order 231.
          ro: >-
            Formula s-a pierdut; limitele sunt precizate. Sensurile și intervalele fără activări le tratăm ca la ordinul
            231.

  final_method:
    title: {en: Method of the initial and final prices, ro: Metoda prețurilor inițiale și finale}
    choices:
      single: {en: one price, ro: preț unic}
      dual: {en: two prices, ro: prețuri duale}
    versions:
      tso-proposal: {basis: assumed, method: dual}
      anre-61-2020: {source: order-61-imbalance, cite: art. 130}
      anre-213-2020: {cite: art. 1, method: single}
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(1), (5)
        basis: reconstructed
        cases:
          - {when: system_near_balance, then: '"dual"'}
          - otherwise: '"single"'
        note:
          en: >-
            The condition is lost; that of the estimated price is taken. The article also names the sum of the parties'
            imbalances, which is not tested here.
          ro: >-
            Condiția s-a pierdut; se preia cea a prețului estimat. Articolul numește și suma dezechilibrelor PRE, care
            nu se verifică aici.
      observed-2025: {basis: observed, method: single}

  dual_net_payment:
    title: {en: What the parties pay at the initial dual prices, ro: Ce plătesc PRE la prețurile inițiale duale}
    unit: RON
    versions:
      anre-231-2020:
        cite: art. I (art. 141(4)(b))
        formula: brp_deficit_mwh * dual_deficit_price - brp_surplus_mwh * dual_surplus_price
      anre-127-2021: {source: order-127-pre, cite: art. 195(5)(b)}

  dual_excess:
    title: {en: What the TSO would keep at the initial dual prices, ro: Ce ar rămâne OTS la prețurile inițiale duale}
    unit: RON
    versions:
      anre-231-2020: {cite: art. I (art. 141(4)(c)–(d)), formula: dual_net_payment + dual_penalties - balancing_cost}
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(5)(c)–(d)
        basis: reconstructed
        formula: dual_net_payment - balancing_cost

  surplus_refund_component:
    title: {en: Neutrality component C1, ro: Componenta de neutralitate C1}
    unit: RON/MWh
    versions:
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(5)(c)(i)
        basis: reconstructed
        note:
          en: The formula is lost, so that of order 231 is taken. Where it would divide by zero, we take zero.
          ro: Formula s-a pierdut, așa că se preia cea din ordinul 231. Unde s-ar împărți la zero, luăm zero.

  deficit_refund_component:
    title: {en: Neutrality component C2, ro: Componenta de neutralitate C2}
    unit: RON/MWh
    versions:
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(5)(c)(ii)
        basis: reconstructed
        note:
          en: The formula is lost, so that of order 231 is taken. Where it would divide by zero, we take zero.
          ro: Formula s-a pierdut, așa că se preia cea din ordinul 231. Unde s-ar împărți la zero, luăm zero.

  shortfall_component:
    title: {en: Neutrality component C3, ro: Componenta de neutralitate C3}
    unit: RON/MWh
    versions:
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(5)(d)
        basis: reconstructed
        cases:
          - {when: brp_surplus_mwh + brp_deficit_mwh > 0, then: -dual_excess / (brp_surplus_mwh + brp_deficit_mwh)}
          - otherwise: 0
        note:
          en: The component keeps its sign, written here so that a shortfall is positive.
          ro: Componenta își păstrează semnul, scris aici astfel încât o lipsă să fie pozitivă.
        examples:
          - {given: {dual_excess: -30, brp_surplus_mwh: 0.2, brp_deficit_mwh: 0.3}, expect: 60}
          - {given: {dual_excess: -30, brp_surplus_mwh: 0, brp_deficit_mwh: 0}, expect: 0}

  final_deficit_price:
    title: {en: Final deficit price, ro: Prețul final de deficit}
    unit: RON/MWh
    versions:
      tso-proposal: {basis: assumed, formula: dual_deficit_price, round: 0.01}
      anre-61-2020: {source: order-61-imbalance, cite: art. 132–133}
      anre-213-2020: {cite: "art. 1 (art. 141)", basis: reconstructed, formula: final_single_price, round: 0.01}
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 195
        basis: reconstructed
        note:
          en: The formulas are lost, so those of order 231 are taken.
          ro: Formulele s-au pierdut, așa că se preiau cele din ordinul 231.

  final_surplus_price:
    title: {en: Final surplus price, ro: Prețul final de excedent}
    unit: RON/MWh
    versions:
      tso-proposal: {basis: assumed, formula: dual_surplus_price, round: 0.01}
      anre-61-2020: {source: order-61-imbalance, cite: art. 134–135}
      anre-213-2020: {cite: "art. 1 (art. 141)", basis: reconstructed, formula: final_single_price, round: 0.01}
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 195
        basis: reconstructed
        note:
          en: The formulas are lost, so those of order 231 are taken.
          ro: Formulele s-au pierdut, așa că se preiau cele din ordinul 231.

  final_net_payment:
    title: {en: What the parties pay at the final prices, ro: Ce plătesc PRE la prețurile finale}
    unit: RON
    versions:
      anre-213-2020:
        cite: art. 1 (art. 169)
        basis: reconstructed
        formula: brp_deficit_mwh * final_deficit_price - brp_surplus_mwh * final_surplus_price
      anre-231-2020: {cite: "art. I (art. 142(b), 169)"}

  final_residue:
    title: {en: Balancing cost that the final prices leave, ro: Costul echilibrării rămas neacoperit de prețurile finale}
    unit: RON
    versions:
      anre-213-2020:
        cite: art. 1 (art. 142)
        basis: reconstructed
        formula: balancing_cost - penalties - final_net_payment
        round: 0.01
      anre-231-2020:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 221
        formula: balancing_cost - final_net_payment
        note:
          en: The article gives the month's balance. This is one interval's part of it.
          ro: Articolul dă soldul lunii. Aceasta este partea unui interval.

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
  trial_mwh: {type: number, unit: MWh, title: {en: Energy from plants on trial, ro: Energia centralelor în probe}}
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
      anre-127-2021: {source: order-127-pre, cite: art. 189(d)}

  system_in_deficit:
    title: {en: Whether the system is in deficit, ro: Dacă sistemul este în deficit}
    versions:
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
      anre-127-2021: {source: order-127-pre, cite: art. 189(a)}

  down_mean_price:
    title: {en: Weighted mean downward price, ro: Prețul mediu ponderat la reducere}
    unit: RON/MWh
    versions:
      anre-127-2021: {source: order-127-pre, cite: art. 189(b)}

  idle_price:
    title: {en: Price of an interval with no activation, ro: Prețul unui interval fără activări}
    unit: RON/MWh
    versions:
      anre-127-2021: {source: order-127-pre, cite: "art. 187(4), 189(d)"}

  initial_single_price:
    title: {en: Initial single price, ro: Prețul inițial unic}
    unit: RON/MWh
    versions:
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
      anre-127-2021: {source: order-127-pre, cite: "art. 187(2), 195(1), (5)", repealed: true}

  near_balance_consumption_share:
    title: {en: Share of consumption that counts as near balance, ro: Cota din consum socotită aproape de echilibru}
    versions:
      anre-127-2021: {source: order-127-pre, cite: "art. 187(2), 195(1)(a)", value: 0.001}

  near_balance_energy_factor:
    title: {en: Multiple of the imbalance that counts as near balance, ro: Multiplul dezechilibrului socotit aproape de echilibru}
    versions:
      anre-127-2021: {source: order-127-pre, cite: "art. 187(2), 195(1)(a)", value: 4}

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

  parties_imbalance_consumption_share:
    title:
      en: Share of consumption that the parties' net imbalance must reach
      ro: Cota din consum pe care trebuie să o atingă dezechilibrul net al PRE
    versions:
      anre-127-2021: {source: order-127-pre, cite: art. 195(1)(a), value: 0.005}

  system_imbalance_is_large:
    title: {en: Whether the system's imbalance allows one price, ro: Dacă dezechilibrul sistemului permite un preț unic}
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(1)(a)
        formula: abs(system_imbalance_mwh) >= near_balance_consumption_share * consumption_mwh
        examples:
          - {given: {system_imbalance_mwh: -1.5, consumption_mwh: 1500}, expect: true}
          - {given: {system_imbalance_mwh: 1.499, consumption_mwh: 1500}, expect: false}

  activation_is_proportionate:
    title: {en: Whether the energy used allows one price, ro: Dacă energia folosită permite un preț unic}
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(1)(a)
        basis: reconstructed
        formula: >-
          up_mwh + down_mwh + abs(frequency_exchange_mwh) + abs(unintended_exchange_mwh)
            <= near_balance_energy_factor * abs(system_imbalance_mwh)
        note:
          en: The terms and the factor are legible, but the comparison is not. We take the opposite of article 187(2).
          ro: Termenii și factorul sunt lizibili, dar comparația nu. Luăm opusul celei din articolul 187(2).
        examples:
          - given: {up_mwh: 2, down_mwh: 1, frequency_exchange_mwh: -2, unintended_exchange_mwh: 1, system_imbalance_mwh: -1.5}
            expect: true
          - given: {up_mwh: 2, down_mwh: 1, frequency_exchange_mwh: -2, unintended_exchange_mwh: 1.001, system_imbalance_mwh: -1.5}
            expect: false

  parties_imbalance_is_large:
    title: {en: Whether the parties' net imbalance allows one price, ro: Dacă dezechilibrul net al PRE permite un preț unic}
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(1)(a)
        basis: reconstructed
        formula: abs(brp_surplus_mwh - brp_deficit_mwh) >= parties_imbalance_consumption_share * consumption_mwh
        note:
          en: >-
            The terms and the share are legible, but the comparison is not. A single price divides by this sum, so we
            take the share as a minimum.
          ro: >-
            Termenii și cota sunt lizibili, dar comparația nu. Prețul unic se împarte la această sumă, așa că luăm cota
            drept minim.
        examples:
          - {given: {brp_surplus_mwh: 20, brp_deficit_mwh: 27.5, consumption_mwh: 1500}, expect: true}
          - {given: {brp_surplus_mwh: 27.499, brp_deficit_mwh: 20, consumption_mwh: 1500}, expect: false}

  # Estimated prices

  estimated_single_price:
    title: {en: Estimated single price, ro: Prețul estimat unic}
    unit: RON/MWh
    versions:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 187(2)
        cases:
          - {when: system_near_balance, then: '"dual"'}
          - otherwise: '"single"'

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
      anre-127-2021: {source: order-127-pre, cite: art. 187}

  estimated_surplus_price:
    title: {en: Estimated surplus price, ro: Prețul estimat de excedent}
    unit: RON/MWh
    versions:
      tso-proposal: {basis: assumed, formula: dual_surplus_price, round: 0.01}
      anre-61-2020: {source: order-61-imbalance, cite: art. 134–136}
      anre-127-2021: {source: order-127-pre, cite: art. 187}

  # Initial prices: under the method of the final price, before the neutrality component

  initial_deficit_price:
    title: {en: Initial deficit price, ro: Prețul inițial de deficit}
    unit: RON/MWh
    versions:
      tso-proposal: {basis: assumed, formula: dual_deficit_price, round: 0.01}
      anre-61-2020: {source: order-61-imbalance, cite: art. 132–133}
      anre-127-2021: {source: order-127-pre, cite: "art. 189, 195(5)(a)"}

  initial_surplus_price:
    title: {en: Initial surplus price, ro: Prețul inițial de excedent}
    unit: RON/MWh
    versions:
      tso-proposal: {basis: assumed, formula: dual_surplus_price, round: 0.01}
      anre-61-2020: {source: order-61-imbalance, cite: art. 134–135}
      anre-127-2021: {source: order-127-pre, cite: "art. 189, 195(5)(a)"}

  # Final prices

  neutral_single_price:
    title: {en: Single price with its neutrality component, ro: Prețul unic cu componenta de neutralitate}
    unit: RON/MWh
    versions:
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
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(1), (5)
        basis: assumed
        cases:
          - {when: up_mwh == 0 or down_mwh == 0, then: '"single"'}
          - {when: system_imbalance_is_large and activation_is_proportionate and parties_imbalance_is_large, then: '"single"'}
          - otherwise: '"dual"'
        note:
          en: The article leaves out an interval with no activation. Giving it one price is our choice.
          ro: Articolul omite intervalul fără activări. Prețul unic pentru acesta este alegerea noastră.
        examples:
          - {given: {up_mwh: 1, down_mwh: 0}, expect: single}
          - {given: {up_mwh: 0, down_mwh: 1}, expect: single}
          - {given: {up_mwh: 1, down_mwh: 1, system_imbalance_mwh: 1, consumption_mwh: 1500}, expect: dual}

  dual_net_payment:
    title: {en: What the parties pay at the initial dual prices, ro: Ce plătesc PRE la prețurile inițiale duale}
    unit: RON
    versions:
      anre-127-2021: {source: order-127-pre, cite: art. 195(5)(b)}

  dual_excess:
    title: {en: What the TSO would keep at the initial dual prices, ro: Ce ar rămâne OTS la prețurile inițiale duale}
    unit: RON
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 195(5)(c)–(d)
        basis: reconstructed
        formula: dual_net_payment - balancing_cost

  surplus_refund_component:
    title: {en: Neutrality component C1, ro: Componenta de neutralitate C1}
    unit: RON/MWh
    versions:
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

  final_residue:
    title: {en: Balancing cost that the final prices leave, ro: Costul echilibrării rămas neacoperit de prețurile finale}
    unit: RON
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 221
        formula: balancing_cost - final_net_payment
        note:
          en: The article gives the month's balance. This is one interval's part of it.
          ro: Articolul dă soldul lunii. Aceasta este partea unui interval.

amends: anre-61-2020
title: {en: ANRE Order 213/2020, ro: Ordinul ANRE 213/2020}
number: 213/2020
issued: 2020-11-25
gazette: {number: 1201, day: 2020-12-09}
address: https://legislatie.just.ro/Public/DetaliiDocument/259033
summary:
  en: One imbalance price, and intervals of 15 minutes. Order 231 changed it before it applied. Its annex is not held, so its prices are reconstructed.
  ro: Un singur preț de dezechilibru și intervale de 15 minute. Ordinul 231 l-a modificat înainte de aplicare. Anexa lipsește, așa că prețurile sunt reconstituite.
# Its art. 14 names 1 January 2021. The order that moved that day is not held.
from: 2021-02-01

sources:
  order-61-repealed:
    en: "For want of order 213's annex: ANRE Order 61/2020, imbalances (repealed)"
    ro: "În lipsa anexei ordinului 213: Ordinul ANRE 61/2020, dezechilibre (abrogat)"
  order-61-partly-repealed:
    en: "For want of order 213's annex: ANRE Order 61/2020, balancing (in force) and imbalances (repealed)"
    ro: "În lipsa anexei ordinului 213: Ordinul ANRE 61/2020, echilibrare (în vigoare) și dezechilibre (abrogat)"

rules:
  # market.yaml
  interval_minutes: {cite: art. 4, value: 15}

  # penalties.yaml
  partial_delivery_factor: {cite: art. 5}

  partial_delivery_rate_up:
    cite: art. 5
    basis: reconstructed
    note:
      en: The formula is lost. That of order 231 is taken, on the single initial price.
      ro: Formula s-a pierdut. Se preia cea din ordinul 231, la prețul inițial unic.

  partial_delivery_rate_down:
    cite: art. 5
    basis: reconstructed
    note:
      en: The formula is lost. That of order 231 is taken, on the single initial price.
      ro: Formula s-a pierdut. Se preia cea din ordinul 231, la prețul inițial unic.

  # pricing.yaml
  energy_activated:
    cite: art. 1
    basis: reconstructed
    formula: up_mwh > 0 or down_mwh > 0
    examples:
      - {given: {up_mwh: 0, down_mwh: 0}, expect: false}
      - {given: {up_mwh: 0.001, down_mwh: 0}, expect: true}
      - {given: {up_mwh: 0, down_mwh: 0.001}, expect: true}

  system_in_deficit:
    cite: art. 1
    basis: reconstructed
    formula: system_imbalance_mwh < 0
    note:
      en: A system in perfect balance counts as in surplus.
      ro: Un sistem perfect echilibrat se consideră în excedent.
    examples:
      - {given: {system_imbalance_mwh: 0}, expect: false}

  up_mean_price: {cite: art. 1, basis: reconstructed, formula: up_value / up_mwh}
  down_mean_price: {cite: art. 1, basis: reconstructed, formula: down_value / down_mwh}

  idle_price:
    cite: art. 1
    basis: reconstructed
    formula: (best_up_offer + abs(best_down_offer)) / 2
    examples:
      - {given: {best_up_offer: 500, best_down_offer: -100}, expect: 300}

  initial_single_price:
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

  dual_deficit_price: {cite: "art. 1, 14(2)", repealed: true}
  dual_surplus_price: {cite: "art. 1, 14(2)", repealed: true}

  estimated_single_price:
    cite: art. 1 (art. 133)
    basis: reconstructed
    cases:
      - {when: up_mwh == down_mwh, then: initial_single_price}
      - otherwise: (up_value - down_value - congestion_cost) / (up_mwh - down_mwh)
    note:
      en: The formula of order 231 with no switch to two prices. Where it would divide by zero, the initial price stands.
      ro: Formula din ordinul 231, fără trecerea la prețuri duale. Unde ar împărți la zero, rămâne prețul inițial.

  estimated_method: {cite: art. 1, method: single}
  estimated_deficit_price: {cite: "art. 1 (art. 133)", basis: reconstructed, formula: estimated_single_price, round: 0.01}
  estimated_surplus_price: {cite: "art. 1 (art. 133)", basis: reconstructed, formula: estimated_single_price, round: 0.01}
  initial_deficit_price: {cite: "art. 1 (art. 136)", basis: reconstructed, formula: initial_single_price, round: 0.01}
  initial_surplus_price: {cite: "art. 1 (art. 136)", basis: reconstructed, formula: initial_single_price, round: 0.01}

  neutral_single_price:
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

  final_single_price:
    cite: art. 1 (art. 141)
    basis: reconstructed
    cases:
      - {when: not energy_activated, then: idle_price}
      - otherwise: neutral_single_price

  final_method: {cite: art. 1, method: single}
  final_deficit_price: {cite: "art. 1 (art. 141)", basis: reconstructed, formula: final_single_price, round: 0.01}
  final_surplus_price: {cite: "art. 1 (art. 141)", basis: reconstructed, formula: final_single_price, round: 0.01}

  final_net_payment:
    cite: art. 1 (art. 169)
    basis: reconstructed
    formula: brp_deficit_mwh * final_deficit_price - brp_surplus_mwh * final_surplus_price

  final_residue:
    cite: art. 1 (art. 142)
    basis: reconstructed
    formula: balancing_cost - penalties - final_net_payment
    round: 0.01

  # residue.yaml
  residue_recovery: {cite: art. 1 (art. 141), basis: reconstructed, method: tariff}

  # system_balance.yaml
  unplanned_exchange_cost:
    cite: art. 1 (art. 130)
    basis: reconstructed
    cases:
      - {when: unintended_exchange_mwh < 0, then: -unintended_exchange_mwh * deficit_price}
      - otherwise: -unintended_exchange_mwh * surplus_price
    note:
      en: The article is not held. What order 231 says for two prices is taken.
      ro: Articolul lipsește. Se preia ce spune ordinul 231 pentru prețurile duale.

  effective_balancing_cost:
    cite: art. 1 (art. 130)
    basis: reconstructed
    note:
      en: The article is not held. Order 231 shows that it is article 127 of order 61 with the unplanned exchange.
      ro: Articolul lipsește. Ordinul 231 arată că este articolul 127 din ordinul 61, cu schimbul neplanificat.

  enters_price:
    cite: art. 1 (art. 133, 136)
    basis: reconstructed
    formula: purpose != "congestion" or price_stage == "estimated"
    note:
      en: The estimate takes the cost of congestion off. Later prices are means of marginal prices, which congestion energy lacks.
      ro: Estimarea scade costul congestiilor. Prețurile ulterioare sunt medii de prețuri marginale, pe care energia pentru congestii nu le are.

  price_basis: {cite: art. 1 (art. 136), basis: reconstructed, method: transactions}

  # Art. 14(2) repeals order 61's imbalance regulation, and the annex that replaces it is not held. So these rules
  # are assumed to stand. Those that also cite the balancing regulation are still its text for providers.

  # corrections.yaml
  correction_objection_too_late: {source: order-61-partly-repealed, cite: "art. 243; imbalances art. 197", basis: assumed}
  correction_objections_by: {source: order-61-partly-repealed, cite: "art. 243; imbalances art. 197", basis: assumed}
  correction_opinions_by: {source: order-61-partly-repealed, cite: "art. 243; imbalances art. 197", basis: assumed}
  correction_publish_by: {source: order-61-partly-repealed, cite: "art. 243; imbalances art. 197", basis: assumed}
  corrections_run_in_month: {source: order-61-partly-repealed, cite: "art. 243; imbalances art. 197", basis: assumed}
  late_correction_by: {source: order-61-partly-repealed, cite: "art. 242; imbalances art. 196", basis: assumed}
  late_correction_ground_not_allowed: {source: order-61-partly-repealed, cite: "art. 242; imbalances art. 196", basis: assumed}
  late_correction_too_early: {source: order-61-partly-repealed, cite: "art. 242; imbalances art. 196", basis: assumed}
  late_correction_too_late: {source: order-61-partly-repealed, cite: "art. 242; imbalances art. 196", basis: assumed}
  own_correction_by: {source: order-61-partly-repealed, cite: "art. 241; imbalances art. 195", basis: assumed}

  # disputes.yaml
  imbalance_note_answer_by: {source: order-61-repealed, cite: "art. 192", basis: assumed}
  imbalance_note_contest_by: {source: order-61-repealed, cite: "art. 190(1)", basis: assumed}
  imbalance_note_contested_too_late: {source: order-61-repealed, cite: "art. 190–191", basis: assumed}
  note_answer_by: {source: order-61-partly-repealed, cite: "art. 238; imbalances art. 192", basis: assumed}
  note_contest_by: {source: order-61-partly-repealed, cite: "art. 208, 236; imbalances art. 190(1)", basis: assumed}
  note_is_for_balance_party: {source: order-61-repealed, cite: "art. 188", basis: assumed}

  # guarantees.yaml
  guarantee_drawn_too_early: {source: order-61-partly-repealed, cite: "art. 223, 230; imbalances art. 180", basis: assumed}

  # invoicing.yaml
  day_after_due_date: {source: order-61-repealed, cite: "art. 185", basis: assumed}
  day_after_overpayment: {source: order-61-partly-repealed, cite: "art. 227; imbalances art. 184", basis: assumed}
  imbalance_payment_due_by: {source: order-61-repealed, cite: "art. 168, 177", basis: assumed}
  interest_starts_at: {source: order-61-partly-repealed, cite: "art. 225–228; imbalances art. 182–185", basis: assumed}
  invoiced_too_early: {source: order-61-partly-repealed, cite: "art. 221; imbalances art. 168, 177", basis: assumed}
  invoices_issued_from: {source: order-61-partly-repealed, cite: "art. 221; imbalances art. 168, 177", basis: assumed}
  late_interest: {source: order-61-partly-repealed, cite: "art. 226–228; imbalances art. 183–185", basis: assumed}

  # positions.yaml
  congestion_energy_route: {source: order-61-repealed, cite: "art. 80, 94", basis: assumed}
  congestion_is_no_block_exchange: {source: order-61-repealed, cite: "art. 94", basis: assumed}
  contractual_position_mwh: {source: order-61-repealed, cite: "art. 92, 94–95", basis: assumed}
  imbalance_amount: {source: order-61-repealed, cite: "art. 163", basis: assumed}
  imbalance_side: {source: order-61-repealed, cite: "art. 130, 163", basis: assumed}
  measured_position_mwh: {source: order-61-repealed, cite: "art. 100, 106, 109", basis: assumed}
  party_imbalance_mwh: {source: order-61-repealed, cite: "art. 111", basis: assumed}
  party_imbalance_price: {source: order-61-repealed, cite: "art. 130, 163", basis: assumed}

  # residue.yaml
  imbalance_counts_for_residue: {source: order-61-repealed, cite: "art. 173", basis: assumed}
  imbalance_notes_due_by: {source: order-61-repealed, cite: "art. 129, 166, 171, 175", basis: assumed}
  price_was_limited: {source: order-61-repealed, cite: "art. 132–135", basis: assumed}
  redistribution_amount: {source: order-61-repealed, cite: "art. 173, 176", basis: assumed}
  settled_residue: {source: order-61-repealed, cite: "art. 169", basis: assumed}

  # system_balance.yaml
  congestion_extra_cost: {source: order-61-repealed, cite: "art. 121", basis: assumed}
  congestion_revenue_change: {source: order-61-repealed, cite: "art. 122", basis: assumed}
  counts_as_balancing: {source: order-61-repealed, cite: "art. 113", basis: assumed}
  network_restriction_cost: {source: order-61-repealed, cite: "art. 124", basis: assumed}
  system_balance_mwh: {source: order-61-repealed, cite: "art. 113–114", basis: assumed}
  system_cost: {source: order-61-repealed, cite: "art. 125(1)", basis: assumed}
  system_revenue: {source: order-61-repealed, cite: "art. 126", basis: assumed}
  unit_delivered_mwh: {source: order-61-repealed, cite: "art. 113", basis: assumed}

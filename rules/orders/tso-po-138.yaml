amends: anre-127-2021
title: {en: "Transelectrica's procedure PO 138", ro: Procedura Transelectrica PO 138}
number: TEL-.07.VI ECH-DN/138, I/4
issued: 2023-12-08
address: https://www.transelectrica.ro/documents/10191/0/PO+138_ofertare_08.12.2023_clean1.docx/a9b4da6c-e449-4255-825c-34abbc4fb325
summary:
  en: Energy bids stay within ±15,000 euro. It also sets their steps and links, and until when they can be reported unavailable.
  ro: Ofertele de energie se încadrează în ±15.000 euro. Stabilește și pașii și legăturile lor, și până când pot fi raportate indisponibile.
from: anre-127-2021

rules:
  technical_price_limit_eur: {cite: 8.2.1, value: 15000}

  technical_price_limit:
    cite: 8.3.2
    formula: technical_price_limit_eur * previous_day_eur_rate
    note:
      en: Step 8.2.1 names the delivery day's rate. Steps 8.3.2 and 8.6.4 show it to be the one published the day before.
      ro: Punctul 8.2.1 numește cursul zilei de livrare. Punctele 8.3.2 și 8.6.4 arată că este cel publicat în ziua dinainte.
    examples:
      - {given: {previous_day_eur_rate: 5}, expect: 75000}

  lei_prices_checked_from:
    cite: 8.6.4
    deadline: 1 day before day at 14:00
    examples:
      - {given: {day: 2024-07-10}, expect: 2024-07-09T11:00Z}

  price_beyond_technical_limit:
    cite: 8.2.1, 8.6.4
    refuse_when: >-
      currency == "RON" and eur_rate_known and received_at >= lei_prices_checked_from
      and abs(price) > technical_price_limit
    note:
      en: Until the rate is known, the provider alone answers for the limit.
      ro: Până se cunoaște cursul, numai furnizorul răspunde de respectarea limitei.

  euro_price_beyond_technical_limit:
    cite: 8.2.1, 8.6.5
    refuse_when: currency == "EUR" and abs(price) > technical_price_limit_eur
    examples:
      - {given: {currency: EUR, price: -15000}, expect: false}
      - {given: {currency: EUR, price: -15000.01}, expect: true}

  bid_left_out_for_its_price:
    cite: 8.6.4
    basis: assumed
    formula: price_beyond_technical_limit or euro_price_beyond_technical_limit
    note:
      en: The procedure checks an early bid once the rate is known. We do it at each run of its merit order.
      ro: Procedura verifică o ofertă timpurie după ce se cunoaște cursul. Noi o facem la fiecare rulare a ordinii ei de merit.

  bid_step_mw:
    cite: 8.2.1
    value: 1
    note:
      en: Order 127 gives RR bids no step. The procedure gives this one to every product.
      ro: Ordinul 127 nu dă ofertelor de RI un pas. Procedura îl dă pe acesta tuturor produselor.

  bid_off_step:
    cite: 8.2.1, 8.6.3
    note:
      en: Divisible bids come in whole steps, and an indivisible one is rounded up to a whole number.
      ro: Ofertele divizibile au pași întregi, iar una indivizibilă se rotunjește în plus la un număr întreg.

  afrr_bid_indivisible: {cite: 8.2.2.1}

  complex_bid_not_allowed:
    cite: 8.2.3
    note:
      en: aFRR bids are fully divisible, and have no links.
      ro: Ofertele de RRFa sunt complet divizibile și nu au legături.

  group_mixes_activation:
    cite: 8.2.2.2
    refuse_when: group_activation_differs

  link_reach_intervals:
    cite: 8.2.3.2, 8.2.3.3
    cases:
      - {when: product == "RR", then: 1}
      - otherwise: 2
    examples:
      - {given: {product: RR}, expect: 1}
      - {given: {product: mFRR}, expect: 2}

  most_links_to_an_interval: {cite: 8.2.3.2, value: 3}

  too_many_links:
    cite: 8.2.3.2, 8.6.3
    refuse_when: product == "mFRR" and links_to_one_interval > most_links_to_an_interval
    examples:
      - {given: {product: mFRR, links_to_one_interval: 3}, expect: false}
      - {given: {product: mFRR, links_to_one_interval: 4}, expect: true}

  link_condition_not_allowed:
    cite: 8.2.3.3.1
    refuse_when: product == "RR" and links_on_kind_of_activation

  unavailability_notice_minutes:
    cite: "8.4"
    cases:
      - {when: product == "RR", then: 35}
      - {when: product == "aFRR", then: -15}
      - {when: direct_activation, then: -5}
      - otherwise: 12
    examples:
      - {given: {product: RR}, expect: 35}
      - {given: {product: aFRR}, expect: -15}
      - {given: {product: mFRR, direct_activation: true}, expect: -5}
      - {given: {product: mFRR, direct_activation: false}, expect: 12}

  unavailability_reported_late:
    cite: "8.4"
    refuse_when: notice_minutes <= unavailability_notice_minutes

  unavailable_bid_activated:
    cite: "8.4"
    refuse_when: bid_activated and product != "aFRR"

  group_unavailable_as_one: {cite: "8.2.2.2, 8.4", value: true}

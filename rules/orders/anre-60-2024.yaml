amends: anre-127-2021
title: {en: ANRE Order 60/2024, ro: Ordinul ANRE 60/2024}
number: 60/2024
issued: 2024-08-28
gazette: {number: 867, day: 2024-08-29}
address: https://anre.ro/wp-content/uploads/2024/09/Ord-60-2024.pdf
summary:
  en: The TSO may add needs with a price to a merit order, and publishes each participant's offered prices the next day.
  ro: OTS poate adăuga cereri cu preț în ordinea de merit și publică a doua zi prețurile ofertate de fiecare participant.
from: 2024-10-01

rules:
  priced_needs_allowed: {cite: "art. I(1)(b), FSE art. 86(1), (4)(b)", value: true}

  priced_need_alone:
    cite: art. I(1)(b), FSE art. 86(4)(a)
    basis: assumed
    refuse_when: not has_inelastic_need
    note:
      en: The text asks for an inelastic need in every interval. We ask for it only before a priced one, in any product.
      ro: Textul cere o cerere inelastică în fiecare interval. Noi o cerem numai înaintea uneia cu preț, la orice produs.

  need_price_short_of_marginal:
    cite: art. I(1)(b), FSE art. 86(4)(c)
    refuse_when: >-
      has_inelastic_price and (direction == "up" and need_price < inelastic_price
      or direction == "down" and need_price > inelastic_price)
    examples:
      - {given: {has_inelastic_price: true, direction: up, need_price: 500, inelastic_price: 500}, expect: false}
      - {given: {has_inelastic_price: true, direction: up, need_price: 499.99, inelastic_price: 500}, expect: true}
      - {given: {has_inelastic_price: true, direction: down, need_price: 90, inelastic_price: 90}, expect: false}
      - {given: {has_inelastic_price: true, direction: down, need_price: 90.01, inelastic_price: 90}, expect: true}

  priced_need_direct:
    basis: assumed
    refuse_when: direct
    note:
      en: The order is silent. Procedure 240 keeps direct needs inelastic on the European platform (8.1.6.4.1), and we do so here.
      ro: Ordinul tace. Procedura 240 păstrează inelastice cererile directe pe platforma europeană (8.1.6.4.1), iar noi facem la fel aici.

  offered_prices_published_at:
    cite: art. I(1)(b), FSE art. 86(6)
    deadline: 1 day after day at 00:00
    note:
      en: The text gives the day. Publishing at its start is our choice.
      ro: Textul dă ziua. Publicarea la începutul ei este alegerea noastră.
    examples:
      - {given: {day: 2024-10-01}, expect: 2024-10-01T21:00Z}

  trades_published_anonymously:
    cite: art. I(1)(b), FSE art. 86(5)
    basis: assumed
    note:
      en: The new article names participants only beside their prices, on the next day. We keep the rest without names.
      ro: Noul articol numește participanții numai lângă prețurile lor, a doua zi. Restul rămâne la noi fără nume.

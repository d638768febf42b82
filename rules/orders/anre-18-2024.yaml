amends: anre-127-2021
title: {en: ANRE Order 18/2024, ro: Ordinul ANRE 18/2024}
number: 18/2024
issued: 2024-05-30
gazette: {number: 504, day: 2024-05-30}
address: https://anre.ro/wp-content/uploads/2024/06/Ord-18-2024-1.pdf
summary:
  en: Capacity and FCR are paid as bid. Order 127 starts in three steps, and capacity prices are capped until its auctions begin.
  ro: Capacitatea și RSF se plătesc la prețul ofertat. Ordinul 127 se aplică în trei etape, iar prețurile capacității sunt plafonate până încep licitațiile lui.
from: 2024-06-01

postpones:
  - text: anre-127-2021
    to: 2024-07-01
    cite: art. I(1)
    never_applied: true
    note:
      en: Other orders had put it off from October 2022 until then.
      ro: Alte ordine îl amânaseră din octombrie 2022 până atunci.

  # Chapter VII: buying and transferring capacity.
  - text: anre-127-2021
    to: 2024-09-01
    cite: art. I(2)
    rule_sets: [capacity, capacity_settlement]
    rules:
      - short_auction_contest_by
      - long_auction_contest_by
      - auction_contest_by
      - auction_contested_too_late
      - daily_auction_answer_by
      - longer_auction_answer_by
      - auction_answer_by
      - capacity_confirmation_contested_too_late
      - capacity_confirmation_answer_by
      - capacity_note_contest_by
      - capacity_payment_due_by
      - capacity_grace_days
      - late_interest
    note:
      en: >-
        The rules under which capacity was bought until then are not held, so the earlier ones stand. Late interest waits
        too, since the days of grace for capacity are all that order 127 changes in it.
      ro: >-
        Regulile după care s-a cumpărat capacitate până atunci lipsesc, așa că rămân cele anterioare. Se amână și dobânda de
        întârziere, fiindcă ordinul 127 îi adaugă doar zilele de grație pentru capacitate.

  # Chapter IX: FCR.
  - text: anre-127-2021
    to: 2025-06-01
    cite: art. I(2)
    rules:
      - capacity_product_not_traded
      - fcr_offer_too_small
      - fcr_transfer_from
      - fcr_transfer_too_early
      - nominal_frequency_hz
      - fcr_realised_mwh
    note:
      en: >-
        Qualification follows its own procedure and does not wait. What the rules shared with other products say of FCR
        starts with chapter VII, and has no effect while none is bought.
      ro: >-
        Calificarea are propria procedură și nu se amână. Ce spun despre RSF regulile comune cu alte produse începe odată cu
        capitolul VII și nu are efect cât timp nu se cumpără RSF.

rules:
  capacity_prices_capped:
    cite: art. II
    basis: assumed
    value: [{value: false}, {value: true, from: 2024-06-01}, {value: false, from: 2024-09-01}]
    note:
      en: The days are the text's. We read them as days of delivery, not of the auction.
      ro: Zilele sunt cele din text. Le citim ca zile de livrare, nu ale licitației.
    examples:
      - {given: {day: 2024-05-31}, expect: false}
      - {given: {day: 2024-06-01}, expect: true}
      - {given: {day: 2024-08-31}, expect: true}
      - {given: {day: 2024-09-01}, expect: false}

  capacity_price_cap:
    cite: art. II
    cases:
      - {when: product == "aFRR", then: 82.30}
      - {when: product == "mFRR" and direction == "up", then: 37.94}
      - {when: product == "mFRR" and direction == "down", then: 16.38}
    examples:
      - {given: {product: aFRR}, expect: 82.30}
      - {given: {product: mFRR, direction: up}, expect: 37.94}
      - {given: {product: mFRR, direction: down}, expect: 16.38}

  capacity_price_above_cap:
    cite: art. II
    basis: assumed
    refuse_when: capacity_prices_capped and product in ["aFRR", "mFRR"] and capacity_price > capacity_price_cap
    note:
      en: The text caps the price at which the TSO buys. Refusing a dearer offer when it arrives is our choice.
      ro: Textul plafonează prețul la care cumpără OTS. Respingerea unei oferte mai scumpe la primire este alegerea noastră.
    examples:
      - {given: {day: 2024-06-01, product: aFRR, capacity_price: 82.30}, expect: false}
      - {given: {day: 2024-06-01, product: aFRR, capacity_price: 82.31}, expect: true}
      - {given: {day: 2024-06-01, product: RR}, expect: false}

  capacity_last_offer: {from: 2024-09-01, cite: "art. I(3)(a), (c)"}

  capacity_pricing: {from: 2024-09-01, cite: "art. I(3)(b), (d)", method: pay_as_bid}

  capacity_amount:
    from: 2024-09-01
    cite: "art. I(3)(b), (d) (FSE art. 162, 214)"
    note:
      en: The price is each offer's own. The rounding is ours, and so is keeping that price after a transfer of any product.
      ro: Prețul este cel al fiecărei oferte. Rotunjirea este a noastră, ca și păstrarea acelui preț după transferul oricărui produs.

title: {en: Payment for capacity, ro: Plata capacității}

inputs:
  day: {type: day, title: {en: Delivery day, ro: Ziua de livrare}}
  last_delivery_day: {type: day, title: {en: Last day of the delivery month, ro: Ultima zi a lunii de livrare}}
  made_available_at:
    type: instant
    title: {en: Moment the document was made available, ro: Momentul punerii documentului la dispoziție}
  capacity_price: {type: number, unit: RON/MWh, title: {en: Price of one MW for one hour, ro: Prețul unui MW pentru o oră}}
  capacity_held_mw:
    type: number
    unit: MW
    title: {en: Capacity held at this price, ro: Capacitatea deținută la acest preț}
  capacity_contracted_mw:
    type: number
    unit: MW
    title: {en: All the capacity held in this product and direction, ro: Toată capacitatea deținută pentru acest produs și sens}
  capacity_bid_mw:
    type: number
    unit: MW
    title: {en: Power in the provider's energy bids that counts, ro: Puterea luată în calcul din ofertele de energie ale furnizorului}
  capacity_unavailable_mw:
    type: number
    unit: MW
    title: {en: Capacity found unavailable, ro: Capacitatea constatată indisponibilă}

rules:
  capacity_must_be_deliverable:
    title: {en: Whether capacity counts only as far as units can give it, ro: Dacă se ia în calcul numai capacitatea pe care unitățile o pot livra}
    versions:
      tso-proposal:
        cite: art. 8.1(24), (26)
        basis: assumed
        value: true
        note:
          en: >-
            The text penalises capacity that is not available. We count a bid, and FCR, only as far as the unit's
            qualification, declaration, notification, energy and other promises leave room. One MW counts for one
            product, the fastest first, and a refused order counts as missing.
          ro: >-
            Textul penalizează capacitatea indisponibilă. Luăm în calcul o ofertă, și RSF, numai cât permit
            calificarea, declarația, notificarea, energia și celelalte angajamente ale unității. Un MW contează pentru
            un singur produs, întâi cel mai rapid, iar o dispoziție refuzată se socotește lipsă.
      anre-127-2021: {cite: "art. 177, 239–240", basis: assumed}

  capacity_realised_mw:
    title: {en: Capacity made available, ro: Capacitatea realizată}
    unit: MW
    versions:
      tso-proposal:
        cite: art. 8.1(24), (26)
        basis: assumed
        cases:
          - when: capacity_needs_energy_bids
            then: clamp(capacity_contracted_mw - capacity_unavailable_mw, 0, capacity_bid_mw)
          - otherwise: max(capacity_contracted_mw - capacity_unavailable_mw, 0)
        note:
          en: The text asks for energy bids and lets the TSO establish what was available. The formula, for all units together, is ours.
          ro: Textul cere oferte de energie și lasă OTS să stabilească ce a fost disponibil. Formula, pe toate unitățile la un loc, este a noastră.
        examples:
          - {given: {product: mFRR, capacity_contracted_mw: 40, capacity_unavailable_mw: 0, capacity_bid_mw: 30}, expect: 30}
          - {given: {product: mFRR, capacity_contracted_mw: 40, capacity_unavailable_mw: 15, capacity_bid_mw: 30}, expect: 25}
          - given: {product: mFRR, capacity_contracted_mw: 40, capacity_unavailable_mw: 50, capacity_bid_mw: 30}
            expect: 0
      anre-127-2021:
        cite: art. 167, 177, 239–240
        basis: assumed
        note:
          en: The text counts capacity that is unavailable or not bid as missing, and confirms by unit. The formula, for all units together, is ours.
          ro: Textul socotește lipsă capacitatea indisponibilă sau neofertată și confirmă pe unități. Formula, pe toate unitățile la un loc, este a noastră.
        examples:
          - {given: {product: FCR, capacity_contracted_mw: 8, capacity_unavailable_mw: 3}, expect: 5}
          - {given: {product: FCR, capacity_contracted_mw: 8, capacity_unavailable_mw: 10}, expect: 0}

  capacity_contracted_mwh:
    title: {en: "Capacity contracted, in MW × hours", ro: "Capacitatea contractată, în MW × ore"}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 8.1(26)
        basis: assumed
        formula: capacity_held_mw * interval_minutes / 60
        note:
          en: The text gives no unit for capacity or its price. MW × hours is taken from order 127.
          ro: Textul nu dă unitatea capacității sau a prețului ei. MW × ore se preia din ordinul 127.
        examples:
          - {given: {capacity_held_mw: 40}, expect: 10}
      anre-127-2021:
        cite: art. 150–151, 173, 218
        note:
          en: Offers are in MW and prices in lei/MWh, so the volume is MW × hours.
          ro: Ofertele sunt în MW, iar prețurile în lei/MWh, deci volumul este MW × ore.

  capacity_paid_mwh:
    title: {en: "Capacity paid for, in MW × hours", ro: "Capacitatea plătită, în MW × ore"}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 8.1(27)
        basis: assumed
        formula: capacity_contracted_mwh * capacity_realised_mw / capacity_contracted_mw
        note:
          en: Where a provider holds capacity at several prices, what is missing is shared among them in proportion.
          ro: Când un furnizor deține capacitate la mai multe prețuri, lipsa se împarte între ele proporțional.
        examples:
          - {given: {capacity_contracted_mwh: 2, capacity_realised_mw: 30, capacity_contracted_mw: 40}, expect: 1.5}

  capacity_missing_mwh:
    title: {en: "Capacity not made available, in MW × hours", ro: "Capacitatea nerealizată, în MW × ore"}
    unit: MWh
    versions:
      tso-proposal: {cite: art. 8.1(28), formula: capacity_contracted_mwh - capacity_paid_mwh}
      anre-127-2021: {cite: "art. 177, 239–240"}

  capacity_amount:
    title: {en: Payment for capacity, ro: Plata pentru capacitate}
    unit: RON
    versions:
      tso-proposal:
        cite: art. 8.1(21), (27)
        formula: capacity_paid_mwh * capacity_price
        round: 0.01
        note:
          en: The rounding is ours. So is giving the receiver of a transfer the payment and the penalty, at the auction's price.
          ro: Rotunjirea este a noastră. La fel și trecerea plății și a penalității la cesionar după un transfer, la prețul licitației.
        examples:
          - {given: {capacity_paid_mwh: 7.5, capacity_price: 62.51}, expect: 468.83}
      anre-127-2021:
        cite: art. 162, 178, 214, 223, 232
        note:
          en: The rounding is ours. The text keeps the first contract's price after a transfer of FCR; we do so for every product.
          ro: Rotunjirea este a noastră. Textul păstrează prețul primului contract după un transfer de RSF; facem la fel pentru orice produs.

  capacity_penalty_factor:
    title: {en: Share of the price that missing capacity costs, ro: Cota din preț datorată pentru capacitatea nerealizată}
    versions:
      tso-proposal: {cite: art. 8.1(28), value: 1}
      anre-127-2021: {cite: "art. 177, 239–240"}

  capacity_penalty:
    title: {en: Penalty for missing capacity, ro: Penalitatea pentru capacitatea nerealizată}
    unit: RON
    versions:
      tso-proposal:
        cite: art. 8.1(28)
        formula: capacity_missing_mwh * capacity_penalty_factor * capacity_price
        round: 0.01
        note:
          en: Missing capacity is not paid for, and is penalised as well.
          ro: Capacitatea nerealizată nu se plătește și, în plus, se penalizează.
        examples:
          - {given: {capacity_missing_mwh: 2.5, capacity_price: 60}, expect: 150}
      anre-127-2021: {cite: "art. 177, 239–240"}

  capacity_note_due_by:
    title: {en: Deadline for the note on capacity, ro: Termenul notei pentru capacitate}
    versions:
      tso-proposal:
        cite: art. 8.1(26)
        deadline: 10 working days after last_delivery_day
        examples:
          - {given: {last_delivery_day: 2024-06-30}, expect: 2024-07-12T21:00Z}
      anre-127-2021:
        cite: art. 173, 218
        deadline: 3 working days after last_delivery_day
        examples:
          - {given: {last_delivery_day: 2024-07-31}, expect: 2024-08-05T21:00Z}

  capacity_confirmation_due_by:
    title: {en: Deadline to confirm a day's capacity, ro: Termenul de confirmare a capacității unei zile}
    versions:
      tso-proposal: {cite: art. 8.1(26), formula: capacity_note_due_by}
      anre-127-2021:
        cite: art. 167
        basis: assumed
        deadline: 1 day after day
        note:
          en: Stated for aFRR, mFRR and RR. The text has no daily confirmation of FCR; we give it the same term.
          ro: Este prevăzut pentru RRFa, RRFm și RI. Textul nu are o confirmare zilnică pentru RSF; îi aplicăm același termen.
        examples:
          - {given: {day: 2024-07-10}, expect: 2024-07-11T21:00Z}

  capacity_confirmation_contest_by:
    title: {en: Deadline to contest a confirmation of capacity, ro: Termenul de contestare a unei confirmări de capacitate}
    versions:
      tso-proposal:
        cite: art. 6.3(7)
        basis: assumed
        formula: confirmation_contest_by
        note:
          en: The text sets no term, so that of the transactions' confirmations stands.
          ro: Textul nu stabilește un termen, așa că se aplică cel al confirmărilor de tranzacție.
      anre-127-2021:
        cite: art. 169
        basis: assumed
        deadline: 1 working day after made_available_at
        note:
          en: Stated for aFRR, mFRR and RR. The text has no daily confirmation of FCR; we give it the same term.
          ro: Este prevăzut pentru RRFa, RRFm și RI. Textul nu are o confirmare zilnică pentru RSF; îi aplicăm același termen.
        examples:
          - {given: {made_available_at: 2024-07-12T09:00Z}, expect: 2024-07-15T21:00Z}

title: {en: Guarantees and default, ro: Garanții și neîndeplinirea obligațiilor}

inputs:
  guarantee_asked_at: {type: instant, title: {en: Moment the TSO asked for a guarantee, ro: Momentul cererii de garanție}}
  guarantee_due: {type: number, unit: RON, title: {en: Guarantee that should be in place by now, ro: Garanția care trebuia deja constituită}}
  guarantee_held: {type: number, unit: RON, title: {en: Guarantee held, ro: Garanție constituită}}
  overdue_amount: {type: number, unit: RON, title: {en: Amount unpaid after its due date, ro: Suma neplătită după scadență}}
  bankrupt: {type: boolean, title: {en: The party is bankrupt, ro: Partea este în faliment}}
  licence_lost: {type: boolean, title: {en: The party has lost its licence, ro: Partea și-a pierdut licența}}
  balance_responsible: {type: boolean, title: {en: The party is balance responsible, ro: Partea este PRE}}
  default_ground_count: {type: number, title: {en: Grounds of default, ro: Motive de neîndeplinire a obligațiilor}}
  days_overdue: {type: number, title: {en: Days from the due date to the payment, ro: Zile de la scadență până la plată}}

rules:
  guarantee_top_up_by:
    title: {en: Deadline to lodge or top up a guarantee, ro: Termenul de constituire sau de completare a garanției}
    versions:
      tso-proposal:
        cite: art. 6.11(2)
        basis: assumed
        deadline: 9 working days after guarantee_asked_at
        note:
          en: The term is left to a procedure that is not held, so that of balance responsible parties stands in.
          ro: Termenul este lăsat unei proceduri care lipsește, așa că se folosește cel al PRE.
        examples:
          - {given: {guarantee_asked_at: 2024-07-03T09:00Z}, expect: 2024-07-16T21:00Z}
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 42
        basis: assumed
        deadline: 9 working days after guarantee_asked_at
        note:
          en: The text gives this term to balance responsible parties, before they can be revoked. We apply it to providers too.
          ro: Textul dă acest termen PRE, înainte de a putea fi revocate. Noi îl aplicăm și furnizorilor.
        examples:
          - {given: {guarantee_asked_at: 2024-07-03T09:00Z}, expect: 2024-07-16T21:00Z}
      anre-127-2021:
        source: order-127-pre
        cite: art. 58(a)
        basis: assumed
        note:
          en: The text gives this term to balance responsible parties, before they can be revoked. We apply it to providers too.
          ro: Textul dă acest termen PRE, înainte de a putea fi revocate. Noi îl aplicăm și furnizorilor.

  guarantee_not_kept_up:
    title: {en: A party whose guarantee falls short is in default, ro: Garanția insuficientă este o neîndeplinire a obligațiilor}
    applies_to: default
    message:
      en: "The guarantee should be {guarantee_due} lei by now, and is {guarantee_held} lei."
      ro: "Garanția trebuia să fie deja de {guarantee_due} lei și este de {guarantee_held} lei."
    versions:
      tso-proposal:
        cite: art. 6.8(8)(a)
        basis: assumed
        refuse_when: guarantee_held < guarantee_due
        note:
          en: The text states this ground for providers. Applying it to balance responsible parties is our choice.
          ro: Textul prevede acest motiv pentru furnizori. Aplicarea lui la PRE este alegerea noastră.
      anre-61-2020: {cite: art. 229, basis: assumed}
      anre-127-2021: {cite: art. 122(a), basis: assumed}

  payments_overdue:
    title: {en: A party that does not pay in time is in default, ro: Neplata la termen este o neîndeplinire a obligațiilor}
    applies_to: default
    message:
      en: "{overdue_amount} lei are unpaid after their due date."
      ro: "Suma de {overdue_amount} lei este neplătită după scadență."
    versions:
      tso-proposal:
        cite: art. 6.8(8)(b)
        basis: assumed
        refuse_when: overdue_amount > 0
        note:
          en: The text states this ground for providers. Applying it to balance responsible parties is our choice.
          ro: Textul prevede acest motiv pentru furnizori. Aplicarea lui la PRE este alegerea noastră.
        examples:
          - {given: {overdue_amount: 0}, expect: false}
          - {given: {overdue_amount: 0.01}, expect: true}
      anre-61-2020: {cite: art. 229, basis: assumed}
      anre-127-2021: {cite: art. 122(b), basis: assumed}

  party_bankrupt:
    title: {en: A bankrupt party is in default, ro: Falimentul este o neîndeplinire a obligațiilor}
    applies_to: default
    message: {en: The party is bankrupt., ro: Partea este în faliment.}
    versions:
      tso-proposal:
        cite: art. 6.8(8)(c)
        basis: assumed
        refuse_when: bankrupt
        note:
          en: The text states this ground for providers. Applying it to balance responsible parties is our choice.
          ro: Textul prevede acest motiv pentru furnizori. Aplicarea lui la PRE este alegerea noastră.
      anre-61-2020: {cite: art. 229, basis: assumed}
      anre-127-2021: {cite: art. 122(c), basis: assumed}

  party_unlicensed:
    title: {en: A party that loses its licence is in default, ro: Pierderea licenței este o neîndeplinire a obligațiilor}
    applies_to: default
    message: {en: The party has lost its licence., ro: Partea și-a pierdut licența.}
    versions:
      anre-61-2020:
        cite: art. 229
        basis: assumed
        refuse_when: licence_lost
        note:
          en: The text states this ground for providers. Applying it to balance responsible parties is our choice.
          ro: Textul prevede acest motiv pentru furnizori. Aplicarea lui la PRE este alegerea noastră.
      anre-127-2021:
        source: order-127-pre
        cite: art. 58(c)
        basis: assumed
        refuse_when: licence_lost and balance_responsible
        note:
          en: FSE art. 122 drops this ground for providers. The text keeps it for revoking a balance responsible party; calling that default is ours.
          ro: Art. 122 FSE renunță la acest motiv pentru furnizori. Textul îl păstrează pentru revocarea unei PRE; noi îl tratăm ca neîndeplinire.

  not_in_default:
    title:
      en: Payments are blocked or set off only in default
      ro: Plățile se blochează sau se compensează numai la neîndeplinirea obligațiilor
    applies_to: default_measure
    message:
      en: The party is not in default.
      ro: Partea nu se află în situația de neîndeplinire a obligațiilor.
    versions:
      tso-proposal:
        cite: art. 6.8(9)
        refuse_when: default_ground_count == 0
        note:
          en: The text names these measures for a provider's default, and leaves the rest to a procedure that is not held.
          ro: Textul numește aceste măsuri pentru furnizorii care nu își îndeplinesc obligațiile și lasă restul unei proceduri care lipsește.
        examples:
          - {given: {default_ground_count: 0}, expect: true}
          - {given: {default_ground_count: 1}, expect: false}
      anre-61-2020: {cite: art. 230}
      anre-127-2021: {cite: art. 123}

  guarantee_drawn_too_early:
    title: {en: A guarantee covers late payments and default, ro: Garanția acoperă plățile întârziate și neîndeplinirea obligațiilor}
    applies_to: guarantee_draw
    field: invoice_id
    message:
      en: The invoice is not overdue, and the party is not in default.
      ro: Factura nu este restantă, iar partea nu se află în situația de neîndeplinire a obligațiilor.
    versions:
      tso-proposal:
        cite: "art. 6.8(2), 6.8(9)"
        refuse_when: days_overdue <= 0 and default_ground_count == 0
        examples:
          - {given: {days_overdue: 0, default_ground_count: 0}, expect: true}
          - {given: {days_overdue: 1, default_ground_count: 0}, expect: false}
          - {given: {days_overdue: 0, default_ground_count: 1}, expect: false}
      anre-61-2020: {cite: "art. 223, 230; imbalances art. 180"}
      anre-127-2021: {cite: "art. 118, 123; PRE art. 229"}

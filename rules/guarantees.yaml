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
        deadline: 9 working days after guarantee_asked_at
        note:
          en: Stated for balance responsible parties, and applied to providers too.
          ro: Este prevăzut pentru PRE și se aplică și furnizorilor.
        examples:
          - {given: {guarantee_asked_at: 2024-07-03T09:00Z}, expect: 2024-07-16T21:00Z}
      anre-127-2021: {source: order-127-pre, cite: art. 58(a)}

  guarantee_not_kept_up:
    title: {en: A party whose guarantee falls short is in default, ro: Garanția insuficientă este o neîndeplinire a obligațiilor}
    applies_to: default
    message:
      en: "The guarantee should be {guarantee_due} lei by now, and is {guarantee_held} lei."
      ro: "Garanția trebuia să fie deja de {guarantee_due} lei și este de {guarantee_held} lei."
    versions:
      tso-proposal: {cite: art. 6.8(8)(a), refuse_when: guarantee_held < guarantee_due}
      anre-61-2020: {cite: art. 229}
      anre-127-2021: {cite: art. 122(a)}

  payments_overdue:
    title: {en: A party that does not pay in time is in default, ro: Neplata la termen este o neîndeplinire a obligațiilor}
    applies_to: default
    message:
      en: "{overdue_amount} lei are unpaid after their due date."
      ro: "Suma de {overdue_amount} lei este neplătită după scadență."
    versions:
      tso-proposal:
        cite: art. 6.8(8)(b)
        refuse_when: overdue_amount > 0
        note:
          en: Default is defined for providers. Balance responsible parties are treated alike.
          ro: Neîndeplinirea obligațiilor este definită pentru furnizori. PRE sunt tratate la fel.
        examples:
          - {given: {overdue_amount: 0}, expect: false}
          - {given: {overdue_amount: 0.01}, expect: true}
      anre-61-2020: {cite: art. 229}
      anre-127-2021: {cite: art. 122(b)}

  party_bankrupt:
    title: {en: A bankrupt party is in default, ro: Falimentul este o neîndeplinire a obligațiilor}
    applies_to: default
    message: {en: The party is bankrupt., ro: Partea este în faliment.}
    versions:
      tso-proposal: {cite: art. 6.8(8)(c), refuse_when: bankrupt}
      anre-61-2020: {cite: art. 229}
      anre-127-2021: {cite: art. 122(c)}

  party_unlicensed:
    title: {en: A party that loses its licence is in default, ro: Pierderea licenței este o neîndeplinire a obligațiilor}
    applies_to: default
    message: {en: The party has lost its licence., ro: Partea și-a pierdut licența.}
    versions:
      anre-61-2020: {cite: art. 229, refuse_when: licence_lost}
      anre-127-2021:
        source: order-127-pre
        cite: art. 58(c)
        refuse_when: licence_lost and balance_responsible
        note:
          en: FSE art. 122 drops this ground for providers. It remains one for revoking a balance responsible party.
          ro: Art. 122 FSE renunță la acest motiv pentru furnizori. El rămâne un motiv de revocare a unei PRE.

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

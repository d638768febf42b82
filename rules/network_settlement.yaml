title: {en: Payment for network services, ro: Plata serviciilor de rețea}

inputs:
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  contract_mwh: {type: number, unit: MWh, title: {en: Energy contracted, ro: Energia contractată}}
  contract_price: {type: number, title: {en: Price of the accepted offer, ro: Prețul ofertei acceptate}}
  contract_quantity: {type: number, title: {en: MW or MVAr accepted, ro: MW sau MVAr acceptați}}
  contract_hours: {type: number, unit: h, title: {en: Hours paid for, ro: Orele plătite}}
  metered_mvarh: {type: number, unit: MVArh, title: {en: Reactive energy metered, ro: Energia reactivă măsurată}}

rules:
  congestion_amount:
    title: {en: Amount for energy against congestion, ro: Suma pentru energia de gestionare a congestiilor}
    unit: RON
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 31
        formula: abs(contract_mwh * contract_price)
        round: 0.01
        examples:
          - {given: {contract_mwh: 1.25, contract_price: -80.02}, expect: 100.03}

  congestion_receivable:
    title: {en: Whether the participant is paid for that energy, ro: Dacă participantul încasează pentru acea energie}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 27, 43–44
        basis: assumed
        cases:
          - {when: direction == "up", then: contract_price >= 0}
          - otherwise: contract_price < 0
        note:
          en: >-
            The order treats upward energy as a sale and downward as a purchase, and allows any sign of price. That a
            negative price turns the payment round is taken from balancing.
          ro: >-
            Ordinul tratează creșterea ca vânzare și reducerea ca cumpărare și permite prețuri de orice semn. Inversarea
            plății la preț negativ este preluată de la echilibrare.
        examples:
          - {given: {direction: up, contract_price: 0}, expect: true}
          - {given: {direction: up, contract_price: -0.01}, expect: false}
          - {given: {direction: down, contract_price: 0}, expect: false}
          - {given: {direction: down, contract_price: -0.01}, expect: true}

  redispatch_amount:
    title: {en: Compensation for energy outside the market, ro: Compensația pentru energia din afara pieței}
    unit: RON
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 34(2), 37
        basis: assumed
        formula: abs(contract_mwh * resource_compensation)
        round: 0.01
        note:
          en: >-
            The order applies the unit compensation to the energy activated. That the participant pays one made negative
            by the day-ahead price is ours.
          ro: >-
            Ordinul aplică energiei activate compensația unitară. Că participantul o plătește când prețul PZU o face
            negativă este alegerea noastră.
        examples:
          - {given: {contract_mwh: 0.5, resource_compensation: 289.31}, expect: 144.66}

  reserved_mwh:
    title: {en: "Capacity reserved, in MW × hours", ro: "Capacitatea rezervată, în MW × ore"}
    unit: MWh
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 57
        basis: assumed
        formula: contract_quantity * contract_hours
        note:
          en: The order gives the price no unit. It is taken for one MW in one of the announced daily hours.
          ro: Ordinul nu dă prețului o unitate. Se consideră pentru un MW într-una dintre orele zilnice anunțate.

  reservation_amount:
    title: {en: Payment for reserved capacity, ro: Plata capacității rezervate}
    unit: RON
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 57
        formula: reserved_mwh * contract_price
        round: 0.01
        examples:
          - {given: {contract_quantity: 2.5, contract_hours: 3, contract_price: 20.01}, expect: 150.08}

  reactive_paid_mvarh:
    title: {en: Reactive energy paid for, ro: Energia reactivă plătită}
    unit: MVArh
    versions:
      anre-124-2022:
        source: order-124-reactive
        cite: art. 11
        basis: assumed
        formula: min(metered_mvarh, contract_quantity * contract_hours)
        note:
          en: >-
            The order pays for metered delivery, owed within the offer's range. Paying nothing beyond the accepted power
            is ours.
          ro: >-
            Ordinul plătește livrarea măsurată, datorată în limitele ofertei. Neplata a ceea ce depășește puterea
            acceptată este alegerea noastră.
        examples:
          - {given: {metered_mvarh: 30, contract_quantity: 2, contract_hours: 24}, expect: 30}
          - {given: {metered_mvarh: 50, contract_quantity: 2, contract_hours: 24}, expect: 48}

  reactive_amount:
    title: {en: Payment for reactive energy, ro: Plata energiei reactive}
    unit: RON
    versions:
      anre-124-2022:
        source: order-124-reactive
        cite: art. 11
        formula: reactive_paid_mvarh * contract_price
        round: 0.01
        examples:
          - {given: {reactive_paid_mvarh: 30.5, contract_price: 12.35}, expect: 376.68}

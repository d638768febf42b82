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

  congestion_receivable:
    title: {en: Whether the participant is paid for that energy, ro: Dacă participantul încasează pentru acea energie}

  redispatch_amount:
    title: {en: Compensation for energy outside the market, ro: Compensația pentru energia din afara pieței}
    unit: RON

  reserved_mwh:
    title: {en: "Capacity reserved, in MW × hours", ro: "Capacitatea rezervată, în MW × ore"}
    unit: MWh

  reservation_amount:
    title: {en: Payment for reserved capacity, ro: Plata capacității rezervate}
    unit: RON

  reactive_paid_mvarh:
    title: {en: Reactive energy paid for, ro: Energia reactivă plătită}
    unit: MVArh

  reactive_amount:
    title: {en: Payment for reactive energy, ro: Plata energiei reactive}
    unit: RON

title: {en: Selection and activation, ro: Selecție și activare}

inputs:
  product: {type: choice, choices: [aFRR, mFRR, RR, FCR, specific], title: {en: Product, ro: Produs}}
  day: {type: day, title: {en: Delivery day, ro: Ziua de livrare}}
  selected_at: {type: instant, title: {en: Moment of the selection, ro: Momentul selecției}}
  need_mw: {type: number, unit: MW, title: {en: Power needed, ro: Putere necesară}}
  activated_mw: {type: number, unit: MW, title: {en: Power activated, ro: Putere activată}}

rules:
  afrr_selection:
    title: {en: How aFRR is selected, ro: Modul de selecție a RRFa}
    choices:
      by_direction: {en: each direction by its own merit order, ro: fiecare sens după ordinea sa de merit}
      symmetric_band: {en: a symmetric band from equivalent pairs, ro: o bandă simetrică din perechi echivalente}
    versions:
      tso-proposal: {cite: art. 6.2(1), method: by_direction}
      anre-61-2020: {cite: art. 80–85, method: symmetric_band}
      anre-127-2021: {cite: art. 64, method: by_direction}

  afrr_full_activation_minutes:
    title: {en: Time to activate aFRR in full, ro: Timpul de activare completă a RRFa}
    unit: min
    versions:
      anre-127-2021:
        cite: art. 62
        value:
          - {value: 7.5}
          - {value: 5, from: 2025-12-18}
        examples:
          - {given: {day: 2025-12-17}, expect: 7.5}
          - {given: {day: 2025-12-18}, expect: 5}

  activated_mwh:
    title: {en: Energy of an activation, ro: Energia unei activări}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.3(4)
        basis: assumed
        formula: activated_mw * interval_minutes / 60
        round: 0.001
        note:
          en: An activation is a block that lasts the whole interval. Energy has three decimals.
          ro: O activare este un bloc care ține tot intervalul. Energia are trei zecimale.
        examples:
          - {given: {activated_mw: 27}, expect: 6.75}
      anre-61-2020:
        cite: art. 200
        examples:
          - {given: {activated_mw: 27}, expect: 27}
      anre-127-2021: {cite: art. 90}

  selection_before_gate:
    title: {en: No selection while bids can change, ro: Nicio selecție cât timp ofertele se pot schimba}
    applies_to: activation
    field: start
    message:
      en: "Bids can change until {gate_closes_at}. Activate them after that."
      ro: "Ofertele se pot schimba până la {gate_closes_at}. Activați-le după aceea."
    versions:
      tso-proposal: {cite: art. 6.1(20), refuse_when: selected_at < gate_closes_at}
      anre-127-2021: {cite: art. 54}

  need_off_step:
    title: {en: Activations come in whole steps, ro: Activările se fac în pași întregi}
    applies_to: activation
    field: mw
    message:
      en: "Bids are activated in multiples of {bid_step_mw} MW."
      ro: "Ofertele se activează în multipli de {bid_step_mw} MW."
    versions:
      anre-127-2021:
        cite: art. 58, 61
        refuse_when: product != "aFRR" and not multiple_of(need_mw, bid_step_mw)

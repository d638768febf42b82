title: {en: Secondary reserve and frequency containment, ro: Rezerva secundară și stabilizarea frecvenței}

inputs:
  day: {type: day, title: {en: Delivery day, ro: Ziua de livrare}}
  level_mw:
    type: number
    unit: MW
    title: {en: "Notified power, after earlier activations", ro: "Puterea notificată, după activările anterioare"}
  notice_minutes: {type: number, unit: min, title: {en: Time left until delivery, ro: Timpul rămas până la livrare}}
  secondary_band_mw: {type: number, unit: MW, title: {en: "The unit's regulating band", ro: Banda de reglaj a unității}}
  needed_band_mw: {type: number, unit: MW, title: {en: Band that the system needs, ro: Banda necesară sistemului}}
  mean_frequency_hz: {type: number, unit: Hz, title: {en: Mean frequency, ro: Frecvența medie}}
  fcr_mw_per_hz: {type: number, unit: MW/Hz, title: {en: Response to frequency, ro: Factorul de dependență frecvență–putere}}
  fcr_minutes: {type: number, unit: min, title: {en: Time in frequency containment, ro: Timpul în reglaj de stabilizare}}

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

  synchronised:
    title: {en: Whether a unit can hold secondary reserve, ro: Dacă o unitate poate ține rezervă secundară}
    versions:
      tso-proposal: {basis: assumed, formula: "true"}
      anre-61-2020:
        source: selection-procedure
        cite: 8.1.2
        formula: level_mw != 0
        examples:
          - {given: {level_mw: 0}, expect: false}
          - {given: {level_mw: -5}, expect: true}
      anre-127-2021:
        cite: art. 64
        basis: assumed
        formula: "true"
        note:
          en: The order is silent on a schedule, so we let storage at rest take part.
          ro: Ordinul nu spune nimic despre un program, așa că lăsăm să participe și stocarea aflată în repaus.

  unit_half_band_mw:
    title: {en: Most secondary reserve of a unit in one direction, ro: Rezerva secundară maximă a unei unități într-un sens}
    unit: MW
    versions:
      tso-proposal:
        basis: assumed
        formula: secondary_band_mw / 2
        examples:
          - {given: {secondary_band_mw: 30}, expect: 15}
      anre-61-2020: {cite: art. 82}

  needed_half_band_mw:
    title: {en: Equivalent pairs to accept, ro: Perechile echivalente de acceptat}
    unit: MW
    versions:
      tso-proposal:
        basis: assumed
        formula: needed_band_mw / 2
        round: 0.001
        examples:
          - {given: {needed_band_mw: 50}, expect: 25}
      anre-61-2020:
        cite: art. 83–85
        note:
          en: The procedure accepts only whole pairs. The order prevails, so a pair taken in part sets the price too.
          ro: Procedura acceptă numai perechi întregi. Ordinul prevalează, deci și o pereche luată parțial stabilește prețul.

  reserve_selected_too_late:
    title: {en: The reserve is selected before its interval, ro: Rezerva se selectează înaintea intervalului}
    applies_to: secondary_reserve
    field: start
    message:
      en: The secondary reserve must be selected before the interval starts.
      ro: Rezerva secundară trebuie selectată înainte de începutul intervalului.
    versions:
      anre-61-2020:
        cite: art. 94
        refuse_when: notice_minutes <= 0
        examples:
          - {given: {notice_minutes: 0}, expect: true}
          - {given: {notice_minutes: 0.5}, expect: false}

  nominal_frequency_hz:
    title: {en: Nominal frequency, ro: Frecvența nominală}
    unit: Hz
    versions:
      anre-127-2021:
        cite: art. 237
        value: 50
        examples:
          - {expect: 50}

  fcr_realised_mwh:
    title: {en: Energy realised in frequency containment, ro: Energia realizată în stabilizarea frecvenței}
    unit: MWh
    versions:
      anre-127-2021:
        cite: art. 237
        basis: reconstructed
        formula: (nominal_frequency_hz - mean_frequency_hz) * fcr_mw_per_hz * fcr_minutes / 60
        round: 0.001
        note:
          en: The printed formula is lost, and this follows the article's words. Upward is positive.
          ro: Formula tipărită lipsește, iar aceasta urmează textul articolului. Creșterea este pozitivă.
        examples:
          - {given: {mean_frequency_hz: 49.98, fcr_mw_per_hz: 100, fcr_minutes: 15}, expect: 0.5}

title: {en: What a unit can give, ro: Ce poate livra o unitate}

inputs:
  product: {type: choice, choices: [aFRR, mFRR, RR, FCR, specific], title: {en: Product, ro: Produs}}
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  unit_technology:
    type: choice
    choices: [wind, solar, hydro, pumped_storage, cogeneration, thermal, nuclear, biomass, consumer, storage, mixed, other]
    title: {en: Technology of the unit, ro: Tehnologia unității}
  level_mw:
    type: number
    unit: MW
    title: {en: "Notified power, after earlier activations", ro: "Puterea notificată, după activările anterioare"}
  next_level_mw: {type: number, unit: MW, title: {en: Power notified for the next interval, ro: Puterea notificată pentru intervalul următor}}
  lowest_mw: {type: number, unit: MW, title: {en: Lowest power that the unit can run at, ro: Puterea minimă la care poate funcționa unitatea}}
  highest_mw: {type: number, unit: MW, title: {en: Highest power that the unit can run at, ro: Puterea maximă la care poate funcționa unitatea}}
  technical_minimum_mw: {type: number, unit: MW, title: {en: Technical minimum, ro: Minimul tehnic}}
  half_band_mw: {type: number, unit: MW, title: {en: Secondary reserve held in this direction, ro: Rezerva secundară ținută în acest sens}}
  moved_mw: {type: number, unit: MW, title: {en: Power already activated in this direction, ro: Puterea deja activată în acest sens}}
  ramp_mw_per_minute: {type: number, unit: MW/min, title: {en: Ramp in this direction, ro: Viteza de variație în acest sens}}
  return_mw_per_minute: {type: number, unit: MW/min, title: {en: Ramp in the other direction, ro: Viteza de variație în sensul opus}}

rules:
  ramp_minutes:
    title: {en: Time that a unit has to ramp, ro: Timpul în care o unitate își variază sarcina}
    unit: min
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - {when: product == "RR", then: 30}
          - otherwise: 15
        examples:
          - {given: {product: mFRR}, expect: 15}
          - {given: {product: RR}, expect: 30}
      anre-61-2020: {source: selection-procedure, cite: "8.2.2, 8.3.2"}
      anre-127-2021:
        cite: art. 57, 59, 62
        cases:
          - {when: product == "RR", then: 30}
          - {when: product == "aFRR", then: afrr_full_activation_minutes}
          - otherwise: 12.5
        examples:
          - {given: {product: mFRR}, expect: 12.5}
          - {given: {product: RR}, expect: 30}

  ramp_room_mw:
    title: {en: Power that the ramp allows, ro: Puterea permisă de viteza de variație}
    unit: MW
    versions:
      tso-proposal:
        basis: assumed
        formula: ramp_mw_per_minute * ramp_minutes
        examples:
          - {given: {product: mFRR, ramp_mw_per_minute: 2}, expect: 30}
      anre-61-2020: {source: selection-procedure, cite: "8.2.2, 8.3.2"}

  power_room_mw:
    title: {en: Power that the declaration allows, ro: Puterea permisă de declarația de disponibilitate}
    unit: MW
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - {when: direction == "up", then: highest_mw - level_mw}
          - otherwise: level_mw - lowest_mw
        examples:
          - {given: {direction: up, highest_mw: 100, level_mw: 70}, expect: 30}
      anre-61-2020: {cite: "art. 60, 70, 73, 79"}

  unnotified_room_mw:
    title: {en: Power that the declaration allows with no notification, ro: Puterea permisă de declarație în lipsa notificării}
    unit: MW
    versions:
      tso-proposal:
        cite: art. 6.2(4)
        basis: assumed
        formula: highest_mw - lowest_mw - max(moved_mw, 0) - half_band_mw
        note:
          en: Wherever the unit stands, it cannot move further than from one end of its declared range to the other.
          ro: Oriunde s-ar afla, unitatea nu poate varia mai mult decât de la un capăt la altul al domeniului declarat.
        examples:
          - {given: {highest_mw: 100, lowest_mw: 0, moved_mw: 30, half_band_mw: 10}, expect: 60}
          - {given: {highest_mw: 20, lowest_mw: -20, moved_mw: -5, half_band_mw: 0}, expect: 40}
      anre-61-2020: {cite: "art. 69–70, 73", basis: assumed}

  regulating_room_mw:
    title: {en: Power left beside the secondary reserve, ro: Puterea rămasă pe lângă rezerva secundară}
    unit: MW
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - when: direction == "down" and technical_minimum_mw > 0 and level_mw > 0
            then: level_mw - half_band_mw - technical_minimum_mw
          - otherwise: power_room_mw - half_band_mw
        examples:
          - {given: {direction: down, level_mw: 70, half_band_mw: 10, technical_minimum_mw: 40}, expect: 20}
          - {given: {direction: down, level_mw: 0.5, half_band_mw: 0, technical_minimum_mw: 0.2}, expect: 0.3}
          - {given: {direction: up, power_room_mw: 30, half_band_mw: 10}, expect: 20}
      anre-61-2020:
        source: selection-procedure
        cite: 8.1.3, 8.2.3–8.2.4, 8.3.3–8.3.4
        basis: assumed
        note:
          en: >-
            The limits are the procedure's; step 8.2.4 names the upward reserve where it means the downward one. Using
            the declared lowest power for a unit that consumes or has no technical minimum is ours.
          ro: >-
            Limitele sunt din procedură; punctul 8.2.4 numește rezerva de creștere în locul celei de reducere. Folosirea
            puterii minime declarate pentru o unitate care consumă sau nu are minim tehnic este alegerea noastră.

  next_schedule_binds:
    title: {en: Whether the next schedule limits an activation, ro: Dacă programul următor limitează o activare}
    versions:
      tso-proposal: {basis: assumed, formula: product == "RR"}
      anre-61-2020: {source: selection-procedure, cite: "8.3.5"}

  next_schedule_room_mw:
    title: {en: Power from which the next schedule can be reached, ro: Puterea de la care se poate atinge programul următor}
    unit: MW
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - {when: direction == "up", then: next_level_mw - level_mw + return_mw_per_minute * ramp_minutes}
          - otherwise: level_mw - next_level_mw + return_mw_per_minute * ramp_minutes
        examples:
          - {given: {product: RR, direction: up, level_mw: 100, next_level_mw: 80, return_mw_per_minute: 1}, expect: 10}
      anre-61-2020:
        source: selection-procedure
        cite: 8.3.5
        basis: assumed
        note:
          en: >-
            The procedure asks that the next schedule stay within reach, but gives no formula or time. We take the time
            of the activation.
          ro: >-
            Procedura cere ca programul următor să poată fi atins, dar nu dă o formulă sau un timp. Luăm timpul
            activării.

  storage_usable_share:
    title: {en: Share of a store's energy that can be promised without a break, ro: Cota din energia stocării care poate fi angajată fără pauză}
    versions:
      tso-proposal:
        basis: assumed
        value: 1
        note:
          en: >-
            The portal does not know a store's charge. We take it to be full, or downward empty, at the start of the
            day and after an interval with nothing notified or promised in that direction. Capacity and a selected
            band count as called in full. Symmetric capacity evens out.
          ro: >-
            Portalul nu cunoaște încărcarea unei stocări. O considerăm plină, iar la reducere goală, la începutul zilei
            și după un interval fără nimic notificat sau angajat în acel sens. Capacitatea și banda selectată se
            socotesc activate integral. Capacitatea simetrică se compensează.
        examples:
          - {given: {}, expect: 1}

  cut_qualification_trims_bids:
    title: {en: Whether bids stand up to a qualification that is cut, ro: Dacă ofertele rămân valabile până la calificarea redusă}
    versions:
      tso-proposal:
        basis: assumed
        value: true
        note:
          en: The texts do not say what becomes of standing bids. We take them, the best first, up to what is left.
          ro: Textele nu spun ce se întâmplă cu ofertele depuse. Le acceptăm, întâi pe cele mai bune, până la ce a rămas.

  accepted_only_whole:
    title: {en: Whose bids are taken whole or not at all, ro: Ale cui oferte se iau integral sau deloc}
    versions:
      tso-proposal: {basis: assumed, formula: "false"}
      anre-61-2020:
        cite: art. 100, 112, 121, 132
        basis: assumed
        formula: product != "aFRR" and unit_technology == "consumer"
        note:
          en: >-
            The order says so of slow regulation. For the fast one it only leaves consumers out of those taken in part,
            and we read that the same way. Pumped storage can be taken in part in both.
          ro: >-
            Ordinul o spune despre reglajul lent. La cel rapid doar nu îi numără pe consumatori printre cei acceptați
            parțial, iar noi citim la fel. Acumularea prin pompare se acceptă parțial la ambele.
        examples:
          - {given: {product: RR, unit_technology: consumer}, expect: true}
          - {given: {product: RR, unit_technology: pumped_storage}, expect: false}
      anre-127-2021:
        cite: art. 58, 61
        formula: "false"
        note:
          en: Divisibility belongs to each bid, whatever the unit's technology.
          ro: Divizibilitatea ține de fiecare ofertă, oricare ar fi tehnologia unității.

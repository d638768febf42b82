title: {en: The European RR platform, ro: Platforma europeană RI}

inputs:
  start: {type: instant, title: {en: Start of the interval, ro: Începutul intervalului}}
  received_at: {type: instant, title: {en: Moment of receipt, ro: Momentul primirii}}
  selected_at: {type: instant, title: {en: Moment of the selection, ro: Momentul selecției}}
  rr_need_mw: {type: number, unit: MW, title: {en: Power of the need, ro: Puterea necesarului}}
  rr_tolerance_mw: {type: number, unit: MW, title: {en: Tolerance band of the need, ro: Marja de toleranță a necesarului}}
  rr_zone_needs_mw:
    type: number
    unit: MW
    title: {en: "The zone's needs for the quarter and direction", ro: Necesarul zonei pe sfert de oră și sens}
  rr_zone_offers_mw:
    type: number
    unit: MW
    title: {en: "The zone's bids for the quarter and direction", ro: Ofertele zonei pe sfert de oră și sens}
  rr_need_exempt:
    type: boolean
    title: {en: The TSO has declared the system to be at risk, ro: OTS a declarat că sistemul este în pericol}
  rr_power_mw: {type: number, unit: MW, title: {en: Power held for one quarter, ro: Putere menținută un sfert de oră}}
  rr_price: {type: number, unit: EUR/MWh, title: {en: Price on the platform, ro: Preț pe platformă}}
  rr_price_lei: {type: number, unit: RON/MWh, title: {en: Bid price in lei, ro: Preț ofertat în lei}}
  rr_eur_rate:
    type: number
    unit: RON/EUR
    title: {en: Rate of the euro for the auction, ro: Cursul euro pentru licitație}
  rr_congestion_rent: {type: number, unit: EUR, title: {en: Congestion rent of a border, ro: Venitul din congestie al unei granițe}}
  rr_countries: {type: number, title: {en: Number of member countries, ro: Numărul țărilor membre}}
  rr_tsos: {type: number, title: {en: Number of member TSOs, ro: Numărul OTS membri}}
  rr_tso_consumption: {type: number, title: {en: "Consumption in the TSO's area", ro: Consumul din zona OTS}}
  rr_country_consumption: {type: number, title: {en: "Consumption of the TSO's country", ro: Consumul țării OTS}}
  rr_total_consumption: {type: number, title: {en: Consumption of all member countries, ro: Consumul tuturor țărilor membre}}
  rr_countries_for: {type: number, title: {en: Countries that vote for, ro: Țări care votează pentru}}
  rr_population: {type: number, title: {en: Population of all member countries, ro: Populația tuturor țărilor membre}}
  rr_population_for: {type: number, title: {en: Population of the countries that vote for, ro: Populația țărilor care votează pentru}}
  rr_countries_against: {type: number, title: {en: Countries that vote against, ro: Țări care votează împotrivă}}
  rr_population_against:
    type: number
    title: {en: Population of the countries that vote against, ro: Populația țărilor care votează împotrivă}
  rr_fewest_blocking_countries:
    type: number
    title:
      en: Fewest member countries that together have more than the blocking share of the population
      ro: Cel mai mic număr de țări membre care depășesc împreună ponderea de blocare a populației

rules:
  rr_quarter_minutes:
    title: {en: Length of a quarter on the platform, ro: Durata unui interval pe platformă}
    unit: min
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 6(4)
        value: 15
      anre-61-2020: {source: rr-framework, cite: art. 6(4)}
      anre-127-2021: {source: rr-framework, cite: art. 6(4)}

  rr_run_minutes:
    title: {en: Length of the period that one run covers, ro: Durata perioadei acoperite de o rulare}
    unit: min
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 6(4), 11(5)
        value: 60
        examples:
          - {expect: 60}
      anre-61-2020: {source: rr-framework, cite: "art. 6(4), 11(5)"}
      anre-127-2021: {source: rr-framework, cite: "art. 6(4), 11(5)"}

  rr_tso_gate_closes_at:
    title: {en: Gate closure for the TSOs, ro: Închiderea porții pentru OTS}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 8
        deadline: 40 minutes before start
        note:
          en: Counted from the start of the period that the run covers.
          ro: Se socotește de la începutul perioadei acoperite de rulare.
        examples:
          - {given: {start: 2024-07-12T10:00Z}, expect: 2024-07-12T09:20Z}
      anre-61-2020: {source: rr-framework, cite: art. 8}
      anre-127-2021: {source: rr-framework, cite: art. 8}

  rr_tso_gate_closed:
    title: {en: Needs and borders arrive before the gate, ro: Necesarul și granițele sosesc înainte de închiderea porții}
    applies_to: rr_submission
    field: start
    message:
      en: "The gate for TSOs closed at {rr_tso_gate_closes_at}."
      ro: "Poarta pentru OTS s-a închis la {rr_tso_gate_closes_at}."
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 8
        refuse_when: received_at >= rr_tso_gate_closes_at
      anre-61-2020: {source: rr-framework, cite: art. 8}
      anre-127-2021: {source: rr-framework, cite: art. 8}

  rr_run_before_gate:
    title: {en: No run while its inputs can change, ro: Nicio rulare cât timp datele se pot schimba}
    applies_to: rr_run
    field: start
    message:
      en: "Needs and borders can change until {rr_tso_gate_closes_at}. Run the auction after that."
      ro: "Necesarul și granițele se pot schimba până la {rr_tso_gate_closes_at}. Rulați licitația după aceea."
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 8
        basis: assumed
        refuse_when: selected_at < rr_tso_gate_closes_at
        note:
          en: The text sets the gate for the inputs, but no time for the run. Waiting for the gate is ours.
          ro: Textul stabilește poarta pentru date, dar nu și ora rulării. Așteptarea închiderii porții este alegerea noastră.
      anre-61-2020: {source: rr-framework, cite: art. 8, basis: assumed}
      anre-127-2021: {source: rr-framework, cite: art. 8, basis: assumed}

  rr_need_step_mw:
    title: {en: Least size and step of a need, ro: Mărimea minimă și pasul necesarului}
    unit: MW
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 11(2)
        value: 1
      anre-61-2020: {source: rr-framework, cite: art. 11(2)}
      anre-127-2021: {source: rr-framework, cite: art. 11(2)}

  rr_need_off_step:
    title: {en: Needs come in whole steps, ro: Necesarul se transmite în pași întregi}
    applies_to: rr_need
    field: mw
    message:
      en: "A need is a multiple of {rr_need_step_mw} MW, and not zero."
      ro: "Necesarul este un multiplu nenul de {rr_need_step_mw} MW."
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 11(2)
        refuse_when: rr_need_mw < rr_need_step_mw or not multiple_of(rr_need_mw, rr_need_step_mw)
        examples:
          - {given: {rr_need_mw: 1}, expect: false}
          - {given: {rr_need_mw: 1.5}, expect: true}
          - {given: {rr_need_mw: 0}, expect: true}
      anre-61-2020: {source: rr-framework, cite: art. 11(2)}
      anre-127-2021: {source: rr-framework, cite: art. 11(2)}

  rr_tolerance_off_step:
    title: {en: Tolerance bands come in whole steps, ro: Marjele de toleranță se transmit în pași întregi}
    applies_to: rr_need
    field: tolerance_mw
    message:
      en: "A tolerance band is a multiple of {rr_need_step_mw} MW."
      ro: "Marja de toleranță este un multiplu de {rr_need_step_mw} MW."
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 11(2)
        refuse_when: not multiple_of(rr_tolerance_mw, rr_need_step_mw)
      anre-61-2020: {source: rr-framework, cite: art. 11(2)}
      anre-127-2021: {source: rr-framework, cite: art. 11(2)}

  rr_need_above_offers:
    title: {en: A zone asks for no more than it offers, ro: O zonă nu cere mai mult decât oferă}
    applies_to: rr_need
    field: mw
    message:
      en: "The zone needs {rr_zone_needs_mw} MW but offers only {rr_zone_offers_mw} MW in this direction. If the system is at risk, give a reason for exemption."
      ro: "Zona cere {rr_zone_needs_mw} MW, dar oferă doar {rr_zone_offers_mw} MW în acest sens. Dacă sistemul este în pericol, indicați un motiv de scutire."
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 11(2)
        refuse_when: not rr_need_exempt and rr_zone_needs_mw > rr_zone_offers_mw
        examples:
          - {given: {rr_need_exempt: false, rr_zone_needs_mw: 80, rr_zone_offers_mw: 80}, expect: false}
          - {given: {rr_need_exempt: false, rr_zone_needs_mw: 81, rr_zone_offers_mw: 80}, expect: true}
          - {given: {rr_need_exempt: true, rr_zone_needs_mw: 81, rr_zone_offers_mw: 80}, expect: false}
      anre-61-2020: {source: rr-framework, cite: art. 11(2)}
      anre-127-2021: {source: rr-framework, cite: art. 11(2)}

  rr_counter_activation:
    title:
      en: Upward and downward bids taken against each other
      ro: Oferte de creștere și de reducere acceptate una contra alteia
    choices:
      allowed: {en: allowed where they add welfare, ro: permise când sporesc bunăstarea}
      minimised: {en: only as far as an inelastic need takes them, ro: doar cât cere un necesar inelastic}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 13(5)
        method: allowed
        note:
          en: They are to be minimised within a year of the platform's launch, whose date no text held gives.
          ro: Trebuie reduse la minimum în cel mult un an de la lansarea platformei, a cărei dată lipsește din textele deținute.
      anre-61-2020:
        source: rr-framework
        cite: art. 13(5)
        basis: assumed
        note:
          en: >-
            The text allows them at the platform's launch and has them minimised within a year. No text held dates the
            launch, so we keep them allowed.
          ro: >-
            Textul le permite la lansarea platformei și cere reducerea lor la minimum în cel mult un an. Textele
            deținute nu datează lansarea, așa că le păstrăm permise.
      anre-127-2021: {source: rr-framework, cite: art. 13(5), basis: assumed}

  rr_time_limit_seconds:
    title: {en: Time for the auction to find its result, ro: Timpul în care licitația trebuie să găsească rezultatul}
    unit: s
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 13(6)
        basis: assumed
        value: 30
        note:
          en: >-
            The text gives no figure. It is counted as the solver's work, and not on the clock. After it, the best
            result found stands; if there is none, the auction runs again with every border at zero.
          ro: >-
            Textul nu dă o valoare. Timpul se măsoară în efort de calcul, nu pe ceas. După el rămâne cel mai bun
            rezultat găsit; dacă nu există niciunul, licitația se reia cu toate granițele la zero.
        examples:
          - {expect: 30}

  rr_fallback_time_limit_seconds:
    title: {en: Time for the run with borders at zero, ro: Timpul pentru rularea cu granițele la zero}
    unit: s
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 13(6)
        basis: assumed
        value: 30
        note:
          en: The text gives no figure. After it, only the national merit order is left.
          ro: Textul nu dă o valoare. După acest timp rămâne doar ordinea de merit națională.
        examples:
          - {expect: 30}

  rr_price_without_bids:
    title: {en: Price where only inelastic needs meet, ro: Prețul când se întâlnesc doar necesaruri inelastice}
    unit: EUR/MWh
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 1(5)
        basis: assumed
        value: 0
        note:
          en: Pricing is left to another text. With no bid or elastic need to bound a price, netting is free.
          ro: Prețurile țin de alt text. Fără ofertă sau necesar elastic care să dea un preț, compensarea este gratuită.
        examples:
          - {expect: 0}

  rr_price_in_eur:
    title: {en: A bid in lei as the platform sees it, ro: O ofertă în lei așa cum o vede platforma}
    unit: EUR/MWh
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 6(4)
        basis: assumed
        formula: rr_price_lei / rr_eur_rate
        round: 0.01
        note:
          en: The rate is that of the day before delivery, the last one known at every gate.
          ro: Cursul este cel din ziua dinaintea livrării, ultimul cunoscut la orice închidere a porții.
        examples:
          - {given: {rr_price_lei: 500, rr_eur_rate: 4.97}, expect: 100.60}

  rr_price_in_lei:
    title: {en: A price of the platform in lei, ro: Un preț al platformei în lei}
    unit: RON/MWh
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 11(7)(d)
        basis: assumed
        formula: rr_price * rr_eur_rate
        round: 0.01
        note:
          en: At the rate that converted the bids. Rounding never leaves a bid worse off than its own price.
          ro: La cursul cu care s-au convertit ofertele. Rotunjirea nu aduce niciunei oferte un preț mai slab decât al ei.
        examples:
          - {given: {rr_price: 100.60, rr_eur_rate: 4.97}, expect: 499.98}

  rr_amount:
    title: {en: "Value of one quarter's power", ro: "Valoarea puterii pe un sfert de oră"}
    unit: EUR
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 5(1)(c)
        basis: assumed
        formula: rr_power_mw * rr_price * rr_quarter_minutes / 60
        round: 0.01
        note:
          en: The text names energy and price as inputs, and leaves the calculation to another text. The formula is ours.
          ro: Textul numește energia și prețul ca date de intrare și lasă calculul în seama altui text. Formula ne aparține.
        examples:
          - {given: {rr_power_mw: 30, rr_price: 50}, expect: 375}
      anre-61-2020: {source: rr-framework, cite: art. 5(1)(c), basis: assumed}
      anre-127-2021: {source: rr-framework, cite: art. 5(1)(c), basis: assumed}

  rr_exporter_rent:
    title: {en: "The exporting TSO's part of the congestion rent", ro: "Partea OTS exportator din venitul din congestie"}
    unit: EUR
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 5(1)(c)
        basis: assumed
        formula: rr_congestion_rent / 2
        round: 0.01
        note:
          en: The key is left to another text. The two TSOs of a border take half each.
          ro: Cheia ține de alt text. Cei doi OTS ai unei granițe iau câte o jumătate.
        examples:
          - {given: {rr_congestion_rent: 300}, expect: 150}

  rr_cost_part_by_country:
    title:
      en: Part of the common costs shared equally by countries
      ro: Partea din costurile comune împărțită egal între țări
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 12(7)(a)
        formula: 1 / 8
      anre-61-2020: {source: rr-framework, cite: art. 12(7)(a)}
      anre-127-2021: {source: rr-framework, cite: art. 12(7)(a)}

  rr_cost_part_by_consumption:
    title: {en: Part of the common costs shared by consumption, ro: Partea din costurile comune împărțită după consum}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 12(7)(b)
        formula: 5 / 8
      anre-61-2020: {source: rr-framework, cite: art. 12(7)(b)}
      anre-127-2021: {source: rr-framework, cite: art. 12(7)(b)}

  rr_cost_part_by_tso:
    title: {en: Part of the common costs shared equally by TSOs, ro: Partea din costurile comune împărțită egal între OTS}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 12(7)(c)
        formula: 2 / 8
      anre-61-2020: {source: rr-framework, cite: art. 12(7)(c)}
      anre-127-2021: {source: rr-framework, cite: art. 12(7)(c)}

  rr_country_cost_share:
    title: {en: "A country's part of the common costs", ro: "Partea unei țări din costurile comune"}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 12(7)(a), (b)
        formula: >-
          rr_cost_part_by_country / rr_countries
          + rr_cost_part_by_consumption * rr_country_consumption / rr_total_consumption
        examples:
          - {given: {rr_countries: 4, rr_country_consumption: 60, rr_total_consumption: 300}, expect: 0.15625}
      anre-61-2020: {source: rr-framework, cite: "art. 12(7)(a), (b)"}
      anre-127-2021: {source: rr-framework, cite: "art. 12(7)(a), (b)"}

  rr_tso_cost_share:
    title: {en: "A TSO's part of the common costs", ro: "Partea unui OTS din costurile comune"}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 12(7)(c), (d)
        formula: >-
          rr_country_cost_share * rr_tso_consumption / rr_country_consumption
          + rr_cost_part_by_tso / rr_tsos
        note:
          en: The TSOs of one country divide its part by consumption.
          ro: OTS din aceeași țară împart partea ei după consum.
        examples:
          - {given: {rr_country_cost_share: 0.15625, rr_tso_consumption: 24, rr_country_consumption: 60, rr_tsos: 5}, expect: 0.1125}
      anre-61-2020: {source: rr-framework, cite: "art. 12(7)(c), (d)"}
      anre-127-2021: {source: rr-framework, cite: "art. 12(7)(c), (d)"}

  rr_majority_of_countries:
    title: {en: Share of the countries in a qualified majority, ro: Ponderea țărilor într-o majoritate calificată}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 10(3)(a)(i)
        value: 0.72
      anre-61-2020: {source: rr-framework, cite: art. 10(3)(a)(i)}
      anre-127-2021: {source: rr-framework, cite: art. 10(3)(a)(i)}

  rr_majority_of_population:
    title: {en: Share of the population in a qualified majority, ro: Ponderea populației într-o majoritate calificată}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 10(3)(a)(ii)
        value: 0.65
      anre-61-2020: {source: rr-framework, cite: art. 10(3)(a)(ii)}
      anre-127-2021: {source: rr-framework, cite: art. 10(3)(a)(ii)}

  rr_blocking_population:
    title:
      en: Share of the population that a blocking minority exceeds
      ro: Ponderea populației pe care o depășește o minoritate de blocare
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 10(3)(b)
        value: 0.35
      anre-61-2020: {source: rr-framework, cite: art. 10(3)(b)}
      anre-127-2021: {source: rr-framework, cite: art. 10(3)(b)}

  rr_majority_reached:
    title: {en: Whether the votes for are a qualified majority, ro: Dacă voturile pentru formează o majoritate calificată}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 10(3)(a)
        formula: >-
          rr_countries_for >= rr_majority_of_countries * rr_countries
          and rr_population_for >= rr_majority_of_population * rr_population
        examples:
          - {given: {rr_countries: 100, rr_countries_for: 72, rr_population: 100, rr_population_for: 65}, expect: true}
          - {given: {rr_countries: 100, rr_countries_for: 71, rr_population: 100, rr_population_for: 65}, expect: false}
          - {given: {rr_countries: 100, rr_countries_for: 72, rr_population: 100, rr_population_for: 64}, expect: false}
      anre-61-2020: {source: rr-framework, cite: art. 10(3)(a)}
      anre-127-2021: {source: rr-framework, cite: art. 10(3)(a)}

  rr_minority_blocks:
    title:
      en: Whether the votes against are a blocking minority
      ro: Dacă voturile împotrivă formează o minoritate de blocare
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 10(3)(b)
        formula: >-
          rr_population_against > rr_blocking_population * rr_population
          and rr_countries_against > rr_fewest_blocking_countries
        examples:
          - {given: {rr_population: 100, rr_population_against: 36, rr_countries_against: 3, rr_fewest_blocking_countries: 2}, expect: true}
          - {given: {rr_population: 100, rr_population_against: 35, rr_countries_against: 3, rr_fewest_blocking_countries: 2}, expect: false}
          - {given: {rr_population: 100, rr_population_against: 36, rr_countries_against: 2, rr_fewest_blocking_countries: 2}, expect: false}
      anre-61-2020: {source: rr-framework, cite: art. 10(3)(b)}
      anre-127-2021: {source: rr-framework, cite: art. 10(3)(b)}

  rr_decision_adopted:
    title: {en: Whether a decision is adopted, ro: Dacă o decizie este adoptată}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 10(3)
        basis: assumed
        formula: >-
          rr_countries_for == rr_countries
          or (rr_countries > 5 and (rr_majority_reached or not rr_minority_blocks))
        note:
          en: >-
            Where no minority blocks it, the majority counts as reached. The text covers more than five countries; that
            five or fewer need consensus is our reading.
          ro: >-
            Dacă nicio minoritate nu o blochează, majoritatea se consideră întrunită. Textul privește mai mult de cinci
            țări; că cel mult cinci decid prin consens este interpretarea noastră.
        examples:
          - {given: {rr_countries: 6, rr_countries_for: 5, rr_majority_reached: true, rr_minority_blocks: false}, expect: true}
          - {given: {rr_countries: 5, rr_countries_for: 4, rr_majority_reached: true, rr_minority_blocks: false}, expect: false}
          - {given: {rr_countries: 6, rr_countries_for: 4, rr_majority_reached: false, rr_minority_blocks: false}, expect: true}
          - {given: {rr_countries: 6, rr_countries_for: 3, rr_majority_reached: false, rr_minority_blocks: true}, expect: false}
      anre-61-2020: {source: rr-framework, cite: art. 10(3), basis: assumed}
      anre-127-2021: {source: rr-framework, cite: art. 10(3), basis: assumed}

title: {en: Redispatch by network operators, ro: Redispecerizarea de către operatorii de rețea}

inputs:
  received_at: {type: instant, title: {en: Moment of receipt, ro: Momentul primirii}}
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  first_delivery_day: {type: day, title: {en: First day of the delivery month, ro: Prima zi a lunii de livrare}}
  redispatch_mw:
    type: number
    unit: MW
    title: {en: Power ordered outside the market, ro: Puterea dispusă în afara pieței}
  tender_uncovered_mw: {type: number, unit: MW, title: {en: Need that the offers leave, ro: Necesarul lăsat de oferte}}
  offers_weighed:
    type: boolean
    title: {en: The offers were selected or there were none, ro: Ofertele au fost selectate sau nu au existat}
  has_certificates:
    type: boolean
    title: {en: The resource earns green certificates, ro: Resursa primește certificate verzi}
  certificate_count:
    type: number
    title: {en: Certificates that its generators' energy earns, ro: Certificatele aferente energiei grupurilor sale}
  certificate_mwh: {type: number, unit: MWh, title: {en: The energy that earns them, ro: Energia pentru care se acordă}}
  certificate_price:
    type: number
    unit: RON
    title: {en: Price of a certificate in the last spot session, ro: Prețul unui certificat în ultima ședință spot}
  has_heat_cost:
    type: boolean
    title: {en: The resource is high-efficiency cogeneration, ro: Resursa este cogenerare de înaltă eficiență}
  extra_heat_cost:
    type: number
    unit: RON
    title: {en: Extra cost of an hour's heat made separately, ro: Costul suplimentar al căldurii produse separat într-o oră}
  cogeneration_mw:
    type: number
    unit: MW
    title: {en: Greatest power in high-efficiency cogeneration, ro: Puterea maximă în cogenerare de înaltă eficiență}
  redispatched_renewable_mwh:
    type: number
    unit: MWh
    title: {en: Renewable energy curtailed outside the market, ro: Energia regenerabilă redusă în afara pieței}
  renewable_output_mwh:
    type: number
    unit: MWh
    title: {en: The year's renewable energy on the network, ro: Energia regenerabilă anuală din rețea}

rules:
  offers_come_first:
    title: {en: Offers come before redispatch, ro: Ofertele au întâietate față de redispecerizare}
    applies_to: redispatch
    field: lot_id
    message:
      en: "Select the offers for this interval first."
      ro: "Selectați mai întâi ofertele acestui interval."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 33
        refuse_when: not offers_weighed

  redispatch_beyond_need:
    title: {en: Redispatch covers only what offers leave, ro: Redispecerizarea acoperă numai ce lasă ofertele}
    applies_to: redispatch
    field: mw
    message:
      en: "The offers leave {tender_uncovered_mw} MW uncovered."
      ro: "Ofertele lasă neacoperiți {tender_uncovered_mw} MW."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 33
        basis: assumed
        refuse_when: offers_weighed and (redispatch_mw > tender_uncovered_mw or tender_uncovered_mw <= 0)
        note:
          en: The order allows redispatch when offers fall short. Limiting it to the shortfall is ours.
          ro: Ordinul permite redispecerizarea când ofertele nu ajung. Limitarea ei la ce lipsește este alegerea noastră.
        examples:
          - {given: {offers_weighed: true, redispatch_mw: 0.5, tender_uncovered_mw: 0.5}, expect: false}
          - {given: {offers_weighed: true, redispatch_mw: 0, tender_uncovered_mw: 0}, expect: true}

  cost_month_before_starts_at:
    title: {en: Start of the month in which cost data are sent, ro: Începutul lunii în care se transmit costurile}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 36(1)
        deadline: 1 month before first_delivery_day
        examples:
          - {given: {first_delivery_day: 2024-08-01}, expect: 2024-06-30T21:00Z}

  cost_data_due_by:
    title: {en: Deadline for a month's cost data, ro: Termenul datelor de cost pentru o lună}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 36(1)
        deadline: 4 days after cost_month_before_starts_at
        note:
          en: That is the end of the fifth. Where a month has no data, the last ones sent are assumed to stand.
          ro: Adică sfârșitul zilei de 5. Pentru o lună fără date se presupune că rămân ultimele transmise.
        examples:
          - {given: {first_delivery_day: 2024-08-01}, expect: 2024-07-05T21:00Z}

  cost_data_too_late:
    title: {en: Cost data arrive by the fifth of the month before, ro: Datele de cost sosesc până pe 5 ale lunii anterioare}
    applies_to: cost_data
    field: month
    message:
      en: "The costs for this month were due by {cost_data_due_by}."
      ro: "Costurile pentru această lună trebuiau transmise până la {cost_data_due_by}."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 36(1)
        refuse_when: received_at >= cost_data_due_by

  certificates_per_mwh:
    title: {en: Green certificates for one MWh, ro: Certificate verzi pentru un MWh}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 36(2)
        formula: certificate_count / certificate_mwh
        note:
          en: The order of activation weighs the generators by the same month a year before. The payment weighs them by what each gave up.
          ro: Ordinea activării ponderează grupurile cu aceeași lună din anul anterior. Plata le ponderează cu energia redusă de fiecare.
        examples:
          # 300 MWh at two certificates, and 100 at six.
          - {given: {certificate_count: 1200, certificate_mwh: 400}, expect: 3}

  resource_compensation:
    title: {en: Compensation for one MWh of a resource, ro: Compensația pentru un MWh al unei resurse}
    unit: RON/MWh
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 34(2)
        cases:
          - {when: direction == "down" and has_certificates, then: certificates_per_mwh * certificate_price}
          - {when: direction == "down" and has_heat_cost, then: extra_heat_cost / cogeneration_mw}
          - otherwise: redispatch_compensation
        round: 0.01
        examples:
          # (a)(i) A generator goes up: its costs, or the day-ahead price if that is higher.
          - given: {direction: up, unit_technology: thermal, unit_cost_known: true, unit_fuel_cost: 350, unit_emission_cost: 120, day_ahead_price: 400}
            expect: 470
          - given: {direction: up, unit_technology: thermal, unit_cost_known: true, unit_fuel_cost: 250, unit_emission_cost: 120, day_ahead_price: 400}
            expect: 400
          # (a)(ii) Storage goes up.
          - {given: {direction: up, unit_technology: storage, day_ahead_price: 400}, expect: 400}
          # (a)(iii) A consumer uses less.
          - {given: {direction: up, unit_technology: consumer, day_ahead_price: 400}, expect: 400}
          # (b)(i) A renewable generator loses its certificates.
          - given: {direction: down, has_certificates: true, certificates_per_mwh: 2, certificate_price: 144.65}
            expect: 289.30
          # (b)(ii) Cogeneration makes its heat separately.
          - given: {direction: down, has_certificates: false, has_heat_cost: true, extra_heat_cost: 1000, cogeneration_mw: 3}
            expect: 333.33
          # (b)(iii) A consumer uses more.
          - given: {direction: down, has_certificates: false, has_heat_cost: false, unit_technology: consumer, day_ahead_price: 400}
            expect: 400
          # (b)(iv) Any other resource goes down.
          - given: {direction: down, has_certificates: false, has_heat_cost: false, unit_technology: storage, renewable_unit: false, high_efficiency: false}
            expect: 0

  redispatch_share_limit:
    title: {en: Most renewable energy that may be redispatched in a year, ro: Cota maximă anuală de energie regenerabilă redispecerizată}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 21(1)(c)
        value: 0.05
        note:
          en: The order sets this share for the redispatch that an operator may count on when it plans its network.
          ro: Ordinul stabilește această cotă pentru redispecerizarea pe care un operator se poate baza când își planifică rețeaua.

  redispatch_limit_mwh:
    title: {en: The year's limit on redispatched renewable energy, ro: Limita anuală a energiei regenerabile redispecerizate}
    unit: MWh
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 21(1)(c)
        formula: redispatch_share_limit * renewable_output_mwh
        examples:
          - {given: {renewable_output_mwh: 1000}, expect: 50}

  redispatch_limit_exceeded:
    title: {en: Whether the year's limit is exceeded, ro: Dacă limita anuală este depășită}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 21(1)(c), 21(2)
        basis: assumed
        formula: redispatched_renewable_mwh > redispatch_limit_mwh
        note:
          en: >-
            The order gives a limit for planning, and leaves out energy offered in a tender. Testing the year's
            curtailed renewable energy against it, without cogeneration, is ours.
          ro: >-
            Ordinul dă o limită pentru planificare și exclude energia oferită la licitație. Compararea cu ea a energiei
            regenerabile reduse într-un an, fără cogenerare, este alegerea noastră.
        examples:
          - {given: {redispatched_renewable_mwh: 50, renewable_output_mwh: 1000}, expect: false}
          - {given: {redispatched_renewable_mwh: 50.001, renewable_output_mwh: 1000}, expect: true}

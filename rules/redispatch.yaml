title: {en: Redispatch by network operators, ro: Redispecerizarea de către operatorii de rețea}

inputs:
  received_at: {type: instant, title: {en: Moment of receipt, ro: Momentul primirii}}
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  unit_technology:
    type: choice
    choices: [wind, solar, hydro, pumped_storage, cogeneration, thermal, nuclear, biomass, consumer, storage, mixed, other]
    title: {en: Technology of the unit, ro: Tehnologia unității}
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

  redispatch_beyond_need:
    title: {en: Redispatch covers only what offers leave, ro: Redispecerizarea acoperă numai ce lasă ofertele}
    applies_to: redispatch
    field: mw
    message:
      en: "The offers leave {tender_uncovered_mw} MW uncovered."
      ro: "Ofertele lasă neacoperiți {tender_uncovered_mw} MW."

  redispatch_runs_from_its_order:
    title: {en: Whether redispatch counts only from its order, ro: Dacă redispecerizarea contează numai de la dispoziție}

  cost_month_before_starts_at:
    title: {en: Start of the month in which cost data are sent, ro: Începutul lunii în care se transmit costurile}

  cost_data_due_by:
    title: {en: Deadline for a month's cost data, ro: Termenul datelor de cost pentru o lună}

  cost_data_too_late:
    title: {en: Cost data arrive by the fifth of the month before, ro: Datele de cost sosesc până pe 5 ale lunii anterioare}
    applies_to: cost_data
    field: month
    message:
      en: "The costs for this month were due by {cost_data_due_by}."
      ro: "Costurile pentru această lună trebuiau transmise până la {cost_data_due_by}."

  certificates_per_mwh:
    title: {en: Green certificates for one MWh, ro: Certificate verzi pentru un MWh}

  certificates_compensated:
    title: {en: Whether lost green certificates are compensated, ro: Dacă se compensează certificatele verzi pierdute}

  resource_compensation:
    title: {en: Compensation for one MWh of a resource, ro: Compensația pentru un MWh al unei resurse}
    unit: RON/MWh

  redispatch_share_limit:
    title: {en: Most renewable energy that may be redispatched in a year, ro: Cota maximă anuală de energie regenerabilă redispecerizată}

  redispatch_limit_mwh:
    title: {en: The year's limit on redispatched renewable energy, ro: Limita anuală a energiei regenerabile redispecerizate}
    unit: MWh

  redispatch_limit_exceeded:
    title: {en: Whether the year's limit is exceeded, ro: Dacă limita anuală este depășită}

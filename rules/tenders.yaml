title: {en: Network operators' tenders, ro: Licitațiile operatorilor de rețea}

inputs:
  day: {type: day, title: {en: Delivery day, ro: Ziua de livrare}}
  start: {type: instant, title: {en: Start of the interval, ro: Începutul intervalului}}
  received_at: {type: instant, title: {en: Moment of receipt, ro: Momentul primirii}}
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  tender_kind:
    type: choice
    choices: [congestion, reservation, reactive]
    title: {en: Kind of tender, ro: Felul licitației}
  tender_by_tso: {type: boolean, title: {en: The TSO holds the tender, ro: Licitația este a OTS}}
  tender_opens_at: {type: instant, title: {en: Opening of the gate, ro: Deschiderea porții}}
  tender_closes_at: {type: instant, title: {en: Closure of the gate, ro: Închiderea porții}}
  tender_ends_at: {type: instant, title: {en: End of the period bought, ro: Sfârșitul perioadei de achiziție}}
  tender_first_day: {type: day, title: {en: First day of the period, ro: Prima zi a perioadei}}
  tender_select_by: {type: instant, title: {en: Deadline for selection, ro: Termenul selecției}}
  tender_round: {type: number, title: {en: Round of the tender, ro: Runda licitației}}
  tender_has_offers: {type: boolean, title: {en: The tender has offers, ro: Licitația are oferte}}
  tender_failure_reported:
    type: boolean
    title: {en: The failure was reported to ANRE, ro: Eșecul a fost raportat la ANRE}
  tender_capped: {type: boolean, title: {en: The tender has a price limit, ro: Licitația are o limită de preț}}
  tender_caps_raised:
    type: boolean
    title: {en: A limit is eased and none is tightened, ro: O limită este relaxată și niciuna înăsprită}
  tender_price_cap: {type: number, title: {en: Highest price accepted, ro: Prețul maxim acceptat}}
  tender_admits_restricted:
    type: boolean
    title: {en: Resources of restricted use are admitted, ro: Sunt admise resursele de utilizare restrânsă}
  tender_price: {type: number, title: {en: Price offered, ro: Prețul oferit}}
  tender_energy_price: {type: number, unit: RON/MWh, title: {en: Price of the energy, ro: Prețul energiei}}
  tender_energy_limit:
    type: number
    unit: RON/MWh
    title: {en: Limit on the price of the energy, ro: Limita prețului energiei}
  tender_energy_limited: {type: boolean, title: {en: The price of the energy is limited, ro: Prețul energiei este limitat}}
  tender_offered:
    type: number
    title: {en: What the resource has offered and sold for that time, ro: Cât a oferit și vândut resursa pentru acel timp}
  tender_reserved_mw: {type: number, unit: MW, title: {en: Power reserved under the limit, ro: Puterea rezervată cu această limită}}
  tender_offered_within_limit:
    type: number
    unit: MW
    title: {en: Power offered within the limit, ro: Puterea ofertată în limita de preț}
  tender_quantity: {type: number, title: {en: Quantity offered, ro: Cantitatea oferită}}
  tender_needed: {type: number, title: {en: Quantity asked for, ro: Cantitatea cerută}}
  tender_uncovered_mw: {type: number, unit: MW, title: {en: Need that the offers leave, ro: Necesarul lăsat de oferte}}
  resource_qualified: {type: boolean, title: {en: The resource is prequalified, ro: Resursa este precalificată}}
  resource_in_zone:
    type: boolean
    title: {en: The resource is where the tender needs it, ro: Resursa se află unde o cere licitația}
  resource_restricted:
    type: boolean
    title: {en: The resource is of restricted use, ro: Resursa este de utilizare restrânsă}
  resource_limit:
    type: number
    title: {en: What the resource is prequalified for, ro: Cantitatea pentru care este precalificată resursa}
  resource_unproved_mw:
    type: number
    unit: MW
    title: {en: Power that balancing prequalification has not proved, ro: Puterea nedovedită la precalificarea pentru echilibrare}
  node_effect:
    type: number
    title: {en: Load on the congestion from 1 MW more at the node, ro: Încărcarea congestiei de la 1 MW în plus în nod}
  unit_room_mw: {type: number, unit: MW, title: {en: How far the unit can move, ro: Cât se poate deplasa unitatea}}
  unit_offered_mw:
    type: number
    unit: MW
    title: {en: Power in the unit's balancing bids, ro: Puterea din ofertele de echilibrare ale unității}
  unit_congestion_mw:
    type: number
    unit: MW
    title: {en: Power offered or sold against congestion, ro: Puterea oferită sau vândută pentru congestii}

rules:
  flexibility_markets:
    title: {en: Whether operators buy flexibility and reactive energy by tender, ro: Dacă operatorii cumpără prin licitație flexibilitate și energie reactivă}

  tso_reactive_tenders:
    title: {en: Whether the TSO buys reactive energy by tender, ro: Dacă OTS cumpără prin licitație energie reactivă}

  flexibility_register_open:
    title: {en: Whether networks and resources can be entered before the tenders start, ro: Dacă rețelele și resursele se pot înscrie înainte de începerea licitațiilor}

  technical_test_waived:
    title: {en: Balancing prequalification stands for the technical test, ro: Precalificarea pentru echilibrare ține locul testului tehnic}

  congestion_relief:
    title: {en: MW of congestion that 1 MW of activation relieves, ro: MW de congestie eliminați de 1 MW activat}

  # Gates

  intraday_opens_at:
    title: {en: Opening of the cross-zonal intraday market, ro: Deschiderea pieței intrazilnice interzonale}

  intraday_closes_at:
    title: {en: Closure of the intraday market, ro: Închiderea pieței intrazilnice}

  congestion_gate_opens_at:
    title: {en: Opening of the short-term congestion market, ro: Deschiderea pieței pe termen scurt pentru congestii}

  congestion_gate_closes_at:
    title: {en: Closure of the short-term congestion market, ro: Închiderea pieței pe termen scurt pentru congestii}

  congestion_select_by:
    title: {en: Deadline to select short-term offers, ro: Termenul de selecție a ofertelor pe termen scurt}

  # Announcing

  tender_announced_too_late:
    title: {en: A tender is announced before its gate closes, ro: O licitație se anunță înainte de închiderea porții}
    applies_to: tender
    message:
      en: "The gate would close at {tender_closes_at}, which has passed."
      ro: "Poarta s-ar închide la {tender_closes_at}, moment care a trecut."

  tender_closes_too_late:
    title: {en: The gate closes before delivery, ro: Poarta se închide înainte de livrare}
    applies_to: tender
    field: closes_at
    message:
      en: "The gate must close before delivery starts, at {start}."
      ro: "Poarta trebuie să se închidă înainte de începerea livrării, la {start}."

  lowest_short_term_cap:
    title: {en: Lowest cap of a short-term tender, ro: Cel mai mic plafon al unei licitații pe termen scurt}
    unit: RON/MWh

  short_term_cap_too_low:
    title: {en: A short-term cap is a technical limit, ro: Plafonul pe termen scurt este o limită tehnică}
    applies_to: tender
    field: price_cap
    message:
      en: "A short-term tender can be capped only at a technical limit: give {lowest_short_term_cap} or more, or no cap."
      ro: "O licitație pe termen scurt se poate plafona numai la o limită tehnică: indicați cel puțin {lowest_short_term_cap} sau niciun plafon."

  reservation_earliest_end:
    title: {en: Earliest end of a reservation, ro: Cel mai devreme sfârșit al unei rezervări}

  reservation_too_short:
    title: {en: Capacity is reserved for more than a month, ro: Capacitatea se rezervă pentru mai mult de o lună}
    applies_to: tender
    field: last_day
    message:
      en: "A reservation must last at least until {reservation_earliest_end}."
      ro: "O rezervare trebuie să dureze cel puțin până la {reservation_earliest_end}."

  # Offering

  tender_not_open:
    title: {en: Offers wait for the gate to open, ro: Ofertele așteaptă deschiderea porții}
    applies_to: tender_gate
    field: lot_id
    message:
      en: "Offers are taken from {tender_opens_at}."
      ro: "Ofertele se primesc de la {tender_opens_at}."

  tender_closed:
    title: {en: No offer changes after the gate, ro: Nicio ofertă nu se schimbă după închiderea porții}
    applies_to: tender_gate
    field: lot_id
    message:
      en: "The gate closed at {tender_closes_at}."
      ro: "Poarta s-a închis la {tender_closes_at}."

  resource_not_qualified:
    title: {en: Only prequalified resources take part, ro: Participă numai resursele precalificate}
    applies_to: tender_offer
    field: resource_id
    message:
      en: "The resource is not prequalified for this service."
      ro: "Resursa nu este precalificată pentru acest serviciu."

  resource_outside_zone:
    title: {en: A resource must be where the tender needs it, ro: Resursa trebuie să se afle unde o cere licitația}
    applies_to: tender_offer
    field: resource_id
    message:
      en: "The resource is not connected in the tender's zone, or at its node."
      ro: "Resursa nu este racordată în zona sau în nodul licitației."

  resource_of_restricted_use:
    title: {en: Restricted use needs the operator's consent, ro: Utilizarea restrânsă cere acordul operatorului}
    applies_to: tender_offer
    field: resource_id
    message:
      en: "This tender does not admit resources of restricted use."
      ro: "Această licitație nu admite resurse de utilizare restrânsă."

  resource_oversold:
    title: {en: Offers stay within what the resource is prequalified for, ro: Ofertele se încadrează în cantitatea precalificată}
    applies_to: tender_offer
    field: quantity
    message:
      en: "The resource's offers and contracts for this time come to {tender_offered}, but it is prequalified for {resource_limit}."
      ro: "Ofertele și contractele resursei pentru acest timp însumează {tender_offered}, dar ea este precalificată pentru {resource_limit}."

  tender_price_above_cap:
    title: {en: Offers keep under the operator's cap, ro: Ofertele respectă plafonul operatorului}
    applies_to: tender_offer
    field: price
    message:
      en: "The highest price accepted is {tender_price_cap} lei."
      ro: "Prețul maxim acceptat este de {tender_price_cap} lei."

  tender_price_negative:
    title: {en: Only energy against congestion can have a negative price, ro: Numai energia pentru congestii poate avea preț negativ}
    applies_to: tender_offer
    field: price
    message:
      en: "The price cannot be negative."
      ro: "Prețul nu poate fi negativ."

  reactive_offer_too_large:
    title: {en: A reactive offer fits the product, ro: O ofertă de energie reactivă se încadrează în produs}
    applies_to: tender_offer
    field: quantity
    message:
      en: "At most {tender_needed} MVArh an hour are asked for."
      ro: "Se cer cel mult {tender_needed} MVArh pe oră."

  energy_price_within_limit:
    title: {en: Whether a price of energy keeps to a reservation's limit, ro: Dacă prețul energiei respectă limita unei rezervări}

  energy_price_beyond_limit:
    title: {en: A reservation keeps to the limit on the price of energy, ro: O rezervare respectă limita prețului energiei}
    applies_to: tender_offer
    field: energy_price
    message:
      en: "The limit on the price of energy is {tender_energy_limit} lei."
      ro: "Limita prețului energiei este de {tender_energy_limit} lei."

  reserved_energy_beyond_limit:
    title: {en: Reserved power is offered within its limit, ro: Puterea rezervată se ofertează în limita ei de preț}
    applies_to: reserved_offer
    field: price
    message:
      en: "{tender_reserved_mw} MW of this resource are reserved with a limit of {tender_energy_limit} lei. Only further MW can be offered beyond it."
      ro: "Resursa are {tender_reserved_mw} MW rezervați cu limita de {tender_energy_limit} lei. Numai MW suplimentari pot fi ofertați dincolo de ea."

  sold_twice:
    title: {en: Whether a unit has promised more than it can move, ro: Dacă o unitate a promis mai mult decât poate livra}

  already_in_balancing:
    title: {en: MW bid for balancing cannot be offered against congestion, ro: MW ofertați la echilibrare nu pot fi oferiți pentru congestii}
    applies_to: tender_offer
    field: quantity
    message:
      en: "The unit can move {unit_room_mw} MW, but would have {unit_offered_mw} MW in balancing and {unit_congestion_mw} MW against congestion."
      ro: "Unitatea se poate deplasa cu {unit_room_mw} MW, dar ar avea {unit_offered_mw} MW la echilibrare și {unit_congestion_mw} MW pentru congestii."

  already_against_congestion:
    title: {en: MW offered against congestion cannot be bid for balancing, ro: MW oferiți pentru congestii nu pot fi ofertați la echilibrare}
    applies_to: bid
    field: mw
    message:
      en: "The unit can move {unit_room_mw} MW, but would have {unit_offered_mw} MW in balancing and {unit_congestion_mw} MW against congestion."
      ro: "Unitatea se poate deplasa cu {unit_room_mw} MW, dar ar avea {unit_offered_mw} MW la echilibrare și {unit_congestion_mw} MW pentru congestii."

  # Selecting

  tender_still_open:
    title: {en: Offers are sealed until the gate, ro: Ofertele sunt sigilate până la închiderea porții}
    applies_to: tender_selection
    message:
      en: "The offers are sealed until {tender_closes_at}."
      ro: "Ofertele sunt sigilate până la {tender_closes_at}."

  tender_selected_too_late:
    title: {en: Offers are selected in time, ro: Ofertele se selectează la timp}
    applies_to: tender_selection
    message:
      en: "The offers could be selected until {tender_select_by}."
      ro: "Ofertele puteau fi selectate până la {tender_select_by}."

  marked_bids_not_available:
    title: {en: Marked balancing bids are for the TSO alone, ro: Ofertele de echilibrare marcate sunt doar pentru OTS}
    applies_to: marked_bids
    field: with_marked_bids
    message:
      en: "Only the TSO can add balancing bids, and only to a short-term tender."
      ro: "Numai OTS poate adăuga oferte de echilibrare, și numai la o licitație pe termen scurt."

  tender_offers_before_bids:
    title: {en: Whether the TSO relieves a congestion with its tender's offers before bids, ro: Dacă OTS elimină o congestie cu ofertele licitației sale înaintea celor de echilibrare}

  marked_bids_join:
    title: {en: Whether marked balancing bids join the merit order, ro: Dacă ofertele de echilibrare marcate intră în ordinea de merit}

  # A reservation that fails

  tender_has_not_failed:
    title: {en: A tender fails when it closes with no offer, ro: O licitație eșuează când se închide fără oferte}
    applies_to: tender_failure
    field: tender_id
    message:
      en: "This is for a reservation tender that has closed with no offer."
      ro: "Aceasta se aplică unei licitații de rezervare închise fără nicio ofertă."

  tender_failure_not_reported:
    title: {en: ANRE hears of a failed tender, ro: ANRE este informată despre o licitație eșuată}
    applies_to: tender_sequel
    field: tender_id
    message:
      en: "Report the failed tender to ANRE first."
      ro: "Raportați mai întâi la ANRE licitația eșuată."

  tender_caps_not_raised:
    title: {en: A tender is repeated with higher caps, ro: O licitație se reia cu plafoane majorate}
    applies_to: tender_repetition
    field: price_cap
    message:
      en: "A repeated tender must ease a price limit of the failed one, and tighten none."
      ro: "O licitație reluată trebuie să relaxeze o limită de preț a celei eșuate și să nu înăsprească niciuna."

  tender_repeat_required:
    title: {en: Whether a capped tender that fails must be repeated, ro: Dacă o licitație plafonată care eșuează trebuie reluată}

  tender_abandoned_too_soon:
    title: {en: A capped tender is repeated before it is abandoned, ro: O licitație plafonată se reia înainte de a fi abandonată}
    applies_to: tender_abandonment
    field: tender_id
    message:
      en: "Repeat the tender with higher caps before abandoning it."
      ro: "Reluați licitația cu plafoane majorate înainte de a o abandona."

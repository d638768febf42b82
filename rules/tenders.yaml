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
    versions:
      anre-124-2022:
        cite: art. 1–3
        value: true

  technical_test_waived:
    title: {en: Balancing prequalification stands for the technical test, ro: Precalificarea pentru echilibrare ține locul testului tehnic}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 16
        formula: resource_unproved_mw <= 0
        examples:
          - {given: {resource_unproved_mw: 0}, expect: true}
          - {given: {resource_unproved_mw: 0.001}, expect: false}

  congestion_relief:
    title: {en: MW of congestion that 1 MW of activation relieves, ro: MW de congestie eliminați de 1 MW activat}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 14–15, 28
        basis: assumed
        cases:
          - {when: direction == "up", then: -node_effect}
          - otherwise: node_effect
        note:
          en: >-
            The order asks for a model of the network but gives no formula. In ours, an offer helps if this is above
            zero, and makes the congestion worse if it is below.
          ro: >-
            Ordinul cere un model al rețelei, dar nu dă o formulă. În a noastră, o ofertă ajută dacă valoarea este
            pozitivă și agravează congestia dacă este negativă.
        examples:
          - {given: {direction: up, node_effect: -0.4}, expect: 0.4}
          - {given: {direction: down, node_effect: -0.4}, expect: -0.4}

  # Gates

  intraday_opens_at:
    title: {en: Opening of the cross-zonal intraday market, ro: Deschiderea pieței intrazilnice interzonale}
    versions:
      anre-124-2022:
        basis: assumed
        deadline: 1 day before day at 15:00 CET
        note:
          en: The order gives no time. This is that of the single intraday coupling.
          ro: Ordinul nu dă o oră. Aceasta este ora cuplării unice a piețelor intrazilnice.
        examples:
          - {given: {day: 2024-07-10}, expect: 2024-07-09T13:00Z}

  intraday_closes_at:
    title: {en: Closure of the intraday market, ro: Închiderea pieței intrazilnice}
    versions:
      anre-124-2022:
        basis: assumed
        deadline: 60 minutes before start
        note:
          en: The order gives no time. This is that of the single intraday coupling.
          ro: Ordinul nu dă o oră. Aceasta este ora cuplării unice a piețelor intrazilnice.
        examples:
          - {given: {start: 2024-07-10T07:00Z}, expect: 2024-07-10T06:00Z}

  congestion_gate_opens_at:
    title: {en: Opening of the short-term congestion market, ro: Deschiderea pieței pe termen scurt pentru congestii}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 22
        formula: intraday_opens_at

  congestion_gate_closes_at:
    title: {en: Closure of the short-term congestion market, ro: Închiderea pieței pe termen scurt pentru congestii}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 25
        deadline: 1 hour before intraday_closes_at
        examples:
          - {given: {start: 2024-07-10T07:00Z}, expect: 2024-07-10T05:00Z}

  congestion_select_by:
    title: {en: Deadline to select short-term offers, ro: Termenul de selecție a ofertelor pe termen scurt}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 25
        cases:
          - {when: tender_by_tso, then: start}
          - otherwise: intraday_closes_at
        examples:
          - {given: {tender_by_tso: true, start: 2024-07-10T07:00Z}, expect: 2024-07-10T07:00Z}
          - {given: {tender_by_tso: false, start: 2024-07-10T07:00Z}, expect: 2024-07-10T06:00Z}

  # Announcing

  tender_announced_too_late:
    title: {en: A tender is announced before its gate closes, ro: O licitație se anunță înainte de închiderea porții}
    applies_to: tender
    message:
      en: "The gate would close at {tender_closes_at}, which has passed."
      ro: "Poarta s-ar închide la {tender_closes_at}, moment care a trecut."
    versions:
      anre-124-2022:
        source: order-124-annexes
        cite: A1 art. 20, 50; A2–A3 art. 6
        basis: assumed
        refuse_when: received_at >= tender_closes_at
        note:
          en: The annexes ask for a public announcement but set no time for it. This check is ours.
          ro: Anexele cer un anunț public, dar nu îi stabilesc un termen. Verificarea ne aparține.

  tender_closes_too_late:
    title: {en: The gate closes before delivery, ro: Poarta se închide înainte de livrare}
    applies_to: tender
    field: closes_at
    message:
      en: "The gate must close before delivery starts, at {start}."
      ro: "Poarta trebuie să se închidă înainte de începerea livrării, la {start}."
    versions:
      anre-124-2022:
        source: order-124-annexes
        cite: A1 art. 25, 50; A2–A3 art. 8
        basis: assumed
        refuse_when: tender_closes_at >= start
        note:
          en: Only the short-term gate has a fixed time. That the other tenders also close before delivery is ours.
          ro: Numai poarta pe termen scurt are o oră fixă. Că și celelalte licitații se închid înainte de livrare este alegerea noastră.

  reservation_earliest_end:
    title: {en: Earliest end of a reservation, ro: Cel mai devreme sfârșit al unei rezervări}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 9
        basis: assumed
        deadline: 1 month after tender_first_day
        note:
          en: >-
            The order allows a reservation for a need foreseen for over a month. Making that the least length of the
            tender's period is ours.
          ro: >-
            Ordinul permite rezervarea pentru un necesar prevăzut pe mai mult de o lună. Transformarea acestui prag în
            durata minimă a perioadei licitate este alegerea noastră.
        examples:
          - {given: {tender_first_day: 2024-09-01}, expect: 2024-10-01T21:00Z}

  reservation_too_short:
    title: {en: Capacity is reserved for more than a month, ro: Capacitatea se rezervă pentru mai mult de o lună}
    applies_to: tender
    field: last_day
    message:
      en: "A reservation must last at least until {reservation_earliest_end}."
      ro: "O rezervare trebuie să dureze cel puțin până la {reservation_earliest_end}."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 9
        basis: assumed
        refuse_when: tender_kind == "reservation" and tender_ends_at < reservation_earliest_end
        note:
          en: >-
            The order allows a reservation for a need foreseen for over a month. Making that the least length of the
            tender's period is ours.
          ro: >-
            Ordinul permite rezervarea pentru un necesar prevăzut pe mai mult de o lună. Transformarea acestui prag în
            durata minimă a perioadei licitate este alegerea noastră.

  # Offering

  tender_not_open:
    title: {en: Offers wait for the gate to open, ro: Ofertele așteaptă deschiderea porții}
    applies_to: tender_gate
    field: lot_id
    message:
      en: "Offers are taken from {tender_opens_at}."
      ro: "Ofertele se primesc de la {tender_opens_at}."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 22
        basis: assumed
        refuse_when: received_at < tender_opens_at
        note:
          en: The order gives an opening time to the short-term market alone. We open the other tenders when they are announced.
          ro: Ordinul dă o oră de deschidere numai pieței pe termen scurt. Pe celelalte licitații le deschidem la anunțare.

  tender_closed:
    title: {en: No offer changes after the gate, ro: Nicio ofertă nu se schimbă după închiderea porții}
    applies_to: tender_gate
    field: lot_id
    message:
      en: "The gate closed at {tender_closes_at}."
      ro: "Poarta s-a închis la {tender_closes_at}."
    versions:
      anre-124-2022:
        source: order-124-annexes
        cite: A1 art. 25, 50; A2–A3 art. 8
        basis: assumed
        refuse_when: received_at >= tender_closes_at
        note:
          en: >-
            Short-term and reactive tenders have a deadline for offers. The order names none for a reservation, so we do
            the same there.
          ro: >-
            Licitațiile pe termen scurt și cele de energie reactivă au un termen pentru oferte. Ordinul nu numește unul
            pentru rezervare, așa că procedăm la fel.

  resource_not_qualified:
    title: {en: Only prequalified resources take part, ro: Participă numai resursele precalificate}
    applies_to: tender_offer
    field: resource_id
    message:
      en: "The resource is not prequalified for this service."
      ro: "Resursa nu este precalificată pentru acest serviciu."
    versions:
      anre-124-2022:
        source: order-124-annexes
        cite: A1 art. 10, 24, 54; A2–A3 art. 7
        refuse_when: not resource_qualified

  resource_outside_zone:
    title: {en: A resource must be where the tender needs it, ro: Resursa trebuie să se afle unde o cere licitația}
    applies_to: tender_offer
    field: resource_id
    message:
      en: "The resource is not connected in the tender's zone, or at its node."
      ro: "Resursa nu este racordată în zona sau în nodul licitației."
    versions:
      anre-124-2022:
        source: order-124-annexes
        cite: A1 art. 20, 24, 54; A2–A3 art. 8
        basis: assumed
        refuse_when: not resource_in_zone
        note:
          en: >-
            Every tender names its zone, but only a reservation is expressly for that zone's resources. Refusing
            outsiders in the other tenders is ours.
          ro: >-
            Orice licitație își indică zona, dar numai rezervarea este expres pentru resursele acelei zone. Refuzul
            celor din afară la celelalte licitații este alegerea noastră.

  resource_of_restricted_use:
    title: {en: Restricted use needs the operator's consent, ro: Utilizarea restrânsă cere acordul operatorului}
    applies_to: tender_offer
    field: resource_id
    message:
      en: "This tender does not admit resources of restricted use."
      ro: "Această licitație nu admite resurse de utilizare restrânsă."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 18
        basis: assumed
        refuse_when: resource_restricted and not tender_admits_restricted
        note:
          en: >-
            The order lets an operator register such resources. Admitting them tender by tender is ours.
          ro: >-
            Ordinul permite operatorului să înscrie astfel de resurse. Admiterea lor pentru fiecare licitație în parte
            este alegerea noastră.

  resource_oversold:
    title: {en: Offers stay within what the resource is prequalified for, ro: Ofertele se încadrează în cantitatea precalificată}
    applies_to: tender_offer
    field: quantity
    message:
      en: "The resource's offers and contracts for this time come to {tender_offered}, but it is prequalified for {resource_limit}."
      ro: "Ofertele și contractele resursei pentru acest timp însumează {tender_offered}, dar ea este precalificată pentru {resource_limit}."
    versions:
      anre-124-2022:
        source: order-124-annexes
        cite: A1 art. 11, 29; A2–A3 art. 7, 11
        basis: assumed
        refuse_when: resource_qualified and tender_offered > resource_limit
        note:
          en: >-
            The annexes ask for prequalification and for delivery of what is accepted. Capping offers and contracts at
            the prequalified quantity is ours.
          ro: >-
            Anexele cer precalificarea și livrarea a ceea ce s-a acceptat. Plafonarea ofertelor și a contractelor la
            cantitatea precalificată este alegerea noastră.
        examples:
          - {given: {resource_qualified: true, tender_offered: 5, resource_limit: 5}, expect: false}
          - {given: {resource_qualified: true, tender_offered: 5.001, resource_limit: 5}, expect: true}

  tender_price_above_cap:
    title: {en: Offers keep under the operator's cap, ro: Ofertele respectă plafonul operatorului}
    applies_to: tender_offer
    field: price
    message:
      en: "The highest price accepted is {tender_price_cap} lei."
      ro: "Prețul maxim acceptat este de {tender_price_cap} lei."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 27, 50
        refuse_when: tender_capped and tender_price > tender_price_cap
        note:
          en: >-
            A reservation's cap is the operator's choice. The order ties a short-term cap to the European limit for
            balancing bids or to the platform's digits.
          ro: >-
            Plafonul unei rezervări este la alegerea operatorului. Pe cel pe termen scurt ordinul îl leagă de limita
            europeană a ofertelor de echilibrare sau de cifrele permise de platformă.

  tender_price_negative:
    title: {en: Only energy against congestion can have a negative price, ro: Numai energia pentru congestii poate avea preț negativ}
    applies_to: tender_offer
    field: price
    message:
      en: "The price cannot be negative."
      ro: "Prețul nu poate fi negativ."
    versions:
      anre-124-2022:
        source: order-124-annexes
        cite: A1 art. 27, 55; A2–A3 art. 9
        basis: assumed
        refuse_when: tender_kind != "congestion" and tender_price < 0
        note:
          en: >-
            Annex 1 says so for congestion and reservations. The annexes on reactive energy only speak of a price asked,
            so we allow no negative one there.
          ro: >-
            Anexa 1 o spune pentru congestii și rezervări. Anexele despre energia reactivă vorbesc doar de un preț
            cerut, așa că acolo nu permitem unul negativ.
        examples:
          - {given: {tender_kind: reservation, tender_price: 0}, expect: false}
          - {given: {tender_kind: reservation, tender_price: -0.01}, expect: true}
          - {given: {tender_kind: congestion, tender_price: -1}, expect: false}

  reactive_offer_too_large:
    title: {en: A reactive offer fits the product, ro: O ofertă de energie reactivă se încadrează în produs}
    applies_to: tender_offer
    field: quantity
    message:
      en: "At most {tender_needed} MVArh an hour are asked for."
      ro: "Se cer cel mult {tender_needed} MVArh pe oră."
    versions:
      anre-124-2022:
        source: order-124-reactive
        cite: art. 8–9
        refuse_when: tender_kind == "reactive" and tender_quantity > tender_needed

  energy_price_within_limit:
    title: {en: Whether a price of energy keeps to a reservation's limit, ro: Dacă prețul energiei respectă limita unei rezervări}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 50, 52, 55, 57
        basis: assumed
        cases:
          - {when: not tender_energy_limited, then: true}
          - {when: direction == "up", then: tender_energy_price <= tender_energy_limit}
          - otherwise: tender_energy_price >= tender_energy_limit
        note:
          en: >-
            The order calls the limit a maximum, whatever the direction. Downward, a lower price costs the operator
            more, so we read it as a floor.
          ro: >-
            Ordinul numește limita preț maxim, indiferent de sens. La reducere, un preț mai mic îl costă mai mult pe
            operator, așa că o citim ca prag minim.
        examples:
          - given: {tender_energy_limited: true, direction: up, tender_energy_price: 900.01, tender_energy_limit: 900}
            expect: false
          - given: {tender_energy_limited: true, direction: down, tender_energy_price: -50, tender_energy_limit: -50}
            expect: true
          - given: {tender_energy_limited: true, direction: down, tender_energy_price: -51, tender_energy_limit: -50}
            expect: false

  energy_price_beyond_limit:
    title: {en: A reservation keeps to the limit on the price of energy, ro: O rezervare respectă limita prețului energiei}
    applies_to: tender_offer
    field: energy_price
    message:
      en: "The limit on the price of energy is {tender_energy_limit} lei."
      ro: "Limita prețului energiei este de {tender_energy_limit} lei."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 50, 53
        basis: assumed
        refuse_when: tender_kind == "reservation" and not energy_price_within_limit
        note:
          en: >-
            The order's limit binds the later short-term offers. Holding the reservation offer's price of energy to it
            is ours.
          ro: >-
            Limita din ordin privește ofertele ulterioare pe termen scurt. Aplicarea ei prețului energiei din oferta de
            rezervare este alegerea noastră.

  sold_twice:
    title: {en: Whether a unit has promised more than it can move, ro: Dacă o unitate a promis mai mult decât poate livra}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 29
        basis: assumed
        formula: unit_congestion_mw > 0 and unit_congestion_mw + unit_offered_mw > unit_room_mw
        note:
          en: Offers bind in both markets, so the same MW cannot stand in both.
          ro: Ofertele sunt angajante pe ambele piețe, deci aceiași MW nu pot figura pe amândouă.
        examples:
          - {given: {unit_congestion_mw: 0}, expect: false}
          - {given: {unit_congestion_mw: 0.5, unit_offered_mw: 9.5, unit_room_mw: 10}, expect: false}
          - {given: {unit_congestion_mw: 0.5, unit_offered_mw: 9.501, unit_room_mw: 10}, expect: true}

  already_in_balancing:
    title: {en: MW bid for balancing cannot be offered against congestion, ro: MW ofertați la echilibrare nu pot fi oferiți pentru congestii}
    applies_to: tender_offer
    field: quantity
    message:
      en: "The unit can move {unit_room_mw} MW, but would have {unit_offered_mw} MW in balancing and {unit_congestion_mw} MW against congestion."
      ro: "Unitatea se poate deplasa cu {unit_room_mw} MW, dar ar avea {unit_offered_mw} MW la echilibrare și {unit_congestion_mw} MW pentru congestii."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 29
        basis: assumed
        refuse_when: tender_kind == "congestion" and sold_twice

  already_against_congestion:
    title: {en: MW offered against congestion cannot be bid for balancing, ro: MW oferiți pentru congestii nu pot fi ofertați la echilibrare}
    applies_to: bid
    field: mw
    message:
      en: "The unit can move {unit_room_mw} MW, but would have {unit_offered_mw} MW in balancing and {unit_congestion_mw} MW against congestion."
      ro: "Unitatea se poate deplasa cu {unit_room_mw} MW, dar ar avea {unit_offered_mw} MW la echilibrare și {unit_congestion_mw} MW pentru congestii."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 29
        basis: assumed
        refuse_when: sold_twice

  # Selecting

  tender_still_open:
    title: {en: Offers are sealed until the gate, ro: Ofertele sunt sigilate până la închiderea porții}
    applies_to: tender_selection
    message:
      en: "The offers are sealed until {tender_closes_at}."
      ro: "Ofertele sunt sigilate până la {tender_closes_at}."
    versions:
      anre-124-2022:
        source: order-124-annexes
        cite: A1 art. 25, 56; A2–A3 art. 10
        basis: assumed
        refuse_when: received_at < tender_closes_at
        note:
          en: The annexes select by price but do not speak of sealed offers. Waiting for the gate is ours.
          ro: Anexele selectează după preț, dar nu vorbesc de oferte sigilate. Așteptarea închiderii porții este alegerea noastră.

  tender_selected_too_late:
    title: {en: Offers are selected in time, ro: Ofertele se selectează la timp}
    applies_to: tender_selection
    message:
      en: "The offers could be selected until {tender_select_by}."
      ro: "Ofertele puteau fi selectate până la {tender_select_by}."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 25
        basis: assumed
        refuse_when: received_at >= tender_select_by
        note:
          en: >-
            The order sets the deadline for short-term offers alone. That a reservation or reactive energy is selected
            before its delivery starts is ours.
          ro: >-
            Ordinul stabilește termenul numai pentru ofertele pe termen scurt. Selectarea rezervării sau a energiei
            reactive înainte de începerea livrării este alegerea noastră.

  marked_bids_not_available:
    title: {en: Marked balancing bids are for the TSO alone, ro: Ofertele de echilibrare marcate sunt doar pentru OTS}
    applies_to: marked_bids
    field: with_marked_bids
    message:
      en: "Only the TSO can add balancing bids, and only to a short-term tender."
      ro: "Numai OTS poate adăuga oferte de echilibrare, și numai la o licitație pe termen scurt."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 26
        refuse_when: not tender_by_tso or tender_kind != "congestion"

  marked_bids_join:
    title: {en: Whether marked balancing bids join the merit order, ro: Dacă ofertele de echilibrare marcate intră în ordinea de merit}
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 26
        formula: tender_uncovered_mw > 0
        examples:
          - {given: {tender_uncovered_mw: 0}, expect: false}
          - {given: {tender_uncovered_mw: 0.001}, expect: true}

  # A reservation that fails

  tender_has_not_failed:
    title: {en: A tender fails when it closes with no offer, ro: O licitație eșuează când se închide fără oferte}
    applies_to: tender_failure
    field: tender_id
    message:
      en: "This is for a reservation tender that has closed with no offer."
      ro: "Aceasta se aplică unei licitații de rezervare închise fără nicio ofertă."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 59
        refuse_when: tender_kind != "reservation" or received_at < tender_closes_at or tender_has_offers

  tender_failure_not_reported:
    title: {en: ANRE hears of a failed tender, ro: ANRE este informată despre o licitație eșuată}
    applies_to: tender_sequel
    field: tender_id
    message:
      en: "Report the failed tender to ANRE first."
      ro: "Raportați mai întâi la ANRE licitația eșuată."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 59
        basis: assumed
        refuse_when: not tender_failure_reported
        note:
          en: >-
            The order requires the report, and lets the new announcement go out with it. Asking for the report first,
            before abandoning too, is ours.
          ro: >-
            Ordinul cere raportarea și permite ca noul anunț să apară odată cu ea. Cerința ca raportarea să fie prima,
            inclusiv înainte de abandonare, ne aparține.

  tender_caps_not_raised:
    title: {en: A tender is repeated with higher caps, ro: O licitație se reia cu plafoane majorate}
    applies_to: tender_repetition
    field: price_cap
    message:
      en: "A repeated tender must ease a price limit of the failed one, and tighten none."
      ro: "O licitație reluată trebuie să relaxeze o limită de preț a celei eșuate și să nu înăsprească niciuna."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 59
        basis: assumed
        refuse_when: not tender_caps_raised
        note:
          en: >-
            The order speaks of repeating with higher maximum prices. That one eased limit is enough, if none is
            tightened, is ours.
          ro: >-
            Ordinul vorbește de reluarea cu prețuri maxime mai mari. Că ajunge o limită relaxată, dacă niciuna nu se
            înăsprește, este alegerea noastră.

  tender_abandoned_too_soon:
    title: {en: A capped tender is repeated before it is abandoned, ro: O licitație plafonată se reia înainte de a fi abandonată}
    applies_to: tender_abandonment
    field: tender_id
    message:
      en: "Repeat the tender with higher caps before abandoning it."
      ro: "Reluați licitația cu plafoane majorate înainte de a o abandona."
    versions:
      anre-124-2022:
        source: order-124-congestion
        cite: art. 59–60
        basis: assumed
        refuse_when: tender_capped and tender_round < 2
        note:
          en: >-
            The order makes repeating optional, and speaks of giving up only after a failed repetition. Requiring one
            for a capped tender is ours.
          ro: >-
            Ordinul lasă reluarea la alegere și vorbește de renunțare numai după o reluare eșuată. Obligația de a relua
            o licitație plafonată ne aparține.
        examples:
          - {given: {tender_capped: true, tender_round: 1}, expect: true}
          - {given: {tender_capped: true, tender_round: 2}, expect: false}
          - {given: {tender_capped: false, tender_round: 1}, expect: false}

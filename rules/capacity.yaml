title: {en: Capacity auctions and transfers, ro: Licitații și transferuri de capacitate}

inputs:
  product: {type: choice, choices: [aFRR, mFRR, RR, FCR, specific], title: {en: Product, ro: Produs}}
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  day: {type: day, title: {en: Delivery day, ro: Ziua de livrare}}
  start: {type: instant, title: {en: Start of the interval, ro: Începutul intervalului}}
  received_at: {type: instant, title: {en: Moment of receipt, ro: Momentul primirii}}
  registered: {type: boolean, title: {en: The provider is registered, ro: Furnizorul este înregistrat}}
  capacity_provider_has_eic: {type: boolean, title: {en: The provider has an EIC, ro: Furnizorul are cod EIC}}
  capacity_provider_is_balance_party:
    type: boolean
    title: {en: The provider is a balance responsible party, ro: Furnizorul este PRE}
  capacity_gate_at: {type: instant, title: {en: Gate closure of the auction, ro: Închiderea porții licitației}}
  capacity_bidding_closes_at:
    type: instant
    title: {en: Gate closure for the interval's energy bids, ro: Închiderea porții pentru ofertele de energie ale intervalului}
  capacity_period_start: {type: instant, title: {en: Start of the period bought, ro: Începutul perioadei de achiziție}}
  capacity_period_days:
    type: number
    title: {en: Delivery days from the first of the period to its last, ro: Zilele de livrare de la prima la ultima din perioadă}
  capacity_month_days:
    type: number
    title: {en: Days of the month in which the period starts, ro: Zilele lunii în care începe perioada}
  capacity_whole_days:
    type: boolean
    title: {en: No interval of those days is left out, ro: Niciun interval al acelor zile nu lipsește}
  capacity_further_round: {type: boolean, title: {en: The auction is a further round, ro: Licitația este o rundă suplimentară}}
  capacity_period_approved:
    type: boolean
    title: {en: The regulator has approved the period, ro: Autoritatea de reglementare a aprobat perioada}
  capacity_mw: {type: number, unit: MW, title: {en: Capacity asked for or offered, ro: Capacitatea cerută sau ofertată}}
  capacity_price: {type: number, unit: RON/MWh, title: {en: Price of one MW for one hour, ro: Prețul unui MW pentru o oră}}
  capacity_indivisible: {type: boolean, title: {en: The offer is indivisible, ro: Oferta este indivizibilă}}
  capacity_need_mw: {type: number, unit: MW, title: {en: Need of the interval, ro: Necesarul intervalului}}
  capacity_offered_mw:
    type: number
    unit: MW
    title: {en: "Sum of the provider's offers for that need", ro: Suma ofertelor furnizorului pentru acel necesar}
  capacity_pair_count:
    type: number
    title: {en: "Number of the provider's offers for that need", ro: Numărul ofertelor furnizorului pentru acel necesar}
  capacity_qualified_mw:
    type: number
    unit: MW
    title: {en: "Qualified power of all the provider's units", ro: Puterea calificată a tuturor unităților furnizorului}
  capacity_largest_unit_mw:
    type: number
    unit: MW
    title: {en: "Qualified power of the provider's largest unit", ro: Puterea calificată a celei mai mari unități a furnizorului}
  capacity_deliverable_mw:
    type: number
    unit: MW
    title: {en: What its units can give beside their other promises, ro: Ce pot livra unitățile sale pe lângă celelalte angajamente}
  capacity_committed_mw:
    type: number
    unit: MW
    title:
      en: What the provider would hold, offer or have agreed to take over
      ro: Ce ar deține, ar oferta sau ar fi acceptat să preia furnizorul

rules:
  # Announcing

  capacity_symmetric:
    title: {en: Whether capacity is bought as one band for both directions, ro: Dacă se cumpără o singură bandă pentru ambele sensuri}
    versions:
      tso-proposal: {cite: art. 8.1(13), value: false}
      anre-127-2021:
        cite: art. 155, 202
        formula: product == "FCR"
        examples:
          - {given: {product: FCR}, expect: true}
          - {given: {product: aFRR}, expect: false}

  capacity_product_not_traded:
    title: {en: Capacity is bought only for a product that exists, ro: Se cumpără capacitate numai pentru un produs existent}
    applies_to: capacity_auction
    field: product
    message:
      en: "These rules buy no capacity for this product: {product_name}."
      ro: "Aceste reguli nu prevăd achiziția de capacitate pentru produsul: {product_name}."
    versions:
      tso-proposal: {cite: art. 8.1(17), refuse_when: not product_traded or product == "FCR"}
      anre-127-2021: {cite: "art. 149, 190", refuse_when: not product_traded}

  capacity_longest_period_days:
    title: {en: Longest period of an auction, ro: Cea mai lungă perioadă a unei licitații}
    versions:
      tso-proposal:
        cite: art. 8.1(13)
        cases:
          - {when: capacity_period_approved, then: capacity_month_days}
          - otherwise: 1
        note:
          en: Auctions are daily. A week or a month needs the regulator's approval.
          ro: Licitațiile sunt zilnice. O săptămână sau o lună cere aprobarea autorității de reglementare.
        examples:
          - {given: {capacity_period_approved: false}, expect: 1}
          - {given: {capacity_period_approved: true, capacity_month_days: 30}, expect: 30}
      anre-127-2021:
        cite: art. 153, 202
        value: 1
        examples:
          - {given: {}, expect: 1}

  capacity_period_too_long:
    title: {en: Length of the period bought, ro: Durata perioadei de achiziție}
    applies_to: capacity_auction
    field: needs
    message:
      en: "The delivery days of this auction number {capacity_period_days}; the most allowed is {capacity_longest_period_days}."
      ro: "Numărul zilelor de livrare ale licitației este {capacity_period_days}; maximul permis este {capacity_longest_period_days}."
    versions:
      tso-proposal: {cite: art. 8.1(13), refuse_when: capacity_period_days > capacity_longest_period_days}
      anre-127-2021: {cite: "art. 153, 202"}

  capacity_short_notice_by:
    title: {en: Deadline to announce an auction for less than a month, ro: Termenul anunțării unei licitații pentru mai puțin de o lună}
    versions:
      tso-proposal:
        cite: art. 8.1(16)(a)
        deadline: 1 working day before capacity_period_start
        examples:
          - {given: {capacity_period_start: 2024-06-09T21:00Z}, expect: 2024-06-06T21:00Z}
      anre-127-2021: {cite: art. 156, repealed: true}

  capacity_month_notice_by:
    title: {en: Deadline to announce an auction for a month, ro: Termenul anunțării unei licitații pentru o lună}
    versions:
      tso-proposal:
        cite: art. 8.1(16)(b)
        deadline: 5 working days before capacity_period_start
        examples:
          - {given: {capacity_period_start: 2024-03-31T21:00Z}, expect: 2024-03-24T22:00Z}
      anre-127-2021: {cite: art. 153, repealed: true}

  fcr_intervals_notice_by:
    title: {en: Deadline to announce an FCR auction for part of a day, ro: Termenul anunțării unei licitații RSF pentru o parte din zi}
    versions:
      anre-127-2021:
        cite: art. 207(b)
        deadline: 2 hours before capacity_period_start
        note:
          en: The text says two hours ahead, which we read as at least two.
          ro: Textul spune două ore înainte, ceea ce citim ca cel puțin două.
        examples:
          - {given: {capacity_period_start: 2024-07-10T10:00Z}, expect: 2024-07-10T08:00Z}

  capacity_announce_by:
    title: {en: Deadline to announce an auction, ro: Termenul anunțării unei licitații}
    versions:
      tso-proposal:
        cite: art. 8.1(16)
        cases:
          - {when: capacity_period_days >= capacity_month_days, then: capacity_month_notice_by}
          - otherwise: capacity_short_notice_by
      anre-127-2021:
        cite: art. 207(b)
        formula: fcr_intervals_notice_by
        note:
          en: Only an FCR auction for part of a day has a latest moment. The others have an earliest one.
          ro: Numai licitația RSF pentru o parte din zi are un termen-limită. Celelalte au un moment de început.

  capacity_announced_too_late:
    title: {en: No late announcement, ro: Niciun anunț întârziat}
    applies_to: capacity_auction
    field: needs
    message:
      en: "This auction had to be announced before {capacity_announce_by}."
      ro: "Această licitație trebuia anunțată înainte de {capacity_announce_by}."
    versions:
      tso-proposal:
        cite: art. 8.1(16), (21)(b)
        basis: assumed
        refuse_when: not capacity_further_round and received_at >= capacity_announce_by
        note:
          en: The notice is the text's. Exempting a further round, which buys what was already announced, is our choice.
          ro: Preavizul este cel din text. Scutirea unei runde suplimentare, care cumpără ce s-a anunțat deja, este alegerea noastră.
      anre-127-2021:
        cite: art. 207(b)
        refuse_when: product == "FCR" and not capacity_whole_days and received_at >= capacity_announce_by

  capacity_notice_from:
    title: {en: Earliest announcement of an auction, ro: Cel mai devreme anunț al unei licitații}
    versions:
      anre-127-2021:
        cite: art. 156
        deadline: 1 day before capacity_gate_at
        note:
          en: The text says at most a day ahead, and is read to the letter. The auction's day is that of its gate.
          ro: Textul spune cel mult o zi înainte și este citit literal. Ziua licitației este cea a închiderii porții.
        examples:
          - {given: {capacity_gate_at: 2024-07-09T07:00Z}, expect: 2024-07-07T21:00Z}

  capacity_day_notice_from:
    title: {en: Earliest announcement of an auction for a whole day, ro: Cel mai devreme anunț al unei licitații pentru o zi întreagă}

  fcr_day_notice_from:
    title: {en: Earliest announcement of an FCR auction for a day, ro: Cel mai devreme anunț al unei licitații RSF pentru o zi}
    versions:
      anre-127-2021:
        cite: art. 207(a)
        deadline: 2 working days before capacity_period_start
        note:
          en: The text says at most two working days ahead, and is read to the letter.
          ro: Textul spune cel mult două zile lucrătoare înainte și este citit literal.
        examples:
          - {given: {capacity_period_start: 2024-07-07T21:00Z}, expect: 2024-07-03T21:00Z}

  capacity_announce_from:
    title: {en: Moment from which an auction can be announced, ro: Momentul de la care se poate anunța o licitație}
    versions:
      anre-127-2021:
        cite: art. 156, 207(a)
        cases:
          - {when: product == "FCR", then: fcr_day_notice_from}
          - otherwise: capacity_notice_from

  capacity_announced_too_early:
    title: {en: No early announcement, ro: Niciun anunț prematur}
    applies_to: capacity_auction
    field: gate_closes_at
    message:
      en: "This auction can be announced from {capacity_announce_from}."
      ro: "Această licitație poate fi anunțată începând cu {capacity_announce_from}."
    versions:
      anre-127-2021:
        cite: art. 156, 207(a)
        refuse_when: (product != "FCR" or capacity_whole_days) and received_at < capacity_announce_from

  capacity_gate_misplaced:
    title: {en: The gate closes between the announcement and delivery, ro: Poarta se închide între anunț și livrare}
    applies_to: capacity_auction
    field: gate_closes_at
    message:
      en: "The gate must close in the future, and before the period starts on {capacity_period_start}."
      ro: "Poarta trebuie să se închidă în viitor și înainte de începerea perioadei, la {capacity_period_start}."
    versions:
      tso-proposal:
        cite: art. 8.1(18)
        basis: assumed
        refuse_when: not received_at < capacity_gate_at < capacity_period_start
        note:
          en: The texts leave the hour of the gate to the TSO.
          ro: Textele lasă ora închiderii porții în seama OTS.

  capacity_award_by:
    title: {en: Deadline to award an interval's capacity, ro: Termenul atribuirii capacității unui interval}
    versions:
      tso-proposal:
        cite: art. 8.1(24)
        basis: assumed
        cases:
          - {when: capacity_needs_energy_bids, then: capacity_bidding_closes_at}
          - otherwise: start
        note:
          en: The texts set none. A winner must bid its energy, so we award nothing once it no longer can.
          ro: Textele nu stabilesc unul. Câștigătorul trebuie să oferteze energia, deci nu atribuim nimic după ce nu o mai poate face.
        examples:
          - given: {product: mFRR, start: 2024-07-10T10:00Z, capacity_bidding_closes_at: 2024-07-10T09:35Z}
            expect: 2024-07-10T09:35Z

  capacity_gate_after_bidding:
    title: {en: The gate leaves the winners time to bid, ro: Poarta le lasă câștigătorilor timp să oferteze}
    applies_to: capacity_auction
    field: gate_closes_at
    message:
      en: "The winners must bid their energy before {capacity_award_by}, so the auction must close earlier."
      ro: "Câștigătorii trebuie să oferteze energia înainte de {capacity_award_by}, deci licitația trebuie să se închidă mai devreme."
    versions:
      tso-proposal:
        cite: art. 8.1(24)
        basis: assumed
        refuse_when: capacity_award_by <= capacity_gate_at < capacity_period_start
        note:
          en: The texts leave the hour of the gate to the TSO.
          ro: Textele lasă ora închiderii porții în seama OTS.

  capacity_step_mw:
    title: {en: Smallest capacity offer and its step, ro: Oferta minimă de capacitate și pasul ei}
    unit: MW
    versions:
      anre-127-2021: {cite: art. 150, value: 1}

  capacity_need_off_step:
    title: {en: Capacity is asked for in whole steps, ro: Capacitatea se cere în pași întregi}
    applies_to: capacity_need
    field: mw
    message:
      en: "The need must be a multiple of {capacity_step_mw} MW."
      ro: "Necesarul trebuie să fie multiplu de {capacity_step_mw} MW."
    versions:
      anre-127-2021:
        cite: art. 151(d)
        basis: assumed
        refuse_when: product != "FCR" and not multiple_of(capacity_mw, capacity_step_mw)
        note:
          en: The text sets the step for offers. We hold the need to it too, since no other could be met exactly.
          ro: Textul stabilește pasul ofertelor. Îl aplicăm și necesarului, fiindcă altfel nu ar putea fi acoperit exact.

  # Offering

  capacity_gate_closed:
    title: {en: No offer or change once the gate has closed, ro: Nicio ofertă sau modificare după închiderea porții}
    applies_to: capacity_gate
    field: auction_id
    message:
      en: "The auction closed on {capacity_gate_at}."
      ro: "Licitația s-a închis la {capacity_gate_at}."
    versions:
      tso-proposal: {cite: art. 8.1(18), refuse_when: received_at >= capacity_gate_at}
      anre-127-2021: {cite: "art. 158, 211"}

  capacity_provider_not_registered:
    title: {en: Only registered providers hold capacity, ro: Numai furnizorii înregistrați dețin capacitate}
    applies_to: capacity_provider
    message:
      en: The provider is not registered in the balancing market for this delivery day.
      ro: Furnizorul nu este înregistrat pe piața de echilibrare pentru această zi de livrare.
    versions:
      tso-proposal:
        cite: art. 4(10), 8.1(11)
        refuse_when: not registered
        note:
          en: The text also asks for a capacity contract with the TSO. We let registration stand for it.
          ro: Textul cere și un contract de capacitate cu OTS. La noi, înregistrarea îi ține locul.
      anre-127-2021:
        cite: art. 12–13, 148, 190–191
        refuse_when: not registered and product != "FCR"
        note:
          en: The text also asks for a framework contract with the TSO. We let registration stand for it, and for FCR the qualification.
          ro: Textul cere și un contract-cadru cu OTS. La noi îi ține locul înregistrarea, iar pentru RSF calificarea.

  capacity_provider_without_eic:
    title: {en: A provider of capacity has an EIC, ro: Furnizorul de capacitate are cod EIC}
    applies_to: capacity_provider
    message:
      en: The provider needs an EIC to hold capacity.
      ro: Furnizorul are nevoie de un cod EIC pentru a deține capacitate.

  fcr_provider_not_admitted:
    title: {en: A provider of FCR is a balance responsible party, ro: Furnizorul de RSF este PRE}
    applies_to: capacity_provider
    message:
      en: To hold FCR, the provider must be a balance responsible party and have an EIC.
      ro: Pentru a deține RSF, furnizorul trebuie să fie PRE și să aibă cod EIC.

  capacity_most_pairs:
    title: {en: Most capacity offers for an interval, ro: Numărul maxim de oferte de capacitate pe interval}

  capacity_too_many_pairs:
    title: {en: Number of capacity offers, ro: Numărul ofertelor de capacitate}
    applies_to: capacity_offer
    field: start
    message:
      en: "You would have {capacity_pair_count} offers for this interval and direction; the most allowed is {capacity_most_pairs}."
      ro: "Numărul ofertelor dumneavoastră pentru acest interval și sens ar fi {capacity_pair_count}; maximul permis este {capacity_most_pairs}."

  fcr_most_pairs:
    title: {en: Most FCR offers for an interval, ro: Numărul maxim de oferte de RSF pe interval}

  fcr_too_many_pairs:
    title: {en: Number of FCR offers, ro: Numărul ofertelor de RSF}
    applies_to: capacity_offer
    field: start
    message:
      en: "You would have {capacity_pair_count} offers for this interval; the most allowed is {fcr_most_pairs}."
      ro: "Numărul ofertelor dumneavoastră pentru acest interval ar fi {capacity_pair_count}; maximul permis este {fcr_most_pairs}."

  capacity_offers_exceed_need:
    title: {en: Capacity offers stay within the need, ro: Ofertele de capacitate se încadrează în necesar}
    applies_to: capacity_offer
    field: mw
    message:
      en: "Your offers for this interval and direction come to {capacity_offered_mw} MW, but the auction buys {capacity_need_mw} MW."
      ro: "Ofertele dumneavoastră pentru acest interval și sens însumează {capacity_offered_mw} MW, dar necesarul este de {capacity_need_mw} MW."

  fcr_offers_exceed_need:
    title: {en: FCR offers stay within the need, ro: Ofertele de RSF se încadrează în necesar}
    applies_to: capacity_offer
    field: mw
    message:
      en: "Your offers for this interval come to {capacity_offered_mw} MW, but the auction buys {capacity_need_mw} MW."
      ro: "Ofertele dumneavoastră pentru acest interval însumează {capacity_offered_mw} MW, dar necesarul este de {capacity_need_mw} MW."

  capacity_beyond_units:
    title: {en: No more than the units can give at once, ro: Nu mai mult decât pot livra unitățile simultan}
    applies_to: capacity_offer
    field: mw
    message:
      en: "Your offers and obligations for this interval come to {capacity_committed_mw} MW, but beside their other promises your units can give {capacity_deliverable_mw} MW."
      ro: "Ofertele și obligațiile dumneavoastră din acest interval însumează {capacity_committed_mw} MW, dar pe lângă celelalte angajamente unitățile pot livra {capacity_deliverable_mw} MW."
    versions:
      tso-proposal:
        cite: art. 8.1(20)
        basis: assumed
        refuse_when: capacity_deliverable_mw < capacity_committed_mw <= capacity_qualified_mw
        note:
          en: The text asks only for a qualification in each product. That one MW cannot be sold in two is ours.
          ro: Textul cere numai calificarea pentru fiecare produs. Interdicția de a vinde același MW în două produse este a noastră.
      anre-127-2021: {cite: "art. 160, 212", basis: assumed}

  capacity_offers_exceed_qualification:
    title: {en: Offers stay within the qualified total, ro: Ofertele se încadrează în totalul calificat}
    applies_to: capacity_offer
    field: mw
    message:
      en: "Your offers and obligations for this interval come to {capacity_committed_mw} MW, but you are qualified for {capacity_qualified_mw} MW."
      ro: "Ofertele și obligațiile dumneavoastră pentru acest interval însumează {capacity_committed_mw} MW, dar sunteți calificat pentru {capacity_qualified_mw} MW."
    versions:
      tso-proposal:
        cite: art. 8.1(20)
        basis: assumed
        refuse_when: capacity_committed_mw > capacity_qualified_mw
        note:
          en: The text limits what is offered. We also count capacity already held, offered in another open auction or accepted in a transfer.
          ro: Textul limitează ce se ofertează. Noi socotim și capacitatea deja deținută, ofertată în altă licitație deschisă sau acceptată prin transfer.
      anre-127-2021:
        cite: "art. 160, 212"
        basis: assumed
        note:
          en: The text limits what is offered. We also count capacity already held, offered in another open auction or accepted in a transfer.
          ro: Textul limitează ce se ofertează. Noi socotim și capacitatea deja deținută, ofertată în altă licitație deschisă sau acceptată prin transfer.

  capacity_price_negative:
    title: {en: No negative capacity price, ro: Niciun preț negativ al capacității}
    applies_to: capacity_offer
    field: price
    message:
      en: The price of capacity cannot be negative.
      ro: Prețul capacității nu poate fi negativ.
    versions:
      tso-proposal:
        cite: art. 8.1(19)
        basis: assumed
        refuse_when: capacity_price < 0
        note:
          en: The text leaves the form of offers to the TSO; the later order's limit is taken.
          ro: Textul lasă forma ofertelor în seama OTS; se preia limita din ordinul ulterior.
        examples:
          - {given: {capacity_price: 0}, expect: false}
          - {given: {capacity_price: -0.01}, expect: true}
      anre-127-2021:
        cite: art. 150
        basis: assumed
        refuse_when: capacity_price < 0
        note:
          en: Stated for aFRR, mFRR and RR. Article 209 leaves the form of FCR offers to the TSO; we apply the same limit.
          ro: Este prevăzut pentru RRFa, RRFm și RI. Articolul 209 lasă forma ofertelor de RSF în seama OTS; aplicăm aceeași limită.
        examples:
          - {given: {capacity_price: 0}, expect: false}
          - {given: {capacity_price: -0.01}, expect: true}

  capacity_prices_capped:
    title: {en: Whether the price of capacity is capped, ro: Dacă prețul capacității este plafonat}

  capacity_price_cap:
    title: {en: Highest price of capacity while it is capped, ro: Prețul maxim al capacității cât timp este plafonat}
    unit: RON/MWh

  capacity_price_above_cap:
    title: {en: No capacity price above the cap, ro: Niciun preț al capacității peste plafon}
    applies_to: capacity_offer
    field: price
    message:
      en: "For this day, the price of this capacity is capped at {capacity_price_cap} lei."
      ro: "Pentru această zi, prețul acestei capacități este plafonat la {capacity_price_cap} lei."

  capacity_offer_off_step:
    title: {en: Capacity is offered in whole steps, ro: Capacitatea se ofertează în pași întregi}
    applies_to: capacity_offer
    field: mw
    message:
      en: "An offer must be a multiple of {capacity_step_mw} MW."
      ro: "O ofertă trebuie să fie multiplu de {capacity_step_mw} MW."
    versions:
      anre-127-2021:
        cite: art. 150
        refuse_when: product != "FCR" and not multiple_of(capacity_mw, capacity_step_mw)
        examples:
          - {given: {product: mFRR, capacity_mw: 1}, expect: false}
          - {given: {product: mFRR, capacity_mw: 1.5}, expect: true}
          - {given: {product: FCR, capacity_mw: 1.5}, expect: false}

  fcr_offer_too_small:
    title: {en: Smallest FCR offer, ro: Oferta minimă de RSF}
    applies_to: capacity_offer
    field: mw
    message:
      en: "An FCR offer is at least {fcr_minimum_reserve_mw} MW."
      ro: "O ofertă de RSF are cel puțin {fcr_minimum_reserve_mw} MW."
    versions:
      anre-127-2021:
        cite: art. 204, 210
        refuse_when: product == "FCR" and capacity_mw < fcr_minimum_reserve_mw
        note:
          en: The text sets the least that is bought from a unit. Offers name no unit, so it is checked on the offer.
          ro: Textul stabilește minimul cumpărat de la o unitate. Ofertele nu numesc unitatea, deci minimul se verifică pe ofertă.
        examples:
          - {given: {product: FCR, capacity_mw: 0.999}, expect: true}
          - {given: {product: FCR, capacity_mw: 1}, expect: false}

  capacity_indivisible_too_large:
    title: {en: Largest indivisible offer, ro: Oferta indivizibilă maximă}
    applies_to: capacity_offer
    field: indivisible
    message:
      en: "An indivisible offer stands for one unit, and your largest is qualified for {capacity_largest_unit_mw} MW."
      ro: "O ofertă indivizibilă corespunde unei singure unități, iar cea mai mare este calificată pentru {capacity_largest_unit_mw} MW."
    versions:
      anre-127-2021:
        cite: art. 58, 61, 150
        basis: assumed
        refuse_when: product != "FCR" and capacity_indivisible and 0 < capacity_largest_unit_mw < capacity_mw
        note:
          en: The limit is a unit's technical minimum. Offers name no unit, so the largest qualified power stands in.
          ro: Limita este minimul tehnic al unei unități. Ofertele nu numesc unitatea, deci se ia cea mai mare putere calificată.
        examples:
          - given: {product: mFRR, capacity_indivisible: true, capacity_largest_unit_mw: 1, capacity_mw: 2}
            expect: true
          - given: {product: mFRR, capacity_indivisible: true, capacity_largest_unit_mw: 2, capacity_mw: 2}
            expect: false

  # Clearing

  capacity_awarded_too_late:
    title: {en: No award once bidding has closed, ro: Nicio atribuire după închiderea ofertării}
    applies_to: capacity_award
    message:
      en: "This capacity could be awarded only before {capacity_award_by}."
      ro: "Această capacitate putea fi atribuită numai înainte de {capacity_award_by}."
    versions:
      tso-proposal:
        cite: art. 8.1(24)
        basis: assumed
        refuse_when: received_at >= capacity_award_by
        note:
          en: The texts clear an auction at its gate, and do not say what follows a delay.
          ro: Textele alocă la închiderea porții și nu spun ce urmează unei întârzieri.

  capacity_last_offer:
    title: {en: How the offer that completes the need is taken, ro: Cum se acceptă oferta care completează necesarul}
    choices:
      in_part:
        en: only as far as needed, passing over an indivisible one
        ro: numai cât este necesar, sărind peste una indivizibilă
      in_part_if_divisible:
        en: only as far as needed, but whole if indivisible
        ro: numai cât este necesar, dar integral dacă este indivizibilă
      whole: {en: "whole, even past the need", ro: "integral, chiar peste necesar"}
    versions:
      tso-proposal:
        cite: art. 8.1(21)(c)
        basis: assumed
        method: in_part
        note:
          en: Taking part of an offer is the text's. Passing over an indivisible one that is too large is our choice.
          ro: Acceptarea parțială este din text. Sărirea unei oferte indivizibile prea mari este alegerea noastră.
      anre-127-2021:
        cite: art. 161(c), 213(c)
        cases:
          - {when: product == "FCR", then: '"whole"'}
          - otherwise: '"in_part_if_divisible"'
        note:
          en: The text takes the offer that completes the need, whole or in part, and skips none. An indivisible one has no part.
          ro: Textul acceptă total sau parțial oferta care completează necesarul și nu sare peste niciuna. Una indivizibilă nu are părți.
        examples:
          - {given: {product: FCR}, expect: whole}
          - {given: {product: RR}, expect: in_part_if_divisible}

  capacity_pricing:
    title: {en: Price paid for capacity, ro: Prețul plătit pentru capacitate}
    choices:
      marginal: {en: that of the last offer accepted, ro: cel al ultimei oferte acceptate}
      pay_as_bid: {en: that of each offer, ro: cel al fiecărei oferte}
    versions:
      tso-proposal: {cite: art. 8.1(21), method: marginal}
      anre-127-2021: {cite: "art. 162, 214"}

  capacity_needs_energy_bids:
    title: {en: Whether the holder must bid the energy of its capacity, ro: Dacă deținătorul trebuie să oferteze energia capacității sale}
    versions:
      tso-proposal: {cite: art. 8.1(24), value: true}
      anre-61-2020: {cite: art. 6}
      anre-127-2021: {cite: "art. 165, 193", formula: product != "FCR"}

  # Transferring

  capacity_day_transfer_by:
    title: {en: Deadline to transfer capacity for a day, ro: Termenul transferului de capacitate pentru o zi}
    versions:
      tso-proposal:
        cite: art. 8.2(2)
        deadline: 1 hour before day
        examples:
          - {given: {day: 2024-06-12}, expect: 2024-06-11T20:00Z}
      anre-127-2021: {cite: art. 183}

  fcr_transfer_by:
    title: {en: Deadline to transfer FCR, ro: Termenul transferului de RSF}
    versions:
      anre-127-2021:
        cite: art. 229
        deadline: 1 hour before start
        examples:
          - {given: {start: 2024-07-10T10:00Z}, expect: 2024-07-10T09:00Z}

  fcr_transfer_from:
    title: {en: Moment from which FCR can be transferred, ro: Momentul de la care se poate transfera RSF}
    versions:
      anre-127-2021:
        cite: art. 229
        deadline: 1 day before day
        examples:
          - {given: {day: 2024-07-10}, expect: 2024-07-08T21:00Z}

  capacity_transfer_by:
    title: {en: Deadline to transfer capacity, ro: Termenul transferului de capacitate}
    versions:
      tso-proposal: {cite: art. 8.2(2), formula: capacity_day_transfer_by}
      anre-127-2021:
        cite: art. 183, 229
        cases:
          - {when: product == "FCR", then: fcr_transfer_by}
          - otherwise: capacity_day_transfer_by

  capacity_transfer_too_late:
    title: {en: No transfer after its deadline, ro: Niciun transfer după termen}
    applies_to: capacity_transfer
    message:
      en: "This capacity could be transferred only before {capacity_transfer_by}."
      ro: "Această capacitate putea fi transferată numai înainte de {capacity_transfer_by}."
    versions:
      tso-proposal:
        cite: art. 8.2(2)
        refuse_when: received_at >= capacity_transfer_by
        note:
          en: The deadline is the text's. We read it as covering the proposal, the acceptance and the approval.
          ro: Termenul este cel din text. Înțelegem că în el intră propunerea, acceptarea și aprobarea.
      anre-127-2021: {cite: "art. 183, 229"}

  fcr_transfer_too_early:
    title: {en: FCR is transferred from the day before delivery, ro: RSF se transferă începând cu ziua dinaintea livrării}
    applies_to: capacity_transfer
    message:
      en: "This capacity can be transferred from {fcr_transfer_from}."
      ro: "Această capacitate poate fi transferată începând cu {fcr_transfer_from}."
    versions:
      anre-127-2021: {cite: art. 229, refuse_when: product == "FCR" and received_at < fcr_transfer_from}

  capacity_receiver_lacks_power:
    title: {en: The receiver's units can give it, ro: Unitățile cesionarului o pot livra}
    applies_to: capacity_receiver
    message:
      en: "For {start} the receiver would answer for {capacity_committed_mw} MW, but beside their other promises its units can give {capacity_deliverable_mw} MW."
      ro: "Pentru {start} cesionarul ar răspunde de {capacity_committed_mw} MW, dar pe lângă celelalte angajamente unitățile sale pot livra {capacity_deliverable_mw} MW."
    versions:
      tso-proposal:
        cite: art. 8.2(3)(a)
        basis: assumed
        refuse_when: capacity_deliverable_mw < capacity_committed_mw <= capacity_qualified_mw
        note:
          en: The text asks only for a qualification in each product. That one MW cannot be sold in two is ours.
          ro: Textul cere numai calificarea pentru fiecare produs. Interdicția de a vinde același MW în două produse este a noastră.
      anre-127-2021: {cite: "art. 184(a), 230(a)", basis: assumed}

  capacity_receiver_lacks_room:
    title: {en: The receiver is qualified for what it takes over, ro: Cesionarul este calificat pentru ceea ce preia}
    applies_to: capacity_receiver
    message:
      en: "For {start} the receiver would answer for {capacity_committed_mw} MW, but it is qualified for {capacity_qualified_mw} MW."
      ro: "Pentru {start}, cesionarul ar răspunde de {capacity_committed_mw} MW, dar este calificat pentru {capacity_qualified_mw} MW."
    versions:
      tso-proposal:
        cite: art. 8.2(3)(a)
        basis: assumed
        refuse_when: capacity_committed_mw > capacity_qualified_mw
        note:
          en: The text asks only that the receiver be qualified. Counting what it already holds or offers is our choice.
          ro: Textul cere doar ca cesionarul să fie calificat. Socotirea a ceea ce deține sau ofertează deja este alegerea noastră.
      anre-127-2021:
        cite: "art. 184(a), 230(a)"
        basis: assumed
        note:
          en: The text asks only that the receiver be qualified. Counting what it already holds or offers is our choice.
          ro: Textul cere doar ca cesionarul să fie calificat. Socotirea a ceea ce deține sau ofertează deja este alegerea noastră.

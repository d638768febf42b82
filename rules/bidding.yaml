title: {en: Energy bids, ro: Oferte de energie}

inputs:
  product: {type: choice, choices: [aFRR, mFRR, RR, FCR, specific], title: {en: Product, ro: Produs}}
  day: {type: day, title: {en: Delivery day, ro: Ziua de livrare}}
  start: {type: instant, title: {en: Start of the interval, ro: Începutul intervalului}}
  received_at: {type: instant, title: {en: Moment of receipt, ro: Momentul primirii}}
  registered: {type: boolean, title: {en: The provider is registered, ro: Furnizorul este înregistrat}}
  mw: {type: number, unit: MW, title: {en: Power bid, ro: Putere ofertată}}
  min_mw: {type: number, unit: MW, title: {en: Least power that can be taken, ro: Puterea minimă care poate fi acceptată}}
  price: {type: number, title: {en: Bid price for one MWh, ro: Preț ofertat pentru un MWh}}
  currency: {type: choice, choices: [RON, EUR], title: {en: Currency of the bid, ro: Moneda ofertei}}
  qualified_mw:
    type: number
    unit: MW
    title: {en: Power qualified for the product and direction, ro: Putere calificată pentru produs și sens}
  offered_mw:
    type: number
    unit: MW
    title: {en: "The unit's bids for the interval, product and direction", ro: "Ofertele unității pe interval, produs și sens"}
  available_mw: {type: number, unit: MW, title: {en: Available power of the unit, ro: Puterea disponibilă a unității}}
  unit_offered_mw:
    type: number
    unit: MW
    title: {en: "The unit's bids for the interval and direction", ro: Ofertele unității pe interval și sens}
  pair_count:
    type: number
    title: {en: "Number of the unit's bids for the interval and direction", ro: Numărul ofertelor unității pe interval și sens}
  same_price_count:
    type: number
    title: {en: Number of those bids at this price, ro: Numărul acestor oferte cu același preț}
  day_ahead_price_eur: {type: number, unit: EUR/MWh, title: {en: Day-ahead price in euro, ro: Prețul PZU în euro}}
  previous_day_eur_rate:
    type: number
    unit: RON/EUR
    title: {en: Rate of the euro on the day before delivery, ro: Cursul euro din ziua dinaintea livrării}
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  complex: {type: boolean, title: {en: The bid has a group or a link, ro: Oferta are un grup sau o legătură}}
  direct_activation: {type: boolean, title: {en: The bid can be activated directly, ro: Oferta poate fi activată direct}}
  has_notification: {type: boolean, title: {en: The interval is notified, ro: Intervalul este notificat}}
  notified_mw: {type: number, unit: MW, title: {en: Notified power, ro: Putere notificată}}
  lowest_mw: {type: number, unit: MW, title: {en: Lowest power that the unit can run at, ro: Puterea minimă la care poate funcționa unitatea}}
  highest_mw: {type: number, unit: MW, title: {en: Highest power that the unit can run at, ro: Puterea maximă la care poate funcționa unitatea}}
  technical_minimum_mw: {type: number, unit: MW, title: {en: Technical minimum, ro: Minimul tehnic}}
  lowest_priced_mw:
    type: number
    unit: MW
    title: {en: Power of the one of those bids with the lowest price, ro: Puterea ofertei cu cel mai mic preț dintre acestea}
  extended_closure: {type: instant, title: {en: Extended gate closure, ro: Închiderea amânată a porții}}
  ramp_known: {type: boolean, title: {en: The unit's ramp is known, ro: Viteza de variație a unității este cunoscută}}
  ramp_mw_per_minute: {type: number, unit: MW/min, title: {en: Ramp in this direction, ro: Viteza de variație în acest sens}}
  eur_rate_known: {type: boolean, title: {en: The rate of the euro is known, ro: Cursul euro este cunoscut}}
  group_activation_differs:
    type: boolean
    title: {en: Only some bids of its group can be activated directly, ro: Numai unele oferte din grupul ei pot fi activate direct}
  links_to_one_interval: {type: number, title: {en: Most links of the bid to one interval, ro: Cele mai multe legături ale ofertei către un interval}}
  links_on_kind_of_activation:
    type: boolean
    title: {en: A link tells direct from scheduled activation, ro: O legătură deosebește activarea directă de cea programată}
  notice_minutes: {type: number, unit: min, title: {en: Time left until delivery, ro: Timpul rămas până la livrare}}
  bid_activated: {type: boolean, title: {en: The bid has been activated, ro: Oferta a fost activată}}
  emergency: {type: boolean, title: {en: The TSO announces an emergency, ro: OTS anunță o situație de urgență}}

rules:
  gate_opens_at:
    title: {en: Gate opening, ro: Deschiderea porții}
    versions:
      tso-proposal:
        cite: art. 6.1(3)(b)
        basis: assumed
        deadline: 1 day before day at 12:00 CET
        note:
          en: Bidding starts when the day-ahead market closes. The text gives no hour; noon CET is the usual one.
          ro: Ofertarea începe la închiderea PZU. Textul nu dă ora; cea obișnuită este 12:00 CET.
        examples:
          - {given: {day: 2024-06-12}, expect: 2024-06-11T10:00Z}
      anre-61-2020:
        cite: art. 52
        deadline: 1 week before day
        note:
          en: Days are those of Bucharest, so the gate opens at midnight there.
          ro: Zilele sunt cele de la București, așa că poarta se deschide la miezul nopții, ora locală.
        examples:
          - {given: {day: 2024-06-12}, expect: 2024-06-04T21:00Z}
      anre-127-2021: {cite: art. 42(b)}

  rr_gate_closes_at:
    title: {en: Gate closure for RR, ro: Închiderea porții pentru RI}
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 7
        deadline: 55 minutes before start
        note:
          en: The 60 minutes that the text sets for up to the platform's first year are left out.
          ro: Cele 60 de minute prevăzute de text pentru cel mult primul an al platformei nu se aplică aici.
        examples:
          - {given: {start: 2024-06-12T10:00Z}, expect: 2024-06-12T09:05Z}
      anre-61-2020:
        cite: art. 52
        deadline: 50 minutes before start
        examples:
          - {given: {start: 2024-06-12T10:00Z}, expect: 2024-06-12T09:10Z}
      anre-127-2021: {cite: art. 42(b)(i)}

  frr_gate_closes_at:
    title: {en: Gate closure for the other products, ro: Închiderea porții pentru celelalte produse}
    versions:
      tso-proposal:
        cite: art. 6.1(3)(b)
        basis: assumed
        deadline: 25 minutes before start
        note:
          en: The text gives no time; that of the European platforms is taken.
          ro: Textul nu dă un termen; se preia cel al platformelor europene.
        examples:
          - {given: {start: 2024-06-12T10:00Z}, expect: 2024-06-12T09:35Z}
      anre-61-2020:
        cite: art. 52
        deadline: 50 minutes before start
        examples:
          - {given: {start: 2024-06-12T10:00Z}, expect: 2024-06-12T09:10Z}
      anre-127-2021:
        cite: art. 42(b)(ii)
        deadline: 25 minutes before start
        examples:
          - {given: {start: 2024-07-12T10:00Z}, expect: 2024-07-12T09:35Z}

  gate_closes_at:
    title: {en: Gate closure, ro: Închiderea porții}
    versions:
      tso-proposal:
        cite: art. 6.1(3)(b)
        cases:
          - {when: product == "RR", then: rr_gate_closes_at}
          - otherwise: frr_gate_closes_at
      anre-61-2020: {cite: art. 52}
      anre-127-2021: {cite: art. 42(b)}

  gate_not_open:
    title: {en: No bid before the gate opens, ro: Nicio ofertă înainte de deschiderea porții}
    applies_to: gate
    field: start
    message:
      en: "Bidding for {start} opens on {gate_opens_at}."
      ro: "Ofertarea pentru {start} se deschide la {gate_opens_at}."
    versions:
      tso-proposal: {cite: art. 6.1(3)(b), refuse_when: received_at < gate_opens_at}
      anre-61-2020: {cite: art. 52}
      anre-127-2021: {cite: art. 42(b)}

  gate_closed:
    title: {en: No bid or change once the gate has closed, ro: Nicio ofertă sau modificare după închiderea porții}
    applies_to: gate
    field: start
    message:
      en: "Bidding for {start} closed on {gate_closes_at}."
      ro: "Ofertarea pentru {start} s-a închis la {gate_closes_at}."
    versions:
      tso-proposal:
        cite: art. 6.1(4)–(5)
        refuse_when: received_at >= gate_closes_at
        note:
          en: A bid that arrives at the very moment of closure is late.
          ro: O ofertă sosită chiar în clipa închiderii este întârziată.
      anre-61-2020: {cite: "art. 52, 56"}
      anre-127-2021: {cite: art. 42–43}

  provider_not_registered:
    title: {en: Only registered providers bid, ro: Ofertează numai furnizorii înregistrați}
    applies_to: bid
    field: unit_id
    message:
      en: The provider is not registered in the balancing market for this interval.
      ro: Furnizorul nu este înregistrat pe piața de echilibrare pentru acest interval.
    versions:
      tso-proposal: {cite: art. 4(10), refuse_when: not registered}
      anre-127-2021: {cite: "art. 13, 19"}

  no_energy_bids_for_product:
    title: {en: The product takes energy bids, ro: Produsul primește oferte de energie}
    applies_to: bid
    field: product
    message:
      en: "These rules take no energy bids for this product: {product_name}."
      ro: "Aceste reguli nu prevăd oferte de energie pentru produsul: {product_name}."
    versions:
      tso-proposal: {cite: art. 6.1(3)(a), refuse_when: not product_traded or product == "FCR"}
      anre-61-2020: {cite: art. 9}
      anre-127-2021: {cite: art. 42(a)}

  unit_not_qualified:
    title: {en: Only qualified units bid, ro: Ofertează numai unitățile calificate}
    applies_to: bid
    field: unit_id
    message:
      en: "The unit is not qualified for {product_name} in this direction."
      ro: "Unitatea nu este calificată pentru {product_name} în acest sens."
    versions:
      tso-proposal:
        cite: art. 4(2), (5), 6.1(17)
        refuse_when: qualified_mw == 0
        examples:
          - {given: {qualified_mw: 0}, expect: true}
          - {given: {qualified_mw: 1}, expect: false}
      anre-61-2020: {cite: "art. 7, 21, 49"}
      anre-127-2021: {cite: "art. 6, 17, 51"}

  bids_exceed_qualification:
    title: {en: Bids stay within the qualified power, ro: Ofertele se încadrează în puterea calificată}
    applies_to: bid
    field: mw
    message:
      en: "The unit's bids for this interval come to {offered_mw} MW, but it is qualified for {qualified_mw} MW."
      ro: "Ofertele unității pentru acest interval însumează {offered_mw} MW, dar ea este calificată pentru {qualified_mw} MW."
    versions:
      tso-proposal:
        cite: art. 6.1(17)
        refuse_when: 0 < qualified_mw < offered_mw
        examples:
          - {given: {qualified_mw: 1, offered_mw: 2}, expect: true}
          - {given: {qualified_mw: 1, offered_mw: 1}, expect: false}
          - {given: {qualified_mw: 0, offered_mw: 2}, expect: false}
      anre-61-2020: {cite: "art. 60, 64", repealed: true}
      anre-127-2021:
        cite: art. 51
        refuse_when: 0 < qualified_mw < offered_mw
        examples:
          - {given: {qualified_mw: 1, offered_mw: 2}, expect: true}
          - {given: {qualified_mw: 1, offered_mw: 1}, expect: false}
          - {given: {qualified_mw: 0, offered_mw: 2}, expect: false}

  bids_exceed_availability:
    title: {en: Bids stay within the available power, ro: Ofertele se încadrează în puterea disponibilă}
    applies_to: bid
    field: mw
    message:
      en: "The unit's bids for this interval come to {unit_offered_mw} MW, but {bid_room_mw} MW are available."
      ro: "Ofertele unității pentru acest interval însumează {unit_offered_mw} MW, dar puterea disponibilă este de {bid_room_mw} MW."
    versions:
      anre-61-2020:
        cite: art. 60
        refuse_when: unit_offered_mw > bid_room_mw
        note:
          en: The limit is the text's. Taking the installed power for a unit that has declared nothing is our choice.
          ro: Limita este cea din text. Folosirea puterii instalate pentru o unitate care nu a declarat nimic este alegerea noastră.
      anre-127-2021: {cite: art. 51, repealed: true}

  bids_below_technical_minimum:
    title: {en: Downward bids respect the technical minimum, ro: Ofertele la reducere respectă minimul tehnic}
    applies_to: bid
    field: mw
    message:
      en: >-
        Downward bids must leave the unit at its technical minimum of {technical_minimum_mw} MW or above. Or they stop it,
        with at least that much in the bid with the lowest price.
      ro: >-
        Ofertele la reducere trebuie să lase unitatea cel puțin la minimul tehnic de {technical_minimum_mw} MW. Sau o opresc,
        cu cel puțin această putere în oferta cu cel mai mic preț.
    versions:
      anre-61-2020:
        cite: art. 60
        refuse_when: >-
          direction == "down" and has_notification and 0 < technical_minimum_mw <= notified_mw
          and notified_mw - unit_offered_mw < technical_minimum_mw
          and (unit_offered_mw < notified_mw or lowest_priced_mw < technical_minimum_mw)
        examples:
          - given: {direction: down, has_notification: true, notified_mw: 100, technical_minimum_mw: 40, unit_offered_mw: 60}
            expect: false
          - given: {direction: down, has_notification: true, notified_mw: 100, technical_minimum_mw: 40, unit_offered_mw: 61}
            expect: true
          - given: {direction: down, has_notification: true, notified_mw: 1, technical_minimum_mw: 0.5, unit_offered_mw: 0.6}
            expect: true
      anre-127-2021:
        cite: art. 51
        basis: assumed
        repealed: true
        note:
          en: The order is silent on this check. We drop it, since the article names only the qualified power.
          ro: Ordinul nu pomenește această verificare. Renunțăm la ea, fiindcă articolul numește doar puterea calificată.

  bid_currency:
    title: {en: Currency of bids, ro: Moneda ofertelor}
    choices:
      RON: {en: lei, ro: lei}
      EUR: {en: euro, ro: euro}
    versions:
      tso-proposal: {cite: art. 6.1(11), method: EUR}
      anre-61-2020: {cite: art. 62, method: RON}
      anre-127-2021:
        cite: art. 50, 63
        cases:
          - {when: product == "mFRR", then: '"EUR"'}
          - otherwise: '"RON"'
        note:
          en: Article 50 has aFRR in euro, but article 63 keeps it in lei on the local platform, which this is.
          ro: Articolul 50 dă RRFa în euro, dar articolul 63 o păstrează în lei pe platforma locală, cum este aceasta.

  euro_bids_converted:
    title: {en: Whether a bid in euro is taken and converted, ro: Dacă o ofertă în euro este primită și convertită}

  conversion_rate_days_before:
    title: {en: Days from the rate that converts a bid to its delivery, ro: Zilele dintre cursul de conversie al unei oferte și livrare}

  wrong_currency:
    title: {en: Bids are in the currency of their product, ro: Ofertele sunt în moneda produsului lor}
    applies_to: bid
    field: currency
    message:
      en: "Bids for {product_name} are priced in {bid_currency}."
      ro: "Ofertele pentru {product_name} au prețul în {bid_currency}."
    versions:
      tso-proposal: {cite: art. 6.1(11), refuse_when: currency != bid_currency}
      anre-61-2020: {cite: art. 62}
      anre-127-2021: {cite: "art. 50, 63"}

  price_limits_apply:
    title: {en: Whether bid prices are limited, ro: Dacă prețurile ofertelor sunt limitate}
    versions:
      tso-proposal:
        cite: art. 6.1(12)
        value:
          - {value: true}
          - {value: false, from: 2021-12-31}
        examples:
          - {given: {day: 2021-12-30}, expect: true}
          - {given: {day: 2021-12-31}, expect: false}
      anre-61-2020: {cite: art. 59, repealed: true}

  lowest_bid_price:
    title: {en: Lowest bid price, ro: Prețul minim al unei oferte}
    unit: EUR/MWh
    versions:
      tso-proposal:
        cite: art. 6.1(13)
        value: -200
        note:
          en: The text writes euro per MW, which we read as per MWh.
          ro: Textul scrie euro pe MW, ceea ce citim ca euro pe MWh.
      anre-61-2020: {cite: art. 59, repealed: true}

  bid_price_margin:
    title: {en: Room for bids above the day-ahead price, ro: Marja ofertelor peste prețul PZU}
    unit: EUR/MWh
    versions:
      tso-proposal:
        cite: art. 6.1(14)
        value: 200
        note:
          en: The text writes euro per MW, which we read as per MWh.
          ro: Textul scrie euro pe MW, ceea ce citim ca euro pe MWh.
      anre-61-2020: {cite: art. 59, repealed: true}

  highest_bid_price:
    title: {en: Highest bid price, ro: Prețul maxim al unei oferte}
    unit: EUR/MWh
    versions:
      tso-proposal:
        cite: art. 6.1(14)
        formula: max(day_ahead_price_eur, 0) + bid_price_margin
        examples:
          - {given: {day_ahead_price_eur: 55.5}, expect: 255.5}
          - {given: {day_ahead_price_eur: -10}, expect: 200}
      anre-61-2020: {cite: art. 59, repealed: true}

  price_below_limit:
    title: {en: No price below the limit, ro: Niciun preț sub limită}
    applies_to: bid
    field: price
    message:
      en: "The price cannot be below {lowest_bid_price} EUR/MWh."
      ro: "Prețul nu poate fi sub {lowest_bid_price} EUR/MWh."
    versions:
      tso-proposal:
        cite: art. 6.1(13)
        refuse_when: price_limits_apply and price < lowest_bid_price
        examples:
          - {given: {day: 2021-06-01, price: -200}, expect: false}
          - {given: {day: 2021-06-01, price: -200.01}, expect: true}
      anre-61-2020: {cite: art. 59, repealed: true}

  price_above_limit:
    title: {en: No price above the limit, ro: Niciun preț peste limită}
    applies_to: bid
    field: price
    message:
      en: "The price cannot be above {highest_bid_price} EUR/MWh."
      ro: "Prețul nu poate depăși {highest_bid_price} EUR/MWh."
    versions:
      tso-proposal:
        cite: art. 6.1(14)
        refuse_when: price_limits_apply and price > bid_price_margin and price > highest_bid_price
        note:
          en: The limit is never below the margin, so a lower bid needs no day-ahead price.
          ro: Limita nu coboară sub marjă, deci o ofertă mai mică nu are nevoie de prețul PZU.
      anre-61-2020: {cite: art. 59, repealed: true}

  technical_price_limit_eur:
    title: {en: Technical price limit in euro, ro: Limita tehnică de preț în euro}
    unit: EUR/MWh
    versions:
      anre-61-2020: {cite: art. 59, value: 99999}
      anre-127-2021:
        cite: art. 50
        basis: assumed
        repealed: true
        note:
          en: The order neither sets a price limit nor rules one out. Dropping it is our choice.
          ro: Ordinul nici nu stabilește, nici nu exclude o limită de preț. Renunțarea la ea este alegerea noastră.

  technical_price_limit:
    title: {en: Technical price limit, ro: Limita tehnică de preț}
    unit: RON/MWh
    versions:
      anre-61-2020:
        cite: art. 59
        formula: technical_price_limit_eur * previous_day_eur_rate
        examples:
          - {given: {previous_day_eur_rate: 5}, expect: 499995}
      anre-127-2021:
        cite: art. 50
        basis: assumed
        repealed: true
        note:
          en: The order neither sets a price limit nor rules one out. Dropping it is our choice.
          ro: Ordinul nici nu stabilește, nici nu exclude o limită de preț. Renunțarea la ea este alegerea noastră.

  price_beyond_technical_limit:
    title: {en: No price beyond the technical limit, ro: Niciun preț dincolo de limita tehnică}
    applies_to: bid
    field: price
    message:
      en: "The price must stay within ±{technical_price_limit} lei/MWh."
      ro: "Prețul trebuie să se încadreze în ±{technical_price_limit} lei/MWh."
    versions:
      anre-61-2020:
        cite: art. 59, 62
        refuse_when: abs(price) > technical_price_limit_eur and abs(price) > technical_price_limit
        note:
          en: A euro is worth more than a leu, so an ordinary price needs no rate, which a week ahead is not yet known.
          ro: Un euro valorează mai mult de un leu, deci un preț obișnuit nu are nevoie de curs, necunoscut cu o săptămână înainte.
      anre-127-2021:
        cite: art. 50
        basis: assumed
        repealed: true
        note:
          en: The order neither sets a price limit nor rules one out. Dropping it is our choice.
          ro: Ordinul nici nu stabilește, nici nu exclude o limită de preț. Renunțarea la ea este alegerea noastră.

  lei_prices_checked_from:
    title: {en: When prices in lei begin to be checked, ro: Când începe verificarea prețurilor în lei}

  euro_price_beyond_technical_limit:
    title: {en: No price in euro beyond the technical limit, ro: Niciun preț în euro dincolo de limita tehnică}
    applies_to: bid
    field: price
    message:
      en: "The price must stay within ±{technical_price_limit_eur} EUR/MWh."
      ro: "Prețul trebuie să se încadreze în ±{technical_price_limit_eur} EUR/MWh."

  bid_left_out_for_its_price:
    title: {en: Whether its price keeps a bid out of the merit order, ro: Dacă prețul ține o ofertă în afara ordinii de merit}

  most_pairs:
    title: {en: Most price–quantity pairs in an offer, ro: Numărul maxim de perechi preț–cantitate dintr-o ofertă}
    versions:
      anre-61-2020: {cite: art. 44, value: 10}
      anre-127-2021:
        cite: art. 49, 57–63
        basis: assumed
        repealed: true
        note:
          en: The order is silent on the number of bids, and leaves their form to the TSO. Dropping the limit is our choice.
          ro: Ordinul nu dă numărul ofertelor și lasă forma lor în seama OTS. Renunțarea la limită este alegerea noastră.

  too_many_pairs:
    title: {en: Number of pairs in an offer, ro: Numărul perechilor dintr-o ofertă}
    applies_to: bid
    field: start
    message:
      en: "The unit's bids for this interval and direction number {pair_count}; the most allowed is {most_pairs}."
      ro: "Numărul ofertelor unității pentru acest interval și sens este {pair_count}; maximul permis este {most_pairs}."
    versions:
      anre-61-2020:
        cite: art. 44
        refuse_when: pair_count > most_pairs
        examples:
          - {given: {pair_count: 10}, expect: false}
          - {given: {pair_count: 11}, expect: true}
      anre-127-2021:
        cite: art. 49, 57–63
        basis: assumed
        repealed: true
        note:
          en: The order is silent on the number of bids, and leaves their form to the TSO. Dropping the limit is our choice.
          ro: Ordinul nu dă numărul ofertelor și lasă forma lor în seama OTS. Renunțarea la limită este alegerea noastră.

  prices_not_rising:
    title: {en: Each pair has a higher price than the last, ro: Fiecare pereche are un preț mai mare decât precedenta}
    applies_to: bid
    field: price
    message:
      en: "The unit has another bid at {price} for this interval and direction. Join the two."
      ro: "Unitatea mai are o ofertă la {price} pentru acest interval și sens. Uniți-le."
    versions:
      anre-61-2020:
        cite: art. 62
        refuse_when: same_price_count > 1
        note:
          en: The portal puts pairs in price order itself, so only a repeated price breaks the rule.
          ro: Portalul ordonează singur perechile după preț, deci numai un preț repetat încalcă regula.
        examples:
          - {given: {same_price_count: 1}, expect: false}
          - {given: {same_price_count: 2}, expect: true}
      anre-127-2021:
        cite: art. 49, 57–63
        basis: assumed
        repealed: true
        note:
          en: The order is silent on rising prices, and leaves the form of bids to the TSO. Dropping the check is our choice.
          ro: Ordinul nu cere prețuri crescătoare și lasă forma ofertelor în seama OTS. Renunțarea la verificare este alegerea noastră.

  minimum_bid_mw:
    title: {en: Smallest bid, ro: Oferta minimă}
    unit: MW
    versions:
      anre-127-2021: {cite: "art. 57, 59, 62", value: 1}

  maximum_bid_mw:
    title: {en: Largest bid, ro: Oferta maximă}
    unit: MW
    versions:
      anre-127-2021: {cite: "art. 57, 59, 62", value: 9999}

  afrr_bid_exceeds_ramp:
    title: {en: An aFRR bid can be given in time, ro: O ofertă de RRFa poate fi livrată la timp}
    applies_to: bid
    field: mw
    message:
      en: "Within the full activation time the unit can give {ramp_room_mw} MW, not {mw} MW."
      ro: "În timpul de activare completă unitatea poate da {ramp_room_mw} MW, nu {mw} MW."
    versions:
      anre-127-2021:
        cite: art. 62
        basis: assumed
        refuse_when: product == "aFRR" and ramp_known and mw > ramp_room_mw
        note:
          en: The limit is the text's. Working it out from the ramp that the TSO has entered, if any, is our choice.
          ro: Limita este cea din text. Calculul ei din viteza de variație introdusă de OTS, dacă există, este alegerea noastră.
        examples:
          - {given: {product: aFRR, day: 2025-12-18, ramp_known: true, ramp_mw_per_minute: 2, mw: 10}, expect: false}
          - {given: {product: aFRR, day: 2025-12-18, ramp_known: true, ramp_mw_per_minute: 2, mw: 11}, expect: true}

  bid_step_mw:
    title: {en: Step of bids and activations, ro: Pasul ofertelor și al activărilor}
    unit: MW
    versions:
      anre-127-2021:
        cite: art. 58–62
        basis: assumed
        value: 1
        note:
          en: The text gives this step for mFRR and aFRR bids, and for RR only for activations. We use it for RR bids too.
          ro: Textul dă acest pas pentru ofertele de RRFm și RRFa, iar la RI numai pentru activări. Îl folosim și la ofertele de RI.

  bid_size_out_of_range:
    title: {en: Size of a bid, ro: Mărimea unei oferte}
    applies_to: bid
    field: mw
    message:
      en: "A bid is between {minimum_bid_mw} and {maximum_bid_mw} MW, not {mw} MW."
      ro: "O ofertă are între {minimum_bid_mw} și {maximum_bid_mw} MW, nu {mw} MW."
    versions:
      anre-127-2021:
        cite: art. 57, 59, 62
        refuse_when: not minimum_bid_mw <= mw <= maximum_bid_mw
        examples:
          - {given: {mw: 0.999}, expect: true}
          - {given: {mw: 1}, expect: false}
          - {given: {mw: 9999}, expect: false}
          - {given: {mw: 10000}, expect: true}

  bid_off_step:
    title: {en: Bids come in whole steps, ro: Ofertele se fac în pași întregi}
    applies_to: bid
    field: mw
    message:
      en: "A bid and its minimum must be multiples of {bid_step_mw} MW."
      ro: "Oferta și minimul ei trebuie să fie multipli de {bid_step_mw} MW."
    versions:
      anre-127-2021:
        cite: art. 58–62
        basis: assumed
        refuse_when: not (multiple_of(mw, bid_step_mw) and multiple_of(min_mw, bid_step_mw))
        note:
          en: The text asks for whole steps in mFRR and aFRR bids. We ask the same of RR bids and of a bid's minimum.
          ro: Textul cere pași întregi la ofertele de RRFm și RRFa. Noi îi cerem și la ofertele de RI, și la minimul unei oferte.
        examples:
          - {given: {mw: 7, min_mw: 3}, expect: false}
          - {given: {mw: 7.5, min_mw: 3}, expect: true}

  afrr_bid_indivisible:
    title: {en: aFRR bids are divisible, ro: Ofertele de RRFa sunt divizibile}
    applies_to: bid
    field: min_mw
    message:
      en: An aFRR bid must be fully divisible.
      ro: O ofertă de RRFa trebuie să fie complet divizibilă.
    versions:
      anre-127-2021:
        cite: art. 62–63
        refuse_when: product == "aFRR" and min_mw > bid_step_mw
        note:
          en: The text allows only divisible bids, in steps of 1 MW. We read that as no minimum above one step.
          ro: Textul permite numai oferte divizibile, în pași de 1 MW. Înțelegem că minimul nu poate depăși un pas.

  bid_room_mw:
    title: {en: Power that a unit can offer in one direction, ro: Puterea pe care o unitate o poate oferta într-un sens}
    unit: MW
    versions:
      anre-61-2020:
        cite: art. 41–43, 60
        basis: assumed
        cases:
          - {when: not has_notification, then: available_mw}
          - {when: direction == "up", then: "max(highest_mw - notified_mw, 0)"}
          - otherwise: max(notified_mw - lowest_mw, 0)
        note:
          en: The text counts from the notified power. Letting all that is available be offered before a notification is our choice.
          ro: Textul socotește de la puterea notificată. Ofertarea întregii puteri disponibile înainte de notificare este alegerea noastră.
        examples:
          - {given: {has_notification: true, direction: up, highest_mw: 100, notified_mw: 70}, expect: 30}
          - {given: {has_notification: true, direction: down, lowest_mw: 0, notified_mw: 70}, expect: 70}
          - {given: {has_notification: true, direction: up, highest_mw: 60, notified_mw: 70}, expect: 0}
          - {given: {has_notification: true, direction: down, lowest_mw: 20, notified_mw: 10}, expect: 0}
      anre-127-2021: {cite: art. 51, repealed: true}

  complex_bid_not_allowed:
    title: {en: Which bids can have groups and links, ro: Ofertele care pot avea grupuri și legături}
    applies_to: bid
    field: product
    message:
      en: "Bids for {product_name} can have no groups and no links."
      ro: "Ofertele pentru {product_name} nu pot avea grupuri sau legături."
    versions:
      tso-proposal:
        source: rr-framework
        cite: art. 9(3)
        basis: assumed
        refuse_when: complex and product == "aFRR"
        note:
          en: The article allows groups and links for RR. Allowing them for all but aFRR is our choice.
          ro: Articolul permite grupuri și legături la RI. Permiterea lor la toate produsele în afară de RRFa este alegerea noastră.
      anre-61-2020:
        cite: art. 61
        basis: assumed
        refuse_when: complex
        note:
          en: The order knows only price–quantity pairs, and is silent on groups and links. Refusing them is our choice.
          ro: Ordinul cunoaște doar perechi preț–cantitate și nu pomenește grupuri sau legături. Refuzul lor este alegerea noastră.
      anre-127-2021:
        cite: "art. 58, 61, 63"
        basis: assumed
        refuse_when: complex and product == "aFRR"
        note:
          en: The text allows groups and links for RR and mFRR. It is silent for aFRR, where we refuse them.
          ro: Textul permite grupuri și legături la RI și RRFm. La RRFa nu le pomenește, iar noi le refuzăm.

  direct_activation_not_allowed:
    title: {en: Which bids can be activated directly, ro: Ofertele care pot fi activate direct}
    applies_to: bid
    field: direct_activation
    message:
      en: Only an mFRR bid can be activated directly.
      ro: Numai o ofertă de RRFm poate fi activată direct.
    versions:
      tso-proposal:
        cite: art. 4(3)
        basis: assumed
        refuse_when: direct_activation and product != "mFRR"
        note:
          en: The text leaves the products' features to European rules, so those of order 127 are taken.
          ro: Textul lasă caracteristicile produselor în seama regulilor europene, așa că se preiau cele din ordinul 127.
      anre-127-2021:
        cite: art. 57, 59, 62
        note:
          en: RR is scheduled and aFRR is automatic; only mFRR has both kinds of activation.
          ro: RI se activează programat, iar RRFa automat; numai RRFm are ambele tipuri de activare.

  link_reach_intervals:
    title: {en: Intervals that a conditional link can reach back, ro: Intervalele peste care poate trece o legătură condiționată}
    versions:
      tso-proposal:
        basis: assumed
        value: 2
        note:
          en: The texts speak only of consecutive intervals. Two is what ENTSO-E's bid documents use.
          ro: Textele vorbesc doar de intervale consecutive. Documentele de ofertă ENTSO-E folosesc două.
        examples:
          - {expect: 2}

  most_links_to_an_interval:
    title: {en: Most conditional links of a bid to one interval, ro: Numărul maxim de legături condiționate ale unei oferte către un interval}

  too_many_links:
    title: {en: Number of conditional links, ro: Numărul legăturilor condiționate}
    applies_to: bid
    field: links
    message:
      en: "A bid can link to at most {most_links_to_an_interval} bids of one interval, not {links_to_one_interval}."
      ro: "O ofertă se poate lega de cel mult {most_links_to_an_interval} oferte dintr-un interval, nu de {links_to_one_interval}."

  link_condition_not_allowed:
    title: {en: Conditions that a link can have, ro: Condițiile pe care le poate avea o legătură}
    applies_to: bid
    field: links
    message:
      en: "A link of {product_name} can only ask whether the earlier bid was activated."
      ro: "O legătură de {product_name} poate depinde numai de faptul că oferta anterioară a fost sau nu activată."

  group_mixes_activation:
    title: {en: A group has one kind of activation, ro: Un grup are un singur tip de activare}
    applies_to: bid
    field: direct_activation
    message:
      en: Either all the bids of a multipart or exclusive group offer direct activation, or none does.
      ro: Într-un grup multipart sau exclusiv, fie toate ofertele permit activarea directă, fie niciuna.

  unavailability_notice_minutes:
    title: {en: Notice for reporting a bid unavailable, ro: Preavizul pentru raportarea unei oferte ca indisponibilă}
    unit: min

  unavailability_reported_late:
    title: {en: A bid is reported unavailable in time, ro: O ofertă se raportează la timp ca indisponibilă}
    applies_to: bid_unavailability
    message:
      en: It is too late to report this bid unavailable. If it is activated, answer the dispatch order.
      ro: Este prea târziu pentru a raporta această ofertă ca indisponibilă. Dacă este activată, răspundeți la dispoziția de dispecer.

  unavailable_bid_activated:
    title: {en: An activated bid cannot be withdrawn, ro: O ofertă activată nu poate fi retrasă}
    applies_to: bid_unavailability
    message:
      en: This bid has been activated. Answer its dispatch order instead.
      ro: Această ofertă a fost activată. Răspundeți la dispoziția de dispecer.

  group_unavailable_as_one:
    title:
      en: Whether a multipart or exclusive group becomes unavailable as a whole
      ro: Dacă un grup multipart sau exclusiv devine indisponibil în întregime

  restriction_before_gate:
    title: {en: Only a final bid is reported or marked, ro: Se raportează sau se marchează numai o ofertă definitivă}
    applies_to: bid_restriction
    message:
      en: "Until {gate_closes_at}, the provider can still change or cancel the bid."
      ro: "Până la {gate_closes_at}, furnizorul încă poate modifica sau anula oferta."
    versions:
      tso-proposal:
        cite: "art. 6.1(6), (18)"
        basis: assumed
        refuse_when: received_at < gate_closes_at
        note:
          en: The text puts the provider's report after the gate. It gives no time for the TSO's marking, which we make wait too.
          ro: Textul pune raportarea furnizorului după închiderea porții. Pentru marcarea de către OTS nu dă un moment; aplicăm aceeași regulă.
      anre-127-2021:
        cite: "art. 44, 52"
        basis: assumed
        note:
          en: The text puts the provider's report after the gate. It gives no time for the TSO's marking, which we make wait too.
          ro: Textul pune raportarea furnizorului după închiderea porții. Pentru marcarea de către OTS nu dă un moment; aplicăm aceeași regulă.

  gate_extended_past_start:
    title: {en: A gate closes before delivery, ro: Poarta se închide înaintea livrării}
    applies_to: gate_extension
    field: minutes
    message:
      en: The gate would close after its interval has begun.
      ro: Poarta s-ar închide după începutul intervalului ei.
    versions:
      tso-proposal:
        cite: art. 6.3(13)
        basis: assumed
        refuse_when: extended_closure > start
        note:
          en: In an emergency any deadline can move. The text sets no bound, so the start of delivery is taken.
          ro: În caz de urgență, orice termen poate fi amânat. Textul nu pune o limită, așa că se ia începutul livrării.
      anre-127-2021: {cite: art. 84, basis: assumed}

  extra_bids_mandatory:
    title: {en: Whether providers must answer a call for extra bids, ro: Dacă furnizorii trebuie să răspundă unei cereri de oferte suplimentare}
    versions:
      tso-proposal: {cite: art. 6.1(1)(c), value: true}
      anre-61-2020:
        cite: art. 51
        formula: emergency
      anre-127-2021: {cite: art. 41, value: false}

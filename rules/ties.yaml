title: {en: Bids at the same price, ro: Oferte la același preț}

inputs:
  product: {type: choice, choices: [aFRR, mFRR, RR, FCR, specific], title: {en: Product, ro: Produs}}
  mw: {type: number, unit: MW, title: {en: Power bid, ro: Putere ofertată}}
  min_mw: {type: number, unit: MW, title: {en: Least power that can be taken, ro: Puterea minimă care poate fi acceptată}}
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  unit_technology:
    type: choice
    choices: [wind, solar, hydro, pumped_storage, cogeneration, thermal, nuclear, biomass, consumer, storage, mixed, other]
    title: {en: Technology of the unit, ro: Tehnologia unității}
  priority_category:
    type: choice
    choices: [legacy_wind, legacy_solar, legacy_cogeneration, legacy_spilling_hydro, renewable, small, none]
    title: {en: Category of priority dispatch, ro: Categoria de dispecerizare prioritară}
  near_congestion: {type: boolean, title: {en: The unit could cause a congestion, ro: Unitatea ar putea produce o congestie}}
  reverses_too_soon: {type: boolean, title: {en: The unit has only just moved the other way, ro: Unitatea abia a variat în sens opus}}
  starts_or_stops: {type: boolean, title: {en: The unit would start or stop, ro: Unitatea ar porni sau s-ar opri}}
  above_minimum: {type: boolean, title: {en: This power is above the technical minimum, ro: Această putere este peste minimul tehnic}}
  above_high_efficiency: {type: boolean, title: {en: This power is above the high-efficiency capacity, ro: Această putere este peste capacitatea de înaltă eficiență}}
  above_heat_bound: {type: boolean, title: {en: Heat consumers do not need this power, ro: Consumatorii de căldură nu depind de această putere}}
  above_notification: {type: boolean, title: {en: This power is above the notified one, ro: Această putere este peste cea notificată}}
  against_congestion: {type: boolean, title: {en: The need is to relieve a congestion, ro: Cererea este pentru rezolvarea unei congestii}}
  bid_group: {type: choice, choices: [exclusive, multipart, inclusive, none], title: {en: Kind of the bid's group, ro: Felul grupului ofertei}}

rules:
  tie_kind_place:
    title: {en: "Place by kind of bid; the lowest goes first", ro: "Locul după felul ofertei; cel mai mic este primul"}

  tie_caution:
    title: {en: "Place by the system's needs; the lowest goes first", ro: "Locul după nevoile sistemului; cel mai mic este primul"}
    versions:
      tso-proposal:
        basis: assumed
        value: 0
        examples:
          - {expect: 0}
      anre-61-2020:
        source: selection-procedure
        cite: 8.2.7(i), 8.3.10
        basis: assumed
        cases:
          - {when: near_congestion, then: 2}
          - {when: reverses_too_soon or (starts_or_stops and direction == "up"), then: 1}
          - otherwise: 0
        note:
          en: >-
            The procedure lists the criteria, and the places are ours. Stops have their own places on the ladder of
            priority. A unit in secondary regulation is never stopped, since its band is kept. Ramps count through what
            each unit can give, and a spare MW goes to the faster one.
          ro: >-
            Procedura enumeră criteriile, iar locurile sunt alegerea noastră. Opririle au locurile lor în ordinea de
            prioritate. O unitate în reglaj secundar nu este oprită niciodată, fiindcă banda ei se păstrează. Vitezele
            contează prin ce poate da fiecare, iar un MW rămas revine celei mai rapide.
        examples:
          - {given: {near_congestion: true}, expect: 2}
          - {given: {near_congestion: false, reverses_too_soon: true}, expect: 1}
          - {given: {near_congestion: false, reverses_too_soon: false, starts_or_stops: false}, expect: 0}
      anre-127-2021:
        cite: art. 10(4)
        basis: assumed
        value: 0
        note:
          en: The order leaves the system's needs to a procedure of the TSO. We give them no weight in a tie.
          ro: Ordinul lasă nevoile sistemului în seama unei proceduri a OTS. Nu le dăm nicio pondere la egalitate.
        examples:
          - {expect: 0}

  category_rank:
    title: {en: Rank of a category of priority dispatch, ro: Rangul unei categorii de dispecerizare prioritară}
    versions:
      anre-61-2020:
        cite: art. 8(1)
        cases:
          - {when: priority_category == "none", then: 4}
          - {when: priority_category == "small", then: 3}
          - {when: priority_category == "renewable", then: 2}
          - otherwise: 1
        note:
          en: The four kinds of unit in the first category rank equally.
          ro: Cele patru feluri de unități din prima categorie au același rang.
        examples:
          - {given: {priority_category: legacy_wind}, expect: 1}
          - {given: {priority_category: renewable}, expect: 2}
          - {given: {priority_category: small}, expect: 3}
          - {given: {priority_category: none}, expect: 4}
      anre-127-2021:
        cite: art. 10(1)
        note:
          en: >-
            The four kinds of unit in the first category rank equally. The ranking holds until the TSO uses the European
            platforms.
          ro: >-
            Cele patru feluri de unități din prima categorie au același rang. Ierarhia se aplică până când OTS folosește
            platformele europene.

  tie_priority:
    title: {en: "Place by priority dispatch; the lowest goes first", ro: "Locul după dispecerizarea prioritară; cel mai mic este primul"}
    versions:
      tso-proposal:
        basis: assumed
        value: 0
        examples:
          - {expect: 0}
      anre-61-2020:
        source: selection-procedure
        cite: 8.2.7(j), 8.3.10
        basis: assumed
        cases:
          - {when: direction == "up", then: category_rank}
          - {when: 'not above_minimum and unit_technology in ["thermal", "nuclear"]', then: 6}
          - {when: priority_category == "none" and above_minimum, then: 1}
          - {when: priority_category == "none", then: 2}
          - {when: priority_category == "renewable", then: 3}
          - {when: priority_category == "small", then: 4}
          - {when: priority_category == "legacy_cogeneration" and above_high_efficiency, then: 5.1}
          - {when: priority_category == "legacy_cogeneration" and above_heat_bound, then: 5.2}
          - {when: above_notification, then: 5.3}
          - otherwise: 5.4
        note:
          en: >-
            Upward, the ranks are those of article 8 of the order. Downward, 1 to 5.4 are the procedure's steps; we read
            the first two, which overlap, as reducing and then stopping. Place 6, for stopping a thermal or nuclear
            unit, is ours. The procedure reduces renewables before small units, although article 8 has them the other
            way.
          ro: >-
            La creștere, rangurile sunt cele din articolul 8 al ordinului. La reducere, 1–5.4 sunt etapele procedurii;
            pe primele două, care se suprapun, le citim ca reducere, apoi oprire. Locul 6, pentru oprirea unei unități
            termice sau nucleare, este alegerea noastră. Procedura reduce regenerabilele înaintea unităților mici, deși
            articolul 8 le așază invers.
        examples:
          - {given: {direction: down, above_minimum: true, priority_category: none}, expect: 1}
          - {given: {direction: down, above_minimum: false, unit_technology: hydro, priority_category: none}, expect: 2}
          - {given: {direction: down, above_minimum: true, priority_category: renewable}, expect: 3}
          - {given: {direction: down, above_minimum: true, priority_category: small}, expect: 4}
          - given: {direction: down, above_minimum: true, priority_category: legacy_cogeneration, above_high_efficiency: true}
            expect: 5.1
          - given:
              {direction: down, above_minimum: true, priority_category: legacy_cogeneration, above_high_efficiency: false, above_heat_bound: true}
            expect: 5.2
          - {given: {direction: down, above_minimum: true, priority_category: legacy_wind, above_notification: true}, expect: 5.3}
          - {given: {direction: down, above_minimum: true, priority_category: legacy_wind, above_notification: false}, expect: 5.4}
          - {given: {direction: down, above_minimum: false, unit_technology: nuclear}, expect: 6}
      anre-127-2021:
        cite: art. 10(1)
        cases:
          - {when: direction == "up", then: category_rank}
          - otherwise: -category_rank
        examples:
          - {given: {direction: down, priority_category: small}, expect: -3}

  tie_goes_by_time:
    title: {en: Whether the earlier of two equal bids goes first, ro: Dacă dintre două oferte egale are întâietate cea mai veche}

  tie_shared_by_notification:
    title: {en: Whether a tie is shared by notified power, ro: Dacă egalitatea se împarte după puterea notificată}
    versions:
      tso-proposal: {basis: assumed, formula: "false"}
      anre-61-2020:
        source: selection-procedure
        cite: 8.2.7(j)(5.3)
        formula: tie_priority == 5.3
        examples:
          - {given: {tie_priority: 5.3}, expect: true}
      anre-127-2021:
        cite: art. 10(4)
        basis: assumed
        formula: "false"
        note:
          en: The order leaves the details of a tie to a procedure of the TSO. We do not carry over the sharing by notified power.
          ro: Ordinul lasă detaliile egalității în seama unei proceduri a OTS. Nu preluăm împărțirea după puterea notificată.

  tie_sharing:
    title: {en: How bids of equal price and place are taken, ro: Cum se iau ofertele cu același preț și loc}
    choices:
      by_arrival: {en: in the order of their arrival, ro: în ordinea sosirii}
      pro_rata: {en: in proportion to what each can give, ro: proporțional cu ce poate da fiecare}
    versions:
      tso-proposal: {basis: assumed, method: by_arrival}
      anre-61-2020:
        cite: art. 100, 112
        basis: assumed
        method: pro_rata
        note:
          en: The order shares the last price in proportion for fast regulation. Doing the same for the other products is ours.
          ro: Ordinul împarte proporțional la ultimul preț pentru reglajul rapid. Aplicarea la celelalte produse este alegerea noastră.

  tie_share_step_mw:
    title: {en: Step of a share, ro: Pasul unei cote}
    unit: MW
    versions:
      tso-proposal:
        basis: assumed
        value: 1
        examples:
          - {expect: 1}
      anre-61-2020:
        source: selection-procedure
        cite: 8.2.7(j)
        basis: assumed
        note:
          en: >-
            The procedure rounds to 1 MW in some downward steps, and we do so in every tie. We round down and give what
            is left to the largest remainders, so the total is exact.
          ro: >-
            Procedura rotunjește la 1 MW în unele etape de reducere, iar noi la orice egalitate. Rotunjim în jos și dăm
            ce rămâne celor mai mari resturi, astfel încât totalul este exact.

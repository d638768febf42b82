title: {en: Notes and disputes, ro: Note și contestații}

inputs:
  note_kind:
    type: choice
    choices: [information, regularisation]
    title: {en: Kind of note, ro: Felul notei}
  note_subject:
    type: choice
    choices: [energy, capacity, imbalance, redistribution, congestion, reservation, reactive]
    title: {en: What the note settles, ro: Obiectul notei}
  made_available_at:
    type: instant
    title: {en: Moment the document was made available, ro: Momentul punerii documentului la dispoziție}
  capacity_period_days:
    type: number
    title: {en: Delivery days from the first of the period to its last, ro: Zilele de livrare de la prima la ultima din perioadă}
  capacity_month_days:
    type: number
    title: {en: Days of the month in which the period starts, ro: Zilele lunii în care începe perioada}
  item_contested_before:
    type: boolean
    title:
      en: The same amount was contested in vain on an earlier version
      ro: Aceeași sumă a fost contestată fără succes într-o versiune anterioară
  metering_approved_since:
    type: boolean
    title:
      en: Approved metering came between that version and this one
      ro: Între acea versiune și aceasta au sosit valori măsurate aprobate
  opened_at: {type: instant, title: {en: Moment of the dispute, ro: Momentul contestației}}
  metering_received_at: {type: instant, title: {en: Moment the metering arrived, ro: Momentul primirii valorilor măsurate}}
  last_delivery_day: {type: day, title: {en: Last day of the delivery month, ro: Ultima zi a lunii de livrare}}

rules:
  confirmation_contest_by:
    title: {en: Deadline to contest a confirmation, ro: Termenul de contestare a unei confirmări}
    versions:
      tso-proposal:
        cite: art. 6.3(7)
        deadline: 5 days after made_available_at
        examples:
          - {given: {made_available_at: 2024-06-07T09:00Z}, expect: 2024-06-12T21:00Z}
      anre-61-2020:
        cite: art. 158
        deadline: 2 working days after made_available_at
        examples:
          - {given: {made_available_at: 2024-06-07T09:00Z}, expect: 2024-06-11T21:00Z}
      anre-127-2021:
        cite: art. 78
        deadline: 2 days after made_available_at
        examples:
          - {given: {made_available_at: 2024-07-05T09:00Z}, expect: 2024-07-07T21:00Z}

  regularisation_note_due_by:
    title: {en: Deadline for the regularisation note, ro: Termenul notei de regularizare}
    versions:
      tso-proposal:
        cite: art. 6.4(18)
        deadline: 2 working days after metering_received_at
        examples:
          - {given: {metering_received_at: 2024-06-07T09:00Z}, expect: 2024-06-11T21:00Z}
      anre-61-2020: {cite: art. 207}
      anre-127-2021:
        cite: art. 99
        deadline: 7 working days after last_delivery_day
        examples:
          - {given: {last_delivery_day: 2024-07-31}, expect: 2024-08-09T21:00Z}

  regularisation_note_contest_by:
    title: {en: Deadline to contest a regularisation note, ro: Termenul de contestare a unei note de regularizare}
    versions:
      tso-proposal:
        cite: art. 6.4(19)
        deadline: 1 working day after made_available_at
        examples:
          - {given: {made_available_at: 2024-06-07T09:00Z}, expect: 2024-06-10T21:00Z}
      anre-61-2020: {cite: art. 208}
      anre-127-2021:
        cite: art. 100
        deadline: 2 working days after made_available_at
        note:
          en: Article 126 gives three days for any note, but this one is specific and prevails.
          ro: Articolul 126 dă trei zile pentru orice notă, dar acesta este special și prevalează.
        examples:
          - {given: {made_available_at: 2024-07-05T09:00Z}, expect: 2024-07-09T21:00Z}

  information_note_contest_by:
    title: {en: Deadline to contest an information note, ro: Termenul de contestare a unei note de informare}
    versions:
      tso-proposal:
        cite: art. 6.9(3)
        deadline: 1 working day after made_available_at
        note:
          en: A term in days ends at 24:00 in Bucharest. Legal holidays are those of the year in question.
          ro: Un termen în zile se încheie la ora 24:00, la București. Sărbătorile legale sunt cele din anul respectiv.
        examples:
          - {given: {made_available_at: 2024-06-07T09:00Z}, expect: 2024-06-10T21:00Z}
      anre-61-2020: {cite: art. 236}
      anre-127-2021:
        cite: art. 126
        deadline: 3 working days after made_available_at
        examples:
          - {given: {made_available_at: 2024-07-05T09:00Z}, expect: 2024-07-10T21:00Z}

  imbalance_note_contest_by:
    title: {en: "Deadline for a balance responsible party to contest a note", ro: Termenul în care o PRE poate contesta o notă}
    versions:
      tso-proposal:
        cite: art. 190(1)
        source: order-61-imbalance
        basis: assumed
        deadline: 5 working days after made_available_at
        examples:
          - {given: {made_available_at: 2024-06-07T09:00Z}, expect: 2024-06-14T21:00Z}
      anre-61-2020: {cite: art. 190(1), source: order-61-imbalance}
      anre-127-2021: {cite: art. 237(1), source: order-127-pre}

  capacity_note_contest_by:
    title: {en: Deadline to contest a note for capacity, ro: Termenul de contestare a unei note pentru capacitate}
    versions:
      tso-proposal:
        cite: art. 6.9(3)
        basis: assumed
        deadline: 1 working day after made_available_at
        note:
          en: The proposal has no note for capacity, so the term for its other notes stands.
          ro: Propunerea nu are o notă pentru capacitate, așa că se aplică termenul celorlalte note.
        examples:
          - {given: {made_available_at: 2024-07-05T09:00Z}, expect: 2024-07-08T21:00Z}
      anre-127-2021:
        cite: "art. 174, 219"
        note:
          en: Article 126 gives three days for any note, but these are specific and prevail.
          ro: Articolul 126 dă trei zile pentru orice notă, dar acestea sunt speciale și prevalează.

  note_is_for_balance_party:
    title: {en: "The note is a balance responsible party's", ro: Nota este a unei PRE}
    versions:
      tso-proposal:
        cite: art. 188
        source: order-61-imbalance
        basis: assumed
        formula: note_subject in ["imbalance", "redistribution"]
      anre-61-2020: {cite: art. 188, source: order-61-imbalance}
      anre-127-2021: {cite: art. 235, source: order-127-pre}

  note_contest_by:
    title: {en: Deadline to contest a note, ro: Termenul de contestare a unei note}
    versions:
      tso-proposal:
        cite: art. 6.4(19), 6.9(3)
        cases:
          - {when: note_is_for_balance_party, then: imbalance_note_contest_by}
          - {when: note_subject == "capacity", then: capacity_note_contest_by}
          - {when: note_kind == "regularisation", then: regularisation_note_contest_by}
          - otherwise: information_note_contest_by
      anre-61-2020: {cite: "art. 208, 236; imbalances art. 190(1)"}
      anre-127-2021: {cite: "art. 100, 126, 174, 219; PRE art. 237(1)"}

  note_contested_too_late:
    title: {en: A note that is not contested in time is accepted, ro: O notă necontestată la timp este acceptată}
    applies_to: note_dispute
    field: note_id
    message:
      en: "The note could be contested until {note_contest_by}. It now counts as accepted."
      ro: "Nota putea fi contestată până la {note_contest_by}. Acum se consideră acceptată."
    versions:
      tso-proposal:
        cite: art. 6.9(3)–(4)
        refuse_when: not note_is_for_balance_party and opened_at >= note_contest_by
      anre-61-2020: {cite: art. 236}
      anre-127-2021: {cite: "art. 100, 102, 126–127, 176, 221"}

  imbalance_note_contested_too_late:
    title:
      en: A note that a balance responsible party does not contest in time is accepted
      ro: O notă pe care PRE nu o contestă la timp este acceptată
    applies_to: note_dispute
    field: note_id
    message:
      en: "The note could be contested until {imbalance_note_contest_by}. It now counts as accepted."
      ro: "Nota putea fi contestată până la {imbalance_note_contest_by}. Acum se consideră acceptată."
    versions:
      tso-proposal:
        cite: art. 190–191
        source: order-61-imbalance
        basis: assumed
        refuse_when: note_is_for_balance_party and opened_at >= imbalance_note_contest_by
      anre-61-2020: {cite: art. 190–191, source: order-61-imbalance}
      anre-127-2021: {cite: art. 237–238, source: order-127-pre}

  imbalance_item_contested_again:
    title: {en: An unchanged amount is contested only once, ro: O sumă neschimbată se contestă o singură dată}
    applies_to: note_dispute
    field: line_id
    message:
      en: You contested this amount on an earlier version of the note, and it has not changed since.
      ro: Ați contestat această sumă într-o versiune anterioară a notei, iar ea nu s-a schimbat de atunci.
    versions:
      anre-61-2020:
        cite: art. 190(2)
        source: order-61-imbalance
        basis: assumed
        refuse_when: note_is_for_balance_party and item_contested_before and metering_approved_since
        note:
          en: >-
            The text bars a second dispute with the same object once metering is approved. We take that to be a line
            that has not changed.
          ro: >-
            Textul oprește a doua contestație cu același obiect după aprobarea valorilor măsurate. Socotim drept același
            obiect o linie care nu s-a schimbat.
      anre-127-2021: {cite: art. 237(2), source: order-127-pre, basis: assumed}

  invoice_objection_by:
    title: {en: Deadline to object to an invoiced amount, ro: Termenul obiecțiilor la o sumă facturată}
    versions:
      anre-127-2021:
        cite: art. 115
        deadline: 1 working day after made_available_at
        note:
          en: >-
            It runs from the information note. The invoice stays due in full, and the note itself can be contested for
            as long as article 126 allows.
          ro: >-
            Curge de la nota de informare. Factura rămâne datorată integral, iar nota însăși poate fi contestată cât
            permite articolul 126.
        examples:
          - {given: {made_available_at: 2024-07-05T09:00Z}, expect: 2024-07-08T21:00Z}

  invoice_contested_too_late:
    title: {en: No objection to an invoice after its term, ro: Nicio obiecție la o factură după termen}
    applies_to: invoice_dispute
    field: invoice_id
    message:
      en: "Objections to this invoice were taken until {invoice_objection_by}. The term to contest its note ends at {note_contest_by}."
      ro: "Obiecțiile la această factură se primeau până la {invoice_objection_by}. Termenul de contestare a notei ei se încheie la {note_contest_by}."
    versions:
      anre-127-2021: {cite: art. 115, refuse_when: note_subject == "energy" and opened_at >= invoice_objection_by}

  provider_note_answer_by:
    title: {en: "Deadline to answer a provider's dispute on a note", ro: Termenul de răspuns la contestarea unei note de către un furnizor}
    versions:
      tso-proposal:
        cite: art. 6.4(20), 6.9(5)
        deadline: 1 working day after opened_at
        note:
          en: No text suspends the term while further information is awaited.
          ro: Niciun text nu suspendă termenul cât timp se așteaptă informații suplimentare.
        examples:
          - {given: {opened_at: 2024-06-07T09:00Z}, expect: 2024-06-10T21:00Z}
      anre-61-2020: {cite: "art. 209, 238"}
      anre-127-2021: {cite: "art. 101, 128, 175, 220"}

  imbalance_note_answer_by:
    title: {en: "Deadline to answer a balance responsible party's dispute", ro: Termenul de răspuns la contestația unei PRE}
    versions:
      tso-proposal:
        cite: art. 192
        source: order-61-imbalance
        basis: assumed
        deadline: 5 working days after opened_at
        examples:
          - {given: {opened_at: 2024-06-07T09:00Z}, expect: 2024-06-14T21:00Z}
      anre-61-2020: {cite: art. 192, source: order-61-imbalance}
      anre-127-2021: {cite: art. 239, source: order-127-pre}

  note_answer_by:
    title: {en: Deadline to answer a dispute on a note, ro: Termenul de răspuns la contestarea unei note}
    versions:
      tso-proposal:
        cite: art. 6.9(5)
        cases:
          - {when: note_is_for_balance_party, then: imbalance_note_answer_by}
          - otherwise: provider_note_answer_by
      anre-61-2020: {cite: "art. 238; imbalances art. 192"}
      anre-127-2021: {cite: "art. 128; PRE art. 239"}

  confirmation_contested_too_late:
    title: {en: A confirmation that is not contested in time is accepted, ro: O confirmare necontestată la timp este acceptată}
    applies_to: confirmation_dispute
    field: confirmation_id
    message:
      en: "The confirmation could be contested until {confirmation_contest_by}. It now counts as accepted."
      ro: "Confirmarea putea fi contestată până la {confirmation_contest_by}. Acum se consideră acceptată."
    versions:
      tso-proposal: {cite: "art. 6.3(7), (9)", refuse_when: opened_at >= confirmation_contest_by}
      anre-61-2020: {cite: "art. 158, 161"}
      anre-127-2021: {cite: "art. 78, 80"}

  confirmation_answer_by:
    title: {en: Deadline to answer a dispute on a confirmation, ro: Termenul de răspuns la contestarea unei confirmări}
    versions:
      tso-proposal:
        cite: art. 6.3(8)
        deadline: 2 working days after opened_at
        examples:
          - {given: {opened_at: 2024-06-07T09:00Z}, expect: 2024-06-11T21:00Z}
      anre-61-2020:
        cite: art. 159
        deadline: 4 working days after made_available_at
        note:
          en: Two working days from the end of the two that the provider has, however early it contests.
          ro: Două zile lucrătoare de la sfârșitul celor două pe care le are furnizorul, oricât de devreme ar contesta.
        examples:
          - {given: {made_available_at: 2024-06-07T09:00Z}, expect: 2024-06-13T21:00Z}
      anre-127-2021:
        cite: art. 79
        deadline: 2 working days after opened_at
        examples:
          - {given: {opened_at: 2024-07-05T09:00Z}, expect: 2024-07-09T21:00Z}

  short_auction_contest_by:
    title:
      en: Deadline to contest an auction for a month or less
      ro: Termenul de contestare a unei licitații pentru cel mult o lună
    versions:
      tso-proposal:
        cite: art. 8.1(22)
        deadline: 1 hour after made_available_at
        examples:
          - {given: {made_available_at: 2024-07-09T07:00Z}, expect: 2024-07-09T08:00Z}
      anre-127-2021: {cite: "art. 163, 215"}

  long_auction_contest_by:
    title:
      en: Deadline to contest an auction for more than a month
      ro: Termenul de contestare a unei licitații pentru mai mult de o lună
    versions:
      tso-proposal:
        cite: art. 8.1(22)
        deadline: 24 hours after made_available_at
        examples:
          - {given: {made_available_at: 2024-06-07T07:00Z}, expect: 2024-06-08T07:00Z}
      anre-127-2021: {cite: "art. 153, 163", repealed: true}

  auction_contest_by:
    title: {en: "Deadline to contest an auction's result", ro: Termenul de contestare a rezultatului unei licitații}
    versions:
      tso-proposal:
        cite: art. 8.1(22)
        cases:
          - {when: capacity_period_days > capacity_month_days, then: long_auction_contest_by}
          - otherwise: short_auction_contest_by
      anre-127-2021: {cite: "art. 163, 215", formula: short_auction_contest_by}

  auction_contested_too_late:
    title: {en: A result that is not contested in time stands, ro: Un rezultat necontestat la timp rămâne valabil}
    applies_to: auction_dispute
    field: auction_id
    message:
      en: "The result could be contested until {auction_contest_by}. It now stands."
      ro: "Rezultatul putea fi contestat până la {auction_contest_by}. Acum rămâne valabil."
    versions:
      tso-proposal: {cite: art. 8.1(22), refuse_when: opened_at >= auction_contest_by}
      anre-127-2021: {cite: "art. 163, 215"}

  daily_auction_answer_by:
    title: {en: Deadline to answer a dispute on a daily auction, ro: Termenul de răspuns la contestarea unei licitații zilnice}
    versions:
      tso-proposal:
        cite: art. 8.1(23)(a)
        deadline: 3 hours after opened_at
        examples:
          - {given: {opened_at: 2024-07-09T07:30Z}, expect: 2024-07-09T10:30Z}
      anre-127-2021: {cite: "art. 164, 216"}

  longer_auction_answer_by:
    title:
      en: Deadline to answer a dispute on an auction for more than a day
      ro: Termenul de răspuns la contestarea unei licitații pentru mai mult de o zi
    versions:
      tso-proposal:
        cite: art. 8.1(23)(b)
        basis: assumed
        deadline: 48 hours after opened_at
        note:
          en: The text gives this term for monthly auctions. We extend it to any period beyond a day.
          ro: Textul dă acest termen pentru licitațiile lunare. Îl extindem la orice perioadă mai lungă de o zi.
        examples:
          - {given: {opened_at: 2024-06-07T07:30Z}, expect: 2024-06-09T07:30Z}
      anre-127-2021: {cite: "art. 153, 164", repealed: true}

  auction_answer_by:
    title: {en: Deadline to answer a dispute on an auction, ro: Termenul de răspuns la contestarea unei licitații}
    versions:
      tso-proposal:
        cite: art. 8.1(23)
        basis: assumed
        cases:
          - {when: capacity_period_days > 1, then: longer_auction_answer_by}
          - otherwise: daily_auction_answer_by
        note:
          en: The text names only daily and monthly auctions. Any period beyond a day takes the longer term.
          ro: Textul numește doar licitațiile zilnice și lunare. Orice perioadă mai lungă de o zi are termenul mai lung.
        examples:
          - {given: {capacity_period_days: 1, opened_at: 2024-06-07T07:30Z}, expect: 2024-06-07T10:30Z}
          - {given: {capacity_period_days: 2, opened_at: 2024-06-07T07:30Z}, expect: 2024-06-09T07:30Z}
      anre-127-2021: {cite: "art. 164, 216", formula: daily_auction_answer_by}

  capacity_confirmation_contested_too_late:
    title:
      en: A confirmation of capacity that is not contested in time is accepted
      ro: O confirmare de capacitate necontestată la timp este acceptată
    applies_to: capacity_confirmation_dispute
    field: capacity_confirmation_id
    message:
      en: "The confirmation could be contested until {capacity_confirmation_contest_by}. It now counts as accepted."
      ro: "Confirmarea putea fi contestată până la {capacity_confirmation_contest_by}. Acum se consideră acceptată."
    versions:
      tso-proposal:
        cite: art. 169, 171
        source: order-127
        basis: assumed
        refuse_when: opened_at >= capacity_confirmation_contest_by
      anre-127-2021: {cite: "art. 169, 171"}

  capacity_confirmation_answer_by:
    title:
      en: Deadline to answer a dispute on a confirmation of capacity
      ro: Termenul de răspuns la contestarea unei confirmări de capacitate
    versions:
      tso-proposal:
        cite: art. 170
        source: order-127
        basis: assumed
        deadline: 1 working day after opened_at
        examples:
          - {given: {opened_at: 2024-07-05T09:00Z}, expect: 2024-07-08T21:00Z}
      anre-127-2021: {cite: art. 170}

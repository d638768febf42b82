title: {en: Notes and disputes, ro: Note și contestații}

inputs:
  note_kind:
    type: choice
    choices: [information, regularisation]
    title: {en: Kind of note, ro: Felul notei}
  note_subject:
    type: choice
    choices: [energy, capacity, imbalance, redistribution]
    title: {en: What the note settles, ro: Obiectul notei}
  made_available_at:
    type: instant
    title: {en: Moment the document was made available, ro: Momentul punerii documentului la dispoziție}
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
      anre-124-2022: {cite: art. 4 (FSE art. 99)}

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
      anre-124-2022: {cite: art. 4 (FSE art. 100)}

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

  note_contest_by:
    title: {en: Deadline to contest a note, ro: Termenul de contestare a unei note}
    versions:
      tso-proposal:
        cite: art. 6.9(3)
        cases:
          - {when: note_kind == "regularisation", then: regularisation_note_contest_by}
          - otherwise: information_note_contest_by
      anre-61-2020: {cite: art. 236}
      anre-127-2021: {cite: "art. 100, 126"}

  note_contested_too_late:
    title: {en: A note that is not contested in time is accepted, ro: O notă necontestată la timp este acceptată}
    applies_to: note_dispute
    field: note_id
    message:
      en: "The note could be contested until {note_contest_by}. It now counts as accepted."
      ro: "Nota putea fi contestată până la {note_contest_by}. Acum se consideră acceptată."
    versions:
      tso-proposal: {cite: art. 6.9(3)–(4), refuse_when: opened_at >= note_contest_by}
      anre-61-2020: {cite: art. 236}
      anre-127-2021: {cite: art. 126–127}

  dispute_answer_by:
    title: {en: Deadline to answer a dispute on a note, ro: Termenul de răspuns la contestarea unei note}
    versions:
      tso-proposal:
        cite: art. 6.9(5)
        deadline: 1 working day after opened_at
        examples:
          - {given: {opened_at: 2024-06-07T09:00Z}, expect: 2024-06-10T21:00Z}
      anre-61-2020: {cite: art. 238}
      anre-127-2021: {cite: art. 128}

  late_correction_by:
    title: {en: "Deadline for a provider's late correction request", ro: Termenul cererii tardive de corectare a unui furnizor}
    versions:
      tso-proposal:
        cite: art. 6.9(9)
        deadline: 6 months after made_available_at
        note:
          en: Counted from a 31st, the term ends on the last day of a shorter month.
          ro: Socotit de la data de 31, termenul se încheie în ultima zi a unei luni mai scurte.
        examples:
          - {given: {made_available_at: 2023-08-31T09:00Z}, expect: 2024-02-29T22:00Z}
      anre-61-2020: {cite: art. 242}
      anre-127-2021: {cite: art. 124–132, repealed: true}

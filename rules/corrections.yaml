title: {en: Corrections after the term to contest, ro: Corecții după termenul de contestare}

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
  requested_at: {type: instant, title: {en: Moment of the request, ro: Momentul solicitării}}
  received_at: {type: instant, title: {en: Moment of receipt, ro: Momentul primirii}}
  correction_ground:
    type: choice
    choices: [aggregation, system_outage, calculation, exchange_metering, block_exchange]
    title: {en: Cause of the error, ro: Cauza erorii}
  correction_published_at: {type: instant, title: {en: Moment the request was published, ro: Momentul publicării solicitării}}
  correction_opinions_in_at:
    type: instant
    title: {en: "Moment of the last opinion, or the last of their term", ro: "Momentul ultimului punct de vedere sau ultimul din termenul lor"}
  correction_decided_at: {type: instant, title: {en: Moment the decision was published, ro: Momentul publicării deciziei}}
  correction_objections_in_at:
    type: instant
    title: {en: Last moment of the term for objections, ro: Ultimul moment al termenului pentru contestații}
  month_number: {type: number, title: {en: Number of the month in its year, ro: Numărul lunii în an}}

rules:
  own_correction_by:
    title: {en: Deadline for an issuer to correct its own note, ro: Termenul în care emitentul își corectează nota}
    versions:
      tso-proposal:
        cite: art. 6.9(8)
        deadline: 10 working days after made_available_at
        note:
          en: A later correction is still made, since the note is wrong, and counts as a missed deadline.
          ro: O corecție mai târzie se face totuși, nota fiind greșită, și contează ca termen depășit.
        examples:
          - {given: {made_available_at: 2024-07-02T09:00Z}, expect: 2024-07-16T21:00Z}
      anre-61-2020: {cite: "art. 241; imbalances art. 195"}
      anre-127-2021: {cite: "art. 131; PRE art. 242"}

  late_correction_by:
    title: {en: Deadline to ask for a late correction, ro: Termenul solicitării unei corecții tardive}
    versions:
      tso-proposal:
        cite: art. 6.9(9)
        deadline: 6 months after made_available_at
        note:
          en: Counted from a 31st, the term ends on the last day of a shorter month.
          ro: Socotit de la data de 31, termenul se încheie în ultima zi a unei luni mai scurte.
        examples:
          - {given: {made_available_at: 2023-08-31T09:00Z}, expect: 2024-02-29T22:00Z}
      anre-61-2020: {cite: "art. 242; imbalances art. 196"}
      anre-127-2021: {cite: art. 243, source: order-127-pre}

  late_correction_not_for_providers:
    title: {en: Only a balance responsible party may ask for a late correction, ro: Doar o PRE poate solicita o corecție tardivă}
    applies_to: correction_request
    field: note_id
    message:
      en: These rules give a provider no correction after the term to contest.
      ro: Aceste reguli nu îi dau furnizorului nicio corecție după termenul de contestare.
    versions:
      anre-127-2021:
        cite: art. 124–132
        basis: assumed
        refuse_when: not note_is_for_balance_party
        note:
          en: >-
            The providers' rules no longer mention a late correction, while the parties' rules do. We take the silence
            as a refusal.
          ro: >-
            Regulile furnizorilor nu mai pomenesc corecția tardivă, pe când cele ale PRE o fac. Socotim tăcerea drept
            refuz.

  late_correction_needs_information_note:
    title: {en: A late correction concerns an information note, ro: O corecție tardivă privește o notă de informare}
    applies_to: correction_request
    field: note_id
    message:
      en: Name the information note of that month.
      ro: Indicați nota de informare a acelei luni.
    versions:
      tso-proposal:
        cite: art. 6.9(9)
        basis: assumed
        refuse_when: note_subject == "energy" and note_kind != "information"
        note:
          en: >-
            The text only counts the term from the information note; asking for that note is our choice. A
            regularisation note that carries the money itself, as for capacity, stands for it.
          ro: >-
            Textul doar socotește termenul de la nota de informare; cererea acestei note este alegerea noastră. O notă
            de regularizare care poartă ea însăși sumele, ca la capacitate, îi ține locul.
      anre-61-2020: {cite: "art. 242; imbalances art. 196", basis: assumed}
      anre-127-2021: {cite: art. 243, source: order-127-pre, basis: assumed}

  late_correction_too_early:
    title: {en: A note that can still be contested needs no late correction, ro: O notă care mai poate fi contestată nu cere o corecție tardivă}
    applies_to: correction_request
    field: note_id
    message:
      en: "You can contest this note until {note_contest_by}. Open a dispute."
      ro: "Puteți contesta această notă până la {note_contest_by}. Depuneți o contestație."
    versions:
      tso-proposal:
        cite: art. 6.9(9)
        refuse_when: requested_at < note_contest_by
        note:
          en: The party need not also wait for the issuer's own term to pass.
          ro: Partea nu trebuie să aștepte și expirarea termenului propriu al emitentului.
      anre-61-2020: {cite: "art. 242; imbalances art. 196"}
      anre-127-2021: {cite: art. 243, source: order-127-pre}

  late_correction_too_late:
    title: {en: No correction is asked for after its term, ro: Nicio corecție nu se solicită după termen}
    applies_to: correction_request
    field: note_id
    message:
      en: "A correction could be asked for until {late_correction_by}."
      ro: "Corecția putea fi solicitată până la {late_correction_by}."
    versions:
      tso-proposal: {cite: art. 6.9(9), refuse_when: requested_at >= late_correction_by}
      anre-61-2020: {cite: "art. 242; imbalances art. 196"}
      anre-127-2021: {cite: art. 243, source: order-127-pre}

  late_correction_ground_not_allowed:
    title: {en: Only some errors allow a late correction, ro: Doar unele erori permit o corecție tardivă}
    applies_to: correction_request
    field: ground
    message:
      en: An error of this kind does not allow a late correction of this note.
      ro: O eroare de acest fel nu permite corectarea tardivă a acestei note.
    versions:
      tso-proposal:
        cite: art. 6.9(9)
        basis: assumed
        refuse_when: >-
          (note_is_for_balance_party and correction_ground == "calculation")
          or (not note_is_for_balance_party and correction_ground in ["exchange_metering", "block_exchange"])
        note:
          en: The text lists a provider's grounds. Those of a balance responsible party are taken from order 61.
          ro: Textul enumeră motivele unui furnizor. Cele ale unei PRE sunt preluate din ordinul 61.
      anre-61-2020:
        cite: art. 242; imbalances art. 196
        note:
          en: A balance responsible party's grounds cover exchanges, but not calculations.
          ro: Motivele unei PRE cuprind schimburile, dar nu și calculele.
      anre-127-2021: {cite: art. 243, source: order-127-pre}

  correction_publish_by:
    title: {en: Deadline to publish a request and ask for opinions, ro: Termenul publicării solicitării și al cererii punctelor de vedere}
    versions:
      tso-proposal:
        cite: art. 6.9(10)(1)
        deadline: 3 working days after requested_at
        examples:
          - {given: {requested_at: 2024-07-05T09:00Z}, expect: 2024-07-10T21:00Z}
      anre-61-2020: {cite: "art. 243; imbalances art. 197"}
      anre-127-2021: {cite: art. 244(1), source: order-127-pre}

  correction_opinions_by:
    title: {en: Deadline for opinions, ro: Termenul punctelor de vedere}
    versions:
      tso-proposal:
        cite: art. 6.9(10)(1)
        deadline: 10 working days after correction_published_at
        examples:
          - {given: {correction_published_at: 2024-07-05T09:00Z}, expect: 2024-07-19T21:00Z}
      anre-61-2020: {cite: "art. 243; imbalances art. 197"}
      anre-127-2021: {cite: art. 244(1), source: order-127-pre}

  correction_decide_by:
    title: {en: Deadline to decide on a request, ro: Termenul deciziei asupra solicitării}
    versions:
      tso-proposal:
        cite: art. 6.9(10)(2)
        basis: assumed
        deadline: 5 working days after correction_opinions_in_at
        note:
          en: >-
            The text counts from the opinions' arrival. Where one does not come, we count from the last day for
            opinions.
          ro: Textul socotește de la sosirea punctelor de vedere. Dacă unul nu vine, socotim din ultima zi pentru ele.
        examples:
          - {given: {correction_opinions_in_at: 2024-07-05T09:00Z}, expect: 2024-07-12T21:00Z}
      anre-61-2020: {cite: "art. 243; imbalances art. 197", basis: assumed}
      anre-127-2021: {cite: art. 244(2), source: order-127-pre, basis: assumed}

  correction_objections_by:
    title: {en: Deadline to object to a decision, ro: Termenul de contestare a deciziei}
    versions:
      tso-proposal:
        cite: art. 6.9(10)(3)
        deadline: 5 working days after correction_decided_at
        examples:
          - {given: {correction_decided_at: 2024-07-05T09:00Z}, expect: 2024-07-12T21:00Z}
      anre-61-2020: {cite: "art. 243; imbalances art. 197"}
      anre-127-2021: {cite: art. 244(3), source: order-127-pre}

  correction_objection_too_late:
    title: {en: No objection after its term, ro: Nicio contestație după termen}
    applies_to: correction_objection
    field: case_id
    message:
      en: "Objections were taken until {correction_objections_by}."
      ro: "Contestațiile se primeau până la {correction_objections_by}."
    versions:
      tso-proposal: {cite: art. 6.9(10)(3), refuse_when: received_at >= correction_objections_by}
      anre-61-2020: {cite: "art. 243; imbalances art. 197"}
      anre-127-2021: {cite: art. 244(3), source: order-127-pre}

  correction_conclude_by:
    title: {en: Deadline for the final decision, ro: Termenul deciziei finale}
    versions:
      tso-proposal:
        cite: art. 6.9(10)(4)
        basis: assumed
        deadline: 3 working days after correction_objections_in_at
        note:
          en: >-
            The text names no start. One decision answers all objections, so we count from the last day on which one may
            come.
          ro: >-
            Textul nu indică începutul. O singură decizie răspunde tuturor contestațiilor, deci socotim din ultima zi în
            care pot fi depuse.
        examples:
          - {given: {correction_objections_in_at: 2024-07-05T20:59Z}, expect: 2024-07-10T21:00Z}
      anre-61-2020:
        cite: art. 243; imbalances art. 197
        basis: assumed
        note:
          en: >-
            For balance responsible parties the text counts from an objection's receipt. One decision answers them all,
            so we count from the last day on which one may come.
          ro: >-
            Pentru PRE, textul socotește de la primirea contestației. O singură decizie le răspunde tuturor, deci
            socotim din ultima zi în care pot fi depuse.
      anre-127-2021: {cite: art. 244(4), source: order-127-pre, basis: assumed}

  corrections_run_in_month:
    title: {en: Late corrections are made in this month, ro: Corecțiile tardive se fac în această lună}
    versions:
      tso-proposal:
        cite: art. 6.9(10)(6)
        formula: month_number in [1, 5, 9]
        note:
          en: A run takes the favourable decisions that became final before its month began.
          ro: O rulare cuprinde deciziile favorabile rămase definitive înainte de începutul lunii sale.
        examples:
          - {given: {month_number: 1}, expect: true}
          - {given: {month_number: 5}, expect: true}
          - {given: {month_number: 9}, expect: true}
          - {given: {month_number: 10}, expect: false}
      anre-61-2020: {cite: "art. 243; imbalances art. 197"}
      anre-127-2021: {cite: art. 244(6), source: order-127-pre}

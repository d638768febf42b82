title: {en: Issuing providers' notes, ro: Emiterea notelor furnizorilor}

inputs:
  regularised_at:
    type: instant
    title: {en: Moment of the regularisation note, ro: Momentul notei de regularizare}

rules:
  information_note_due_by:
    title: {en: Deadline for the information note, ro: Termenul notei de informare}
    versions:
      tso-proposal:
        cite: art. 6.5(4)
        deadline: 3 working days after regularised_at
        examples:
          # Orthodox Good Friday and Easter Monday fell on 3 and 6 May 2024, and 1 May is a holiday too.
          - {given: {regularised_at: 2024-04-30T09:00Z}, expect: 2024-05-08T21:00Z}
      anre-61-2020:
        cite: art. 218
        note:
          en: The order has the settlement operator draw this note up. It may run the settlement; the TSO stays the issuer.
          ro: Ordinul dă întocmirea notei operatorului de decontare. Acesta poate rula decontarea; emitent rămâne OTS.
      anre-127-2021: {cite: art. 107}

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
        cite: art. 208–210, 218
        basis: assumed
        deadline: 5 working days after regularised_at
        note:
          en: >-
            The order gives three working days from when the settlement operator gets the regularisation note. We take
            that to be when the day to contest it and the day to answer have passed. The operator may run the
            settlement; the TSO stays the issuer.
          ro: >-
            Ordinul dă trei zile lucrătoare de când operatorul de decontare primește nota de regularizare. Socotim că o
            primește după ziua de contestare și cea de răspuns. Operatorul poate rula decontarea; emitent rămâne OTS.
        examples:
          - {given: {regularised_at: 2024-06-07T09:00Z}, expect: 2024-06-14T21:00Z}
      anre-127-2021:
        cite: art. 107
        deadline: 3 working days after regularised_at
        examples:
          - {given: {regularised_at: 2024-08-09T09:00Z}, expect: 2024-08-14T21:00Z}
        note:
          en: >-
            The article counts from the note sent to the provider, yet points to article 103, on the settlement
            operator's. We take the provider's.
          ro: >-
            Articolul socotește de la nota trimisă furnizorului, dar trimite la articolul 103, despre cea a operatorului
            de decontare. O luăm pe a furnizorului.

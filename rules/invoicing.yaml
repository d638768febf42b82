title: {en: Invoices and payments, ro: Facturi și plăți}

inputs:
  day: {type: day, title: {en: Delivery day, ro: Ziua de livrare}}
  made_available_at:
    type: instant
    title: {en: Moment the document was made available, ro: Momentul punerii documentului la dispoziție}
  sheet_category:
    type: choice
    choices:
      - balancing
      - partial_delivery_penalties
      - notification_imbalances
      - capacity
      - capacity_penalties
      - imbalances
      - redistribution
      - congestion
      - reservation
      - reactive
      - late_interest
    title: {en: What the amount is for, ro: Obiectul sumei}
  invoiced_at: {type: instant, title: {en: Moment of the invoice, ro: Momentul emiterii facturii}}
  reverse_charged: {type: boolean, title: {en: The recipient accounts for the VAT, ro: Se aplică taxarea inversă}}
  invoiced_net: {type: number, unit: RON, title: {en: Amount before VAT, ro: Suma fără TVA}}
  interest_case:
    type: choice
    choices: [late_payment, underpayment, overpayment]
    title: {en: Why interest is owed, ro: Motivul dobânzii}
  payment_due_on: {type: day, title: {en: Day the amount was due, ro: Ziua scadenței}}
  overpaid_on: {type: day, title: {en: Day the contested amount was paid, ro: Ziua plății sumei contestate}}
  principal: {type: number, unit: RON, title: {en: Amount that bears interest, ro: Suma purtătoare de dobândă}}
  interest_days: {type: number, title: {en: Days that bear interest, ro: Zile purtătoare de dobândă}}
  days_overdue: {type: number, title: {en: Days from the due date to the payment, ro: Zile de la scadență până la plată}}

rules:
  invoices_issued_from:
    title: {en: "Start of the day on which a note is invoiced", ro: Începutul zilei în care se facturează o notă}
    versions:
      tso-proposal:
        cite: art. 6.6(3), 6.7(19)
        deadline: 1 working day after made_available_at at 00:00
        examples:
          - {given: {made_available_at: 2024-06-07T09:00Z}, expect: 2024-06-09T21:00Z}
      anre-61-2020: {cite: "art. 221; imbalances art. 168, 177"}
      anre-127-2021: {cite: "art. 111, 179, 224; PRE art. 220, 226"}

  invoiced_too_early:
    title: {en: An invoice follows its note by a working day, ro: Factura urmează notei după o zi lucrătoare}
    applies_to: invoice
    field: note_id
    message:
      en: "This note can be invoiced from {invoices_issued_from}."
      ro: "Această notă poate fi facturată de la {invoices_issued_from}."
    versions:
      tso-proposal: {cite: "art. 6.6(3), 6.7(19)", refuse_when: invoiced_at < invoices_issued_from}
      anre-61-2020:
        cite: art. 221; imbalances art. 168, 177
        note:
          en: The text names the day of the invoice. We refuse an earlier one and accept a later one.
          ro: Textul indică ziua facturii. Refuzăm una mai timpurie și acceptăm una mai târzie.
      anre-127-2021: {cite: "art. 111, 179, 224; PRE art. 220, 226"}

  free_deliveries_invoiced:
    title:
      en: Energy at a negative price is also invoiced as a free delivery
      ro: Energia la preț negativ se facturează și ca livrare gratuită
    versions:
      tso-proposal:
        cite: art. 6.6
        basis: assumed
        value: false
        note:
          en: The text says nothing of free deliveries, so we invoice none.
          ro: Textul nu pomenește livrările gratuite, așa că nu le facturăm.
      anre-61-2020: {cite: art. 219–220, basis: assumed}
      anre-127-2021: {cite: art. 112, value: true}

  energy_payment_due_by:
    title: {en: Deadline to pay for balancing energy, ro: Termenul de plată a energiei de echilibrare}
    versions:
      tso-proposal:
        cite: art. 6.6(3), 6.7(19)
        deadline: 7 working days after invoiced_at
        examples:
          - {given: {invoiced_at: 2024-07-03T09:00Z}, expect: 2024-07-12T21:00Z}
      anre-61-2020: {cite: art. 221}
      anre-127-2021: {cite: art. 114}

  capacity_payment_due_by:
    title: {en: Deadline to pay for capacity, ro: Termenul de plată a capacității}
    versions:
      tso-proposal:
        cite: art. 8.1(27)
        basis: assumed
        deadline: 30 days after invoiced_at
        note:
          en: >-
            The text gives the TSO this term from an invoice's receipt, which we take to be its issue. The same term for
            penalties on capacity is our choice.
          ro: >-
            Textul dă OTS acest termen de la primirea facturii, pe care o socotim la emitere. Același termen pentru
            penalitățile de capacitate este alegerea noastră.
        examples:
          - {given: {invoiced_at: 2024-07-03T09:00Z}, expect: 2024-08-02T21:00Z}
      anre-127-2021:
        cite: art. 180(1), 225(1)
        basis: assumed
        deadline: 5 days after invoiced_at
        note:
          en: >-
            The text gives the TSO this term from an invoice's receipt, which we take to be its issue. We count calendar
            days, and give penalties on capacity the same term.
          ro: >-
            Textul dă OTS acest termen de la primirea facturii, pe care o socotim la emitere. Numărăm zile
            calendaristice și dăm același termen penalităților pentru capacitate.
        examples:
          - {given: {invoiced_at: 2024-08-06T09:00Z}, expect: 2024-08-11T21:00Z}

  imbalance_payment_due_by:
    title: {en: Deadline to pay for imbalances and redistribution, ro: Termenul de plată a dezechilibrelor și a redistribuirii}
    versions:
      tso-proposal:
        cite: art. 6.6
        basis: assumed
        deadline: 5 working days after invoiced_at
        note:
          en: The proposal covers providers only, so the term of Order 61 stands in.
          ro: Propunerea îi privește numai pe furnizori, așa că se folosește termenul din Ordinul 61.
        examples:
          - {given: {invoiced_at: 2024-07-03T09:00Z}, expect: 2024-07-10T21:00Z}
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 168, 177
        deadline: 5 working days after invoiced_at
        examples:
          - {given: {invoiced_at: 2024-07-03T09:00Z}, expect: 2024-07-10T21:00Z}
      anre-127-2021: {source: order-127-pre, cite: "art. 220, 226"}

  payment_due_by:
    title: {en: Deadline to pay an invoice, ro: Termenul de plată a unei facturi}
    versions:
      tso-proposal:
        cite: art. 6.6(3), 6.7(19), 8.1(27)
        basis: assumed
        cases:
          - {when: 'sheet_category in ["capacity", "capacity_penalties"]', then: capacity_payment_due_by}
          - {when: 'sheet_category in ["imbalances", "redistribution"]', then: imbalance_payment_due_by}
          - otherwise: energy_payment_due_by
        note:
          en: >-
            Where the text sets no term, as for penalties on capacity, the choice is ours. A refund, and an invoice for
            interest, take the term of the amount that they stem from.
          ro: >-
            Unde textul nu dă un termen, ca la penalitățile pentru capacitate, alegerea ne aparține. O restituire și o
            factură de dobândă au termenul sumei din care provin.
      anre-61-2020: {cite: "art. 221; imbalances art. 168, 177", basis: assumed}
      anre-127-2021: {cite: "art. 114, 180(1), 225(1); PRE art. 220, 226", basis: assumed}

  standard_vat_rate:
    title: {en: Standard rate of VAT, ro: Cota standard de TVA}
    versions:
      tso-proposal:
        cite: art. 6.6
        basis: assumed
        value: [{value: 0.19}, {value: 0.21, from: 2025-08-01}]
        note:
          en: The Fiscal Code sets it. The day is that of the first invoice for an amount; corrections keep its rate.
          ro: O stabilește Codul fiscal. Ziua este cea a primei facturi pentru o sumă; corecțiile îi păstrează cota.
        examples:
          - {given: {day: 2025-07-31}, expect: 0.19}
          - {given: {day: 2025-08-01}, expect: 0.21}

  subject_to_vat:
    title: {en: Whether an amount is subject to VAT, ro: Dacă o sumă este supusă TVA}
    versions:
      tso-proposal:
        cite: art. 6.6
        basis: assumed
        formula: not (sheet_category in ["partial_delivery_penalties", "notification_imbalances", "capacity_penalties", "late_interest"])
        note:
          en: The orders are silent. Penalties and interest pay for no supply, so they are taken to be outside VAT.
          ro: Ordinele tac. Penalitățile și dobânzile nu plătesc o livrare, deci sunt considerate în afara sferei TVA.
        examples:
          - {given: {sheet_category: balancing}, expect: true}
          - {given: {sheet_category: late_interest}, expect: false}

  vat_rate:
    title: {en: Rate of VAT on an invoice, ro: Cota de TVA a unei facturi}
    versions:
      tso-proposal:
        cite: art. 6.6
        basis: assumed
        cases:
          - {when: subject_to_vat and not reverse_charged, then: standard_vat_rate}
          - otherwise: 0
        examples:
          - {given: {sheet_category: balancing, reverse_charged: true}, expect: 0}

  vat_amount:
    title: {en: VAT, ro: TVA}
    unit: RON
    versions:
      tso-proposal:
        cite: art. 6.6
        basis: assumed
        formula: invoiced_net * vat_rate
        round: 0.01
        examples:
          - {given: {invoiced_net: 100.50, vat_rate: 0.19}, expect: 19.10}

  daily_interest_rate:
    title: {en: Interest for each day of delay, ro: Dobânda pentru fiecare zi de întârziere}
    versions:
      tso-proposal:
        cite: art. 6.8(7)
        basis: assumed
        value: 0.0001
        note:
          en: >-
            The text gives no figure: it points to the penalty on late payments to the state budget. We take that to be
            0.01% a day, from tax law that is not held.
          ro: >-
            Textul nu dă o cifră: trimite la penalitatea de întârziere pentru obligațiile către bugetul de stat. O
            socotim 0,01% pe zi, după legea fiscală, al cărei text lipsește.
        examples:
          - {given: {}, expect: 0.0001}
      anre-61-2020: {cite: "art. 228; imbalances art. 185", basis: assumed}
      anre-127-2021: {cite: "art. 121, 180(2), 225(2); PRE art. 232", basis: assumed}

  working_day_after_due_date:
    title: {en: First working day after the due date, ro: Prima zi lucrătoare după scadență}
    versions:
      tso-proposal:
        cite: art. 6.8(7)
        deadline: 1 working day after payment_due_on at 00:00
        examples:
          - {given: {payment_due_on: 2024-07-12}, expect: 2024-07-14T21:00Z}
      anre-61-2020: {cite: art. 228}
      anre-127-2021: {cite: art. 121}

  day_after_due_date:
    title: {en: First day after the due date, ro: Prima zi după scadență}
    versions:
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 185
        deadline: 1 day after payment_due_on at 00:00
        examples:
          - {given: {payment_due_on: 2024-07-12}, expect: 2024-07-12T21:00Z}
      anre-127-2021: {cite: "art. 180(2), 225(2); PRE art. 232"}

  day_after_overpayment:
    title: {en: First day after a contested amount was paid, ro: Prima zi după plata unei sume contestate}
    versions:
      tso-proposal:
        cite: art. 6.8(6)
        deadline: 1 day after overpaid_on at 00:00
        examples:
          - {given: {overpaid_on: 2024-07-12}, expect: 2024-07-12T21:00Z}
      anre-61-2020: {cite: "art. 227; imbalances art. 184"}

  interest_starts_at:
    title: {en: Start of the first day that bears interest, ro: Începutul primei zile purtătoare de dobândă}
    versions:
      tso-proposal:
        cite: art. 6.8(4)–(7)
        cases:
          - {when: interest_case == "overpayment", then: day_after_overpayment}
          - otherwise: working_day_after_due_date
        note:
          en: >-
            Paragraph 5 starts on the next day and paragraph 7 on the next working day; we follow 7. What a dispute adds
            to a note was due with the note's first invoices. Interest ends on the day before payment.
          ro: >-
            Alineatul 5 începe din ziua următoare, iar alineatul 7 din prima zi lucrătoare; urmăm alineatul 7. Ce adaugă
            o contestație unei note era scadent odată cu primele ei facturi. Dobânda curge până în preziua plății.
      anre-61-2020:
        cite: "art. 225–228; imbalances art. 182–185"
        cases:
          - {when: interest_case == "overpayment", then: day_after_overpayment}
          - {when: 'sheet_category in ["imbalances", "redistribution"]', then: day_after_due_date}
          - otherwise: working_day_after_due_date
        note:
          en: >-
            For balance responsible parties the text counts from the next day. For providers, article 226 does too, but
            we follow the working day of article 228.
          ro: >-
            Pentru PRE, textul socotește din ziua următoare. Pentru furnizori, la fel face articolul 226, dar urmăm ziua
            lucrătoare din articolul 228.
      anre-127-2021:
        cite: "art. 120–121, 180(2), 225(2); PRE art. 231–232"
        basis: assumed
        cases:
          - {when: 'sheet_category in ["imbalances", "redistribution", "capacity"]', then: day_after_due_date}
          - otherwise: working_day_after_due_date
        note:
          en: >-
            The text counts from the deadline for payment in every case. For what a dispute adds or refunds, we take
            that to be the deadline of the note's first invoices.
          ro: >-
            Textul socotește în toate cazurile de la termenul-limită de plată. Pentru ce adaugă sau restituie o
            contestație, îl luăm pe cel al primelor facturi ale notei.
        examples:
          - {given: {sheet_category: capacity, payment_due_on: 2024-07-12}, expect: 2024-07-12T21:00Z}
          - {given: {sheet_category: balancing, payment_due_on: 2024-07-12}, expect: 2024-07-14T21:00Z}

  capacity_grace_days:
    title: {en: Days for which capacity can be overdue without interest, ro: Zile de întârziere fără dobândă la plata capacității}
    versions:
      anre-127-2021:
        cite: art. 180(2), 225(2)
        value: 30
        examples:
          - {given: {}, expect: 30}

  late_interest:
    title: {en: Late interest, ro: Dobânda de întârziere}
    unit: RON
    versions:
      tso-proposal:
        cite: art. 6.8(5)–(7)
        formula: min(principal * daily_interest_rate * interest_days, principal)
        round: 0.01
        examples:
          - {given: {principal: 5712, interest_days: 10}, expect: 5.71}
          - {given: {principal: 100, interest_days: 10001}, expect: 100}
      anre-61-2020: {cite: "art. 226–228; imbalances art. 183–185"}
      anre-127-2021:
        cite: "art. 121, 180(2), 225(2); PRE art. 232"
        cases:
          - when: sheet_category == "capacity" and interest_case != "overpayment" and days_overdue <= capacity_grace_days
            then: 0
          - otherwise: min(principal * daily_interest_rate * interest_days, principal)
        note:
          en: Once the days of grace for capacity have passed, they bear interest too.
          ro: După trecerea zilelor de grație pentru capacitate, și acestea poartă dobândă.
        examples:
          - {given: {sheet_category: capacity, interest_case: late_payment, days_overdue: 30}, expect: 0}
          - given: {sheet_category: capacity, interest_case: late_payment, days_overdue: 31, principal: 1000, interest_days: 30}
            expect: 3

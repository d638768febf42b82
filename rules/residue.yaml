title: {en: What the imbalance prices leave over, ro: Ce lasă neacoperit prețurile de dezechilibru}

inputs:
  system_imbalance_mwh:
    type: number
    unit: MWh
    title: {en: "System imbalance, negative in deficit", ro: "Dezechilibrul sistemului, negativ la deficit"}
  balancing_cost: {type: number, unit: RON, title: {en: Effective cost of balancing, ro: Costul efectiv al echilibrării}}
  parties_net_payment:
    type: number
    unit: RON
    title: {en: "What the parties pay, less what they receive", ro: "Ce plătesc PRE, minus ce încasează"}
  settled_penalties: {type: number, unit: RON, title: {en: Partial delivery penalties, ro: Penalități de livrare parțială}}
  monthly_residue:
    type: number
    unit: RON
    title: {en: "The month's extra cost, negative if a revenue", ro: "Costul suplimentar al lunii, negativ dacă este venit"}
  counted_surplus_mwh: {type: number, unit: MWh, title: {en: The party's surpluses that count, ro: Excedentele PRE care contează}}
  counted_deficit_mwh: {type: number, unit: MWh, title: {en: The party's deficits that count, ro: Deficitele PRE care contează}}
  all_counted_mwh: {type: number, unit: MWh, title: {en: "All the parties' imbalances that count", ro: Dezechilibrele tuturor PRE care contează}}
  positions_received_at:
    type: instant
    title: {en: Moment the measured positions arrived, ro: Momentul primirii pozițiilor măsurate}
  last_day_of_calculation_month:
    type: day
    title: {en: Last day of the month of the calculation, ro: Ultima zi a lunii în care s-a făcut calculul}

rules:
  settled_residue:
    title: {en: "Extra cost of balancing, negative if a revenue", ro: "Costul suplimentar al echilibrării, negativ dacă este venit"}
    unit: RON
    versions:
      tso-proposal: {basis: assumed, formula: balancing_cost - parties_net_payment - settled_penalties}
      anre-61-2020: {source: order-61-imbalance, cite: art. 169}
      anre-127-2021: {source: order-127-pre, cite: art. 221, formula: balancing_cost - parties_net_payment}

  price_was_limited:
    title: {en: Whether a floor or cap set the final price, ro: Dacă prețul final a fost dat de o limită}
    versions:
      tso-proposal: {basis: assumed, value: false}
      anre-61-2020: {source: order-61-imbalance, cite: art. 132–135}
      anre-127-2021: {source: order-127-pre, cite: "art. 195(3)–(4), 196"}

  residue_recovery:
    title: {en: Who bears the residue, ro: Cine suportă restul}
    choices:
      redistribution: {en: it is shared among the parties, ro: se repartizează între PRE}
      tariff: {en: it goes into the tariff for system services, ro: intră în tariful pentru servicii de sistem}
    versions:
      tso-proposal: {basis: assumed, method: redistribution}
      anre-61-2020: {source: order-61-imbalance, cite: art. 172}
      anre-127-2021: {source: order-127-pre, cite: art. 221, method: redistribution}

  imbalance_counts_for_residue:
    title: {en: Whether an imbalance counts towards a share of the residue, ro: Dacă un dezechilibru contează la repartizarea restului}
    versions:
      tso-proposal: {basis: assumed, formula: monthly_residue * system_imbalance_mwh * party_imbalance_mwh > 0}
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 173
        note:
          en: A cost falls on those who worsened the system's imbalance, and a revenue goes to those who eased it.
          ro: Costul revine celor care au agravat dezechilibrul sistemului, iar venitul celor care l-au redus.
        examples:
          - {given: {monthly_residue: 1, system_imbalance_mwh: -0.001, party_imbalance_mwh: -1}, expect: true}
          - {given: {monthly_residue: -1, system_imbalance_mwh: -1, party_imbalance_mwh: 1}, expect: true}
          - {given: {monthly_residue: 1, system_imbalance_mwh: 0, party_imbalance_mwh: 1}, expect: false}
      anre-127-2021: {source: order-127-pre, cite: art. 222}

  redistribution_amount:
    title: {en: The party's share of the residue, ro: Partea PRE din rest}
    unit: RON
    versions:
      tso-proposal:
        basis: assumed
        formula: abs(monthly_residue) * (counted_surplus_mwh + counted_deficit_mwh) / all_counted_mwh
        round: 0.01
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 173, 176
        note:
          en: Transfer agents take no share. What rounding leaves stays with the TSO, as does a residue that no imbalance counts towards.
          ro: Agenții de transfer nu participă. Ce rămâne din rotunjire rămâne la OTS, la fel ca un rest pentru care nu contează niciun dezechilibru.
        examples:
          - {given: {monthly_residue: -100, counted_surplus_mwh: 1.5, counted_deficit_mwh: 0.5, all_counted_mwh: 3}, expect: 66.67}
      anre-127-2021: {source: order-127-pre, cite: art. 222, basis: reconstructed}

  redistribution_side:
    title: {en: Who pays a share of the residue, ro: Cine plătește o parte din rest}
    choices:
      receivable: {en: the TSO pays the party, ro: OTS plătește PRE}
      payable: {en: the party pays the TSO, ro: PRE plătește OTS}
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - {when: monthly_residue > 0, then: '"payable"'}
          - otherwise: '"receivable"'
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 169(2), 173–174
        basis: reconstructed
        note:
          en: >-
            Article 174 credits a positive share, and the share's sign is garbled in article 173. We charge a cost and
            pay out a revenue.
          ro: >-
            Articolul 174 creditează o cotă pozitivă, iar semnul cotei este deteriorat în articolul 173. Noi percepem un
            cost și plătim un venit.
      anre-127-2021:
        source: order-127-pre
        cite: art. 221–223
        basis: reconstructed
        note:
          en: >-
            Article 223 credits a positive share, and the formula that gives its sign is lost. We charge a cost and pay
            out a revenue.
          ro: >-
            Articolul 223 creditează o cotă pozitivă, iar formula care îi dă semnul s-a pierdut. Noi percepem un cost și
            plătim un venit.
        examples:
          - {given: {monthly_residue: 0.01}, expect: payable}
          - {given: {monthly_residue: -0.01}, expect: receivable}

  imbalance_notes_due_by:
    title: {en: "Deadline for the parties' notes", ro: Termenul notelor PRE}
    versions:
      tso-proposal: {basis: assumed, deadline: 3 working days after positions_received_at}
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 129, 166, 171, 175
        note:
          en: The term runs from the last measured position that the run used, and at the earliest from the month's end.
          ro: Termenul curge de la ultima poziție măsurată folosită în calcul, dar cel mai devreme de la sfârșitul lunii.
        examples:
          - {given: {positions_received_at: 2024-07-05T09:00Z}, expect: 2024-07-10T21:00Z}
      anre-127-2021: {source: order-127-pre, cite: "art. 186, 218, 224"}

  residue_report_due_by:
    title: {en: Deadline for the report to ANRE, ro: Termenul raportării către ANRE}
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 196
        deadline: 1 working day after last_day_of_calculation_month
        examples:
          - {given: {last_day_of_calculation_month: 2024-08-31}, expect: 2024-09-02T21:00Z}

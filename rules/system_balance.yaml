title: {en: The system's imbalance and its cost, ro: Dezechilibrul sistemului și costul lui}

inputs:
  notified_mwh: {type: number, unit: MWh, title: {en: Notified energy, ro: Energie notificată}}
  metered_mwh: {type: number, unit: MWh, title: {en: Metered energy, ro: Energie măsurată}}
  balancing_net_mwh:
    type: number
    unit: MWh
    title: {en: Upward less downward balancing energy, ro: Soldul energiei de echilibrare}
  congestion_net_mwh:
    type: number
    unit: MWh
    title: {en: Upward less downward congestion energy, ro: Soldul energiei pentru congestii}
  deficit_price: {type: number, unit: RON/MWh, title: {en: Initial deficit price, ro: Preț inițial de deficit}}
  surplus_price: {type: number, unit: RON/MWh, title: {en: Initial surplus price, ro: Preț inițial de excedent}}
  unintended_exchange_mwh: {type: number, unit: MWh, title: {en: Unintended exchange, ro: Schimb neintenționat}}
  frequency_exchange_mwh:
    type: number
    unit: MWh
    title: {en: Exchange for frequency containment, ro: Schimb pentru stabilizarea frecvenței}
  purpose: {type: choice, choices: [balancing, congestion, replacing], title: {en: Purpose, ro: Scop}}
  price_stage: {type: choice, choices: [estimated, initial, final], title: {en: Stage of the price, ro: Etapa prețului}}
  activated_net_mwh:
    type: number
    unit: MWh
    title: {en: Upward less downward energy of all units, ro: Soldul energiei tuturor unităților}
  netting_mwh: {type: number, unit: MWh, title: {en: Exchange through imbalance netting, ro: Schimb prin compensarea dezechilibrelor}}
  platform_exchange_mwh: {type: number, unit: MWh, title: {en: Exchange between TSOs, ro: Schimb OTS-OTS}}
  parties_net_mwh:
    type: number
    unit: MWh
    title: {en: "The parties' measured positions less their net exports", ro: Pozițiile măsurate ale PRE minus exporturile lor nete}
  up_cost: {type: number, unit: RON, title: {en: Paid for upward energy, ro: Plătit pentru energia la creștere}}
  down_revenue: {type: number, unit: RON, title: {en: Received for downward energy, ro: Încasat pentru energia la reducere}}
  restricted_up_cost:
    type: number
    unit: RON
    title: {en: Value of upward congestion and replacing transactions, ro: Valoarea tranzacțiilor de congestie și înlocuitoare la creștere}
  restricted_down_revenue:
    type: number
    unit: RON
    title: {en: Value of downward congestion and replacing transactions, ro: Valoarea tranzacțiilor de congestie și înlocuitoare la reducere}
  avoided_up_cost:
    type: number
    unit: RON
    title: {en: Value of upward cancelled and virtual transactions, ro: Valoarea tranzacțiilor anulate și virtuale la creștere}
  avoided_down_revenue:
    type: number
    unit: RON
    title: {en: Value of downward cancelled and virtual transactions, ro: Valoarea tranzacțiilor anulate și virtuale la reducere}
  congestion_up_cost: {type: number, unit: RON, title: {en: Paid for upward congestion energy, ro: Plătit pentru congestii la creștere}}
  congestion_down_revenue:
    type: number
    unit: RON
    title: {en: Received for downward congestion energy, ro: Încasat pentru congestii la reducere}
  netting_cost: {type: number, unit: RON, title: {en: Cost of imbalance netting, ro: Costul compensării dezechilibrelor}}
  netting_revenue: {type: number, unit: RON, title: {en: Revenue of imbalance netting, ro: Venitul din compensarea dezechilibrelor}}
  unintended_cost: {type: number, unit: RON, title: {en: Cost of unintended exchange, ro: Costul schimburilor neintenționate}}
  unintended_revenue: {type: number, unit: RON, title: {en: Revenue of unintended exchange, ro: Venitul din schimburile neintenționate}}
  frequency_cost:
    type: number
    unit: RON
    title: {en: Cost of the exchange for frequency containment, ro: Costul schimbului pentru stabilizarea frecvenței}
  frequency_revenue:
    type: number
    unit: RON
    title: {en: Revenue of the exchange for frequency containment, ro: Venitul din schimbul pentru stabilizarea frecvenței}
  platform_cost: {type: number, unit: RON, title: {en: Cost of the exchange between TSOs, ro: Costul schimbului OTS-OTS}}
  platform_revenue: {type: number, unit: RON, title: {en: Revenue of the exchange between TSOs, ro: Venitul din schimbul OTS-OTS}}
  rr_exchange_value:
    type: number
    unit: RON
    title:
      en: Value of the RR auction's energy for other systems, less that of theirs for this one
      ro: Valoarea energiei RI din licitație pentru alte sisteme, minus cea a energiei lor pentru SEN
  trial_cost: {type: number, unit: RON, title: {en: Cost of energy from plants on trial, ro: Costul energiei din perioada de probe}}
  last_delivery_day: {type: day, title: {en: Last day of the delivery month, ro: Ultima zi a lunii de livrare}}
  first_invoiced_figure: {type: number, title: {en: The month's figure as first invoiced, ro: Valoarea lunii din prima factură}}
  revised_figure: {type: number, title: {en: The month's figure as revised, ro: Valoarea revizuită a lunii}}
  revision_year: {type: number, title: {en: Year in which the revision arrived, ro: Anul primirii revizuirii}}

rules:
  # Energy

  counts_as_balancing:
    title: {en: Whether a transaction counts towards the system's imbalance, ro: Dacă o tranzacție contează în dezechilibrul sistemului}
    versions:
      tso-proposal: {basis: assumed, value: true}
      anre-61-2020: {source: order-61-imbalance, cite: art. 113}
      anre-127-2021: {source: order-127-pre, cite: art. 169–170}

  unit_delivered_mwh:
    title: {en: Net energy that a unit delivered, ro: Energia netă livrată de o unitate}
    unit: MWh
    versions:
      tso-proposal: {basis: assumed, formula: balancing_net_mwh + congestion_net_mwh}
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 113
        note:
          en: Definitive transactions already hold only what was delivered.
          ro: Tranzacțiile definitive cuprind deja numai energia livrată.
      anre-127-2021:
        source: order-127-pre
        cite: art. 171
        cases:
          - {when: balancing_net_mwh + congestion_net_mwh == 0, then: 0}
          - otherwise: >-
              clamp(metered_mwh - notified_mwh,
                min(balancing_net_mwh + congestion_net_mwh, 0), max(balancing_net_mwh + congestion_net_mwh, 0))
        examples:
          - {given: {balancing_net_mwh: 10, congestion_net_mwh: 2, notified_mwh: 50, metered_mwh: 65}, expect: 12}
          - {given: {balancing_net_mwh: -8, congestion_net_mwh: 0, notified_mwh: 40, metered_mwh: 41}, expect: 0}
          - {given: {balancing_net_mwh: 0, congestion_net_mwh: 0, notified_mwh: 50, metered_mwh: 53}, expect: 0}
          - {given: {balancing_net_mwh: 1, congestion_net_mwh: 0, notified_mwh: 50, metered_mwh: 53}, expect: 1}
          - {given: {balancing_net_mwh: 10, congestion_net_mwh: 0, notified_mwh: 50, metered_mwh: 48}, expect: 0}

  system_balance_mwh:
    title: {en: "System imbalance, negative in deficit", ro: "Dezechilibrul sistemului, negativ la deficit"}
    unit: MWh
    versions:
      tso-proposal: {basis: assumed, formula: unintended_exchange_mwh - activated_net_mwh - frequency_exchange_mwh}
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 113–114
        note:
          en: >-
            Exports are positive here, so the unintended exchange is the order's unplanned exchange with its sign
            turned. The frequency term is the primary regulation, positive upward.
          ro: >-
            Aici exporturile sunt pozitive, deci schimbul neintenționat este schimbul neplanificat din ordin cu semn
            schimbat. Termenul de frecvență este reglajul primar, pozitiv la creștere.
        examples:
          - {given: {activated_net_mwh: 30, frequency_exchange_mwh: 1, unintended_exchange_mwh: -4}, expect: -35}
      anre-127-2021:
        source: order-127-pre
        cite: art. 168–169, 172
        basis: reconstructed
        formula: unintended_exchange_mwh + platform_exchange_mwh - (activated_net_mwh - netting_mwh - frequency_exchange_mwh)
        note:
          en: The formula is lost. Its terms and their signs allow one balance, in which what left the system was surplus.
          ro: Formula s-a pierdut. Termenii și semnele lor permit un singur bilanț, în care ce a ieșit din sistem a fost excedent.
        examples:
          - given: {activated_net_mwh: 30, frequency_exchange_mwh: 1, unintended_exchange_mwh: -4, netting_mwh: -2,
                    platform_exchange_mwh: 10}
            expect: -25

  unclosed_mwh:
    title: {en: Energy by which the balance does not close, ro: Energia cu care nu se închide bilanțul}
    unit: MWh
    versions:
      tso-proposal: {basis: assumed, formula: parties_net_mwh - unintended_exchange_mwh - netting_mwh}
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 114, 162
        basis: assumed
        note:
          en: >-
            The order asks for the check; the formula is ours. The limit is set in a procedure that is not held, so the
            gap is published and stops nothing.
          ro: >-
            Ordinul cere verificarea; formula ne aparține. Limita este stabilită într-o procedură care lipsește, așa că
            diferența se publică și nu oprește nimic.
      anre-127-2021:
        source: order-127-pre
        cite: art. 213
        basis: assumed
        formula: parties_net_mwh - unintended_exchange_mwh - netting_mwh - frequency_exchange_mwh - platform_exchange_mwh
        note:
          en: The article names the volumes to compare; the formula is ours.
          ro: Articolul numește volumele de comparat; formula ne aparține.

  # Money

  congestion_extra_cost:
    title: {en: Extra cost of network restrictions, ro: Surplusul de costuri din restricțiile de rețea}
    unit: RON
    versions:
      tso-proposal: {basis: assumed, formula: restricted_up_cost - avoided_up_cost}
      anre-61-2020: {source: order-61-imbalance, cite: art. 121}
      anre-127-2021:
        source: order-127-pre
        cite: art. 181–182
        basis: assumed
        formula: congestion_up_cost
        note:
          en: >-
            The order counts only balancing energy and defines no such amount. We take the whole value of the congestion
            energy.
          ro: >-
            Ordinul socotește numai energia de echilibrare și nu definește o asemenea sumă. Luăm întreaga valoare a
            energiei pentru congestii.

  congestion_revenue_change:
    title: {en: Change in revenue from network restrictions, ro: Variația veniturilor din restricțiile de rețea}
    unit: RON
    versions:
      tso-proposal: {basis: assumed, formula: restricted_down_revenue - avoided_down_revenue}
      anre-61-2020: {source: order-61-imbalance, cite: art. 122}
      anre-127-2021:
        source: order-127-pre
        cite: "art. 181, 183"
        basis: assumed
        formula: congestion_down_revenue
        note:
          en: >-
            The order counts only balancing energy and defines no such amount. We take the whole value of the congestion
            energy.
          ro: >-
            Ordinul socotește numai energia de echilibrare și nu definește o asemenea sumă. Luăm întreaga valoare a
            energiei pentru congestii.

  network_restriction_cost:
    title: {en: Cost of congestion, ro: Costul congestiilor}
    unit: RON
    versions:
      tso-proposal: {basis: assumed, formula: "max(congestion_extra_cost - congestion_revenue_change, 0)"}
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 124
        examples:
          - {given: {congestion_extra_cost: 500, congestion_revenue_change: -100}, expect: 600}
          - {given: {congestion_extra_cost: 0, congestion_revenue_change: 100}, expect: 0}
      anre-127-2021:
        source: order-127-pre
        cite: art. 181–184
        basis: assumed
        formula: congestion_extra_cost - congestion_revenue_change
        note:
          en: >-
            The order keeps congestion energy out of the cost of balancing, and gives no formula for it. By our choice,
            energy that replaces a cancelled bid stays in.
          ro: >-
            Ordinul lasă energia pentru congestii în afara costului echilibrării și nu dă o formulă pentru ea. Prin
            alegerea noastră, energia care înlocuiește o ofertă anulată intră în acest cost.

  rr_energy_counted:
    title: {en: Energy of the RR auction that counts in prices and costs, ro: Energia din licitația RI care intră în prețuri și costuri}
    choices:
      transactions: {en: all that Romanian providers give, ro: tot ce livrează furnizorii din România}
      own_needs: {en: "what meets Romania's needs, from any country", ro: "ce acoperă necesarul României, din orice țară"}
    versions:
      tso-proposal: {basis: assumed, method: transactions}
      anre-127-2021:
        source: order-127-pre
        cite: art. 181–183, 187, 189
        basis: assumed
        method: own_needs
        note:
          en: >-
            The order counts the energy activated to balance this system. That Romanian bids serve it first, and that
            the rest is valued at the Romanian zone's price, is our reading.
          ro: >-
            Ordinul socotește energia activată pentru echilibrarea SEN. Că ofertele din România îl servesc primele, iar
            restul se evaluează la prețul zonei României, este interpretarea noastră.

  other_platform_cost:
    title: {en: "Paid to other TSOs, beyond the RR auction's energy", ro: "Plătit altor OTS, în afara energiei din licitația RI"}
    unit: RON
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 179, 182
        basis: assumed
        formula: platform_cost - clamp(-rr_exchange_value, 0, max(platform_cost, 0))
        note:
          en: The TSO's figure covers every platform. What the RR auction already accounts for is not counted again.
          ro: Valoarea OTS cuprinde toate platformele. Ce rezultă deja din licitația RI nu se socotește din nou.
        examples:
          - {given: {platform_cost: 1200, rr_exchange_value: -1000}, expect: 200}
          - {given: {platform_cost: 0, rr_exchange_value: -1000}, expect: 0}
          - {given: {platform_cost: 1200, rr_exchange_value: 1000}, expect: 1200}

  other_platform_revenue:
    title: {en: "Received from other TSOs, beyond the RR auction's energy", ro: "Încasat de la alți OTS, în afara energiei din licitația RI"}
    unit: RON
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 179, 183
        basis: assumed
        formula: platform_revenue - clamp(rr_exchange_value, 0, max(platform_revenue, 0))
        note:
          en: Energy for other systems is no cost of this one, so what they pay for it is no revenue.
          ro: Energia pentru alte sisteme nu este un cost al SEN, deci plata lor pentru ea nu este un venit.
        examples:
          - {given: {platform_revenue: 1200, rr_exchange_value: 1000}, expect: 200}
          - {given: {platform_revenue: 0, rr_exchange_value: 1000}, expect: 0}
          - {given: {platform_revenue: 1200, rr_exchange_value: -1000}, expect: 1200}

  system_cost:
    title: {en: Costs of balancing, ro: Costurile echilibrării}
    unit: RON
    versions:
      tso-proposal: {basis: assumed, formula: up_cost + netting_cost - congestion_extra_cost}
      anre-61-2020: {source: order-61-imbalance, cite: art. 125(1)}
      anre-127-2021:
        source: order-127-pre
        cite: art. 179, 182
        basis: reconstructed
        formula: up_cost - congestion_extra_cost + netting_cost + unintended_cost + frequency_cost + other_platform_cost + trial_cost
        note:
          en: >-
            The formula is lost, but its terms are listed. Only energy for this system counts, so what other TSOs are
            paid is added here, and what they pay is a revenue.
          ro: >-
            Formula s-a pierdut, dar termenii ei sunt enumerați. Contează numai energia pentru SEN, așa că plățile către
            alți OTS se adaugă aici, iar încasările de la ei sunt venituri.

  system_revenue:
    title: {en: Revenues of balancing, ro: Veniturile echilibrării}
    unit: RON
    versions:
      tso-proposal: {basis: assumed, formula: down_revenue + netting_revenue - congestion_revenue_change}
      anre-61-2020: {source: order-61-imbalance, cite: art. 126}
      anre-127-2021:
        source: order-127-pre
        cite: art. 179, 183
        basis: reconstructed
        formula: down_revenue - congestion_revenue_change + netting_revenue + unintended_revenue + frequency_revenue + other_platform_revenue
        note:
          en: The formula is lost, but its terms are listed. We add what other TSOs pay, which is not among them.
          ro: >-
            Formula s-a pierdut, dar termenii ei sunt enumerați. Adăugăm încasările de la alți OTS, care nu se află
            printre ei.

  unplanned_exchange_cost:
    title: {en: Net cost of the unplanned exchange, ro: Costul net al schimbului neplanificat}
    unit: RON
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - {when: unintended_exchange_mwh < 0, then: -unintended_exchange_mwh * surplus_price}
          - otherwise: -unintended_exchange_mwh * deficit_price
        round: 0.01
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 111, 163, 169
        basis: reconstructed
        note:
          en: >-
            The order settles this exchange as the imbalance of a party of the TSO's own, PRE-SN. The portal writes the
            TSO no note, and counts the same amount as a cost, which leaves the same residue.
          ro: >-
            Ordinul decontează acest schimb ca dezechilibru al unei PRE a OTS, PRE-SN. Portalul nu îi emite OTS o notă,
            ci socotește aceeași sumă drept cost, ceea ce lasă același rest.
        examples:
          - {given: {unintended_exchange_mwh: -0.125, surplus_price: 100.04}, expect: 12.51}
          - {given: {unintended_exchange_mwh: 0.5, deficit_price: 850, surplus_price: 100}, expect: -425}
      anre-127-2021:
        source: order-127-pre
        cite: art. 178, 182–183
        basis: assumed
        repealed: true
        note:
          en: >-
            The TSO now reports this cost in lei. The order says nothing of valuing the exchange at imbalance prices, so
            we no longer do.
          ro: >-
            OTS comunică acum acest cost în lei. Ordinul nu pomenește evaluarea schimbului la prețurile de dezechilibru,
            așa că nu o mai facem.

  effective_balancing_cost:
    title: {en: Effective cost of balancing, ro: Costul efectiv al echilibrării}
    unit: RON
    versions:
      tso-proposal:
        basis: assumed
        formula: up_cost - down_revenue + netting_cost - netting_revenue - network_restriction_cost + unplanned_exchange_cost
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 127, 169
        basis: reconstructed
        note:
          en: The last term is not in article 127. It stands for the settlement of PRE-SN.
          ro: Ultimul termen nu se află în articolul 127. El ține locul decontării PRE-SN.
      anre-127-2021:
        source: order-127-pre
        cite: art. 184, 185(c)
        formula: system_cost - system_revenue
        note:
          en: The formula of article 184 is lost, but article 185 says it in words.
          ro: Formula din articolul 184 s-a pierdut, dar articolul 185 o redă în cuvinte.

  unintended_exchange_price:
    title: {en: Price of the unintended exchange, ro: Prețul schimbului neintenționat}
    unit: RON/MWh
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 177
        basis: assumed
        formula: (unintended_revenue - unintended_cost) / unintended_exchange_mwh
        round: 0.01
        note:
          en: The article has the resulting price published. We take it as the net revenue for each MWh exported.
          ro: Articolul cere publicarea prețului rezultat. Îl luăm ca venit net pentru fiecare MWh exportat.
        examples:
          - {given: {unintended_exchange_mwh: -3, unintended_cost: 1000, unintended_revenue: 0}, expect: 333.33}

  # European invoices that are revised

  small_revision_share:
    title: {en: Share below which a revised invoice waits, ro: Cota sub care o factură revizuită se amână}

  revision_is_small:
    title: {en: Whether a revised figure waits for the yearly settlement, ro: Dacă o valoare revizuită așteaptă decontarea anuală}

  revision_settlement_year:
    title: {en: Year in which a small revision is settled, ro: Anul în care se decontează o revizuire mică}

  # What the prices are made from

  idle_bids_due_by:
    title: {en: Deadline for the bids of intervals with no activation, ro: Termenul ofertelor din intervalele fără activări}
    versions:
      anre-127-2021:
        source: order-127-pre
        cite: art. 190
        deadline: 10 days after last_delivery_day
        note:
          en: Only the best bid of each direction enters the price, so the TSO sends those two with the system's figures.
          ro: În preț intră numai cea mai bună ofertă din fiecare sens, așa că OTS le trimite pe acestea cu datele sistemului.
        examples:
          - {given: {last_delivery_day: 2024-07-31}, expect: 2024-08-10T21:00Z}

  enters_price:
    title: {en: Whether a transaction enters the imbalance price, ro: Dacă o tranzacție intră în prețul de dezechilibru}
    versions:
      tso-proposal: {basis: assumed, value: true}
      anre-61-2020: {source: order-61-imbalance, cite: "art. 132, 134, 136"}
      anre-127-2021: {source: order-127-pre, cite: "art. 187, 189", formula: purpose != "congestion"}

  price_basis:
    title: {en: What the initial prices divide by the energy, ro: Ce împart prețurile inițiale la energie}
    choices:
      costs: {en: the costs and revenues of balancing, ro: costurile și veniturile echilibrării}
      transactions: {en: the value of the transactions, ro: valoarea tranzacțiilor}
    versions:
      tso-proposal: {basis: assumed, method: costs}
      anre-61-2020: {source: order-61-imbalance, cite: "art. 132, 134"}
      anre-127-2021: {source: order-127-pre, cite: art. 189}

title: {en: Network restrictions, ro: Restricții de rețea}

inputs:
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  unit_technology:
    type: choice
    choices: [wind, solar, hydro, pumped_storage, cogeneration, thermal, nuclear, biomass, consumer, storage, mixed, other]
    title: {en: Technology of the unit, ro: Tehnologia unității}
  priority_category:
    type: choice
    choices: [legacy_wind, legacy_solar, legacy_cogeneration, legacy_spilling_hydro, renewable, small, none]
    title: {en: Category of priority dispatch, ro: Categoria de dispecerizare prioritară}
  day_ahead_price: {type: number, unit: RON/MWh, title: {en: Day-ahead price, ro: Prețul PZU}}
  high_efficiency: {type: boolean, title: {en: The unit has high-efficiency cogeneration, ro: Unitatea are cogenerare de înaltă eficiență}}
  self_supply: {type: boolean, title: {en: Its power is not fed into the network, ro: Puterea ei nu este livrată în rețea}}
  unit_cost_known: {type: boolean, title: {en: The provider has sent its costs, ro: Furnizorul și-a transmis costurile}}
  unit_fuel_cost: {type: number, unit: RON/MWh, title: {en: Cost of fuel, ro: Costul combustibilului}}
  unit_emission_cost: {type: number, unit: RON/MWh, title: {en: Cost of emission allowances, ro: Costul certificatelor de emisii}}
  unit_curtailment_cost:
    type: number
    unit: RON/MWh
    title: {en: "Green certificates lost, or the cost of separate heat", ro: Certificatele verzi pierdute sau costul căldurii produse separat}
  untaken_bids_mw: {type: number, unit: MW, title: {en: Power that bids can still give, ro: Puterea pe care o mai pot da ofertele}}
  untaken_offers_mw: {type: number, unit: MW, title: {en: Power that stands in the TSO's tenders, ro: Puterea ofertată în licitațiile OTS}}
  notice_minutes: {type: number, unit: min, title: {en: Time left until delivery, ro: Timpul rămas până la livrare}}

rules:
  restriction_pricing:
    title: {en: How restrictions bear on marginal prices, ro: Cum influențează restricțiile prețurile marginale}
    choices:
      as_taken: {en: only the bids that stand for balancing set them, ro: le stabilesc numai ofertele rămase pentru echilibrare}
      as_if_unrestricted: {en: as if there had been no restriction, ro: ca și cum nu ar fi existat nicio restricție}
    versions:
      tso-proposal: {cite: art. 6.2, basis: assumed, method: as_taken}
      anre-61-2020:
        cite: art. 143–148
        method: as_if_unrestricted
        note:
          en: >-
            The method is the order's, and step 8.6.1 of the procedure sets off a unit's energies at one price. The rest
            is ours: a balance counts as slow regulation only where both kinds went into it, the selection is redone for
            the same net power, and no bid is paid worse than its own price.
          ro: >-
            Metoda este din ordin, iar punctul 8.6.1 din procedură compensează energiile unei unități la același preț.
            Restul ne aparține: soldul se socotește reglaj lent numai dacă provine din ambele feluri, selecția se reface
            pentru aceeași putere netă și nicio ofertă nu este plătită mai prost decât prețul ei.
      anre-127-2021:
        cite: art. 76, 91
        basis: assumed
        method: as_taken
        note:
          en: The order has no virtual transactions. Direct activations take the price of their bids' interval, and leave that of scheduled ones alone.
          ro: Ordinul nu are tranzacții virtuale. Activările directe iau prețul intervalului ofertelor lor și nu îl schimbă pe al celor programate.

  congestion_within_price_is_balancing:
    title:
      en: Whether a bid taken against congestion within the marginal price counts as balancing
      ro: Dacă o ofertă luată pentru o congestie în limita prețului marginal se socotește echilibrare

  cancelled_too_late:
    title: {en: A transaction is cancelled before delivery, ro: O tranzacție se anulează înainte de livrare}
    applies_to: cancellation_of_transaction
    field: transaction_id
    message:
      en: Delivery has begun. Correct the transaction, or activate the other direction.
      ro: Livrarea a început. Corectați tranzacția sau activați sensul opus.
    versions:
      tso-proposal:
        basis: assumed
        refuse_when: notice_minutes <= 0
        examples:
          - {given: {notice_minutes: 0}, expect: true}
          - {given: {notice_minutes: 0.5}, expect: false}
      anre-61-2020:
        source: selection-procedure
        cite: 8.5.1
        basis: assumed
        note:
          en: The procedure cancels before delivery is ordered. Allowing it until delivery begins is ours.
          ro: Procedura anulează înainte ca livrarea să fie dispusă. Anularea până la începerea livrării este alegerea noastră.

  bids_not_used_up:
    title: {en: Bids come before orders outside the market, ro: Ofertele au întâietate față de dispozițiile în afara pieței}
    applies_to: outside_market
    field: mw
    message:
      en: "Bids can still give {untaken_bids_mw} MW of this. Take them first."
      ro: "Ofertele mai pot da {untaken_bids_mw} MW din această putere. Luați-le mai întâi."
    versions:
      tso-proposal:
        basis: assumed
        refuse_when: untaken_bids_mw > 0
        examples:
          - {given: {untaken_bids_mw: 0}, expect: false}
          - {given: {untaken_bids_mw: 0.5}, expect: true}
      anre-61-2020: {source: selection-procedure, cite: "8.4.1"}
      anre-127-2021: {cite: art. 95(2)}

  tender_offers_not_used_up:
    title: {en: Tenders come before orders outside the market, ro: Licitațiile au întâietate față de dispozițiile în afara pieței}
    applies_to: outside_market
    field: mw
    message:
      en: "Offers of {untaken_offers_mw} MW stand in your tender for this interval. Select them first."
      ro: "În licitația dumneavoastră pentru acest interval există oferte de {untaken_offers_mw} MW. Selectați-le mai întâi."

  offered_power_not_compensated:
    title:
      en: Whether power offered against congestion is kept from orders outside the market
      ro: Dacă puterea ofertată pentru congestii este exclusă de la dispozițiile în afara pieței

  renewable_unit:
    title: {en: Whether a unit is renewable, ro: Dacă o unitate este regenerabilă}
    versions:
      tso-proposal:
        basis: assumed
        formula: >-
          unit_technology in ["wind", "solar", "hydro", "biomass"]
          or priority_category in ["legacy_wind", "legacy_solar", "legacy_spilling_hydro", "renewable"]

  has_renewables:
    title: {en: Who can be sent back to the notified power, ro: Cui i se poate cere revenirea la puterea notificată}
    versions:
      tso-proposal: {basis: assumed, formula: renewable_unit or unit_technology == "mixed"}
      anre-61-2020:
        source: selection-procedure
        cite: 8.5.5–8.5.6
        basis: assumed
        note:
          en: >-
            The procedure names renewable units and groups that contain some. We count any mixed group that the
            dispatcher reports above its notification. It uses these step numbers twice, and the first pair is meant.
          ro: >-
            Procedura numește unitățile regenerabile și grupurile care le conțin. Noi includem orice grup mixt pe care
            dispecerul îl raportează peste notificare. Numerele acestor puncte apar de două ori; este vorba de prima
            pereche.

  redispatch_priority:
    title: {en: "Place outside the market; the lowest goes first", ro: "Locul în afara pieței; cel mai mic este primul"}
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - {when: direction == "up", then: 1}
          - {when: self_supply and (renewable_unit or high_efficiency), then: 4}
          - {when: renewable_unit, then: 3}
          - {when: high_efficiency, then: 2}
          - otherwise: 1
        examples:
          - {given: {direction: up}, expect: 1}
          - {given: {direction: down, self_supply: false, renewable_unit: false, high_efficiency: false}, expect: 1}
          - {given: {direction: down, self_supply: false, renewable_unit: false, high_efficiency: true}, expect: 2}
          - {given: {direction: down, self_supply: false, renewable_unit: true}, expect: 3}
          - {given: {direction: down, self_supply: true, renewable_unit: true}, expect: 4}
      anre-61-2020:
        source: selection-procedure
        cite: 8.4.1, 8.4.5
        basis: assumed
        note:
          en: >-
            The procedure reduces renewables and high-efficiency cogeneration last. We take their order from article
            13(6) of Regulation (EU) 2019/943, which is not held.
          ro: >-
            Procedura reduce la urmă regenerabilele și cogenerarea de înaltă eficiență. Ordinea lor o luăm din articolul
            13(6) al Regulamentului (UE) 2019/943, pe care nu îl deținem.
      anre-127-2021:
        cite: art. 95(1)–(2)
        basis: assumed
        note:
          en: >-
            The order lists no places and refers to Regulation (EU) 2019/943, which is not held. These are our reading
            of its article 13(6).
          ro: >-
            Ordinul nu enumeră locurile, ci trimite la Regulamentul (UE) 2019/943, pe care nu îl deținem. Așa citim noi
            articolul 13(6) al acestuia.

  redispatch_compensation:
    title: {en: Compensation for one MWh outside the market, ro: Compensația pentru un MWh în afara pieței}
    unit: RON/MWh
    versions:
      tso-proposal:
        source: order-127
        cite: art. 95(4)
        basis: assumed
        cases:
          - {when: direction == "up" and unit_technology == "consumer", then: 0}
          - {when: 'direction == "up" and unit_technology in ["storage", "pumped_storage"]', then: day_ahead_price}
          - {when: direction == "up" and unit_cost_known, then: "max(day_ahead_price, unit_fuel_cost)"}
          - {when: direction == "up" or unit_technology == "consumer", then: day_ahead_price}
          - {when: not (renewable_unit or high_efficiency), then: 0}
          - {when: not unit_cost_known, then: day_ahead_price}
          - {when: high_efficiency or unit_curtailment_cost > 0, then: "max(day_ahead_price, unit_curtailment_cost)"}
          - otherwise: 0
        note:
          en: >-
            Order 152/2020 is not held. Where a cost counts and none was sent, the day-ahead price stands, as step
            8.4.2 of the procedure says. A renewable unit with a cost of zero has no green certificates.
          ro: >-
            Ordinul 152/2020 lipsește. Unde contează un cost care nu a fost transmis rămâne prețul PZU, ca la punctul
            8.4.2 din procedură. O unitate regenerabilă cu cost zero nu are certificate verzi.
        examples:
          - {given: {direction: up, unit_technology: consumer}, expect: 0}
          - {given: {direction: up, unit_technology: storage, day_ahead_price: 400}, expect: 400}
          - {given: {direction: up, unit_technology: thermal, unit_cost_known: true, unit_fuel_cost: 450, day_ahead_price: 400}, expect: 450}
          - {given: {direction: down, unit_technology: consumer, day_ahead_price: 400}, expect: 400}
          - {given: {direction: down, unit_technology: thermal, renewable_unit: false, high_efficiency: false}, expect: 0}
          - given: {direction: down, unit_technology: wind, high_efficiency: false, unit_cost_known: true, unit_curtailment_cost: 0.5, day_ahead_price: 400}
            expect: 400
          - given: {direction: down, unit_technology: wind, high_efficiency: false, unit_cost_known: true, unit_curtailment_cost: 0}
            expect: 0
      anre-127-2021:
        cite: art. 95(4)
        basis: assumed
        note:
          en: >-
            The amounts are the order's. Ours are the day-ahead price where a cost counts and none was sent, and reading
            a renewable unit's zero cost as no green certificates.
          ro: >-
            Sumele sunt din ordin. Ne aparțin prețul PZU acolo unde contează un cost netransmis și citirea costului zero
            al unei unități regenerabile ca lipsă a certificatelor verzi.

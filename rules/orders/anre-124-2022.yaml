amends: anre-127-2021
title: {en: ANRE Order 124/2022, ro: Ordinul ANRE 124/2022}
number: 124/2022
# The gazette is as order 14/2025 cites it. The day of signing is unconfirmed, so that of publication stands for it.
issued: 2022-10-19
gazette: {number: 1014, day: 2022-10-19}
summary:
  en: Network operators buy congestion relief and reactive energy in tenders of their own, and that energy leaves the cost of balancing.
  ro: Operatorii de rețea cumpără prin licitații proprii energie pentru congestii și energie reactivă, iar acea energie iese din costul echilibrării.
# Art. 8(2) sets this day for art. 1, 3 and 4. Annex 2 applies from publication, so its provisions have their own.
from: 2024-05-01

sources:
  order-124: {en: ANRE Order 124/2022, ro: Ordinul ANRE 124/2022}
  order-124-congestion: {en: "ANRE Order 124/2022, annex 1", ro: "Ordinul ANRE 124/2022, anexa 1"}
  order-124-reactive: {en: "ANRE Order 124/2022, annexes 2 and 3", ro: "Ordinul ANRE 124/2022, anexele 2 și 3"}
  order-124-annexes: {en: "ANRE Order 124/2022, annexes", ro: "Ordinul ANRE 124/2022, anexele"}

rules:
  # disputes.yaml
  regularisation_note_due_by: {cite: art. 4 (FSE art. 99)}
  regularisation_note_contest_by: {cite: art. 4 (FSE art. 100)}

  # network_settlement.yaml
  congestion_amount:
    source: order-124-congestion
    cite: art. 31
    formula: abs(contract_mwh * contract_price)
    round: 0.01
    examples:
      - {given: {contract_mwh: 1.25, contract_price: -80.02}, expect: 100.03}

  congestion_receivable:
    source: order-124-congestion
    cite: art. 27, 43–44
    basis: assumed
    cases:
      - {when: direction == "up", then: contract_price >= 0}
      - otherwise: contract_price < 0
    note:
      en: >-
        The order treats upward energy as a sale and downward as a purchase, and allows any sign of price. That a
        negative price turns the payment round is taken from balancing.
      ro: >-
        Ordinul tratează creșterea ca vânzare și reducerea ca cumpărare și permite prețuri de orice semn. Inversarea
        plății la preț negativ este preluată de la echilibrare.
    examples:
      - {given: {direction: up, contract_price: 0}, expect: true}
      - {given: {direction: up, contract_price: -0.01}, expect: false}
      - {given: {direction: down, contract_price: 0}, expect: false}
      - {given: {direction: down, contract_price: -0.01}, expect: true}

  redispatch_amount:
    source: order-124-congestion
    cite: art. 34(2), 37
    basis: assumed
    formula: abs(contract_mwh * resource_compensation)
    round: 0.01
    note:
      en: >-
        The order applies the unit compensation to the energy activated. That the participant pays one made negative
        by the day-ahead price is ours.
      ro: >-
        Ordinul aplică energiei activate compensația unitară. Că participantul o plătește când prețul PZU o face
        negativă este alegerea noastră.
    examples:
      - {given: {contract_mwh: 0.5, resource_compensation: 289.31}, expect: 144.66}

  reserved_mwh:
    source: order-124-congestion
    cite: art. 57
    basis: assumed
    formula: contract_quantity * contract_hours
    note:
      en: The order gives the price no unit. It is taken for one MW in one of the announced daily hours.
      ro: Ordinul nu dă prețului o unitate. Se consideră pentru un MW într-una dintre orele zilnice anunțate.

  reservation_amount:
    source: order-124-congestion
    cite: art. 57
    formula: reserved_mwh * contract_price
    round: 0.01
    examples:
      - {given: {contract_quantity: 2.5, contract_hours: 3, contract_price: 20.01}, expect: 150.08}

  reactive_paid_mvarh:
    from: 2022-10-19
    source: order-124-reactive
    cite: art. 11
    basis: assumed
    formula: min(metered_mvarh, contract_quantity * contract_hours)
    note:
      en: >-
        The order pays for metered delivery, owed within the offer's range. Paying nothing beyond the accepted power
        is ours.
      ro: >-
        Ordinul plătește livrarea măsurată, datorată în limitele ofertei. Neplata a ceea ce depășește puterea
        acceptată este alegerea noastră.
    examples:
      - {given: {metered_mvarh: 30, contract_quantity: 2, contract_hours: 24}, expect: 30}
      - {given: {metered_mvarh: 50, contract_quantity: 2, contract_hours: 24}, expect: 48}

  reactive_amount:
    from: 2022-10-19
    source: order-124-reactive
    cite: art. 11
    formula: reactive_paid_mvarh * contract_price
    round: 0.01
    examples:
      - {given: {reactive_paid_mvarh: 30.5, contract_price: 12.35}, expect: 376.68}

  # positions.yaml
  congestion_energy_route: {cite: "art. 4 (PRE art. 113, 152(a))", method: block_exchange}
  congestion_is_no_block_exchange: {cite: art. 4 (PRE art. 152)}

  contractual_position_mwh:
    cite: art. 4 (PRE art. 153(a))
    formula: sold_mwh - bought_mwh + export_mwh - import_mwh + balancing_net_mwh + fcr_net_mwh
    note:
      en: Congestion energy is among the block exchanges.
      ro: Energia pentru congestii se află între schimburile bloc.
    examples:
      - given: {sold_mwh: 50, bought_mwh: 20, export_mwh: 7, import_mwh: 3, balancing_net_mwh: 8, fcr_net_mwh: 0.5}
        expect: 42.5

  # redispatch.yaml
  offers_come_first:
    source: order-124-congestion
    cite: art. 33
    refuse_when: not offers_weighed

  redispatch_runs_from_its_order:
    source: order-124-congestion
    cite: art. 33
    basis: assumed
    value: true
    note:
      en: One that is ordered within its interval moves energy, and is compensated, from the next whole minute.
      ro: Cea dispusă în cursul intervalului mută energie și se compensează de la următorul minut întreg.

  redispatch_beyond_need:
    source: order-124-congestion
    cite: art. 33
    basis: assumed
    refuse_when: offers_weighed and (redispatch_mw > tender_uncovered_mw or tender_uncovered_mw <= 0)
    note:
      en: The order allows redispatch when offers fall short. Limiting it to the shortfall is ours.
      ro: Ordinul permite redispecerizarea când ofertele nu ajung. Limitarea ei la ce lipsește este alegerea noastră.
    examples:
      - {given: {offers_weighed: true, redispatch_mw: 0.5, tender_uncovered_mw: 0.5}, expect: false}
      - {given: {offers_weighed: true, redispatch_mw: 0, tender_uncovered_mw: 0}, expect: true}

  cost_month_before_starts_at:
    source: order-124-congestion
    cite: art. 36(1)
    deadline: 1 month before first_delivery_day
    examples:
      - {given: {first_delivery_day: 2024-08-01}, expect: 2024-06-30T21:00Z}

  cost_data_due_by:
    source: order-124-congestion
    cite: art. 36(1)
    deadline: 4 days after cost_month_before_starts_at
    note:
      en: That is the end of the fifth. Where a month has no data, the last ones sent are assumed to stand.
      ro: Adică sfârșitul zilei de 5. Pentru o lună fără date se presupune că rămân ultimele transmise.
    examples:
      - {given: {first_delivery_day: 2024-08-01}, expect: 2024-07-05T21:00Z}

  cost_data_too_late:
    source: order-124-congestion
    cite: art. 36(1)
    refuse_when: received_at >= cost_data_due_by

  certificates_per_mwh:
    source: order-124-congestion
    cite: art. 36(2)
    formula: certificate_count / certificate_mwh
    note:
      en: The order of activation weighs the generators by the same month a year before. The payment weighs them by what each gave up.
      ro: Ordinea activării ponderează grupurile cu aceeași lună din anul anterior. Plata le ponderează cu energia redusă de fiecare.
    examples:
      # 300 MWh at two certificates, and 100 at six.
      - {given: {certificate_count: 1200, certificate_mwh: 400}, expect: 3}

  certificates_compensated:
    source: order-124-congestion
    cite: art. 34(2)(b)
    basis: assumed
    formula: >-
      direction == "down" and has_certificates
      and not (unit_technology in ["storage", "pumped_storage", "consumer", "thermal", "nuclear"])
    note:
      en: The order compensates the certificates of renewable producers alone. Which technologies cannot be such is our reading.
      ro: Ordinul compensează numai certificatele producătorilor din surse regenerabile. Ce tehnologii nu pot fi astfel este interpretarea noastră.

  resource_compensation:
    source: order-124-congestion
    cite: art. 34(2)
    cases:
      - {when: 'direction == "down" and unit_technology in ["storage", "pumped_storage"]', then: 0}
      - {when: certificates_compensated, then: certificates_per_mwh * certificate_price}
      - {when: direction == "down" and has_heat_cost, then: extra_heat_cost / cogeneration_mw}
      - otherwise: redispatch_compensation
    round: 0.01
    examples:
      # (a)(i) A generator goes up: its costs, or the day-ahead price if that is higher.
      - given: {direction: up, unit_technology: thermal, unit_cost_known: true, unit_fuel_cost: 350, unit_emission_cost: 120, day_ahead_price: 400}
        expect: 470
      - given: {direction: up, unit_technology: thermal, unit_cost_known: true, unit_fuel_cost: 250, unit_emission_cost: 120, day_ahead_price: 400}
        expect: 400
      # (a)(ii) Storage goes up.
      - {given: {direction: up, unit_technology: storage, day_ahead_price: 400}, expect: 400}
      # (a)(iii) A consumer uses less.
      - {given: {direction: up, unit_technology: consumer, day_ahead_price: 400}, expect: 400}
      # (b)(i) A renewable generator loses its certificates.
      - given: {direction: down, unit_technology: wind, has_certificates: true, certificates_per_mwh: 2, certificate_price: 144.65}
        expect: 289.30
      # (b)(ii) Cogeneration makes its heat separately.
      - given: {direction: down, unit_technology: cogeneration, has_certificates: false, has_heat_cost: true, extra_heat_cost: 1000, cogeneration_mw: 3}
        expect: 333.33
      # (b)(iii) A consumer uses more.
      - given: {direction: down, has_certificates: false, has_heat_cost: false, unit_technology: consumer, day_ahead_price: 400}
        expect: 400
      # (b)(iv) Any other resource goes down.
      - given: {direction: down, has_certificates: false, has_heat_cost: false, unit_technology: hydro, unit_cost_known: false, high_efficiency: false}
        expect: 0
      - {given: {direction: down, unit_technology: storage, has_certificates: true}, expect: 0}

  redispatch_share_limit:
    source: order-124-congestion
    cite: art. 21(1)(c)
    value: 0.05
    note:
      en: The order sets this share for the redispatch that an operator may count on when it plans its network.
      ro: Ordinul stabilește această cotă pentru redispecerizarea pe care un operator se poate baza când își planifică rețeaua.

  redispatch_limit_mwh:
    source: order-124-congestion
    cite: art. 21(1)(c)
    formula: redispatch_share_limit * renewable_output_mwh
    examples:
      - {given: {renewable_output_mwh: 1000}, expect: 50}

  redispatch_limit_exceeded:
    source: order-124-congestion
    cite: art. 21(1)(c), 21(2)
    basis: assumed
    formula: redispatched_renewable_mwh > redispatch_limit_mwh
    note:
      en: >-
        The order gives a limit for planning, and leaves out energy offered in a tender. Testing the year's
        curtailed renewable energy against it, without cogeneration, is ours.
      ro: >-
        Ordinul dă o limită pentru planificare și exclude energia oferită la licitație. Compararea cu ea a energiei
        regenerabile reduse într-un an, fără cogenerare, este alegerea noastră.
    examples:
      - {given: {redispatched_renewable_mwh: 50, renewable_output_mwh: 1000}, expect: false}
      - {given: {redispatched_renewable_mwh: 50.001, renewable_output_mwh: 1000}, expect: true}

  # restrictions.yaml
  bids_not_used_up: {source: order-124-congestion, cite: "art. 26, 33"}

  tender_offers_not_used_up:
    source: order-124-congestion
    cite: art. 33
    basis: assumed
    refuse_when: untaken_offers_mw > 0
    note:
      en: The order says so of a congestion. Holding an order for balancing to it too is ours.
      ro: Ordinul o spune pentru congestii. Aplicarea ei și unei dispoziții pentru echilibrare este alegerea noastră.
    examples:
      - {given: {untaken_offers_mw: 0}, expect: false}
      - {given: {untaken_offers_mw: 0.001}, expect: true}

  offered_power_not_compensated: {source: order-124-congestion, cite: art. 33, value: true}

  redispatch_priority:
    source: order-124-congestion
    cite: art. 35
    basis: assumed
    note:
      en: >-
        The order lists no places and refers to Regulation (EU) 2019/943, which is not held. These are our reading
        of its article 13(6).
      ro: >-
        Ordinul nu enumeră locurile, ci trimite la Regulamentul (UE) 2019/943, pe care nu îl deținem. Așa citim noi
        articolul 13(6) al acestuia.

  redispatch_compensation:
    source: order-124-congestion
    cite: art. 34(2)
    basis: assumed
    cases:
      - {when: 'direction == "up" and unit_technology in ["storage", "pumped_storage"]', then: day_ahead_price}
      - {when: unit_technology == "consumer", then: day_ahead_price}
      - {when: direction == "down" and not (renewable_unit or high_efficiency), then: 0}
      - {when: direction == "down" and not (unit_cost_known or high_efficiency), then: 0}
      - {when: not unit_cost_known, then: day_ahead_price}
      - {when: direction == "up", then: "max(day_ahead_price, unit_fuel_cost + unit_emission_cost)"}
      - otherwise: unit_curtailment_cost
    note:
      en: >-
        The amounts are the order's. With no costs sent, a renewable unit has shown no certificates. The day-ahead
        price where another cost counts and none was sent is ours.
      ro: >-
        Sumele sunt din ordin. Fără costuri transmise, o unitate regenerabilă nu a dovedit certificate. Prețul PZU
        acolo unde contează un alt cost netransmis este alegerea noastră.
    examples:
      - {given: {direction: up, unit_technology: consumer, day_ahead_price: 400}, expect: 400}
      - given: {direction: up, unit_technology: thermal, unit_cost_known: true, unit_fuel_cost: 350, unit_emission_cost: 120, day_ahead_price: 400}
        expect: 470
      - {given: {direction: down, unit_technology: wind, unit_cost_known: true, unit_curtailment_cost: 290}, expect: 290}
      - {given: {direction: down, unit_technology: storage, renewable_unit: false, high_efficiency: false}, expect: 0}

  # settlement.yaml
  energy_price:
    source: order-127
    cite: art. 91, 109
    basis: assumed
    note:
      en: >-
        Order 124 repeals article 94, but article 31 of its first annex also pays congestion as bid.
      ro: >-
        Ordinul 124 abrogă articolul 94, dar și articolul 31 din prima sa anexă plătește congestiile la prețul
        ofertat.

  # system_balance.yaml
  counts_as_balancing: {cite: art. 4 (PRE art. 169–170), formula: purpose != "congestion"}

  unit_delivered_mwh:
    cite: art. 4 (PRE art. 171)
    basis: reconstructed
    cases:
      - {when: balancing_net_mwh == 0, then: 0}
      - otherwise: >-
          clamp(metered_mwh - notified_mwh - congestion_net_mwh, min(balancing_net_mwh, 0), max(balancing_net_mwh, 0))
    note:
      en: >-
        As printed, the schedule is taken off a volume that does not hold it. It is read as in order 127, with the
        schedule moved by the unit's congestion energy.
      ro: >-
        Așa cum este tipărit, programul se scade dintr-un volum care nu îl cuprinde. Se citește ca în ordinul 127,
        cu programul ajustat cu energia pentru congestii a unității.
    examples:
      - {given: {balancing_net_mwh: 10, congestion_net_mwh: 2, notified_mwh: 50, metered_mwh: 58}, expect: 6}
      - {given: {balancing_net_mwh: 0, congestion_net_mwh: 0, notified_mwh: 50, metered_mwh: 53}, expect: 0}
      - {given: {balancing_net_mwh: 1, congestion_net_mwh: 0, notified_mwh: 50, metered_mwh: 53}, expect: 1}
      - {given: {balancing_net_mwh: 10, congestion_net_mwh: 0, notified_mwh: 50, metered_mwh: 48}, expect: 0}
      - {given: {balancing_net_mwh: -8, congestion_net_mwh: 0, notified_mwh: 50, metered_mwh: 51}, expect: 0}

  # tenders.yaml
  flexibility_markets:
    cite: art. 1, 3
    value: true

  tso_reactive_tenders:
    from: 2022-10-19
    cite: art. 2, 8(1)
    value: true

  flexibility_register_open:
    from: 2022-10-19
    cite: art. 8
    basis: assumed
    value: true
    note:
      en: The order is in force from publication and applies later. A first tender needs its zones, resources and costs beforehand.
      ro: Ordinul este în vigoare de la publicare și se aplică mai târziu. Prima licitație are nevoie dinainte de zone, resurse și costuri.

  technical_test_waived:
    source: order-124-congestion
    cite: art. 16
    formula: resource_unproved_mw <= 0
    examples:
      - {given: {resource_unproved_mw: 0}, expect: true}
      - {given: {resource_unproved_mw: 0.001}, expect: false}

  congestion_relief:
    source: order-124-congestion
    cite: art. 14–15, 28
    basis: assumed
    cases:
      - {when: direction == "up", then: -node_effect}
      - otherwise: node_effect
    note:
      en: >-
        The order asks for a model of the network but gives no formula. In ours, an offer helps if this is above
        zero, and makes the congestion worse if it is below.
      ro: >-
        Ordinul cere un model al rețelei, dar nu dă o formulă. În a noastră, o ofertă ajută dacă valoarea este
        pozitivă și agravează congestia dacă este negativă.
    examples:
      - {given: {direction: up, node_effect: -0.4}, expect: 0.4}
      - {given: {direction: down, node_effect: -0.4}, expect: -0.4}

  intraday_opens_at:
    basis: assumed
    deadline: 1 day before day at 15:00 CET
    note:
      en: The order gives no time. This is that of the single intraday coupling.
      ro: Ordinul nu dă o oră. Aceasta este ora cuplării unice a piețelor intrazilnice.
    examples:
      - {given: {day: 2024-07-10}, expect: 2024-07-09T13:00Z}

  intraday_closes_at:
    basis: assumed
    deadline: 60 minutes before start
    note:
      en: The order gives no time. This is that of the single intraday coupling.
      ro: Ordinul nu dă o oră. Aceasta este ora cuplării unice a piețelor intrazilnice.
    examples:
      - {given: {start: 2024-07-10T07:00Z}, expect: 2024-07-10T06:00Z}

  congestion_gate_opens_at:
    source: order-124-congestion
    cite: art. 22
    formula: intraday_opens_at

  congestion_gate_closes_at:
    source: order-124-congestion
    cite: art. 25
    deadline: 1 hour before intraday_closes_at
    examples:
      - {given: {start: 2024-07-10T07:00Z}, expect: 2024-07-10T05:00Z}

  congestion_select_by:
    source: order-124-congestion
    cite: art. 25
    cases:
      - {when: tender_by_tso, then: start}
      - otherwise: intraday_closes_at
    examples:
      - {given: {tender_by_tso: true, start: 2024-07-10T07:00Z}, expect: 2024-07-10T07:00Z}
      - {given: {tender_by_tso: false, start: 2024-07-10T07:00Z}, expect: 2024-07-10T06:00Z}

  tender_announced_too_late:
    from: 2022-10-19
    source: order-124-annexes
    cite: A1 art. 20, 50; A2–A3 art. 6
    basis: assumed
    refuse_when: received_at >= tender_closes_at
    note:
      en: The annexes ask for a public announcement but set no time for it. This check is ours.
      ro: Anexele cer un anunț public, dar nu îi stabilesc un termen. Verificarea ne aparține.

  tender_closes_too_late:
    from: 2022-10-19
    source: order-124-annexes
    cite: A1 art. 25, 50; A2–A3 art. 8
    basis: assumed
    refuse_when: tender_closes_at >= start
    note:
      en: Only the short-term gate has a fixed time. That the other tenders also close before delivery is ours.
      ro: Numai poarta pe termen scurt are o oră fixă. Că și celelalte licitații se închid înainte de livrare este alegerea noastră.

  lowest_short_term_cap:
    source: order-124-congestion
    cite: art. 27
    basis: assumed
    value: 0
    note:
      en: The cap should be the European limit on balancing bids or the platform's own. The order gives neither, so only a negative one is refused.
      ro: Plafonul ar trebui să fie limita europeană a ofertelor de echilibrare sau cea a platformei. Ordinul nu o dă pe niciuna, deci se refuză doar unul negativ.

  short_term_cap_too_low:
    source: order-124-congestion
    cite: art. 27
    refuse_when: tender_kind == "congestion" and tender_capped and tender_price_cap < lowest_short_term_cap
    examples:
      - {given: {tender_kind: congestion, tender_capped: true, tender_price_cap: -0.01}, expect: true}
      - {given: {tender_kind: congestion, tender_capped: true, tender_price_cap: 0}, expect: false}

  reservation_earliest_end:
    source: order-124-congestion
    cite: art. 9
    basis: assumed
    deadline: 1 month after tender_first_day
    note:
      en: >-
        The order allows a reservation for a need foreseen for over a month. Making that the least length of the
        tender's period is ours.
      ro: >-
        Ordinul permite rezervarea pentru un necesar prevăzut pe mai mult de o lună. Transformarea acestui prag în
        durata minimă a perioadei licitate este alegerea noastră.
    examples:
      - {given: {tender_first_day: 2024-09-01}, expect: 2024-10-01T21:00Z}

  reservation_too_short:
    source: order-124-congestion
    cite: art. 9
    basis: assumed
    refuse_when: tender_kind == "reservation" and tender_ends_at < reservation_earliest_end
    note:
      en: >-
        The order allows a reservation for a need foreseen for over a month. Making that the least length of the
        tender's period is ours.
      ro: >-
        Ordinul permite rezervarea pentru un necesar prevăzut pe mai mult de o lună. Transformarea acestui prag în
        durata minimă a perioadei licitate este alegerea noastră.

  tender_not_open:
    from: 2022-10-19
    source: order-124-annexes
    cite: A1 art. 22; A2–A3 art. 6
    basis: assumed
    refuse_when: received_at < tender_opens_at
    note:
      en: The order gives an opening time to the short-term market alone. We open the other tenders when they are announced.
      ro: Ordinul dă o oră de deschidere numai pieței pe termen scurt. Pe celelalte licitații le deschidem la anunțare.

  tender_closed:
    from: 2022-10-19
    source: order-124-annexes
    cite: A1 art. 25, 50; A2–A3 art. 8
    basis: assumed
    refuse_when: received_at >= tender_closes_at
    note:
      en: >-
        Short-term and reactive tenders have a deadline for offers. The order names none for a reservation, so we do
        the same there.
      ro: >-
        Licitațiile pe termen scurt și cele de energie reactivă au un termen pentru oferte. Ordinul nu numește unul
        pentru rezervare, așa că procedăm la fel.

  resource_not_qualified:
    from: 2022-10-19
    source: order-124-annexes
    cite: A1 art. 10, 24, 54; A2–A3 art. 7
    refuse_when: not resource_qualified

  resource_outside_zone:
    from: 2022-10-19
    source: order-124-annexes
    cite: A1 art. 20, 24, 54; A2–A3 art. 8
    basis: assumed
    refuse_when: not resource_in_zone
    note:
      en: >-
        Every tender names its zone, but only a reservation is expressly for that zone's resources. Refusing
        outsiders in the other tenders is ours.
      ro: >-
        Orice licitație își indică zona, dar numai rezervarea este expres pentru resursele acelei zone. Refuzul
        celor din afară la celelalte licitații este alegerea noastră.

  resource_of_restricted_use:
    source: order-124-congestion
    cite: art. 18
    basis: assumed
    refuse_when: resource_restricted and not tender_admits_restricted
    note:
      en: >-
        The order lets an operator register such resources. Admitting them tender by tender is ours.
      ro: >-
        Ordinul permite operatorului să înscrie astfel de resurse. Admiterea lor pentru fiecare licitație în parte
        este alegerea noastră.

  resource_oversold:
    from: 2022-10-19
    source: order-124-annexes
    cite: A1 art. 11, 29; A2–A3 art. 7, 11
    basis: assumed
    refuse_when: resource_qualified and tender_offered > resource_limit
    note:
      en: >-
        The annexes ask for prequalification and for delivery of what is accepted. Capping offers and contracts at
        the prequalified quantity is ours.
      ro: >-
        Anexele cer precalificarea și livrarea a ceea ce s-a acceptat. Plafonarea ofertelor și a contractelor la
        cantitatea precalificată este alegerea noastră.
    examples:
      - {given: {resource_qualified: true, tender_offered: 5, resource_limit: 5}, expect: false}
      - {given: {resource_qualified: true, tender_offered: 5.001, resource_limit: 5}, expect: true}

  tender_price_above_cap:
    source: order-124-congestion
    cite: art. 27, 50
    refuse_when: tender_capped and tender_price > tender_price_cap
    note:
      en: >-
        A reservation's cap is the operator's choice. The order ties a short-term cap to the European limit for
        balancing bids or to the platform's digits.
      ro: >-
        Plafonul unei rezervări este la alegerea operatorului. Pe cel pe termen scurt ordinul îl leagă de limita
        europeană a ofertelor de echilibrare sau de cifrele permise de platformă.

  tender_price_negative:
    from: 2022-10-19
    source: order-124-annexes
    cite: A1 art. 27, 55; A2–A3 art. 9
    basis: assumed
    refuse_when: tender_kind != "congestion" and tender_price < 0
    note:
      en: >-
        Annex 1 says so for congestion and reservations. The annexes on reactive energy only speak of a price asked,
        so we allow no negative one there.
      ro: >-
        Anexa 1 o spune pentru congestii și rezervări. Anexele despre energia reactivă vorbesc doar de un preț
        cerut, așa că acolo nu permitem unul negativ.
    examples:
      - {given: {tender_kind: reservation, tender_price: 0}, expect: false}
      - {given: {tender_kind: reservation, tender_price: -0.01}, expect: true}
      - {given: {tender_kind: congestion, tender_price: -1}, expect: false}

  reactive_offer_too_large:
    from: 2022-10-19
    source: order-124-reactive
    cite: art. 8–9
    refuse_when: tender_kind == "reactive" and tender_quantity > tender_needed

  energy_price_within_limit:
    source: order-124-congestion
    cite: art. 50, 52, 55, 57
    basis: assumed
    cases:
      - {when: not tender_energy_limited, then: true}
      - {when: direction == "up", then: tender_energy_price <= tender_energy_limit}
      - otherwise: tender_energy_price >= tender_energy_limit
    note:
      en: >-
        The order calls the limit a maximum, whatever the direction. Downward, a lower price costs the operator
        more, so we read it as a floor.
      ro: >-
        Ordinul numește limita preț maxim, indiferent de sens. La reducere, un preț mai mic îl costă mai mult pe
        operator, așa că o citim ca prag minim.
    examples:
      - given: {tender_energy_limited: true, direction: up, tender_energy_price: 900.01, tender_energy_limit: 900}
        expect: false
      - given: {tender_energy_limited: true, direction: down, tender_energy_price: -50, tender_energy_limit: -50}
        expect: true
      - given: {tender_energy_limited: true, direction: down, tender_energy_price: -51, tender_energy_limit: -50}
        expect: false

  energy_price_beyond_limit:
    source: order-124-congestion
    cite: art. 50, 53
    basis: assumed
    refuse_when: tender_kind == "reservation" and not energy_price_within_limit
    note:
      en: >-
        The order's limit binds the later short-term offers. Holding the reservation offer's price of energy to it
        is ours.
      ro: >-
        Limita din ordin privește ofertele ulterioare pe termen scurt. Aplicarea ei prețului energiei din oferta de
        rezervare este alegerea noastră.

  reserved_energy_beyond_limit:
    source: order-124-congestion
    cite: art. 53, 57
    basis: assumed
    refuse_when: tender_offered_within_limit < tender_reserved_mw and not energy_price_within_limit
    note:
      en: The limit on the holder's offers is the order's. That it binds only the reserved MW, which are offered first, is ours.
      ro: Limita ofertelor deținătorului este din ordin. Că ea privește numai MW rezervați, care se ofertează primii, este alegerea noastră.

  # This and the check of bids start early, to guard contracts made before the order was known to be deferred.
  sold_twice:
    from: anre-127-2021
    source: order-124-congestion
    cite: art. 29
    basis: assumed
    formula: unit_congestion_mw > 0 and unit_congestion_mw + unit_offered_mw > unit_room_mw
    note:
      en: Offers and reservations bind, so the same MW cannot stand in both markets.
      ro: Ofertele și rezervările sunt angajante, deci aceiași MW nu pot figura pe ambele piețe.
    examples:
      - {given: {unit_congestion_mw: 0}, expect: false}
      - {given: {unit_congestion_mw: 0.5, unit_offered_mw: 9.5, unit_room_mw: 10}, expect: false}
      - {given: {unit_congestion_mw: 0.5, unit_offered_mw: 9.501, unit_room_mw: 10}, expect: true}

  already_in_balancing:
    source: order-124-congestion
    cite: art. 29
    basis: assumed
    refuse_when: tender_kind != "reactive" and sold_twice

  already_against_congestion:
    from: anre-127-2021
    source: order-124-congestion
    cite: art. 29
    basis: assumed
    refuse_when: sold_twice

  tender_still_open:
    from: 2022-10-19
    source: order-124-annexes
    cite: A1 art. 25, 56; A2–A3 art. 10
    basis: assumed
    refuse_when: received_at < tender_closes_at
    note:
      en: The annexes select by price but do not speak of sealed offers. Waiting for the gate is ours.
      ro: Anexele selectează după preț, dar nu vorbesc de oferte sigilate. Așteptarea închiderii porții este alegerea noastră.

  tender_selected_too_late:
    from: 2022-10-19
    source: order-124-annexes
    cite: A1 art. 25; A2–A3 art. 10
    basis: assumed
    refuse_when: received_at >= tender_select_by
    note:
      en: >-
        The order sets the deadline for short-term offers alone. That a reservation or reactive energy is selected
        before its delivery starts is ours.
      ro: >-
        Ordinul stabilește termenul numai pentru ofertele pe termen scurt. Selectarea rezervării sau a energiei
        reactive înainte de începerea livrării este alegerea noastră.

  marked_bids_not_available:
    source: order-124-congestion
    cite: art. 26
    refuse_when: not tender_by_tso or tender_kind != "congestion"

  tender_offers_before_bids: {source: order-124-congestion, cite: "art. 26, 28", value: true}

  marked_bids_join:
    source: order-124-congestion
    cite: art. 26
    formula: tender_uncovered_mw > 0
    examples:
      - {given: {tender_uncovered_mw: 0}, expect: false}
      - {given: {tender_uncovered_mw: 0.001}, expect: true}

  tender_has_not_failed:
    source: order-124-congestion
    cite: art. 59
    refuse_when: tender_kind != "reservation" or received_at < tender_closes_at or tender_has_offers

  tender_failure_not_reported:
    source: order-124-congestion
    cite: art. 59
    basis: assumed
    refuse_when: not tender_failure_reported
    note:
      en: >-
        The order requires the report, and lets the new announcement go out with it. Asking for the report first,
        before abandoning too, is ours.
      ro: >-
        Ordinul cere raportarea și permite ca noul anunț să apară odată cu ea. Cerința ca raportarea să fie prima,
        inclusiv înainte de abandonare, ne aparține.

  tender_caps_not_raised:
    source: order-124-congestion
    cite: art. 59
    basis: assumed
    refuse_when: not tender_caps_raised
    note:
      en: >-
        The order speaks of repeating with higher maximum prices. That one eased limit is enough, if none is
        tightened, is ours.
      ro: >-
        Ordinul vorbește de reluarea cu prețuri maxime mai mari. Că ajunge o limită relaxată, dacă niciuna nu se
        înăsprește, este alegerea noastră.

  tender_repeat_required:
    source: order-124-congestion
    cite: art. 59
    value: false

  tender_abandoned_too_soon:
    source: order-124-congestion
    cite: art. 59–60
    basis: assumed
    refuse_when: tender_repeat_required and tender_capped and tender_round < 2
    note:
      en: The order leaves repeating to the operator. This refuses only where a draft or an order requires it.
      ro: Ordinul lasă reluarea la alegerea operatorului. Refuză numai dacă un proiect sau un ordin o cere.
    examples:
      - {given: {tender_capped: true, tender_round: 1}, expect: false}
      - {given: {tender_repeat_required: true, tender_capped: true, tender_round: 1}, expect: true}
      - {given: {tender_repeat_required: true, tender_capped: true, tender_round: 2}, expect: false}

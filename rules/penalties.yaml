title: {en: Penalties, ro: Penalități}

inputs:
  deficit_price: {type: number, unit: RON/MWh, title: {en: Initial deficit price, ro: Preț inițial de deficit}}
  surplus_price: {type: number, unit: RON/MWh, title: {en: Initial surplus price, ro: Preț inițial de excedent}}
  highest_offer:
    type: number
    unit: RON/MWh
    title: {en: "The unit's highest selected upward bid, aFRR aside", ro: "Cea mai mare ofertă selectată a unității la creștere, fără RRFa"}
  lowest_offer:
    type: number
    unit: RON/MWh
    title: {en: "The unit's lowest selected downward bid, aFRR aside", ro: "Cea mai mică ofertă selectată a unității la reducere, fără RRFa"}
  outside_market_up_mwh:
    type: number
    unit: MWh
    title: {en: Energy ordered upward outside the market, ro: Energie dispusă la creștere în afara pieței}
  outside_market_down_mwh:
    type: number
    unit: MWh
    title: {en: Energy ordered downward outside the market, ro: Energie dispusă la reducere în afara pieței}
  provider_highest_price:
    type: number
    unit: RON/MWh
    title: {en: "Highest price of the provider's upward transactions", ro: Cel mai mare preț al tranzacțiilor furnizorului la creștere}
  provider_largest_down_price:
    type: number
    unit: RON/MWh
    title:
      en: "Largest absolute price of the provider's downward transactions"
      ro: Cel mai mare preț în modul al tranzacțiilor furnizorului la reducere

rules:
  partial_delivery_factor:
    title: {en: Factor of the partial delivery penalty, ro: Factorul penalității pentru livrare parțială}
    versions:
      tso-proposal: {cite: art. 6.5(2), value: 0.1}
      anre-61-2020: {cite: art. 215}
      anre-127-2021:
        cite: art. 90–91
        basis: assumed
        repealed: true
        note:
          en: The order pays for contracted energy and says nothing of this penalty, so we take it to have ended.
          ro: Ordinul plătește energia contractată și nu pomenește această penalitate, așa că o socotim încetată.

  partial_delivery_rate_up:
    title: {en: Penalty for each MWh not delivered upward, ro: Penalitate pentru fiecare MWh nelivrat la creștere}
    unit: RON/MWh
    versions:
      tso-proposal:
        cite: art. 6.5(2)
        basis: assumed
        formula: partial_delivery_factor * max(provider_highest_price, 0)
        note:
          en: >-
            The text takes all the provider's transactions of the interval, so aFRR too. The floor at zero is ours: a
            penalty is never a reward.
          ro: >-
            Textul ia toate tranzacțiile furnizorului din interval, deci și RRFa. Pragul zero ne aparține: o penalitate
            nu devine niciodată câștig.
        examples:
          - {given: {provider_highest_price: 600}, expect: 60}
          - {given: {provider_highest_price: -20}, expect: 0}
      anre-61-2020:
        cite: art. 215
        basis: reconstructed
        formula: partial_delivery_factor * abs(deficit_price + abs(deficit_price - highest_offer))
        note:
          en: The published formula is garbled; that of order 231 fits what is left of it.
          ro: Formula publicată este deteriorată; cea din ordinul 231 se potrivește cu ce a rămas din ea.
      anre-127-2021:
        cite: art. 90–91
        basis: assumed
        repealed: true
        note:
          en: The order pays for contracted energy and says nothing of this penalty, so we take it to have ended.
          ro: Ordinul plătește energia contractată și nu pomenește această penalitate, așa că o socotim încetată.

  partial_delivery_rate_down:
    title: {en: Penalty for each MWh not delivered downward, ro: Penalitate pentru fiecare MWh nelivrat la reducere}
    unit: RON/MWh
    versions:
      tso-proposal:
        cite: art. 6.5(2)
        formula: partial_delivery_factor * provider_largest_down_price
        examples:
          - {given: {provider_largest_down_price: 100}, expect: 10}
      anre-61-2020:
        cite: art. 215
        basis: reconstructed
        formula: partial_delivery_factor * abs(surplus_price + abs(surplus_price - lowest_offer))
        note:
          en: The published formula is garbled; that of order 231 fits what is left of it.
          ro: Formula publicată este deteriorată; cea din ordinul 231 se potrivește cu ce a rămas din ea.
      anre-127-2021:
        cite: art. 90–91
        basis: assumed
        repealed: true
        note:
          en: The order pays for contracted energy and says nothing of this penalty, so we take it to have ended.
          ro: Ordinul plătește energia contractată și nu pomenește această penalitate, așa că o socotim încetată.

  undelivered_up_mwh:
    title: {en: Energy not delivered upward, ro: Energie nelivrată la creștere}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.5(1)
        basis: assumed
        formula: max(due_up_mwh - outside_market_up_mwh - delivered_up_mwh, 0)
        note:
          en: >-
            The text penalises energy due on the market and not delivered. By our choice, what was ordered outside it is
            filled last, and paid only if delivered.
          ro: >-
            Textul penalizează energia datorată pe piață și nelivrată. Prin alegerea noastră, cea dispusă în afara ei se
            acoperă ultima și se plătește numai dacă este livrată.
        examples:
          - {given: {due_up_mwh: 15, outside_market_up_mwh: 5, delivered_up_mwh: 8}, expect: 2}
          - {given: {due_up_mwh: 15, outside_market_up_mwh: 5, delivered_up_mwh: 12}, expect: 0}
      anre-61-2020: {cite: art. 214, basis: assumed}
      anre-127-2021: {cite: art. 90–91, repealed: true}

  undelivered_down_mwh:
    title: {en: Energy not delivered downward, ro: Energie nelivrată la reducere}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.5(1)
        basis: assumed
        formula: max(due_down_mwh - outside_market_down_mwh - delivered_down_mwh, 0)
        note:
          en: >-
            The text penalises energy due on the market and not delivered. By our choice, what was ordered outside it is
            filled last, and paid only if delivered.
          ro: >-
            Textul penalizează energia datorată pe piață și nelivrată. Prin alegerea noastră, cea dispusă în afara ei se
            acoperă ultima și se plătește numai dacă este livrată.
        examples:
          - {given: {due_down_mwh: 15, outside_market_down_mwh: 5, delivered_down_mwh: 8}, expect: 2}
          - {given: {due_down_mwh: 15, outside_market_down_mwh: 5, delivered_down_mwh: 12}, expect: 0}
      anre-61-2020: {cite: art. 214, basis: assumed}
      anre-127-2021: {cite: art. 90–91, repealed: true}

  partial_delivery_penalty_up:
    title: {en: Penalty for partial delivery upward, ro: Penalitate pentru livrare parțială la creștere}
    unit: RON
    versions:
      tso-proposal:
        cite: art. 6.5(1)
        formula: undelivered_up_mwh * partial_delivery_rate_up
        round: 0.01
        examples:
          - {given: {undelivered_up_mwh: 7, provider_highest_price: 600}, expect: 420}
      anre-61-2020: {cite: art. 214}
      anre-127-2021:
        cite: art. 90–91
        basis: assumed
        repealed: true
        note:
          en: The order pays for contracted energy and says nothing of this penalty, so we take it to have ended.
          ro: Ordinul plătește energia contractată și nu pomenește această penalitate, așa că o socotim încetată.

  partial_delivery_penalty_down:
    title: {en: Penalty for partial delivery downward, ro: Penalitate pentru livrare parțială la reducere}
    unit: RON
    versions:
      tso-proposal:
        cite: art. 6.5(1)
        formula: undelivered_down_mwh * partial_delivery_rate_down
        round: 0.01
      anre-61-2020: {cite: art. 214}
      anre-127-2021:
        cite: art. 90–91
        basis: assumed
        repealed: true
        note:
          en: The order pays for contracted energy and says nothing of this penalty, so we take it to have ended.
          ro: Ordinul plătește energia contractată și nu pomenește această penalitate, așa că o socotim încetată.

  notification_imbalance_mwh:
    title: {en: Imbalance against the notification, ro: Dezechilibru de la notificare}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.7(5)
        basis: reconstructed
        formula: response_mwh - (delivered_up_mwh - delivered_down_mwh)
        note:
          en: What the unit did beyond the energy that counts as delivered, so that no MWh is penalised twice.
          ro: Ce a făcut unitatea dincolo de energia socotită livrată, astfel încât niciun MWh să nu fie penalizat de două ori.
        examples:
          - {given: {response_mwh: -11, tertiary_up_mwh: 0, tertiary_down_mwh: 8}, expect: -3}
      anre-61-2020:
        basis: assumed
        repealed: true
        note:
          en: The order says nothing of a notification penalty, so we apply none.
          ro: Ordinul nu pomenește o penalizare de la notificare, așa că nu aplicăm niciuna.

  notification_penalty_base:
    title: {en: Fixed part of the notification penalty, ro: Partea fixă a penalizării de la notificare}
    unit: RON/MWh
    versions:
      tso-proposal: {cite: art. 6.7(13), value: 0}
      anre-61-2020:
        basis: assumed
        repealed: true
        note:
          en: The order says nothing of a notification penalty, so we apply none.
          ro: Ordinul nu pomenește o penalizare de la notificare, așa că nu aplicăm niciuna.

  notification_penalty_share:
    title: {en: Share of the deficit price in the notification penalty, ro: Cota prețului de deficit în penalizarea de la notificare}
    versions:
      tso-proposal: {cite: art. 6.7(13), value: 0.004}
      anre-61-2020:
        basis: assumed
        repealed: true
        note:
          en: The order says nothing of a notification penalty, so we apply none.
          ro: Ordinul nu pomenește o penalizare de la notificare, așa că nu aplicăm niciuna.

  notification_penalty_rate:
    title: {en: Penalty for each MWh off the notification, ro: Penalizare pentru fiecare MWh de abatere de la notificare}
    unit: RON/MWh
    versions:
      tso-proposal:
        cite: art. 6.7(12)
        basis: assumed
        formula: max(notification_penalty_base + notification_penalty_share * deficit_price, 0)
        note:
          en: "The formula is the text's. The floor at zero is ours: a negative deficit price gives no reward."
          ro: "Formula este cea din text. Pragul zero ne aparține: un preț de deficit negativ nu aduce câștig."
        examples:
          - {given: {deficit_price: 900}, expect: 3.6}
          - {given: {deficit_price: -50}, expect: 0}
      anre-61-2020:
        basis: assumed
        repealed: true
        note:
          en: The order says nothing of a notification penalty, so we apply none.
          ro: Ordinul nu pomenește o penalizare de la notificare, așa că nu aplicăm niciuna.

  notification_penalty:
    title: {en: Penalty for the imbalance against the notification, ro: Penalizare pentru dezechilibrul de la notificare}
    unit: RON
    versions:
      tso-proposal:
        cite: art. 6.7(11)
        formula: abs(notification_imbalance_mwh) * notification_penalty_rate
        round: 0.01
        examples:
          - {given: {notification_imbalance_mwh: -3, deficit_price: 900}, expect: 10.80}
      anre-61-2020:
        basis: assumed
        repealed: true
        note:
          en: The order says nothing of a notification penalty, so we apply none.
          ro: Ordinul nu pomenește o penalizare de la notificare, așa că nu aplicăm niciuna.

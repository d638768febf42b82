amends: anre-127-2021
title: {en: ANRE Order 121/2022, ro: Ordinul ANRE 121/2022}
number: 121/2022
issued: 2022-09-28
gazette: {number: 949, day: 2022-09-29}
address: https://legislatie.just.ro/Public/DetaliiDocumentAfis/259744
summary:
  en: mFRR is priced in lei for as long as it is selected on the local platform.
  ro: RRFm se ofertează în lei cât timp este selectată pe platforma locală.
from: anre-127-2021

rules:
  bid_currency:
    cite: art. I(3)(d)
    basis: assumed
    method: RON
    note:
      en: >-
        The order puts mFRR in lei on the local platform (FSE art. 61), as RR and aFRR already were. We hold it only as
        consolidated into articles 58 to 69, and let it prevail over the euro of article 50.
      ro: >-
        Ordinul trece RRFm în lei pe platforma locală (FSE art. 61), cum erau deja RI și RRFa. Îl deținem numai
        consolidat în articolele 58–69 și îi dăm întâietate față de euro din articolul 50.

  euro_bids_converted:
    basis: assumed
    formula: product == "mFRR"
    note:
      en: >-
        The order knows only lei. We still take mFRR in euro, as order 127 first asked, and convert each price to two
        decimals. With no rate, a merit order that holds only euro bids runs in euro, and is converted at settlement.
      ro: >-
        Ordinul cunoaște numai lei. Primim totuși RRFm în euro, cum cerea inițial ordinul 127, și convertim fiecare preț
        cu două zecimale. În lipsa cursului, o ordine de merit numai cu oferte în euro rulează în euro și se convertește
        la decontare.
    examples:
      - {given: {product: mFRR}, expect: true}
      - {given: {product: RR}, expect: false}

  conversion_rate_days_before:
    basis: assumed
    value: 1
    note:
      en: >-
        No text converts a bid. We take the National Bank's rate of the day before delivery: procedure 138 converts the
        price limits at it (8.3.2), and it is known before any gate closes.
      ro: >-
        Niciun text nu convertește o ofertă. Luăm cursul BNR din ziua dinaintea livrării: procedura 138 convertește la
        el limitele de preț (8.3.2), iar el este cunoscut înainte de închiderea oricărei porți.
    examples:
      - {expect: 1}

  wrong_currency:
    cite: art. I(3)(d)
    basis: assumed
    refuse_when: currency != bid_currency and not (currency == "EUR" and euro_bids_converted)
    note:
      en: Taking a bid in euro, to convert it, is our choice.
      ro: Primirea unei oferte în euro, pentru a o converti, este alegerea noastră.
    examples:
      - {given: {product: mFRR, currency: RON}, expect: false}
      - {given: {product: mFRR, currency: EUR}, expect: false}
      - {given: {product: aFRR, currency: EUR}, expect: true}

amends: anre-127-2021
title: {en: "Transelectrica's procedure PO 240", ro: Procedura Transelectrica PO 240}
number: TEL-.07.VI ECH-DN/240, I/4
issued: 2023-12-08
address: https://www.transelectrica.ro/documents/10191/0/PO+240_Selectarea_08.12.2023_clean1.docx/9793160c-9c32-4226-9d71-96b60138b83a
summary:
  en: Equal prices go by kind of bid, then priority, then time. It also prices direct activations and bids taken against congestion.
  ro: La prețuri egale decid felul ofertei, apoi prioritatea, apoi timpul. Stabilește și prețul activărilor directe și al ofertelor luate pentru congestii.
from: anre-127-2021

rules:
  tie_kind_place:
    cite: 8.1.5.6, 8.1.6.5.7, 8.1.7.6, 8.2.7
    basis: assumed
    cases:
      - {when: product == "aFRR" or against_congestion, then: 0}
      - {when: bid_group == "exclusive", then: 3}
      - {when: bid_group == "multipart", then: 4}
      - {when: bid_group == "inclusive" or min_mw == mw, then: 5}
      - {when: min_mw > minimum_bid_mw, then: 2}
      - otherwise: 1
    note:
      en: >-
        The order is the procedure's: fully divisible, divisible, exclusive, multipart, indivisible. It has no inclusive
        groups, which we count as indivisible. For aFRR and against congestion it only shares; we still put first the
        priority of order 127's article 10.
      ro: >-
        Ordinea este cea din procedură: complet divizibile, divizibile, exclusive, multipart, indivizibile. Ea nu are
        grupuri inclusive, pe care le socotim indivizibile. La RRFa și la congestii ea doar împarte; noi aplicăm mai
        întâi prioritatea din articolul 10 al ordinului 127.
    examples:
      - {given: {product: aFRR}, expect: 0}
      - {given: {product: RR, against_congestion: true}, expect: 0}
      - {given: {product: RR, against_congestion: false, bid_group: none, min_mw: 1, mw: 9}, expect: 1}
      - {given: {product: RR, against_congestion: false, bid_group: none, min_mw: 2, mw: 9}, expect: 2}
      - {given: {product: RR, against_congestion: false, bid_group: exclusive}, expect: 3}
      - {given: {product: RR, against_congestion: false, bid_group: multipart}, expect: 4}
      - {given: {product: RR, against_congestion: false, bid_group: none, min_mw: 9, mw: 9}, expect: 5}

  tie_goes_by_time:
    cite: 8.1.5.6, 8.1.6.5.7, 8.1.7.6, 8.2.7
    formula: priority_category == "none" and product != "aFRR" and not against_congestion
    examples:
      - {given: {priority_category: none, product: mFRR, against_congestion: false}, expect: true}
      - {given: {priority_category: renewable}, expect: false}

  tie_sharing: {cite: "8.1.5.6, 8.1.6.5.7, 8.1.7.6, 8.2.7", method: pro_rata}

  tie_share_step_mw:
    cite: 8.1.5.6, 8.1.6.5.7, 8.1.7.6, 8.2.7
    basis: assumed
    value: 0.1
    note:
      en: >-
        The step is the procedure's, for bids. We use it outside the market too. We round down and give what is left to
        the largest remainders, so the total is exact.
      ro: >-
        Pasul este cel din procedură, pentru oferte. Îl folosim și în afara pieței. Rotunjim în jos și dăm ce rămâne
        celor mai mari resturi, astfel încât totalul este exact.
    examples:
      - {expect: 0.1}

  need_off_step:
    cite: 8.1.5.3, 8.1.6.5.1
    note:
      en: Needs for RR and mFRR come in whole steps.
      ro: Cererile de RI și RRFm au pași întregi.

  restriction_pricing:
    cite: 8.4.1, 8.4.2.1
    note:
      en: The last bid taken for the need sets the price. Direct activations leave that of scheduled ones alone.
      ro: Ultima ofertă luată pentru cerere stabilește prețul. Activările directe nu îl schimbă pe al celor programate.

  congestion_within_price_is_balancing:
    cite: 8.2.3
    value: true
    note:
      en: The procedure puts an upward bid at exactly the marginal price on both sides. We count it as balancing.
      ro: Procedura pune de ambele părți o ofertă la creștere aflată exact la prețul marginal. Noi o socotim echilibrare.

  direct_priced_by_interval: {cite: 8.4.2.1, value: true}

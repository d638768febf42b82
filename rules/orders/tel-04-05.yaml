amends: anre-18-2024
title: {en: "Transelectrica's procedure TEL-04.05", ro: Procedura Transelectrica TEL-04.05}
number: TEL-04.05, edition I, revision 2
# The cover gives only the month.
issued: 2024-08-01
address: https://www.transelectrica.ro/documents/10179/147121/PO+SERVICII+CAPACITATE+DE+ECHILIBRARE/a616ad8d-5936-4a5f-a4ed-febf1e72bd2d?version=1.5
summary:
  en: How capacity is auctioned. A provider offers at most 10 pairs and no more than the need, and has two weeks' notice of a cut in its qualification.
  ro: Cum se licitează capacitatea. Un furnizor ofertează cel mult 10 perechi și nu peste necesar, iar diminuarea calificării are un preaviz de două săptămâni.
from: 2024-09-01

rules:
  capacity_day_notice_from:
    cite: 8.4.2(1)
    deadline: 2 working days before capacity_period_start
    examples:
      - {given: {capacity_period_start: 2024-09-08T21:00Z}, expect: 2024-09-04T21:00Z}

  capacity_announce_from:
    cite: 8.4.2(1)
    basis: assumed
    cases:
      - {when: product == "FCR", then: fcr_day_notice_from}
      - {when: capacity_whole_days and capacity_day_notice_from > capacity_notice_from, then: capacity_day_notice_from}
      - otherwise: capacity_notice_from
    note:
      en: The procedure counts from the delivery, and article 156 of order 127 from the auction's day. We hold the TSO to both.
      ro: Procedura socotește de la livrare, iar articolul 156 din ordinul 127 de la ziua licitației. Le aplicăm pe amândouă.

  capacity_most_pairs:
    cite: 8.5.4
    value: 10
    examples:
      - {given: {}, expect: 10}

  capacity_too_many_pairs:
    cite: 8.5.4
    refuse_when: product != "FCR" and capacity_pair_count > capacity_most_pairs
    note:
      en: Each direction and each round is an auction of its own (8.3.2), so each has its own count. The portal puts the pairs in order.
      ro: Fiecare sens și fiecare rundă este o licitație separată (8.3.2), deci se numără separat. Portalul ordonează perechile.
    examples:
      - {given: {product: aFRR, capacity_pair_count: 10}, expect: false}
      - {given: {product: aFRR, capacity_pair_count: 11}, expect: true}

  capacity_offers_exceed_need:
    cite: 8.5.9
    refuse_when: product != "FCR" and capacity_offered_mw > capacity_need_mw
    note:
      en: We read the quantity offered as the sum of a provider's offers for the interval and direction.
      ro: Prin cantitatea ofertată înțelegem suma ofertelor unui furnizor pentru acel interval și sens.
    examples:
      - {given: {product: aFRR, capacity_offered_mw: 175, capacity_need_mw: 175}, expect: false}
      - {given: {product: aFRR, capacity_offered_mw: 176, capacity_need_mw: 175}, expect: true}

  capacity_provider_without_eic:
    cite: 8.1.2
    refuse_when: product != "FCR" and not capacity_provider_has_eic

  reduction_notice_ends_at:
    cite: 8.2.4
    deadline: 2 weeks after notified_at
    examples:
      - {given: {notified_at: 2024-09-02T09:00Z}, expect: 2024-09-16T21:00Z}

  reduction_starts_at:
    cite: 8.2.4
    basis: assumed
    cases:
      - {when: product == "FCR", then: notified_at}
      - otherwise: reduction_notice_ends_at
    note:
      en: We give a withdrawal, which reduces to 0 MW, the same notice. The procedure does not cover FCR, whose own gives none.
      ro: Retragerea, care este o diminuare la 0 MW, are la noi același preaviz. Procedura nu privește RSF, iar cea pentru RSF nu dă preaviz.

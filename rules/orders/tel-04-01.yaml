amends: tel-04-05
title: {en: "Transelectrica's procedure TEL-04.01", ro: Procedura Transelectrica TEL-04.01}
number: TEL-04.01, edition I, revision 1
# The cover gives only the month. The copy that we hold has lost its paragraph numbers, so rules cite its headings.
issued: 2024-11-01
address: https://www.transelectrica.ro/documents/10179/147121/PO+RSF+2024/b683cd41-6fa4-4401-a9d4-9ac2697de556?version=1.0
summary:
  en: How FCR is auctioned. A provider must be a balance responsible party, and offers at most 10 pairs and no more than the need.
  ro: Cum se licitează RSF. Furnizorul trebuie să fie PRE și ofertează cel mult 10 perechi, fără a depăși necesarul.
from: 2025-06-01

rules:
  fcr_most_pairs:
    cite: 8, “Depunerea ofertelor”
    value: 10
    examples:
      - {given: {}, expect: 10}

  fcr_too_many_pairs:
    cite: 8, “Depunerea ofertelor”
    refuse_when: product == "FCR" and capacity_pair_count > fcr_most_pairs
    examples:
      - {given: {product: FCR, capacity_pair_count: 10}, expect: false}
      - {given: {product: FCR, capacity_pair_count: 11}, expect: true}

  fcr_offers_exceed_need:
    cite: 8, “Depunerea ofertelor”
    refuse_when: product == "FCR" and capacity_offered_mw > capacity_need_mw
    note:
      en: We read the quantity offered as the sum of a provider's offers for the interval.
      ro: Prin cantitatea ofertată înțelegem suma ofertelor unui furnizor pentru acel interval.
    examples:
      - {given: {product: FCR, capacity_offered_mw: 8, capacity_need_mw: 8}, expect: false}
      - {given: {product: FCR, capacity_offered_mw: 8.001, capacity_need_mw: 8}, expect: true}

  fcr_provider_not_admitted:
    cite: 8, “Înregistrarea participanților”; 9
    refuse_when: product == "FCR" and not (capacity_provider_is_balance_party and capacity_provider_has_eic)
    note:
      en: The text asks this of whoever signs the contract for FCR, which the receiver of a transfer needs too.
      ro: Textul cere aceasta celui care semnează contractul pentru RSF, de care are nevoie și cesionarul.

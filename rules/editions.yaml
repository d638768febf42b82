# The texts that rules cite, and the base texts. The orders that amend them are in orders/.
# docs/reference/rules.md describes the format.

followed_until: 2026-09-30

sources:
  proposal: {en: "Transelectrica's proposed terms for providers", ro: Propunerea Transelectrica de clauze pentru FSE}
  rr-framework: {en: RR platform framework, ro: Cadrul de implementare a platformei RR}
  order-61: {en: "ANRE Order 61/2020, balancing", ro: "Ordinul ANRE 61/2020, echilibrare"}
  order-61-imbalance: {en: "ANRE Order 61/2020, imbalances", ro: "Ordinul ANRE 61/2020, dezechilibre"}
  order-61-scheduling: {en: "ANRE Order 61/2020, scheduling", ro: "Ordinul ANRE 61/2020, programare"}
  selection-procedure: {en: "Transelectrica's selection procedure", ro: Procedura Transelectrica de selecție}
  order-213: {en: ANRE Order 213/2020, ro: Ordinul ANRE 213/2020}
  order-231: {en: ANRE Order 231/2020, ro: Ordinul ANRE 231/2020}
  order-127: {en: "ANRE Order 127/2021, FSE", ro: "Ordinul ANRE 127/2021, FSE"}
  order-127-pre: {en: "ANRE Order 127/2021, PRE", ro: "Ordinul ANRE 127/2021, PRE"}
  published-prices: {en: Prices published by Transelectrica, ro: Prețurile publicate de Transelectrica}

editions:
  tso-proposal:
    title: {en: "Transelectrica's proposal", ro: Propunerea Transelectrica}
    source: proposal
    note:
      en: Never in force. Later orders are silent on some of its subjects, and there its figures stand.
      ro: Nu a fost în vigoare. Ordinele ulterioare tac asupra unor subiecte, iar acolo rămân valorile ei.

  anre-61-2020:
    title: {en: ANRE Order 61/2020, ro: Ordinul ANRE 61/2020}
    source: order-61
    number: 61/2020
    issued: 2020-03-31
    gazette: {number: 287, day: 2020-04-06}
    replaces: tso-proposal
    governs_from: 2020-09-01

  anre-127-2021:
    title: {en: ANRE Order 127/2021, ro: Ordinul ANRE 127/2021}
    source: order-127
    number: 127/2021
    issued: 2021-12-08
    gazette: {number: 1196, day: 2021-12-17}
    address: https://anre.ro/wp-content/uploads/2023/05/Ord_127_2021_2.pdf
    replaces: anre-231-2020
    governs_from: 2022-10-01
    note:
      en: The terms for providers and for balance responsible parties. Later orders postponed and changed it before it applied.
      ro: Clauzele pentru furnizori și pentru părțile responsabile cu echilibrarea. Ordine ulterioare l-au amânat și modificat înainte de aplicare.

  observed-2025:
    title: {en: Practice observed since July 2025, ro: Practica observată din iulie 2025}
    source: published-prices
    amends: anre-9-2025
    note:
      en: Published estimates show a single price in every interval. Order 9/2025 is the reason, so this adds nothing to it.
      ro: Estimările publicate arată un preț unic în fiecare interval. Motivul este ordinul 9/2025, la care această ediție nu adaugă nimic.

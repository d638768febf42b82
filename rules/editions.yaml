# The texts that rules cite, and the editions that they make up. docs/reference/rules.md describes the format.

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
  order-124: {en: ANRE Order 124/2022, ro: Ordinul ANRE 124/2022}
  order-124-congestion: {en: "ANRE Order 124/2022, annex 1", ro: "Ordinul ANRE 124/2022, anexa 1"}
  order-124-reactive: {en: "ANRE Order 124/2022, annexes 2 and 3", ro: "Ordinul ANRE 124/2022, anexele 2 și 3"}
  order-124-annexes: {en: "ANRE Order 124/2022, annexes", ro: "Ordinul ANRE 124/2022, anexele"}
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
    replaces: tso-proposal
    governs_from: 2020-09-01

  anre-213-2020:
    title: {en: ANRE Order 213/2020, ro: Ordinul ANRE 213/2020}
    source: order-213
    amends: anre-61-2020
    note:
      en: Order 231 changed it before it applied. Its annex is not held, so its prices are reconstructed.
      ro: Ordinul 231 l-a modificat înainte de aplicare. Anexa lipsește, așa că prețurile sunt reconstituite.

  anre-231-2020:
    title: {en: ANRE Order 231/2020, ro: Ordinul ANRE 231/2020}
    source: order-231
    amends: anre-213-2020
    governs_from: 2021-02-01

  anre-127-2021:
    title: {en: ANRE Order 127/2021, ro: Ordinul ANRE 127/2021}
    source: order-127
    replaces: anre-231-2020
    note:
      en: Order 124 changed it before it applied.
      ro: Ordinul 124 l-a modificat înainte de aplicare.

  anre-124-2022:
    title: {en: ANRE Order 124/2022, ro: Ordinul ANRE 124/2022}
    source: order-124
    amends: anre-127-2021
    governs_from: 2024-07-01
    note:
      en: The order names 1 May 2024, but ANRE's monitoring reports show these rules applied from July 2024.
      ro: Ordinul indică 1 mai 2024, dar rapoartele de monitorizare ale ANRE arată aplicarea din iulie 2024.

  observed-2025:
    title: {en: Practice observed since July 2025, ro: Practica observată din iulie 2025}
    source: published-prices
    amends: anre-124-2022
    note:
      en: Amendments after 2022 are not held. Published prices show a single price in every interval.
      ro: Modificările de după 2022 lipsesc. Prețurile publicate arată un preț unic în fiecare interval.

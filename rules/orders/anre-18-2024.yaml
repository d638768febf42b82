amends: anre-127-2021
title: {en: ANRE Order 18/2024, ro: Ordinul ANRE 18/2024}
number: 18/2024
issued: 2024-05-30
gazette: {number: 504, day: 2024-05-30}
address: https://anre.ro/wp-content/uploads/2024/06/Ord-18-2024-1.pdf
summary:
  en: Capacity and FCR are paid as bid. Order 127 starts in three steps, and capacity prices are capped until its auctions begin.
  ro: Capacitatea și RSF se plătesc la prețul ofertat. Ordinul 127 se aplică în trei etape, iar prețurile capacității sunt plafonate până încep licitațiile lui.
from: 2024-06-01

postpones:
  - {text: anre-127-2021, to: 2024-07-01, cite: art. I(1)}

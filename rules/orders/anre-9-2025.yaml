amends: anre-127-2021
title: {en: ANRE Order 9/2025, ro: Ordinul ANRE 9/2025}
number: 9/2025
issued: 2025-03-18
gazette: {number: 266, day: 2025-03-27}
address: https://anre.ro/wp-content/uploads/2025/04/Ord-9-2025.pdf
summary:
  en: The estimated imbalance price is always single. The final one is dual unless three conditions hold together.
  ro: Prețul estimat de dezechilibru este întotdeauna unic. Cel final este dual dacă nu sunt îndeplinite simultan trei condiții.
from: 2025-03-27

rules:
  estimated_method: {from: 2025-05-01, cite: art. I(4) (PRE art. 187), method: single}

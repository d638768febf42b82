amends: anre-124-2022
title: {en: ANRE Order 14/2025, ro: Ordinul ANRE 14/2025}
number: 14/2025
issued: 2025-04-29
gazette: {number: 382, day: 2025-04-29}
address: https://anre.ro/wp-content/uploads/2025/05/Ord-14-2025.pdf
summary:
  en: Order 124's congestion markets, the distributors' reactive energy and its changes to order 127 wait until 2027.
  ro: Piețele pentru congestii din ordinul 124, energia reactivă a distribuitorilor și modificările aduse ordinului 127 se amână până în 2027.
from: 2025-04-29

postpones:
  - text: anre-124-2022
    to: 2027-01-01
    cite: art. I(2)
    never_applied: true
    note:
      en: An earlier postponement, from 1 May 2024 until this one, is not held.
      ro: O amânare anterioară, de la 1 mai 2024 până la aceasta, lipsește.

amends: anre-127-2021
title: {en: ANRE Order 60/2024, ro: Ordinul ANRE 60/2024}
number: 60/2024
issued: 2024-08-28
gazette: {number: 867, day: 2024-08-29}
address: https://anre.ro/wp-content/uploads/2024/09/Ord-60-2024.pdf
summary:
  en: The TSO may add needs with a price to a merit order, and publishes each participant's offered prices the next day.
  ro: OTS poate adăuga cereri cu preț în ordinea de merit și publică a doua zi prețurile ofertate de fiecare participant.
from: 2024-10-01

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

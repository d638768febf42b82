# A draft names the edition that it amends, and restates only the rules that it changes.
amends: anre-231-2020
id: smaller-units-dearer-shortfalls
title: {en: "Smaller aFRR units, dearer shortfalls", ro: "Unități RRFa mai mici, nelivrări mai scumpe"}

rules:
  afrr_minimum_installed_mw:
    cite: art. 1
    value: 3

  partial_delivery_factor:
    cite: art. 2
    value: 0.2

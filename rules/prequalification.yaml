title: {en: Prequalification, ro: Calificare prealabilă}

inputs:
  kind: {type: choice, choices: [UFR, GFR], title: {en: Unit or group, ro: Unitate sau grup}}
  product: {type: choice, choices: [aFRR, mFRR, RR, FCR, specific], title: {en: Product, ro: Produs}}
  installed_mw: {type: number, unit: MW, title: {en: Installed power, ro: Putere instalată}}
  reserve_mw: {type: number, unit: MW, title: {en: Reserve applied for, ro: Rezervă solicitată}}
  balance_party_count:
    type: number
    title: {en: Balance responsible parties of the members, ro: Numărul PRE ale membrilor}
  dispatch_centre_count:
    type: number
    title: {en: Dispatch centres of the members, ro: Numărul centrelor de dispecer ale membrilor}

rules:
  unit_minimum_installed_mw:
    title: {en: Least installed power of a unit, ro: Puterea instalată minimă a unei unități}
    unit: MW
    versions:
      tso-proposal:
        cite: art. 4(7)(a)
        value: 1.5
        note:
          en: The orders leave the thresholds to a technical procedure that is not held.
          ro: Ordinele lasă pragurile în seama unei proceduri tehnice de care nu dispunem.

  afrr_minimum_installed_mw:
    title: {en: Least installed power of a unit for aFRR, ro: Puterea instalată minimă a unei unități pentru RRFa}
    unit: MW
    versions:
      tso-proposal: {cite: art. 4(7)(b), value: 5}

  group_minimum_installed_mw:
    title: {en: Least installed power of a group, ro: Puterea instalată minimă a unui grup}
    unit: MW
    versions:
      tso-proposal: {cite: art. 4(7)(c), value: 5}

  minimum_reserve_mw:
    title: {en: Least reserve that can be qualified, ro: Rezerva minimă care poate fi calificată}
    unit: MW
    versions:
      tso-proposal: {cite: art. 4(7)(d), value: 1}

  fcr_minimum_reserve_mw:
    title: {en: Least FCR that can be qualified, ro: RSF minimă care poate fi calificată}
    unit: MW
    versions:
      anre-127-2021: {cite: art. 204, value: 1}

  product_not_open:
    title: {en: The product must exist, ro: Produsul trebuie să existe}
    applies_to: application
    field: product
    message:
      en: "These rules have no such product: {product_name}."
      ro: "Aceste reguli nu prevăd produsul: {product_name}."
    versions:
      tso-proposal: {cite: art. 4(6), refuse_when: not product_traded}
      anre-61-2020: {cite: art. 9}
      anre-127-2021: {cite: "art. 42, 204"}

  unit_too_small:
    title: {en: Installed power of a unit, ro: Puterea instalată a unei unități}
    applies_to: application
    field: installed_mw
    message:
      en: "A unit needs {unit_minimum_installed_mw} MW installed; this one has {installed_mw} MW."
      ro: "O unitate are nevoie de {unit_minimum_installed_mw} MW instalați; aceasta are {installed_mw} MW."
    versions:
      tso-proposal:
        cite: art. 4(7)(a)
        refuse_when: kind == "UFR" and product in ["mFRR", "RR", "specific"] and installed_mw < unit_minimum_installed_mw
        examples:
          - {given: {kind: UFR, product: RR, installed_mw: 1.499}, expect: true}
          - {given: {kind: UFR, product: RR, installed_mw: 1.5}, expect: false}

  afrr_unit_too_small:
    title: {en: Installed power of a unit for aFRR, ro: Puterea instalată a unei unități pentru RRFa}
    applies_to: application
    field: installed_mw
    message:
      en: "A unit needs {afrr_minimum_installed_mw} MW installed to offer aFRR; this one has {installed_mw} MW."
      ro: "Pentru RRFa, o unitate are nevoie de {afrr_minimum_installed_mw} MW instalați; aceasta are {installed_mw} MW."
    versions:
      tso-proposal:
        cite: art. 4(7)(b)
        refuse_when: kind == "UFR" and product == "aFRR" and installed_mw < afrr_minimum_installed_mw
        examples:
          - {given: {kind: UFR, product: aFRR, installed_mw: 4.999}, expect: true}
          - {given: {kind: UFR, product: aFRR, installed_mw: 5}, expect: false}

  group_too_small:
    title: {en: Installed power of a group, ro: Puterea instalată a unui grup}
    applies_to: application
    field: installed_mw
    message:
      en: "A group needs {group_minimum_installed_mw} MW installed; this one has {installed_mw} MW."
      ro: "Un grup are nevoie de {group_minimum_installed_mw} MW instalați; acesta are {installed_mw} MW."
    versions:
      tso-proposal:
        cite: art. 4(7)(c)
        refuse_when: kind == "GFR" and product != "FCR" and installed_mw < group_minimum_installed_mw
        examples:
          - {given: {kind: GFR, product: mFRR, installed_mw: 4.999}, expect: true}
          - {given: {kind: GFR, product: mFRR, installed_mw: 5}, expect: false}

  reserve_too_small:
    title: {en: Size of the reserve, ro: Mărimea rezervei}
    applies_to: application
    field: reserve_mw
    message:
      en: "The reserve must be at least {minimum_reserve_mw} MW, not {reserve_mw} MW."
      ro: "Rezerva trebuie să fie de cel puțin {minimum_reserve_mw} MW, nu de {reserve_mw} MW."
    versions:
      tso-proposal:
        cite: art. 4(7)(d)
        refuse_when: product != "FCR" and reserve_mw < minimum_reserve_mw
        examples:
          - {given: {product: mFRR, reserve_mw: 0.999}, expect: true}
          - {given: {product: mFRR, reserve_mw: 1}, expect: false}

  fcr_reserve_too_small:
    title: {en: Size of the FCR, ro: Mărimea RSF}
    applies_to: application
    field: reserve_mw
    message:
      en: "FCR must be at least {fcr_minimum_reserve_mw} MW, not {reserve_mw} MW."
      ro: "RSF trebuie să fie de cel puțin {fcr_minimum_reserve_mw} MW, nu de {reserve_mw} MW."
    versions:
      anre-127-2021:
        cite: art. 204
        refuse_when: product == "FCR" and reserve_mw < fcr_minimum_reserve_mw
        examples:
          - {given: {product: FCR, reserve_mw: 0.999}, expect: true}
          - {given: {product: FCR, reserve_mw: 1}, expect: false}

  reserve_above_installed:
    title: {en: The reserve fits the installed power, ro: Rezerva se încadrează în puterea instalată}
    applies_to: application
    field: reserve_mw
    message:
      en: "A reserve of {reserve_mw} MW is more than the {installed_mw} MW installed."
      ro: "O rezervă de {reserve_mw} MW depășește puterea instalată de {installed_mw} MW."
    versions:
      tso-proposal:
        cite: art. 4(7)
        basis: assumed
        refuse_when: reserve_mw > installed_mw
        note:
          en: No text says so, but a larger reserve is almost always a slip of the pen.
          ro: Niciun text nu o cere, dar o rezervă mai mare este aproape întotdeauna o greșeală de scriere.

  group_in_several_balance_parties:
    title: {en: One balance responsible party for a group, ro: O singură PRE pentru un grup}
    applies_to: group
    field: members
    message:
      en: All members of a group must belong to one balance responsible party.
      ro: Toți membrii unui grup trebuie să țină de o singură parte responsabilă cu echilibrarea.
    versions:
      tso-proposal:
        cite: art. 7(1)(a)
        refuse_when: balance_party_count > 1
        examples:
          - {given: {balance_party_count: 1}, expect: false}
          - {given: {balance_party_count: 2}, expect: true}
      anre-127-2021: {cite: art. 40, repealed: true}

  group_in_several_dispatch_centres:
    title: {en: One dispatch centre for a group, ro: Un singur centru de dispecer pentru un grup}
    applies_to: group
    field: members
    message:
      en: All members of a group must be run from one dispatch centre.
      ro: Toți membrii unui grup trebuie conduși dintr-un singur centru de dispecer.
    versions:
      tso-proposal:
        cite: art. 7(1)(b)
        refuse_when: dispatch_centre_count > 1
        examples:
          - {given: {dispatch_centre_count: 1}, expect: false}
          - {given: {dispatch_centre_count: 2}, expect: true}
      anre-127-2021: {cite: art. 145, repealed: true}

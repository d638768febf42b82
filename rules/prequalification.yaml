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
  symmetric: {type: boolean, title: {en: Both directions alike, ro: Ambele sensuri la fel}}
  start_up_minutes: {type: number, unit: min, title: {en: Start-up time, ro: Timp de pornire}}
  requested_at: {type: instant, title: {en: Moment of the request, ro: Momentul solicitării}}
  notified_at: {type: instant, title: {en: Moment of the notice, ro: Momentul înștiințării}}
  test_starts_at: {type: instant, title: {en: Start of the test, ro: Începutul testului}}
  preliminary_test_passed: {type: boolean, title: {en: The preliminary test is passed, ro: Testul preliminar este trecut}}
  final_test_passed: {type: boolean, title: {en: The final test is passed, ro: Testul final este trecut}}
  tests_waived: {type: boolean, title: {en: The TSO vouches for tests made elsewhere, ro: OTS atestă teste făcute în altă parte}}
  tested_mw: {type: number, unit: MW, title: {en: Power shown in the final test, ro: Puterea dovedită la testul final}}
  failed_at: {type: instant, title: {en: Moment of a failure, ro: Momentul unei neconformități}}
  failure_count: {type: number, title: {en: Failures in one month, ro: Neconformități într-o lună}}
  applied_at: {type: instant, title: {en: Moment of the application, ro: Momentul cererii}}
  dossier_confirmed_at: {type: instant, title: {en: Confirmation that the dossier is complete, ro: Confirmarea că dosarul este complet}}
  last_checked_at: {type: instant, title: {en: Last check of the unit, ro: Ultima verificare a unității}}
  qualified_from: {type: day, title: {en: First day of the qualification, ro: Prima zi a calificării}}
  term_limited: {type: boolean, title: {en: The qualification has a last day, ro: Calificarea are o ultimă zi}}
  term_ends_at: {type: instant, title: {en: End of the qualification, ro: Sfârșitul calificării}}
  earlier_limited_terms:
    type: number
    title: {en: Limited qualifications in a row before this one, ro: Calificări limitate succesive înaintea acesteia}
  member_partly_limited: {type: boolean, title: {en: The member keeps a part of its power, ro: Membrul păstrează o parte din putere}}
  group_checked: {type: boolean, title: {en: The TSO has checked the changed group, ro: OTS a verificat grupul modificat}}

rules:
  unit_minimum_installed_mw:
    title: {en: Least installed power of a unit, ro: Puterea instalată minimă a unei unități}
    unit: MW
    versions:
      tso-proposal:
        cite: art. 4(7)(a)
        value: 1.5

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
    title: {en: Least FCR that is bought from a unit, ro: RSF minimă cumpărată de la o unitate}
    unit: MW
    versions:
      anre-127-2021: {cite: art. 204, value: 1}

  fcr_least_qualified_mw:
    title: {en: Least FCR that can be qualified, ro: RSF minimă care poate fi calificată}
    unit: MW

  fcr_qualified_symmetric:
    title: {en: Whether FCR is qualified only for both directions alike, ro: Dacă RSF se califică numai la fel pentru ambele sensuri}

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
      anre-127-2021: {cite: "art. 42(a), 190"}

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
      en: "FCR must be at least {fcr_least_qualified_mw} MW, not {reserve_mw} MW."
      ro: "RSF trebuie să fie de cel puțin {fcr_least_qualified_mw} MW, nu de {reserve_mw} MW."
    versions:
      anre-127-2021:
        source: order-89
        cite: art. 20–32
        basis: assumed
        refuse_when: product == "FCR" and reserve_mw < fcr_least_qualified_mw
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

  fcr_not_symmetric:
    title: {en: FCR is symmetric, ro: RSF este simetrică}
    applies_to: application
    field: directions
    message:
      en: FCR is qualified for both directions alike.
      ro: RSF se califică la fel pentru ambele sensuri.
    versions:
      anre-127-2021:
        source: order-89
        cite: art. 13
        refuse_when: product == "FCR" and fcr_qualified_symmetric and not symmetric

  slow_start_shortest_minutes:
    title: {en: Start-up time above which a start is a specific product, ro: Timpul de pornire peste care pornirea este produs specific}
    unit: min
    versions:
      tso-proposal: {cite: art. 4(6), value: 30}
      anre-61-2020: {cite: art. 9, repealed: true}

  slow_start_longest_minutes:
    title: {en: Start-up time below which a start is a specific product, ro: Timpul de pornire sub care pornirea este produs specific}
    unit: min
    versions:
      tso-proposal: {cite: art. 4(6), value: 60}
      anre-61-2020: {cite: art. 9, repealed: true}

  slow_start_out_of_range:
    title: {en: Start-up time of a slow start, ro: Timpul de pornire al unei porniri lente}
    applies_to: slow_start
    field: start_up_minutes
    message:
      en: "A slow start takes more than {slow_start_shortest_minutes} and less than {slow_start_longest_minutes} min."
      ro: "O pornire lentă durează mai mult de {slow_start_shortest_minutes} și mai puțin de {slow_start_longest_minutes} min."
    versions:
      tso-proposal:
        cite: art. 4(6)
        refuse_when: not slow_start_shortest_minutes < start_up_minutes < slow_start_longest_minutes
        examples:
          - {given: {start_up_minutes: 30}, expect: true}
          - {given: {start_up_minutes: 31}, expect: false}
          - {given: {start_up_minutes: 59}, expect: false}
          - {given: {start_up_minutes: 60}, expect: true}
      anre-61-2020: {cite: art. 9, repealed: true}

  # The dossier

  information_due_by:
    title: {en: Deadline to send further information, ro: Termenul pentru informațiile suplimentare}
    versions:
      tso-proposal:
        cite: art. 5.1(1)(b)
        deadline: 4 weeks after requested_at
        note:
          en: With no answer by then, the application counts as withdrawn.
          ro: Dacă răspunsul nu vine până atunci, cererea se consideră retrasă.
        examples:
          - {given: {requested_at: 2024-06-03T09:00Z}, expect: 2024-07-01T21:00Z}

  dossier_review_by:
    title: {en: Deadline to say whether a dossier is complete, ro: Termenul pentru a spune dacă dosarul este complet}

  qualification_decide_by:
    title: {en: Deadline to decide on a complete dossier, ro: Termenul deciziei asupra unui dosar complet}

  test_not_announced:
    title: {en: A test is announced beforehand, ro: Un test se anunță dinainte}
    applies_to: test_schedule
    field: starts_at
    message:
      en: A test must be scheduled before it starts.
      ro: Un test trebuie programat înainte să înceapă.
    versions:
      tso-proposal: {cite: art. 5.1(1)(c), refuse_when: test_starts_at <= notified_at}

  final_test_before_preliminary:
    title: {en: The final test follows the preliminary one, ro: Testul final urmează celui preliminar}
    applies_to: final_test
    field: application_id
    message:
      en: The provider has not yet reported a successful preliminary test.
      ro: Furnizorul nu a raportat încă un test preliminar reușit.
    versions:
      tso-proposal:
        cite: art. 5.1(1)(e)–(f)
        basis: assumed
        refuse_when: not preliminary_test_passed
        note:
          en: The text asks for the preliminary results, then for final tests. That the first must be a success is our choice.
          ro: Textul cere rezultatele preliminare, apoi testele finale. Condiția ca primele să fie reușite este alegerea noastră.

  qualified_without_test:
    title: {en: Qualification rests on a final test, ro: Calificarea se sprijină pe un test final}
    applies_to: qualification
    field: test_waiver
    message:
      en: The unit has not passed its final test. If it was tested outside the portal, say how.
      ro: Unitatea nu a trecut testul final. Dacă a fost testată în afara portalului, precizați cum.
    versions:
      tso-proposal:
        cite: art. 5.1(1)(d)–(f)
        basis: assumed
        refuse_when: not final_test_passed and not tests_waived
        note:
          en: The text asks for tests. Letting the TSO vouch for tests made outside the portal is our choice.
          ro: Textul cere teste. Atestarea de către OTS a testelor făcute în afara portalului este alegerea noastră.

  qualified_above_test:
    title: {en: No more is qualified than was shown, ro: Nu se califică mai mult decât s-a dovedit}
    applies_to: qualification
    field: mw
    message:
      en: "The final test showed only {tested_mw} MW."
      ro: "Testul final a arătat numai {tested_mw} MW."
    versions:
      tso-proposal:
        cite: art. 4(7)
        basis: assumed
        refuse_when: final_test_passed and reserve_mw > tested_mw
        note:
          en: The text has performance certified, but sets no such limit. It is ours.
          ro: Textul cere certificarea performanțelor, dar nu pune această limită. Ea este a noastră.

  fcr_qualified_unevenly:
    title: {en: FCR is qualified evenly, ro: RSF se califică egal}
    applies_to: qualification
    field: down_mw
    message:
      en: FCR is qualified for both directions alike.
      ro: RSF se califică la fel pentru ambele sensuri.
    versions:
      anre-127-2021:
        source: order-89
        cite: art. 13
        refuse_when: product == "FCR" and fcr_qualified_symmetric and not symmetric

  limited_term_exceeded_at:
    title: {en: End of the first day beyond a limited qualification, ro: Sfârșitul primei zile de după o calificare limitată}

  limited_term_too_long:
    title: {en: Length of a limited qualification, ro: Durata unei calificări limitate}
    applies_to: qualification
    field: valid_until
    message:
      en: "A qualification with a last day must end before {limited_term_exceeded_at}. One that meets every requirement has no last day."
      ro: "O calificare cu termen trebuie să înceteze înainte de {limited_term_exceeded_at}. Una care îndeplinește toate cerințele nu are termen."

  too_many_limited_terms:
    title: {en: Limited qualifications in a row, ro: Calificări limitate succesive}
    applies_to: qualification
    field: valid_until
    message:
      en: "The unit has had {earlier_limited_terms} limited qualifications in a row. It must now meet every requirement."
      ro: "Unitatea a avut {earlier_limited_terms} calificări limitate succesive. Acum trebuie să îndeplinească toate cerințele."

  # In service

  qualification_recheck_by:
    title: {en: Deadline to check a qualified unit again, ro: Termenul noii verificări a unei unități calificate}

  member_limits:
    title: {en: What the TSO can do to a member of a group, ro: Ce poate dispune OTS pentru un membru al unui grup}
    choices:
      exclusion: {en: exclude it, ro: excluderea}
      limit_or_exclusion: {en: limit or exclude it, ro: limitarea sau excluderea}
    versions:
      anre-127-2021: {cite: art. 147, method: limit_or_exclusion}

  member_limited_in_part:
    title: {en: A member is limited only where the text allows it, ro: Un membru se limitează numai unde textul o permite}
    applies_to: member_limit
    field: mw
    message:
      en: These rules let the TSO exclude a member, with 0 MW, but not limit it.
      ro: Aceste reguli permit OTS să excludă un membru, cu 0 MW, dar nu să îl limiteze.

  group_changed_unchecked:
    title: {en: A changed group is checked, ro: Un grup modificat se verifică}
    applies_to: group_change
    field: findings
    message:
      en: The TSO checks a group whose members change. Say what the check found.
      ro: OTS verifică un grup ai cărui membri se schimbă. Precizați rezultatul verificării.

  unit_suspension:
    title: {en: The TSO can suspend a unit, ro: OTS poate suspenda o unitate}

  # After failures

  failures_for_reduction:
    title: {en: Failures that allow a reduction, ro: Numărul de neconformități care permit o diminuare}
    versions:
      anre-127-2021: {cite: art. 187, value: 2}

  failure_period_ends_at:
    title: {en: End of the period in which failures add up, ro: Sfârșitul perioadei în care se adună neconformitățile}
    versions:
      anre-127-2021:
        cite: art. 187
        deadline: 1 month after failed_at
        note:
          en: The text says within a month, which we read as any month, not only a calendar one.
          ro: Textul spune în decurs de o lună, prin care înțelegem orice lună, nu doar una calendaristică.
        examples:
          - {given: {failed_at: 2024-07-20T09:00Z}, expect: 2024-08-20T21:00Z}

  failure_period_counts_first_day:
    title: {en: The day of the first failure is a day of that period, ro: Ziua primei neconformități intră în acea perioadă}
    versions:
      anre-127-2021:
        cite: art. 187
        basis: assumed
        value: true
        note:
          en: The failures must fall within one month, which is a span and not a term to act in. So one that begins on 1 July ends with 31 July, a day before a term would.
          ro: Neconformitățile trebuie să cadă în decursul unei luni, care este o durată, nu un termen. Luna începută la 1 iulie se încheie deci la 31 iulie, cu o zi înaintea unui termen.

  too_few_failures:
    title: {en: A reduction follows repeated failures, ro: Diminuarea urmează unor neconformități repetate}
    applies_to: reduction
    field: unit_id
    message:
      en: "A qualification is reduced after {failures_for_reduction} failures in a month. The most recorded is {failure_count}."
      ro: "O calificare se diminuează după {failures_for_reduction} neconformități într-o lună. Numărul maxim înregistrat este {failure_count}."
    versions:
      anre-127-2021:
        cite: art. 187
        refuse_when: failure_count < failures_for_reduction
        examples:
          - {given: {failure_count: 1}, expect: true}
          - {given: {failure_count: 2}, expect: false}

  reduction_notice_ends_at:
    title: {en: End of the notice of a reduction, ro: Sfârșitul preavizului unei diminuări}

  reduction_starts_at:
    title: {en: Start of a reduction, ro: Începutul unei diminuări}

  reduced_below_minimum:
    title: {en: What is left must be large enough, ro: Ce rămâne trebuie să fie suficient de mare}
    applies_to: reduction
    field: mw
    message:
      en: "Leave at least {minimum_reserve_mw} MW, or withdraw the qualification with 0."
      ro: "Lăsați cel puțin {minimum_reserve_mw} MW sau retrageți calificarea cu 0."
    versions:
      anre-127-2021:
        cite: art. 187
        basis: assumed
        refuse_when: 0 < reserve_mw < minimum_reserve_mw and product != "FCR"
        note:
          en: The text sets no floor for a reduction. We keep the least reserve that can be qualified.
          ro: Textul nu pune un prag diminuării. Păstrăm rezerva minimă care poate fi calificată.
        examples:
          - {given: {reserve_mw: 0}, expect: false}
          - {given: {reserve_mw: 0.5, product: RR}, expect: true}
          - {given: {reserve_mw: 0.5, product: FCR}, expect: false}
          - {given: {reserve_mw: 1}, expect: false}

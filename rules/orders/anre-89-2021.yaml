title: {en: ANRE Order 89/2021, ro: Ordinul ANRE 89/2021}
number: 89/2021
issued: 2021-07-14
gazette: {number: 716 bis, day: 2021-07-21}
address: https://www.transelectrica.ro/documents/10179/29755/Ordin%2BANRE%2Bnr.%2B89_14.07.2021%2BProcedura%2Bde%2Bcalificare%2Btehnica%2Bpentru%2Bfurnizarea%2Bserviciilor%2Bde%2Bsistem/9ce8696f-34d7-4e4a-9fee-db046bbd21e7
summary:
  en: The procedure of technical qualification, with terms for the TSO's answers and a new check of every unit each five years.
  ro: Procedura de calificare tehnică, cu termene pentru răspunsurile OTS și o nouă verificare a fiecărei unități la cinci ani.
from: 2021-07-21

sources:
  order-89: {en: ANRE Order 89/2021, ro: Ordinul ANRE 89/2021}

# The articles are those of the annexed procedure. Every rule is of prequalification.yaml.
rules:
  minimum_reserve_mw:
    cite: tables 1–3
    value: 1
    examples:
      - {expect: 1}

  reserve_too_small: {cite: tables 1–3}

  fcr_least_qualified_mw:
    cite: art. 20–32
    basis: assumed
    formula: minimum_reserve_mw
    note:
      en: The criteria for FCR name no least size. We take that of the other reserves, since no less can be sold.
      ro: Criteriile pentru RSF nu numesc o mărime minimă. O preluăm pe a celorlalte rezerve, fiindcă mai puțin nu se poate vinde.

  fcr_qualified_symmetric: {cite: art. 13, value: false}

  information_due_by: {cite: art. 7(c)}
  test_not_announced: {cite: art. 7(d)}

  final_test_before_preliminary:
    cite: art. 7(g)
    basis: assumed
    note:
      en: The text asks for the results of preliminary and final tests. That the first must be a success is our choice.
      ro: Textul cere rezultatele testelor preliminare și finale. Condiția ca primele să fie reușite este alegerea noastră.

  qualified_without_test:
    cite: art. 7(e)–(g), 8(f), 11(d)
    basis: assumed
    note:
      en: The text asks for tests, which the TSO need not attend. Letting it vouch for those made outside the portal is our choice.
      ro: Textul cere teste, la care OTS nu trebuie să asiste. Atestarea de către OTS a celor făcute în afara portalului este alegerea noastră.

  qualified_above_test:
    cite: art. 11(f)
    basis: assumed
    note:
      en: The text has the declared performance confirmed by the tests. We take that as a limit on the power qualified.
      ro: Textul cere ca testele să confirme performanțele declarate. Noi vedem în aceasta o limită a puterii calificate.

  dossier_review_by:
    cite: art. 8(b)
    deadline: 8 weeks after applied_at
    note:
      en: By then the TSO confirms that the dossier is complete, or asks for more.
      ro: Până atunci OTS confirmă că dosarul este complet sau cere completări.
    examples:
      - {given: {applied_at: 2024-06-03T09:00Z}, expect: 2024-07-29T21:00Z}

  qualification_decide_by:
    cite: art. 8(c)
    deadline: 3 months after dossier_confirmed_at
    examples:
      - {given: {dossier_confirmed_at: 2024-06-03T09:00Z}, expect: 2024-09-03T21:00Z}

  qualification_recheck_by:
    cite: art. 8(i)
    basis: assumed
    deadline: 60 months after last_checked_at
    note:
      en: The text has the TSO start a check at least once in five years. Counting from the decision or the last check is ours.
      ro: Textul cere ca OTS să inițieze o verificare cel puțin o dată la cinci ani. Socotirea de la decizie sau de la ultima verificare ne aparține.
    examples:
      - {given: {last_checked_at: 2021-08-02T09:00Z}, expect: 2026-08-02T21:00Z}

  limited_term_exceeded_at:
    cite: art. 14(b)
    deadline: 12 months after qualified_from
    examples:
      - {given: {qualified_from: 2024-07-01}, expect: 2025-07-01T21:00Z}

  limited_term_too_long:
    cite: art. 14(b)
    refuse_when: term_limited and term_ends_at >= limited_term_exceeded_at

  too_many_limited_terms:
    cite: art. 14(b)
    refuse_when: term_limited and earlier_limited_terms >= 2
    examples:
      - {given: {term_limited: true, earlier_limited_terms: 1}, expect: false}
      - {given: {term_limited: true, earlier_limited_terms: 2}, expect: true}

  member_limits: {cite: art. 9, method: exclusion}

  member_limited_in_part:
    cite: art. 9
    refuse_when: member_limits == "exclusion" and member_partly_limited

  group_changed_unchecked:
    cite: art. 8(i)(iv), 15
    basis: assumed
    refuse_when: not group_checked
    note:
      en: The text has the TSO start a check when a group's structure changes, and prescribes no test for it. That the check comes before the change is our choice.
      ro: Textul cere ca OTS să inițieze o verificare la modificarea structurii unui grup, fără a impune un test. Cerința ca verificarea să preceadă modificarea este alegerea noastră.

  unit_suspension:
    cite: art. 8(h)
    basis: assumed
    value: true
    note:
      en: The text lets the TSO withdraw a qualification, giving its reasons. We take that to allow withholding it for a time.
      ro: Textul permite OTS să retragă o calificare, cu justificare. Considerăm că aceasta permite și suspendarea ei pentru un timp.

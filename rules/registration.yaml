title: {en: Registration, ro: Înregistrare}

inputs:
  qualified_unit_count: {type: number, title: {en: Qualified units of the provider, ro: Unitățile calificate ale furnizorului}}
  data_contact_count: {type: number, title: {en: Contacts who send data, ro: Persoane care transmit date}}
  emergency_contact_count: {type: number, title: {en: Contacts for emergencies, ro: Persoane de contact pentru urgențe}}
  convention_signed: {type: boolean, title: {en: The convention is signed, ro: Convenția este semnată}}
  balance_party_agreed: {type: boolean, title: {en: A balance responsible party has agreed, ro: O PRE și-a dat acordul}}
  guarantee_required: {type: number, unit: RON, title: {en: Guarantee required, ro: Garanție cerută}}
  guarantee_held: {type: number, unit: RON, title: {en: Guarantee held, ro: Garanție constituită}}
  notified_at: {type: instant, title: {en: Moment of the notice, ro: Momentul înștiințării}}
  ends_at: {type: instant, title: {en: End of the registration, ro: Sfârșitul înregistrării}}
  unclear_sheet_count: {type: number, title: {en: Sheets with a balance, ro: Fișe cu sold}}
  owing_sheet_count: {type: number, title: {en: Sheets on which the provider owes, ro: Fișe pe care furnizorul are datorii}}
  unsettled_month_count: {type: number, title: {en: Months still to settle, ro: Luni încă nedecontate}}
  open_dispute_count: {type: number, title: {en: Open disputes, ro: Contestații deschise}}

rules:
  no_qualified_unit:
    title: {en: Registration follows qualification, ro: Înregistrarea urmează calificării}
    applies_to: registration_application
    message:
      en: The provider has no qualified unit yet.
      ro: Furnizorul nu are încă nicio unitate calificată.
    versions:
      tso-proposal:
        cite: art. 4(10)
        refuse_when: qualified_unit_count == 0
        examples:
          - {given: {qualified_unit_count: 0}, expect: true}
          - {given: {qualified_unit_count: 1}, expect: false}
      anre-61-2020: {cite: art. 21–22}
      anre-127-2021: {cite: art. 19}

  no_data_contact:
    title: {en: Someone answers for the data, ro: Cineva răspunde de date}
    applies_to: contacts
    field: contacts
    message:
      en: Name at least one person who answers for sending data.
      ro: Indicați cel puțin o persoană care răspunde de transmiterea datelor.
    versions:
      tso-proposal:
        cite: art. 5.2(2)
        refuse_when: data_contact_count == 0
        examples:
          - {given: {data_contact_count: 0}, expect: true}
          - {given: {data_contact_count: 1}, expect: false}
      anre-61-2020:
        cite: art. 36
        basis: assumed
        note:
          en: The register lists those who may act for the provider. That one answers for the data comes from the proposal.
          ro: Registrul cuprinde persoanele care pot acționa pentru furnizor. Cerința ca una să răspundă de date este preluată din propunere.

  no_emergency_contact:
    title: {en: Someone can be reached in an emergency, ro: Cineva poate fi contactat în caz de urgență}
    applies_to: contacts
    field: contacts
    message:
      en: Name at least one person to call in an emergency.
      ro: Indicați cel puțin o persoană de contact pentru urgențe.
    versions:
      tso-proposal:
        cite: art. 6.3(14)
        refuse_when: emergency_contact_count == 0
        examples:
          - {given: {emergency_contact_count: 0}, expect: true}
          - {given: {emergency_contact_count: 1}, expect: false}
      anre-127-2021: {cite: art. 85}

  convention_not_signed:
    title: {en: The convention must be signed, ro: Convenția trebuie semnată}
    applies_to: registration
    message:
      en: The provider has not signed the convention of participation.
      ro: Furnizorul nu a semnat convenția de participare.
    versions:
      tso-proposal: {cite: art. 4(14), refuse_when: not convention_signed}
      anre-61-2020: {cite: art. 30}
      anre-127-2021: {cite: "art. 19, 23"}

  no_balance_party:
    title: {en: Someone answers for the balance, ro: Cineva răspunde de echilibrare}
    applies_to: registration
    message:
      en: No balance responsible party has agreed to answer for the provider.
      ro: Nicio PRE nu a acceptat să răspundă pentru furnizor.
    versions:
      tso-proposal: {cite: art. 4(11)–(12), refuse_when: not balance_party_agreed}
      anre-61-2020:
        cite: art. 36
        basis: assumed
        note:
          en: The text takes for granted that a provider has a balance responsible party. Making it a condition comes from the proposal.
          ro: Textul presupune că furnizorul ține de o PRE. Condiționarea înregistrării de aceasta este preluată din propunere.
      anre-127-2021:
        cite: art. 40
        basis: assumed
        note:
          en: The text takes for granted that a provider has a balance responsible party. Making it a condition comes from the proposal.
          ro: Textul presupune că furnizorul ține de o PRE. Condiționarea înregistrării de aceasta este preluată din propunere.

  guarantee_too_small:
    title: {en: The guarantee must be in place, ro: Garanția trebuie constituită}
    applies_to: registration
    message:
      en: "The TSO asks for a guarantee of {guarantee_required} lei, and holds {guarantee_held} lei."
      ro: "OTS cere o garanție de {guarantee_required} lei și deține {guarantee_held} lei."
    versions:
      tso-proposal: {cite: art. 6.11(1), refuse_when: guarantee_held < guarantee_required}

  withdrawal_notice_ends_at:
    title: {en: End of the notice of withdrawal, ro: Sfârșitul preavizului de retragere}
    versions:
      tso-proposal:
        cite: art. 5.2(8)
        deadline: 1 month after notified_at
        examples:
          - {given: {notified_at: 2024-01-31T10:00Z}, expect: 2024-02-29T22:00Z}
      anre-61-2020: {cite: art. 31}
      anre-127-2021: {cite: art. 25}

  withdrawal_too_soon:
    title: {en: Withdrawal needs notice, ro: Retragerea se face cu preaviz}
    applies_to: withdrawal
    field: last_day
    message:
      en: "With notice given today, the registration can end on {withdrawal_notice_ends_at} at the earliest."
      ro: "Cu preaviz dat astăzi, înregistrarea poate înceta cel mai devreme la {withdrawal_notice_ends_at}."
    versions:
      tso-proposal: {cite: art. 5.2(8), refuse_when: ends_at < withdrawal_notice_ends_at}
      anre-61-2020: {cite: art. 31}
      anre-127-2021: {cite: art. 25}

  withdrawal_with_units:
    title: {en: Only a provider with no units withdraws, ro: Se retrage numai un furnizor fără unități}
    applies_to: withdrawal
    field: last_day
    message:
      en: Retire all your units by that day first.
      ro: Retrageți mai întâi toate unitățile până în acea zi.
    versions:
      tso-proposal:
        cite: art. 5.2(8)
        refuse_when: qualified_unit_count > 0
        examples:
          - {given: {qualified_unit_count: 0}, expect: false}
          - {given: {qualified_unit_count: 1}, expect: true}
      anre-61-2020: {cite: art. 31, repealed: true}

  cancellation_awaits_payment:
    title: {en: Whether an entry is cancelled only once the provider has paid, ro: Dacă înregistrarea se anulează numai după plățile furnizorului}
    versions:
      tso-proposal: {cite: art. 5.2(11), value: true}
      anre-61-2020: {cite: art. 34}
      anre-127-2021: {cite: art. 27(c), value: false}

  sheets_not_clear:
    title: {en: Cancellation follows the last payment, ro: Anularea urmează ultimei plăți}
    applies_to: cancellation
    field: provider_id
    message:
      en: "The provider may still owe money. Sheets on which it owes: {owing_sheet_count}; months to settle: {unsettled_month_count}."
      ro: "Furnizorul poate avea încă datorii. Fișe cu datorii: {owing_sheet_count}; luni de decontat: {unsettled_month_count}."
    versions:
      tso-proposal:
        cite: art. 5.2(11)
        basis: assumed
        refuse_when: cancellation_awaits_payment and owing_sheet_count + unsettled_month_count > 0
        note:
          en: The text waits for the provider's payments. A month that is not settled may bring more, so we wait for that too.
          ro: Textul așteaptă plățile furnizorului. O lună nedecontată poate aduce altele, așa că o așteptăm și pe ea.
        examples:
          - {given: {owing_sheet_count: 0, unsettled_month_count: 0}, expect: false}
          - {given: {owing_sheet_count: 1, unsettled_month_count: 0}, expect: true}
      anre-61-2020: {cite: art. 34, basis: assumed}
      anre-127-2021: {cite: art. 27(c), basis: assumed}

title: {en: "Dispatch orders, confirmations and publication", ro: "Dispoziții de dispecer, confirmări și publicare"}

inputs:
  product: {type: choice, choices: [aFRR, mFRR, RR, FCR, specific], title: {en: Product, ro: Produs}}
  day: {type: day, title: {en: Delivery day, ro: Ziua de livrare}}
  scheduled_order: {type: boolean, title: {en: The order is for a scheduled activation, ro: Dispoziția privește o activare programată}}
  notice_minutes: {type: number, unit: min, title: {en: Time left until delivery, ro: Timpul rămas până la livrare}}
  first_delivery_day: {type: day, title: {en: First day of the delivery month, ro: Prima zi a lunii de livrare}}
  interval_end: {type: instant, title: {en: End of the interval, ro: Sfârșitul intervalului}}

rules:
  dispatch_order_late:
    title: {en: Whether a dispatch order is late, ro: Dacă o dispoziție de dispecer este întârziată}
    versions:
      tso-proposal:
        basis: assumed
        formula: notice_minutes < 0
        note:
          en: The text sets no notice. An order sent after delivery starts is marked as late, and still binds.
          ro: Textul nu stabilește un preaviz. O dispoziție trimisă după începerea livrării este marcată ca întârziată și rămâne obligatorie.
        examples:
          - {given: {notice_minutes: 0}, expect: false}
          - {given: {notice_minutes: -0.5}, expect: true}
      anre-127-2021:
        cite: art. 68, 70
        basis: assumed
        cases:
          - {when: scheduled_order and product == "RR", then: notice_minutes < 32}
          - {when: scheduled_order and product == "mFRR", then: notice_minutes < 7.5}
          - otherwise: notice_minutes < 0
        note:
          en: The 32 and 7.5 minutes are the text's. Calling any other order late once delivery starts is ours. A late order still binds.
          ro: Cele 32 și 7,5 minute sunt din text. Pentru alte dispoziții, am ales ca limită începerea livrării. O dispoziție întârziată rămâne obligatorie.
        examples:
          - {given: {scheduled_order: true, product: RR, notice_minutes: 32}, expect: false}
          - {given: {scheduled_order: true, product: RR, notice_minutes: 31.9}, expect: true}
          - {given: {scheduled_order: true, product: mFRR, notice_minutes: 7.5}, expect: false}
          - {given: {scheduled_order: true, product: mFRR, notice_minutes: 7.4}, expect: true}
          - {given: {scheduled_order: false, notice_minutes: 0}, expect: false}
          - {given: {scheduled_order: false, notice_minutes: -0.5}, expect: true}

  confirmation_due_by:
    title: {en: Deadline for the confirmations of a day, ro: Termenul confirmărilor unei zile}
    versions:
      tso-proposal:
        cite: art. 6.3(3)
        deadline: 1 day after day
        examples:
          - {given: {day: 2024-06-07}, expect: 2024-06-08T21:00Z}
      anre-61-2020:
        cite: art. 153
        deadline: 1 working day after day
        examples:
          - {given: {day: 2024-06-07}, expect: 2024-06-10T21:00Z}
      anre-127-2021:
        cite: art. 74
        deadline: 1 day after day
        examples:
          - {given: {day: 2024-07-05}, expect: 2024-07-06T21:00Z}

  publication_month_starts_at:
    title: {en: Start of the month of publication, ro: Începutul lunii de publicare}
    versions:
      tso-proposal:
        cite: art. 6.3(15)–(16)
        deadline: 2 months after first_delivery_day at 00:00
        examples:
          - {given: {first_delivery_day: 2024-04-01}, expect: 2024-05-31T21:00Z}
      anre-61-2020: {cite: art. 166–167}
      anre-127-2021: {cite: art. 86, repealed: true}

  publication_month_eve:
    title: {en: Day before the month of publication, ro: Ziua dinaintea lunii de publicare}
    versions:
      tso-proposal:
        cite: art. 6.3(15)–(16)
        deadline: 1 day before publication_month_starts_at
        examples:
          - {given: {first_delivery_day: 2024-04-01}, expect: 2024-05-30T21:00Z}
      anre-61-2020: {cite: art. 166–167}
      anre-127-2021: {cite: art. 86, repealed: true}

  trades_published_at:
    title: {en: When bids and transactions become public, ro: Când devin publice ofertele și tranzacțiile}
    versions:
      tso-proposal:
        cite: art. 6.3(15)–(16)
        deadline: 1 working day after publication_month_eve at 00:00
        note:
          en: The text gives the day. Publishing at its start is our choice.
          ro: Textul dă ziua. Publicarea la începutul ei este alegerea noastră.
        examples:
          - {given: {first_delivery_day: 2024-04-01}, expect: 2024-06-02T21:00Z}
      anre-61-2020: {cite: art. 166–167}
      anre-127-2021:
        cite: art. 86
        basis: assumed
        deadline: 30 minutes after interval_end
        note:
          en: The article takes its term from article 12(3) of Regulation (EU) 2017/2195, which is not held.
          ro: Articolul își ia termenul din articolul 12(3) al Regulamentului (UE) 2017/2195, care lipsește.
        examples:
          - {given: {interval_end: 2024-07-10T07:15Z}, expect: 2024-07-10T07:45Z}

  trades_published_anonymously:
    title: {en: Whether names are left out of the publication, ro: Dacă publicarea este anonimă}
    versions:
      tso-proposal: {cite: art. 6.3(15)–(16), value: false}
      anre-61-2020: {cite: art. 166–167}
      anre-127-2021: {cite: art. 86, value: true}

  offered_prices_published_at:
    title:
      en: When each participant's prices, and the energy bought, become public
      ro: Când devin publice prețurile fiecărui participant și energia achiziționată

  marginal_prices_published_at:
    title: {en: When marginal prices become public, ro: Când devin publice prețurile marginale}
    versions:
      tso-proposal:
        basis: assumed
        deadline: 0 minutes after interval_end
        examples:
          - {given: {interval_end: 2024-06-12T07:15Z}, expect: 2024-06-12T07:15Z}
      anre-61-2020:
        cite: art. 142
        basis: assumed
        note:
          en: The order allows half an hour. The prices are final when the interval ends, so we choose to publish them then.
          ro: Ordinul permite o jumătate de oră. Prețurile sunt finale la sfârșitul intervalului, așa că alegem să le publicăm atunci.

title: {en: Declarations and notifications, ro: Declarații și notificări}

inputs:
  day: {type: day, title: {en: Delivery day, ro: Ziua de livrare}}
  start: {type: instant, title: {en: Start of the interval, ro: Începutul intervalului}}
  received_at: {type: instant, title: {en: Moment of receipt, ro: Momentul primirii}}
  installed_mw: {type: number, unit: MW, title: {en: Installed power, ro: Putere instalată}}
  available_mw: {type: number, unit: MW, title: {en: Available power of the unit, ro: Puterea disponibilă a unității}}
  wind_or_solar_mw: {type: number, unit: MW, title: {en: Installed in wind or solar, ro: Instalat în eolian sau solar}}
  consumer_mw: {type: number, unit: MW, title: {en: Installed in consumers, ro: Instalat în consumatori}}
  storage_mw: {type: number, unit: MW, title: {en: Installed in storage, ro: Instalat în stocare}}
  has_reason: {type: boolean, title: {en: A reason is given, ro: Este dat un motiv}}
  has_dispatcher_request:
    type: boolean
    title: {en: The number of an approved request is given, ro: Este dat numărul unei cereri aprobate}
  notified_mw: {type: number, unit: MW, title: {en: Notified power, ro: Putere notificată}}
  lowest_mw: {type: number, unit: MW, title: {en: Lowest power that the unit can run at, ro: Puterea minimă la care poate funcționa unitatea}}
  highest_mw: {type: number, unit: MW, title: {en: Highest power that the unit can run at, ro: Puterea maximă la care poate funcționa unitatea}}
  lowest_notifiable_mw:
    type: number
    unit: MW
    title: {en: Lowest notification that leaves room for what is sold, ro: Notificarea minimă care lasă loc pentru ce s-a vândut}
  highest_notifiable_mw:
    type: number
    unit: MW
    title: {en: Highest notification that leaves room for what is sold, ro: Notificarea maximă care lasă loc pentru ce s-a vândut}

rules:
  declaration_opens_at:
    title: {en: First moment to declare availability, ro: Primul moment pentru declararea disponibilității}
    versions:
      tso-proposal:
        cite: art. 5.3.1(2)
        deadline: 10 days before day
        examples:
          - {given: {day: 2024-06-12}, expect: 2024-06-01T21:00Z}
      anre-61-2020:
        source: order-61-scheduling
        cite: art. 8
        deadline: 30 days before day
        examples:
          - {given: {day: 2024-06-12}, expect: 2024-05-12T21:00Z}
      anre-127-2021:
        cite: art. 30
        deadline: 10 days before day
        examples:
          - {given: {day: 2024-07-12}, expect: 2024-07-01T21:00Z}

  declaration_due_by:
    title: {en: Deadline to declare availability, ro: Termenul declarației de disponibilitate}
    versions:
      tso-proposal:
        cite: art. 5.3.1(2), 5.3.3(3)
        deadline: 1 day before day at 16:30
        note:
          en: A unit that has declared nothing by then is available in full. What comes later is a change to that.
          ro: O unitate care nu a declarat nimic până atunci este disponibilă integral. Ce vine ulterior este o modificare.
        examples:
          - {given: {day: 2024-06-12}, expect: 2024-06-11T13:30Z}
      anre-61-2020:
        source: order-61-scheduling
        cite: art. 8
        note:
          en: The deadline is the text's. Taking a unit that has declared nothing as available in full comes from the proposal.
          ro: Termenul este cel din text. Disponibilitatea integrală a unei unități care nu a declarat nimic este preluată din propunere.
      anre-127-2021: {cite: art. 30}

  delivery_day_starts_at:
    title: {en: Start of the delivery day, ro: Începutul zilei de livrare}
    versions:
      tso-proposal:
        cite: art. 5.3.1(2)
        deadline: 0 days before day
        examples:
          - {given: {day: 2024-06-12}, expect: 2024-06-11T21:00Z}
      anre-61-2020: {source: order-61-scheduling, cite: art. 8, repealed: true}

  reduction_needs_no_reason:
    title: {en: Whether a unit is exempt from giving reasons, ro: Dacă unitatea este scutită de motivare}
    versions:
      tso-proposal:
        cite: art. 5.3.2(1)(d)
        basis: assumed
        formula: wind_or_solar_mw == installed_mw
        note:
          en: The text exempts these units when they change a declaration. We exempt their first one too.
          ro: Textul scutește aceste unități când modifică o declarație. Noi le scutim și la prima declarație.
      anre-61-2020:
        source: order-61-scheduling
        cite: art. 12(2)
        basis: assumed
        formula: wind_or_solar_mw == installed_mw or consumer_mw == installed_mw
        note:
          en: The text exempts these units when they change a declaration. We exempt their first one too.
          ro: Textul scutește aceste unități când modifică o declarație. Noi le scutim și la prima declarație.
      anre-127-2021:
        cite: art. 31(c)
        basis: assumed
        formula: wind_or_solar_mw + consumer_mw + storage_mw == installed_mw
        note:
          en: The text exempts these units when they change a declaration. We exempt their first one too.
          ro: Textul scutește aceste unități când modifică o declarație. Noi le scutim și la prima declarație.

  declaration_too_early:
    title: {en: No declaration before its window, ro: Nicio declarație înainte de termenul de început}
    applies_to: declaration
    field: start
    message:
      en: "Declarations for {day} are taken from {declaration_opens_at}."
      ro: "Declarațiile pentru {day} se primesc de la {declaration_opens_at}."
    versions:
      tso-proposal: {cite: art. 5.3.1(2), refuse_when: received_at < declaration_opens_at}
      anre-61-2020: {source: order-61-scheduling, cite: art. 8}
      anre-127-2021: {cite: art. 30}

  declaration_too_late:
    title: {en: No declaration for an interval that has begun, ro: Nicio declarație pentru un interval început}
    applies_to: declaration
    field: start
    message:
      en: "The interval of {start} has begun. Only later ones can be changed."
      ro: "Intervalul de la {start} a început. Se pot modifica numai cele următoare."
    versions:
      tso-proposal: {cite: art. 5.3.4(2), refuse_when: received_at >= start}
      anre-61-2020: {source: order-61-scheduling, cite: art. 8}
      anre-127-2021: {cite: "art. 30, 35"}

  change_without_dispatcher:
    title: {en: The dispatcher approves changes during the day, ro: Dispecerul aprobă modificările din timpul zilei}
    applies_to: declaration
    field: dispatcher_request
    message:
      en: A change during the delivery day needs the number of the dispatcher's approval.
      ro: O modificare în ziua de livrare are nevoie de numărul aprobării dispecerului.
    versions:
      tso-proposal: {cite: art. 5.3.1(2), refuse_when: received_at >= delivery_day_starts_at and not has_dispatcher_request}
      anre-61-2020: {source: order-61-scheduling, cite: art. 8, repealed: true}

  reduction_without_reason:
    title: {en: A reduction needs its reason, ro: O reducere trebuie motivată}
    applies_to: declaration
    field: reason
    message:
      en: "Less than the {installed_mw} MW installed needs a reason, and the number of the request that the dispatcher approved."
      ro: "Pentru mai puțin de cei {installed_mw} MW instalați sunt necesare un motiv și numărul cererii aprobate de dispecer."
    versions:
      tso-proposal:
        cite: art. 5.3.2(1)(c), 5.3.3(2)
        refuse_when: available_mw < installed_mw and not reduction_needs_no_reason and not (has_reason and has_dispatcher_request)
      anre-61-2020: {source: order-61-scheduling, cite: "art. 12, 14"}
      anre-127-2021: {cite: art. 31(b)}

  availability_above_installed:
    title: {en: Availability fits the installed power, ro: Disponibilitatea se încadrează în puterea instalată}
    applies_to: declaration
    field: available_mw
    message:
      en: "The unit has only {installed_mw} MW installed."
      ro: "Unitatea are numai {installed_mw} MW instalați."
    versions:
      tso-proposal:
        cite: art. 5.3.3(1)
        basis: assumed
        refuse_when: available_mw > installed_mw
        note:
          en: The text has the content checked, but does not say how. This limit is ours.
          ro: Textul cere verificarea conținutului, dar nu spune cum. Această limită este a noastră.

  notification_opens_at:
    title: {en: First moment to notify, ro: Primul moment pentru notificare}
    versions:
      tso-proposal:
        basis: assumed
        deadline: 30 days before day
        note:
          en: The proposal leaves notifications to another text, so the terms of order 61 are taken.
          ro: Propunerea lasă notificările în seama altui text, așa că se preiau termenele din ordinul 61.
        examples:
          - {given: {day: 2024-06-12}, expect: 2024-05-12T21:00Z}
      anre-61-2020:
        source: order-61-scheduling
        cite: art. 18(2)
        note:
          en: Calendar days, counted from midnight in Bucharest.
          ro: Zile calendaristice, socotite de la miezul nopții, ora Bucureștiului.
      anre-127-2021: {source: order-127-pre, cite: art. 116}

  notification_due_by:
    title: {en: Deadline to notify, ro: Termenul notificării fizice}
    versions:
      tso-proposal:
        basis: assumed
        deadline: 1 day before day at 16:30
        examples:
          - {given: {day: 2024-06-12}, expect: 2024-06-11T13:30Z}
      anre-61-2020: {source: order-61-scheduling, cite: art. 18(1)}
      anre-127-2021: {source: order-127-pre, cite: art. 115}

  notification_closes_at:
    title: {en: Last moment to change a notification, ro: Ultimul moment pentru modificarea unei notificări}
    versions:
      tso-proposal:
        basis: assumed
        deadline: 50 minutes before start
        examples:
          - {given: {start: 2024-06-12T10:00Z}, expect: 2024-06-12T09:10Z}
      anre-61-2020: {source: order-61-scheduling, cite: art. 18(1)(c)}
      anre-127-2021:
        source: order-127-pre
        cite: art. 115(a)
        note:
          en: The article speaks of block exchanges for production and consumption, which we read as a unit's schedule.
          ro: Articolul vorbește de schimburi bloc pentru producție și consum, prin care înțelegem programul unei unități.

  notification_too_early:
    title: {en: No notification before its window, ro: Nicio notificare înainte de termenul de început}
    applies_to: notification
    field: start
    message:
      en: "Notifications for {day} are taken from {notification_opens_at}."
      ro: "Notificările pentru {day} se primesc de la {notification_opens_at}."
    versions:
      tso-proposal: {basis: assumed, refuse_when: received_at < notification_opens_at}
      anre-61-2020: {source: order-61-scheduling, cite: art. 18(2)}
      anre-127-2021: {source: order-127-pre, cite: art. 116}

  notification_too_late:
    title: {en: No notification after its last moment, ro: Nicio notificare după ultimul moment}
    applies_to: notification
    field: start
    message:
      en: "The notification for {start} could be changed until {notification_closes_at}."
      ro: "Notificarea pentru {start} putea fi modificată până la {notification_closes_at}."
    versions:
      tso-proposal: {basis: assumed, refuse_when: received_at >= notification_closes_at}
      anre-61-2020: {source: order-61-scheduling, cite: art. 18(1)(c)}
      anre-127-2021: {source: order-127-pre, cite: art. 115(a)}

  notification_beyond_availability:
    title: {en: A notification fits the declaration, ro: Notificarea se încadrează în declarație}
    applies_to: notification
    field: mw
    message:
      en: "The unit can run from {lowest_mw} to {highest_mw} MW in this interval. Consumption is negative."
      ro: "În acest interval, unitatea poate funcționa între {lowest_mw} și {highest_mw} MW. Consumul este negativ."
    versions:
      tso-proposal: {basis: assumed, refuse_when: not lowest_mw <= notified_mw <= highest_mw}
      anre-61-2020: {source: order-61-scheduling, cite: art. 29}
      anre-127-2021: {source: order-127-pre, cite: art. 126(b)}

  notification_takes_sold_power:
    title: {en: A notification leaves room for what is sold, ro: Notificarea lasă loc pentru ce s-a vândut}
    applies_to: notification
    field: mw
    message:
      en: "To deliver its orders and contracts, the unit must be notified from {lowest_notifiable_mw} to {highest_notifiable_mw} MW."
      ro: "Pentru a-și livra dispozițiile și contractele, unitatea trebuie notificată între {lowest_notifiable_mw} și {highest_notifiable_mw} MW."
    versions:
      tso-proposal:
        basis: assumed
        refuse_when: lowest_mw <= notified_mw <= highest_mw and not lowest_notifiable_mw <= notified_mw <= highest_notifiable_mw
        note:
          en: Orders and contracts are delivered on top of the notification, so both must fit the declaration.
          ro: Dispozițiile și contractele se livrează peste notificare, deci împreună trebuie să se încadreze în declarație.

  notified_energy_mwh:
    title: {en: Energy of a notification, ro: Energia unei notificări}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.7(4)
        basis: assumed
        formula: notified_mw * interval_minutes / 60
        round: 0.001
        note:
          en: The text takes the last approved notification as the plan. Turning MW into MWh, and the rounding, are ours.
          ro: Textul ia ca plan ultima notificare aprobată. Trecerea de la MW la MWh și rotunjirea sunt ale noastre.
        examples:
          - {given: {notified_mw: -50}, expect: -12.5}
      anre-61-2020:
        cite: "art. 192, 200"
        basis: assumed
        note:
          en: The text uses a notification's energy, with no formula. Its three decimals are for delivered energy; we use them here too.
          ro: Textul folosește energia din notificare, fără formulă. Cele trei zecimale privesc energia livrată; le folosim și aici.

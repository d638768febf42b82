title: {en: Selection and activation, ro: Selecție și activare}

inputs:
  product: {type: choice, choices: [aFRR, mFRR, RR, FCR, specific], title: {en: Product, ro: Produs}}
  day: {type: day, title: {en: Delivery day, ro: Ziua de livrare}}
  selected_at: {type: instant, title: {en: Moment of the selection, ro: Momentul selecției}}
  need_mw: {type: number, unit: MW, title: {en: Power needed, ro: Putere necesară}}
  activated_mw: {type: number, unit: MW, title: {en: Power activated, ro: Putere activată}}
  direct: {type: boolean, title: {en: The activation is direct, ro: Activarea este directă}}
  notice_minutes: {type: number, unit: min, title: {en: Time left until delivery, ro: Timpul rămas până la livrare}}
  block_minutes: {type: number, unit: min, title: {en: Length of the block, ro: Durata blocului}}
  block_offset_minutes:
    type: number
    unit: min
    title: {en: From the start of the interval to that of the block, ro: De la începutul intervalului la cel al blocului}
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  need_price: {type: number, title: {en: Price of the need, ro: Prețul cererii}}
  has_inelastic_need: {type: boolean, title: {en: The interval has a need with no price, ro: Intervalul are o cerere fără preț}}
  has_inelastic_price:
    type: boolean
    title: {en: Such needs took bids of this product and direction, ro: Astfel de cereri au luat oferte pentru acest produs și sens}
  inelastic_price: {type: number, title: {en: Marginal price of those bids, ro: Prețul marginal al acestor oferte}}

rules:
  activated_mwh:
    title: {en: Energy of an activation, ro: Energia unei activări}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.3(4)
        basis: assumed
        formula: activated_mw * interval_minutes / 60
        round: 0.001
        note:
          en: An activation is a block that lasts the whole interval. Energy has three decimals.
          ro: O activare este un bloc care ține tot intervalul. Energia are trei zecimale.
        examples:
          - {given: {activated_mw: 27}, expect: 6.75}
      anre-61-2020:
        cite: art. 120, 131, 200
        note:
          en: Slow regulation lasts the whole interval. The three decimals are those of delivered energy.
          ro: Reglajul lent ține tot intervalul. Cele trei zecimale sunt cele ale energiei livrate.
        examples:
          - {given: {activated_mw: 27}, expect: 27}
      anre-127-2021:
        cite: art. 90
        note:
          en: The order settles an interval's energy as a block. The three decimals are ours.
          ro: Ordinul decontează în bloc energia unui interval. Cele trei zecimale sunt alegerea noastră.

  block_mwh:
    title: {en: Energy of a block, ro: Energia unui bloc}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.3(4)
        basis: assumed
        formula: activated_mw * block_minutes / 60
        round: 0.001
        examples:
          - {given: {activated_mw: 16, block_minutes: 5}, expect: 1.333}
      anre-61-2020: {cite: "art. 96, 108, 200"}
      anre-127-2021:
        cite: art. 90
        basis: assumed
        note:
          en: >-
            The order settles the contracted volume as a block. Counting part of an interval by its minutes, to three
            decimals, is ours.
          ro: >-
            Ordinul decontează în bloc volumul contractat. Socotirea pe minute a unei părți de interval, cu trei
            zecimale, este alegerea noastră.

  block_step_minutes:
    title: {en: Step of a block of time, ro: Pasul unui bloc de timp}
    unit: min
    versions:
      tso-proposal: {basis: assumed, formula: interval_minutes}
      anre-61-2020:
        source: selection-procedure
        cite: 7.1.5–7.1.6
        cases:
          - {when: product == "mFRR", then: 5}
          - otherwise: interval_minutes
        examples:
          - {given: {product: mFRR}, expect: 5}
          - {given: {product: RR}, expect: 60}
      anre-127-2021:
        cite: art. 59, 90
        basis: assumed
        cases:
          - {when: direct, then: 1}
          - otherwise: interval_minutes
        note:
          en: The order lets a direct activation start at any moment. The whole minute is ours.
          ro: Ordinul permite ca o activare directă să înceapă oricând. Minutul întreg este alegerea noastră.
        examples:
          - {given: {direct: true}, expect: 1}
          - {given: {direct: false}, expect: 15}

  block_off_step:
    title: {en: Blocks come in whole steps, ro: Blocurile au pași întregi}
    applies_to: activation_block
    field: block_start
    message:
      en: "This block must start and end on a multiple of {block_step_minutes} min."
      ro: "Acest bloc trebuie să înceapă și să se încheie la un multiplu de {block_step_minutes} min."
    versions:
      tso-proposal:
        basis: assumed
        refuse_when: not (multiple_of(block_offset_minutes, block_step_minutes) and multiple_of(block_minutes, block_step_minutes))
      anre-61-2020:
        source: selection-procedure
        cite: 7.1.5–7.1.6
        basis: assumed
        note:
          en: The procedure asks for a length in whole steps. That a fast block also starts on a step is ours.
          ro: Procedura cere o durată în pași întregi. Că un bloc rapid și începe la un pas întreg este alegerea noastră.
      anre-127-2021:
        cite: art. 59
        basis: assumed
        note:
          en: The order gives a direct activation no step, so this check is ours.
          ro: Ordinul nu dă activării directe un pas, așa că verificarea ne aparține.

  no_direct_activation:
    title: {en: What can be activated directly, ro: Ce se poate activa direct}
    applies_to: activation_block
    field: direct
    message:
      en: These rules have no direct activation for this product.
      ro: Aceste reguli nu prevăd activarea directă pentru acest produs.
    versions:
      tso-proposal: {basis: assumed, refuse_when: direct}
      anre-61-2020:
        cite: art. 96, 108
        basis: assumed
        refuse_when: direct
        note:
          en: The order does not name direct activation. Its fast regulation ends within the interval, so none is allowed.
          ro: Ordinul nu numește activarea directă. Reglajul său rapid se încheie în cadrul intervalului, așa că nu o permitem.
      anre-127-2021:
        cite: art. 57, 59, 62
        refuse_when: direct and product != "mFRR"
        note:
          en: Only mFRR has a direct kind of activation. RR is scheduled and aFRR is automatic.
          ro: Numai RRFm are activare directă. RI se activează programat, iar RRFa automat.

  direct_further_intervals:
    title: {en: Further intervals that a direct activation lasts, ro: Intervalele în plus ale unei activări directe}
    versions:
      anre-127-2021:
        cite: art. 60
        value: 1
        examples:
          - {expect: 1}

  activation_step_mw:
    title: {en: Finest step of an activation, ro: Cel mai mic pas al unei activări}
    unit: MW
    versions:
      tso-proposal:
        basis: assumed
        value: 0.001
        examples:
          - {expect: 0.001}
      anre-127-2021:
        cite: art. 58, 61, 63
        basis: assumed
        cases:
          - {when: product == "aFRR", then: 0.001}
          - otherwise: bid_step_mw
        note:
          en: >-
            The step of RR and mFRR is the order's. It only calls aFRR bids divisible, so their 0.001 MW is ours.
          ro: >-
            Pasul pentru RI și RRFm este din ordin. Despre ofertele RRFa spune doar că sunt divizibile, deci 0,001 MW
            este alegerea noastră.
        examples:
          - {given: {product: aFRR}, expect: 0.001}
          - {given: {product: RR}, expect: 1}

  selection_before_gate:
    title: {en: No selection while bids can change, ro: Nicio selecție cât timp ofertele se pot schimba}
    applies_to: activation
    field: start
    message:
      en: "Bids can change until {gate_closes_at}. Activate them after that."
      ro: "Ofertele se pot schimba până la {gate_closes_at}. Activați-le după aceea."
    versions:
      tso-proposal: {cite: "art. 6.1(17), 6.1(20), 6.2(3)", refuse_when: selected_at < gate_closes_at}
      anre-127-2021: {cite: "art. 54, 68–70"}

  block_already_begun:
    title: {en: No energy is ordered for the past, ro: Nu se dispune energie pentru trecut}
    applies_to: activation_start
    field: block_start
    message:
      en: This block has already begun. Ask for a later one.
      ro: Acest bloc a început deja. Cereți unul ulterior.
    versions:
      tso-proposal:
        basis: assumed
        refuse_when: product != "aFRR" and notice_minutes < 0
        note:
          en: A transaction commits the energy of its whole block, so the minutes already gone would be paid or penalised.
          ro: O tranzacție angajează energia întregului bloc, deci minutele deja trecute ar fi plătite sau penalizate.
        examples:
          - {given: {product: RR, notice_minutes: 0}, expect: false}
          - {given: {product: RR, notice_minutes: -0.5}, expect: true}
      anre-61-2020:
        cite: art. 96, 108, 119, 130
        basis: assumed
        note:
          en: >-
            The order starts fast regulation within 15 minutes of the dispatch order, and slow regulation in a later
            interval. Refusing just a block that has begun is ours.
          ro: >-
            Ordinul pornește reglajul rapid în cel mult 15 minute de la dispoziție, iar pe cel lent într-un interval
            ulterior. Refuzul doar al unui bloc început este alegerea noastră.
      anre-127-2021:
        cite: art. 59, 68, 70
        basis: assumed
        note:
          en: >-
            The order wants scheduled activations ordered some minutes ahead. Refusing just a block that has begun is
            ours.
          ro: >-
            Ordinul cere ca activările programate să fie dispuse cu un număr de minute înainte. Refuzul doar al unui
            bloc început este alegerea noastră.

  need_off_step:
    title: {en: Activations come in whole steps, ro: Activările se fac în pași întregi}
    applies_to: activation
    field: mw
    message:
      en: "Bids are activated in multiples of {bid_step_mw} MW."
      ro: "Ofertele se activează în multipli de {bid_step_mw} MW."
    versions:
      anre-127-2021:
        cite: art. 58, 61
        basis: assumed
        refuse_when: product != "aFRR" and not multiple_of(need_mw, bid_step_mw)
        note:
          en: The order sets the step in which a divisible bid is activated. Holding the whole need to it is ours.
          ro: Ordinul stabilește pasul de activare al unei oferte divizibile. Aplicarea lui întregului necesar este alegerea noastră.

  direct_priced_by_interval:
    title:
      en: Whether a direct activation meets the scheduled price of each of its intervals
      ro: Dacă o activare directă se raportează la prețul programat al fiecărui interval al ei

  priced_needs_allowed:
    title: {en: Whether a need can have a price, ro: Dacă o cerere poate avea un preț}

  priced_need_alone:
    title: {en: A priced need follows one with no price, ro: O cerere cu preț urmează uneia fără preț}
    applies_to: priced_need
    field: price
    message:
      en: This interval has no need without a price yet. Run that one first.
      ro: Acest interval nu are încă o cerere fără preț. Rulați-o mai întâi pe aceea.

  need_price_short_of_marginal:
    title: {en: A need's price reaches the marginal price, ro: Prețul unei cereri atinge prețul marginal}
    applies_to: priced_need
    field: price
    message:
      en: "The needs without a price cleared at {inelastic_price}. An upward need cannot be priced below that, nor a downward one above."
      ro: "Cererile fără preț s-au închis la {inelastic_price}. O cerere la creștere nu poate avea un preț mai mic, nici una la reducere unul mai mare."

  priced_need_direct:
    title: {en: A direct need has no price, ro: O cerere directă nu are preț}
    applies_to: priced_need
    field: price
    message:
      en: Only a need for scheduled activation can have a price.
      ro: Numai o cerere de activare programată poate avea un preț.

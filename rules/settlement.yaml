title: {en: Settlement of balancing energy, ro: Decontarea energiei de echilibrare}

inputs:
  product: {type: choice, choices: [aFRR, mFRR, RR, FCR, specific], title: {en: Product, ro: Produs}}
  direction: {type: choice, choices: [up, down], title: {en: Direction, ro: Sens}}
  purpose: {type: choice, choices: [balancing, congestion, replacing], title: {en: Purpose, ro: Scop}}
  committed_mwh: {type: number, unit: MWh, title: {en: Energy of the transaction, ro: Energia tranzacției}}
  earlier_mwh:
    type: number
    unit: MWh
    title: {en: Energy of the transactions that are filled first, ro: Energia tranzacțiilor acoperite înaintea acesteia}
  marginal_price: {type: number, title: {en: Marginal price, ro: Preț marginal}}
  offer_price: {type: number, title: {en: Price of the bid, ro: Prețul ofertei}}
  exchange_rate: {type: number, title: {en: "Lei for one unit of the bid's currency", ro: Lei pentru o unitate din moneda ofertei}}
  notified_mwh: {type: number, unit: MWh, title: {en: Notified energy, ro: Energie notificată}}
  metered_mwh: {type: number, unit: MWh, title: {en: Metered energy, ro: Energie măsurată}}
  afrr_net_mwh: {type: number, unit: MWh, title: {en: Upward less downward aFRR energy, ro: Soldul energiei de RRFa}}
  tertiary_up_mwh:
    type: number
    unit: MWh
    title: {en: "Energy committed upward, aFRR aside", ro: "Energie angajată la creștere, fără RRFa"}
  tertiary_down_mwh:
    type: number
    unit: MWh
    title: {en: "Energy committed downward, aFRR aside", ro: "Energie angajată la reducere, fără RRFa"}

rules:
  response_mwh:
    title: {en: "The unit's response", ro: Răspunsul unității}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.4(8)–(10)
        basis: reconstructed
        formula: metered_mwh - notified_mwh - afrr_net_mwh
        note:
          en: >-
            Taken literally, paragraph 8 yields what was not delivered; article 192 of order 61 shows the intent.
            Production is positive and consumption negative.
          ro: >-
            Luat literal, alineatul 8 dă partea nelivrată; articolul 192 din ordinul 61 arată intenția.
            Producția este pozitivă, iar consumul negativ.
        examples:
          - {given: {metered_mwh: 54, notified_mwh: 50, afrr_net_mwh: 1}, expect: 3}
      anre-61-2020:
        cite: art. 192–195
        note:
          en: Production is positive and consumption negative.
          ro: Producția este pozitivă, iar consumul negativ.
      anre-127-2021: {cite: art. 90–91, repealed: true}

  due_up_mwh:
    title: {en: Energy due upward, ro: Energie datorată la creștere}
    unit: MWh
    versions:
      tso-proposal: {cite: "art. 6.4(1), (11)–(14)", formula: tertiary_up_mwh}
      anre-61-2020:
        cite: art. 188–189
        formula: max(tertiary_up_mwh - tertiary_down_mwh, 0)
        note:
          en: Only the balance of the two directions is due.
          ro: Se datorează numai soldul celor două sensuri.
        examples:
          - {given: {tertiary_up_mwh: 10, tertiary_down_mwh: 4}, expect: 6}
          - {given: {tertiary_up_mwh: 4, tertiary_down_mwh: 10}, expect: 0}
      anre-127-2021: {cite: art. 90–91, repealed: true}

  due_down_mwh:
    title: {en: Energy due downward, ro: Energie datorată la reducere}
    unit: MWh
    versions:
      tso-proposal: {cite: "art. 6.4(1), (11)–(14)", formula: tertiary_down_mwh}
      anre-61-2020:
        cite: art. 188–189
        formula: "max(tertiary_down_mwh - tertiary_up_mwh, 0)"
        examples:
          - {given: {tertiary_up_mwh: 4, tertiary_down_mwh: 10}, expect: 6}
          - {given: {tertiary_up_mwh: 10, tertiary_down_mwh: 4}, expect: 0}
      anre-127-2021: {cite: art. 90–91, repealed: true}

  delivered_up_mwh:
    title: {en: Energy delivered upward, ro: Energie livrată la creștere}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.4(12), (14)
        formula: clamp(response_mwh + tertiary_down_mwh, 0, due_up_mwh)
        note:
          en: A unit that falls short upward is held to have delivered all that it owed downward.
          ro: O unitate care nu atinge creșterea se consideră că a livrat toată reducerea datorată.
        examples:
          - {given: {response_mwh: 3, tertiary_up_mwh: 10, tertiary_down_mwh: 4}, expect: 7}
      anre-61-2020:
        cite: art. 192–195
        formula: clamp(response_mwh, 0, due_up_mwh)
        examples:
          - {given: {response_mwh: 3, tertiary_up_mwh: 10, tertiary_down_mwh: 4}, expect: 3}
          - {given: {response_mwh: -2, tertiary_up_mwh: 10, tertiary_down_mwh: 0}, expect: 0}
      anre-127-2021: {cite: art. 90–91, repealed: true}

  delivered_down_mwh:
    title: {en: Energy delivered downward, ro: Energie livrată la reducere}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.4(12), (14)
        formula: clamp(tertiary_up_mwh - response_mwh, 0, due_down_mwh)
        examples:
          - {given: {response_mwh: 3, tertiary_up_mwh: 10, tertiary_down_mwh: 4}, expect: 4}
          - {given: {response_mwh: 2, tertiary_up_mwh: 0, tertiary_down_mwh: 8}, expect: 0}
      anre-61-2020:
        cite: art. 192–195
        formula: clamp(-response_mwh, 0, due_down_mwh)
        examples:
          - {given: {response_mwh: -5, tertiary_up_mwh: 0, tertiary_down_mwh: 8}, expect: 5}
          - {given: {response_mwh: 2, tertiary_up_mwh: 0, tertiary_down_mwh: 8}, expect: 0}
      anre-127-2021: {cite: art. 90–91, repealed: true}

  paid_mwh:
    title: {en: Energy paid for, ro: Energie decontată}
    unit: MWh
    versions:
      tso-proposal:
        cite: art. 6.4(9), (12), (14)
        basis: assumed
        cases:
          - {when: product == "aFRR", then: committed_mwh}
          - {when: direction == "up", then: "clamp(delivered_up_mwh - earlier_mwh, 0, committed_mwh)"}
          - otherwise: clamp(delivered_down_mwh - earlier_mwh, 0, committed_mwh)
        note:
          en: >-
            The text counts aFRR as delivered, and fills the rest upward from the lowest price and downward from the
            highest. Filling congestion and replacing transactions first is taken from order 61.
          ro: >-
            Textul socotește RRFa livrată și acoperă restul la creștere de la prețul cel mai mic, iar la reducere de la
            cel mai mare. Acoperirea cu prioritate a tranzacțiilor de congestie și înlocuitoare este preluată din
            ordinul 61.
        examples:
          - {given: {product: mFRR, direction: up, delivered_up_mwh: 8, earlier_mwh: 5, committed_mwh: 10}, expect: 3}
          - {given: {product: mFRR, direction: up, delivered_up_mwh: 4, earlier_mwh: 5, committed_mwh: 10}, expect: 0}
          - given: {product: mFRR, direction: down, delivered_down_mwh: 4, earlier_mwh: 5, committed_mwh: 10}
            expect: 0
      anre-61-2020:
        cite: "art. 191, 196–199"
        note:
          en: >-
            aFRR always counts as delivered. Other delivery goes first to congestion and replacing transactions, then
            upward from the lowest price and downward from the highest.
          ro: >-
            RRFa se consideră mereu livrată. Restul livrării acoperă întâi tranzacțiile de congestie și pe cele
            înlocuitoare, apoi creșterea de la prețul cel mai mic și reducerea de la cel mai mare.
      anre-127-2021: {cite: art. 90–91, formula: committed_mwh}

  energy_pricing:
    title: {en: How balancing energy is priced, ro: Modul de stabilire a prețului energiei de echilibrare}
    choices:
      marginal: {en: at the marginal price, ro: la prețul marginal}
      pay_as_bid: {en: at the price of each bid, ro: la prețul fiecărei oferte}
    versions:
      tso-proposal: {cite: art. 6.4(4), method: marginal}
      anre-61-2020: {cite: "art. 85, 101, 113, 125, 136", method: marginal}
      anre-127-2021: {cite: "art. 76, 91", method: marginal}

  energy_price:
    title: {en: Price of the energy, ro: Prețul energiei}
    unit: RON/MWh
    versions:
      tso-proposal:
        cite: art. 6.4(4), 6.6(1)
        basis: assumed
        cases:
          - {when: purpose == "balancing" and energy_pricing == "marginal", then: marginal_price * exchange_rate}
          - otherwise: offer_price * exchange_rate
        note:
          en: >-
            The text pays congestion energy as bid and invoices in lei, but names no exchange rate. We take the delivery
            day's, as order 127 does.
          ro: >-
            Textul plătește energia pentru congestii la prețul ofertat și facturează în lei, dar nu indică un curs. Îl
            luăm pe cel al zilei de livrare, ca în ordinul 127.
        examples:
          - {given: {purpose: balancing, marginal_price: 100, exchange_rate: 4.97}, expect: 497}
          - {given: {purpose: congestion, offer_price: 550, exchange_rate: 1}, expect: 550}
      anre-61-2020:
        cite: art. 196–199, 206
        note:
          en: Congestion and replacing transactions are paid as bid. Bids are in lei, so the rate is 1.
          ro: >-
            Tranzacțiile de congestie și cele înlocuitoare se plătesc la prețul ofertat. Ofertele sunt în lei, deci
            cursul este 1.
      anre-127-2021:
        cite: "art. 91, 94, 109"
        cases:
          - {when: purpose != "congestion" and energy_pricing == "marginal", then: marginal_price * exchange_rate}
          - otherwise: offer_price * exchange_rate
        note:
          en: Only congestion energy is paid as bid. Euro are changed at the delivery day's rate.
          ro: Numai energia pentru congestii se plătește la prețul ofertat. Euro se schimbă la cursul zilei de livrare.
        examples:
          - {given: {purpose: replacing, marginal_price: 600, offer_price: 550, exchange_rate: 1}, expect: 600}
          - {given: {purpose: congestion, marginal_price: 600, offer_price: 550, exchange_rate: 1}, expect: 550}

  energy_amount:
    title: {en: Value of the energy, ro: Valoarea energiei}
    unit: RON
    versions:
      tso-proposal:
        cite: art. 6.4(23)
        formula: abs(paid_mwh * energy_price)
        round: 0.01
        note:
          en: Each line is rounded to the ban, halves away from zero, and totals add the rounded lines.
          ro: Fiecare rând se rotunjește la ban, jumătățile în sus, iar totalurile adună rândurile rotunjite.
        examples:
          - {given: {paid_mwh: 0.125, energy_price: -100.04}, expect: 12.51}
      anre-61-2020: {cite: art. 212}
      anre-127-2021: {cite: art. 91}

  energy_side:
    title: {en: Who pays for the energy, ro: Cine plătește energia}
    choices:
      receivable: {en: the TSO pays the provider, ro: OTS plătește furnizorului}
      payable: {en: the provider pays the TSO, ro: furnizorul plătește OTS}
    versions:
      tso-proposal:
        cite: art. 6.4(7)
        cases:
          - {when: direction == "up" and energy_price >= 0, then: '"receivable"'}
          - {when: direction == "down" and energy_price < 0, then: '"receivable"'}
          - otherwise: '"payable"'
        note:
          en: Receivables and payables are never set off against each other.
          ro: Drepturile de încasare și obligațiile de plată nu se compensează între ele.
        examples:
          - {given: {direction: up, energy_price: 0.01}, expect: receivable}
          - {given: {direction: up, energy_price: -0.01}, expect: payable}
          - {given: {direction: down, energy_price: 0.01}, expect: payable}
          - {given: {direction: down, energy_price: -0.01}, expect: receivable}
      anre-61-2020:
        cite: art. 212
        basis: assumed
        note:
          en: >-
            The article adds up a day's amounts by direction. Sorting each line by the sign of its price, with no
            set-off, is kept from the proposal.
          ro: >-
            Articolul adună sumele unei zile pe sensuri. Încadrarea fiecărui rând după semnul prețului, fără compensare,
            este păstrată din propunere.
      anre-127-2021:
        cite: art. 93, 105
        note:
          en: Receivables and payables are never set off against each other.
          ro: Drepturile de încasare și obligațiile de plată nu se compensează între ele.

  exchange_rate_validity_days:
    title: {en: Days for which a published exchange rate stands, ro: Zilele în care rămâne valabil un curs publicat}
    versions:
      tso-proposal:
        basis: assumed
        value: 7
        note:
          en: A day with no rate takes the last one. The bank's holidays are shorter than a week, so an older rate is a gap in the data.
          ro: O zi fără curs îl preia pe ultimul. Zilele libere ale băncii țin sub o săptămână, deci un curs mai vechi arată o lipsă în date.
        examples:
          - {expect: 7}

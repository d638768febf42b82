title: {en: Positions of balance responsible parties, ro: Pozițiile părților responsabile cu echilibrarea}

inputs:
  party_production_mwh: {type: number, unit: MWh, title: {en: Net production, ro: Producție netă}}
  party_consumption_mwh: {type: number, unit: MWh, title: {en: "Net consumption, losses included", ro: "Consum net, cu tot cu CPT"}}
  sold_mwh: {type: number, unit: MWh, title: {en: Block exchanges delivered, ro: Schimburi bloc livrate}}
  bought_mwh: {type: number, unit: MWh, title: {en: Block exchanges received, ro: Schimburi bloc primite}}
  export_mwh: {type: number, unit: MWh, title: {en: Notified exports, ro: Exporturi notificate}}
  import_mwh: {type: number, unit: MWh, title: {en: Notified imports, ro: Importuri notificate}}
  balancing_net_mwh:
    type: number
    unit: MWh
    title: {en: Upward less downward balancing energy, ro: Soldul energiei de echilibrare}
  congestion_net_mwh:
    type: number
    unit: MWh
    title: {en: Upward less downward congestion energy, ro: Soldul energiei pentru congestii}
  fcr_net_mwh: {type: number, unit: MWh, title: {en: Upward less downward FCR energy, ro: Soldul energiei de RSF}}
  settled_deficit_price: {type: number, unit: RON/MWh, title: {en: Final deficit price, ro: Preț final de deficit}}
  settled_surplus_price: {type: number, unit: RON/MWh, title: {en: Final surplus price, ro: Preț final de excedent}}

rules:
  congestion_energy_route:
    title: {en: How congestion energy enters a position, ro: Cum intră energia pentru congestii în poziție}
    choices:
      transaction: {en: as a transaction with the TSO, ro: ca tranzacție cu OTS}
      block_exchange:
        en: as a block exchange with the party that holds the operator's losses
        ro: ca schimb bloc cu PRE în care se află CPT al operatorului
    versions:
      tso-proposal:
        basis: assumed
        method: transaction
        note:
          en: The proposal leaves imbalances to another text, so the rules of order 61 are taken throughout.
          ro: Propunerea lasă dezechilibrele în seama altui text, așa că se preiau peste tot regulile ordinului 61.
      anre-61-2020: {source: order-61-imbalance, cite: "art. 80, 94"}
      anre-127-2021: {source: order-127-pre, cite: art. 152(f)–(g)}

  congestion_is_no_block_exchange:
    title: {en: Congestion energy is a block exchange only where the edition says so, ro: Energia pentru congestii este schimb bloc numai unde o cere ediția}
    applies_to: congestion_exchange
    field: kind
    message:
      en: On this day, congestion energy enters a position as a transaction with the TSO, not as a block exchange.
      ro: În această zi, energia pentru congestii intră în poziție ca tranzacție cu OTS, nu ca schimb bloc.
    versions:
      tso-proposal: {basis: assumed, refuse_when: congestion_energy_route != "block_exchange"}
      anre-61-2020: {source: order-61-imbalance, cite: art. 94}
      anre-127-2021: {source: order-127-pre, cite: art. 152}

  contractual_position_mwh:
    title: {en: Net contractual position, ro: Poziția netă contractuală}
    unit: MWh
    versions:
      tso-proposal:
        basis: assumed
        formula: sold_mwh - bought_mwh + export_mwh - import_mwh + balancing_net_mwh + congestion_net_mwh
      anre-61-2020:
        source: order-61-imbalance
        cite: art. 92, 94–95
        note:
          en: Transactions count for what was delivered. An aggregator's transfer to a supplier is a block exchange.
          ro: Tranzacțiile contează cu energia livrată. Transferul dintre agregator și furnizor este un schimb bloc.
        examples:
          - given: {sold_mwh: 50, bought_mwh: 20, export_mwh: 7, import_mwh: 3, balancing_net_mwh: 8, congestion_net_mwh: -2}
            expect: 40
      anre-127-2021:
        source: order-127-pre
        cite: art. 147–149, 152–153
        basis: reconstructed
        formula: sold_mwh - bought_mwh + export_mwh - import_mwh + balancing_net_mwh + congestion_net_mwh + fcr_net_mwh
        note:
          en: The formula is lost, but its terms are listed. Transactions count for what was contracted.
          ro: Formula s-a pierdut, dar termenii ei sunt enumerați. Tranzacțiile contează cu energia contractată.

  measured_position_mwh:
    title: {en: Net measured position, ro: Poziția netă măsurată}
    unit: MWh
    versions:
      tso-proposal: {basis: assumed, formula: party_production_mwh - party_consumption_mwh}
      anre-61-2020: {source: order-61-imbalance, cite: "art. 100, 106, 109"}
      anre-127-2021: {source: order-127-pre, cite: "art. 158, 162, 165"}

  party_imbalance_mwh:
    title: {en: "The party's imbalance, negative in deficit", ro: "Dezechilibrul PRE, negativ la deficit"}
    unit: MWh
    versions:
      tso-proposal: {basis: assumed, formula: measured_position_mwh - contractual_position_mwh}
      anre-61-2020: {source: order-61-imbalance, cite: art. 111}
      anre-127-2021: {source: order-127-pre, cite: art. 167}

  party_imbalance_price:
    title: {en: Price of the party's imbalance, ro: Prețul dezechilibrului PRE}
    unit: RON/MWh
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - {when: party_imbalance_mwh < 0, then: settled_deficit_price}
          - otherwise: settled_surplus_price
      anre-61-2020:
        source: order-61-imbalance
        cite: "art. 130, 163"
        examples:
          - {given: {party_imbalance_mwh: -0.5, settled_deficit_price: 700, settled_surplus_price: 100}, expect: 700}
          - {given: {party_imbalance_mwh: 0.5, settled_deficit_price: 700, settled_surplus_price: 100}, expect: 100}
      anre-127-2021:
        source: order-127-pre
        cite: art. 214
        basis: reconstructed
        note:
          en: The formulas are lost, but their terms are those of order 231.
          ro: Formulele s-au pierdut, dar termenii lor sunt cei din ordinul 231.

  imbalance_amount:
    title: {en: Value of the imbalance, ro: Valoarea dezechilibrului}
    unit: RON
    versions:
      tso-proposal: {basis: assumed, formula: abs(party_imbalance_mwh * party_imbalance_price), round: 0.01}
      anre-61-2020: {source: order-61-imbalance, cite: art. 163}
      anre-127-2021:
        source: order-127-pre
        cite: art. 214
        basis: reconstructed
        note:
          en: The formulas are lost, but their terms are those of order 231.
          ro: Formulele s-au pierdut, dar termenii lor sunt cei din ordinul 231.

  imbalance_side:
    title: {en: Who pays for the imbalance, ro: Cine plătește dezechilibrul}
    choices:
      receivable: {en: the TSO pays the party, ro: OTS plătește PRE}
      payable: {en: the party pays the TSO, ro: PRE plătește OTS}
    versions:
      tso-proposal:
        basis: assumed
        cases:
          - {when: party_imbalance_mwh * party_imbalance_price < 0, then: '"payable"'}
          - otherwise: '"receivable"'
      anre-61-2020: {source: order-61-imbalance, cite: "art. 130, 163"}
      anre-127-2021:
        source: order-127-pre
        cite: art. 193, 215
        examples:
          - {given: {party_imbalance_mwh: 2, settled_surplus_price: -10}, expect: payable}
          - {given: {party_imbalance_mwh: -2, settled_deficit_price: -10}, expect: receivable}
          - {given: {party_imbalance_mwh: 0.001, settled_surplus_price: 100}, expect: receivable}

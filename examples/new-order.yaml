amends: 2030-12-31
title: {en: The new order, ro: Noul ordin}

rules:
  minimum_bid_mw: {cite: art. 1, value: 5}

  bid_size_out_of_range:
    cite: art. 1
    examples:
      - {given: {mw: 4.999}, expect: true}
      - {given: {mw: 5}, expect: false}

  upward_price_negative:
    new:
      rule_set: bidding
      title: {en: No negative price upward, ro: Niciun preț negativ la creștere}
      applies_to: bid
      field: price
      message: {en: "An upward bid cannot be at {price}.", ro: "O ofertă de creștere nu poate fi la {price}."}
    cite: art. 2
    refuse_when: direction == "up" and price < 0
    examples:
      - {given: {direction: up, price: -0.01}, expect: true}
      - {given: {direction: up, price: 0}, expect: false}

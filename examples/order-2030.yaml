amends: anre-127-2021
title: {en: The new order, ro: Noul ordin}
number: 1/2030
issued: 2030-11-20
summary: {en: Larger bids and no negative price upward., ro: Oferte mai mari și niciun preț negativ la creștere.}
from: 2031-01-01

rules:
  minimum_bid_mw: {cite: art. 1, value: 5, examples: [{expect: 5}]}

  upward_price_negative:
    new:
      rule_set: bidding
      title: {en: No negative price upward, ro: Niciun preț negativ la creștere}
      applies_to: bid
      field: price
      message: {en: "An upward bid cannot be at {price}.", ro: "O ofertă de creștere nu poate fi la {price}."}
    from: 2031-04-01
    cite: art. 2
    refuse_when: direction == "up" and price < 0
    examples:
      - {given: {direction: up, price: -0.01}, expect: true}
      - {given: {direction: up, price: 0}, expect: false}

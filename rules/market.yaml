title: {en: The market, ro: Piața}

inputs:
  product: {type: choice, choices: [aFRR, mFRR, RR, FCR, specific], title: {en: Product, ro: Produs}}

rules:
  interval_minutes:
    title: {en: Length of a settlement interval, ro: Durata intervalului de decontare}
    unit: min
    versions:
      tso-proposal: {cite: art. 2, value: 15}
      anre-61-2020:
        cite: art. 200
        value: 60
        note:
          en: The article counts each interval's energy by the hour. The order's own article 4, on the length, is not held.
          ro: Articolul socotește pe ore energia fiecărui interval. Articolul 4 al ordinului însuși, despre durată, lipsește.
      anre-127-2021: {cite: art. 150}

  product_traded:
    title: {en: Whether the product exists, ro: Dacă produsul există}
    versions:
      tso-proposal:
        cite: art. 4(6)
        formula: product in ["aFRR", "mFRR", "RR", "specific"]
        examples:
          - {given: {product: specific}, expect: true}
          - {given: {product: FCR}, expect: false}
      anre-61-2020:
        cite: art. 9
        formula: product in ["aFRR", "mFRR", "RR"]
      anre-127-2021:
        cite: art. 42(a), 190
        formula: product in ["aFRR", "mFRR", "RR", "FCR"]

  product_name:
    title: {en: Name of the product, ro: Denumirea produsului}
    choices:
      aFRR: {en: aFRR, ro: RRFa}
      mFRR: {en: mFRR, ro: RRFm}
      RR: {en: RR, ro: RI}
      FCR: {en: FCR, ro: RSF}
      specific: {en: specific product, ro: produs specific}
      secondary: {en: secondary regulation, ro: reglaj secundar}
      fast_tertiary: {en: fast tertiary regulation, ro: reglaj terțiar rapid}
      slow_tertiary: {en: slow tertiary regulation, ro: reglaj terțiar lent}
    versions:
      tso-proposal: {cite: art. 4(6), formula: product}
      anre-61-2020:
        cite: art. 9
        cases:
          - {when: product == "aFRR", then: '"secondary"'}
          - {when: product == "mFRR", then: '"fast_tertiary"'}
          - {when: product == "RR", then: '"slow_tertiary"'}
          - otherwise: product
        note:
          en: The three kinds of regulation are stored as aFRR, mFRR and RR, and shown by their own names.
          ro: Cele trei reglaje se păstrează ca aFRR, mFRR și RR și se afișează cu denumirile lor.
      anre-127-2021: {cite: "art. 2, 42(a)", formula: product}

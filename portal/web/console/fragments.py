"""Selections that several pages share."""

EXPLANATION = """value edition { id title } inputs { name title unit value }
    steps { value formula filledIn condition rule { id title unit citation basis } }"""
"""What `parts/explanations.html` shows."""

RULE = "id title kind unit wording citation basis note"

_CHANGE = f"kind uncertain rule {{ id title ruleSet {{ id title }} }} before {{ {RULE} }} after {{ {RULE} }}"
DIFF = f"""before {{ id title }} after {{ id title }}
    changes {{ {_CHANGE} reaches {{ id title }} }} recited {{ {_CHANGE} }} incomparable {{ {_CHANGE} }}"""
"""What `parts/changes.html` shows."""

TEXT = "id title address"
"""What `parts/law.html` needs to name a text."""

EFFECT = f"startsEarly {{ {TEXT} }} undoes {{ id title }} undoneUntil lastDay ending"
"""What `parts/law.html` shows of a swap."""

DOCUMENTS = "documents(first: 100) { nodes { id name } }"

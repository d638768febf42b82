"""Selections that several pages share."""

EXPLANATION = """value edition { id title } inputs { name title unit value }
    steps { value formula filledIn condition rule { id title unit citation basis } }"""
"""What `parts/explanations.html` shows."""

RULE = "id title kind unit wording citation basis note"

DOCUMENTS = "documents(first: 100) { nodes { id name } }"

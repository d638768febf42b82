"""Two wordings of a rule, with the words that differ marked."""

import re
from difflib import SequenceMatcher

Marked = list[tuple[str, bool]]
"""Pieces of a text, and whether each differs."""

_WORD = re.compile(r"[\w.]+\s*|\W\s*")


def marked(before: str, after: str) -> tuple[Marked, Marked]:
    old, new = _WORD.findall(before), _WORD.findall(after)
    matcher = SequenceMatcher(None, [w.strip() for w in old], [w.strip() for w in new], autojunk=False)
    left: Marked = []
    right: Marked = []
    for kind, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        left += _pieces("".join(old[old_start:old_end]), kind != "equal")
        right += _pieces("".join(new[new_start:new_end]), kind != "equal")
    return left, right


def _pieces(text: str, differs: bool) -> Marked:
    words = text.rstrip()
    return [piece for piece in ((words, differs), (text[len(words) :], False)) if piece[0]]

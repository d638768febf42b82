import pytest

from portal.engine.definitions import Heading, Provision, Words
from portal.engine.expressions import RuleMistake
from portal.engine.provisions import compile_body
from portal.engine.values import BOOLEAN, NUMBER

HEADING = Heading(title=Words(en="Twice", ro="Dublu"))


def compiled(type_of):
    return compile_body("twice", HEADING, Provision(formula="2 * amount"), type_of)


def test_a_body_that_editions_share_still_asks_each_about_the_names_it_uses():
    first, asked = compiled(lambda name: NUMBER), []
    assert compiled(lambda name: asked.append(name) or NUMBER) is first
    assert asked == ["amount"]


def test_a_body_is_not_shared_with_an_edition_where_a_name_has_another_type():
    compiled(lambda name: NUMBER)
    with pytest.raises(RuleMistake):
        compiled(lambda name: BOOLEAN)

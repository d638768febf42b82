"""Brings the catalogues in i18n/ up to date with the messages in the code and the templates."""

from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent


def catalogue_path(language: str) -> Path:
    return ROOT / "i18n" / language / "LC_MESSAGES" / "portal.po"


def messages_in_code() -> set[str | tuple[str, ...]]:
    found = extract_from_dir(
        ROOT / "portal",
        [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")],
        {"**.html": {"silent": "false"}},
        keywords={"msg": (1,), "msg_count": (1, 2)},
    )
    return {message for _, _, message, _, _ in found}


def read_catalogue(language: str) -> Catalog:
    with catalogue_path(language).open("rb") as source:
        return read_po(source, locale=language)


def update(language: str) -> None:
    old = read_catalogue(language)
    new = Catalog(locale=language, fuzzy=False)
    for key in messages_in_code():
        known = old.get(key)
        blank = "" if isinstance(key, str) else ("",) * new.num_plurals
        # English is the language of the code, so its catalogue starts out as a copy.
        new.add(key, known.string if known and known.id == key else key if language == "en" else blank)
    for message in new:
        message.flags.clear()
    header = f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n"Plural-Forms: {new.plural_forms}\\n"\n'
    with catalogue_path(language).open("wb") as target:
        target.write(f'{header}"Content-Type: text/plain; charset=utf-8\\n"\n\n'.encode())
        write_po(target, new, width=0, sort_output=True, omit_header=True)


if __name__ == "__main__":
    for each in ("en", "ro"):
        update(each)

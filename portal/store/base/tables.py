"""Every table, found by importing each module of this package."""

import importlib
import pkgutil
from functools import cache

from sqlalchemy import MetaData

from portal import store
from portal.store.base.rows import Base, Row


@cache
def metadata() -> MetaData:
    for module in pkgutil.walk_packages(store.__path__, f"{store.__name__}."):
        importlib.import_module(module.name)
    return Base.metadata


def row_class(table_name: str) -> type[Row]:
    classes = (mapper.class_ for mapper in Base._sa_registry.mappers)
    return next(each for each in classes if each.__tablename__ == table_name)

"""What a program can rely on, as plain data: commands, settings, routes, Python names and rules."""

import dataclasses
import dis
import inspect
import re
from enum import Enum, EnumType
from pathlib import PurePath
from typing import get_args

from pydantic_settings import BaseSettings
from starlette.routing import Mount, WebSocketRoute
from typer.main import get_command

import portal
from portal.cli import app as command_line

_OPERATORS = {"__call__", "__contains__", "__getitem__", "__iter__", "__len__"}


def describe(app, settings: type[BaseSettings], rules):
    return {
        "commands": dict(_commands(get_command(command_line), "portal")),
        "settings": {
            (settings.model_config["env_prefix"] + name).upper(): {"default": _plain(field.default)}
            for name, field in settings.model_fields.items()
        },
        "routes": _routes(app),
        "python": {name: exported(getattr(portal, name)) for name in portal.__all__},
        "rules": {edition.id: _set(edition.rules) for edition in rules.editions.values()},
    }


def breaks(released, today, path=""):
    """Today may hold more than was released, so long as no caller has to give more."""
    if not (isinstance(released, dict) and isinstance(today, dict)):
        return [] if released == today else [f"{path} was {released!r}, and is {today!r}"]
    found = []
    for name, was in released.items():
        inner = f"{path}/{name}"
        if name not in today:
            found.append(f"{inner} is gone")
        elif name == "required":
            found += [f"{path} is now required"] if today[name] and not was else []
        else:
            found += breaks(was, today[name], inner)
    if path.endswith("/parameters"):
        added = (name for name in today if name not in released and today[name]["required"])
        found += [f"{path}/{name} is new and required" for name in added]
    return found


def _set(names):
    return dict.fromkeys(sorted(names), True)


def _plain(value):
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, PurePath):
        return value.as_posix()
    # An address in memory says nothing.
    return value if isinstance(value, str | int | None) else re.sub(r" at 0x\w+", "", repr(value))


def _commands(command, name):
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    parameters = {f"argument {place}": each for place, each in enumerate(arguments, 1)}
    for option in (each for each in command.params if each not in arguments):
        parameters |= dict.fromkeys([*option.opts, *option.secondary_opts], option)
    yield name, {"parameters": {key: _command_parameter(each) for key, each in parameters.items()}}
    for word, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{name} {word}")


def _command_parameter(parameter):
    variables = [parameter.envvar] if isinstance(parameter.envvar, str) else parameter.envvar or []
    annotation = parameter.type_descriptor.annotation
    kinds = [annotation, *get_args(annotation)]
    traits = {
        "default": _plain(parameter.default),
        "variables": _set(variables),
        "choices": _set(each.value for kind in kinds if isinstance(kind, EnumType) for each in kind),
        "many": parameter.multiple or parameter.nargs < 0,
    }
    return {
        "required": parameter.required,
        "flag": getattr(parameter, "is_flag", False),
        **{
            name: trait
            for name, trait in traits.items()
            if trait or (name == "default" and not parameter.required)
        },
    }


def _routes(app):
    found = {}
    for route in app.routes:
        if isinstance(route, Mount | WebSocketRoute):
            methods = ["mount" if isinstance(route, Mount) else "websocket"]
        else:
            methods = route.methods or ["any"]
        # A parameter's name is no part of an address.
        found.setdefault(re.sub(r"\{\w+", "{", route.path), {}).update(_set(methods))
    return dict(sorted(found.items()))


def exported(thing):
    if not inspect.isclass(thing):
        return _signature(thing)
    if issubclass(thing, Enum):
        return {"values": {name: each.value for name, each in thing.__members__.items()}, **_members(thing)}
    bases = [each.__name__ for each in thing.__mro__ if each.__module__ == "builtins"]
    return {"is": _set(bases), **_signature(thing), **_members(thing)}


def _members(cls):
    members = {}
    for base in (each for each in reversed(cls.__mro__) if each.__module__.startswith("portal.")):
        names = {*vars(base), *inspect.get_annotations(base), *_assigned_by(vars(base).get("__init__"))}
        for name in sorted(each for each in names if each in _OPERATORS or not each.startswith("_")):
            member = getattr(cls, name, None)
            if not isinstance(member, cls):
                is_field = dataclasses.is_dataclass(cls) and name in cls.__dataclass_fields__
                members[name] = (
                    _signature(member)
                    if inspect.isroutine(member) and not is_field and callable(member)
                    else "attribute"
                )
    return {"members": members}


def _assigned_by(initialiser):
    code = getattr(initialiser, "__code__", None)
    return [each.argval for each in dis.get_instructions(code) if each.opname == "STORE_ATTR"] if code else []


def _signature(function):
    """A parameter has a `place` if it can be given without its name."""
    parameters = {}
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        is_many = each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        is_named = not is_many and each.kind is not each.POSITIONAL_ONLY
        parameters[
            each.name if is_named else f"{each.kind.description} {'' if is_many else place}".strip()
        ] = {
            "required": each.default is each.empty and not is_many,
            **({} if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else {"place": place}),
            **({} if each.default is each.empty else {"default": _plain(each.default)}),
        }
    return {"parameters": parameters}

"""The methods. Every module in this folder has a `METHOD`, which the API, the commands and the app then offer."""

from importlib import import_module
from pkgutil import iter_modules

from dagviz.methods.method import Method

_unordered: list[Method] = [import_module(f"{__name__}.{module.name}").METHOD for module in iter_modules(__path__)]
METHODS = {method.key: method for method in sorted(_unordered, key=lambda method: method.place)}

"""A digest of all that a plugin's function can see, under which its results are stored.

It follows the function's code to every value that it can reach. What it cannot vouch for is a doubt,
and makes the digest new each time, so that nothing is reused.
"""

import builtins
import copyreg
import dis
import hashlib
import re
import sys
import types
import uuid
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq, fmpz

from searcher.registry.settings import Settings, libraries_behind, read_settings

_EDITION = b"2"  # the first did not look into the data of a plugin's modules
_IMMUTABLE_TYPE = 1 << 8
_PLAIN = (type(None), bool, str, bytes, int, float, complex, Fraction, fmpq, fmpz, range, type(...))

# Modules whose results depend on their arguments alone, but for the names in `_OUTSIDE`.
_PURE = {
    *("abc", "array", "bisect", "builtins", "cmath", "collections", "contextlib", "copy", "copyreg"),
    *("dataclasses", "decimal", "enum", "fractions", "functools", "graphlib", "hashlib", "heapq"),
    *("itertools", "json", "math", "numbers", "operator", "re", "reprlib", "statistics", "string"),
    *("struct", "types", "typing", "warnings"),
    *("flint", "gmpy2", "igraph", "mpmath", "networkx", "numba", "numpy", "pandas", "scipy", "sympy"),
}
_HARMLESS = {"time.sleep", "_thread.get_ident"}
_OUTSIDE = re.compile(
    r"(?i)^(mm|wav)?(read|load(?!s$)|open)|fromfile|genfromtxt|fromregex|memmap|random|_rng"
)
_UNSEEN = {"__import__", "compile", "eval", "exec", "getattr", "globals", "id", "input", "open", "vars"}
_UNSEEN_ATTRIBUTES = {"__dict__", "__getattribute__", "__globals__"}


@dataclass(frozen=True)
class Digest:
    text: str
    doubt: str | None = None
    """What the function uses that may differ in another run."""
    settings: Settings = field(default_factory=dict, compare=False)
    """Of the libraries that it reaches. The text stands for the function under these."""


class _Doubt(Exception):
    pass


def code_digest(function: Callable[..., Any]) -> Digest:
    try:
        return _Walk().digest(function)
    except _Doubt as doubt:
        return Digest(uuid.uuid4().hex, str(doubt), read_settings(libraries_behind(sys.modules)))


def _is_pure(module: str) -> bool:
    return module.lstrip("_").partition(".")[0] in _PURE or f"{module}.".startswith("searcher.theory.")


def _is_standard(module: str) -> bool:
    return module.partition(".")[0] in (*sys.stdlib_module_names, "searcher")


def _is_exported(item: Any) -> bool:
    """Whether a library that we do not look into offers it under its own name."""
    module, name = getattr(item, "__module__", None), getattr(item, "__name__", None)
    if not (isinstance(module, str) and isinstance(name, str)):
        return False
    return (_is_pure(module) or _is_standard(module)) and getattr(sys.modules.get(module), name, None) is item


def _is_users(item: object) -> bool:
    """Whether it is a function that was written elsewhere and put into a library."""
    home = item.__globals__.get("__name__") if isinstance(item, types.FunctionType) else None
    return isinstance(home, str) and not (_is_pure(home) or _is_standard(home))


def _release(module: str) -> object:
    top = module.partition(".")[0]
    return None if _is_standard(top) else str(getattr(sys.modules.get(top), "__version__", ""))


class _Walk:
    def __init__(self) -> None:
        self._hash = hashlib.sha256(_EDITION)
        self._seen: dict[int, tuple[int, object]] = {}  # holds the objects, so that no id is used twice
        self._attributes = {"__getattr__"}
        """The attributes that the code met so far may read, of any object."""
        self._modules: list[tuple[types.ModuleType, set[str]]] = []
        """Each with the attributes of it that have been followed."""
        self._words: set[str] = set()
        """The strings met, among which is the name of each library reached."""

    def digest(self, function: object) -> Digest:
        waiting = deque([function])
        while waiting:
            waiting += self._visit(waiting.popleft())
            if not waiting:
                waiting += self._further_attributes()
        if settings := read_settings(libraries_behind(self._words | (self._attributes & {"mpf"}))):
            self._hash.update(repr(settings).encode())
        return Digest(self._hash.hexdigest(), settings=settings)

    def _further_attributes(self) -> Iterator[object]:
        for module, followed in self._modules:
            for name in sorted((self._attributes & vars(module).keys()) - followed):
                followed.add(name)
                if not _is_pure(module.__name__) or _is_users(vars(module)[name]):
                    yield module.__name__, name, vars(module)[name]

    def _visit(self, item: Any) -> list[Any]:
        """Take the item into the digest, and return its parts."""
        parts: list[Any] = []
        if type(item) in _PLAIN:
            mark: object = hex(item) if type(item) is int else item
            if type(item) is str:
                self._words.add(item)
        elif id(item) in self._seen and type(item) not in (tuple, frozenset, types.CodeType):
            mark = "again", self._seen[id(item)][0]
        else:
            self._seen[id(item)] = len(self._seen), item
            parts = self._parts(item)
            mark = len(parts)
        self._hash.update(repr((type(item).__name__, mark)).encode())
        return parts

    def _parts(self, item: Any) -> list[Any]:
        if type(item) in (tuple, list):
            return list(item)
        if type(item) in (set, frozenset):
            return sorted(item, key=repr)
        if type(item) in (dict, types.MappingProxyType):
            return [*item, *item.values()]
        if callable(item) and _is_exported(item):
            return _library_name(item.__module__, item.__name__)
        match item:
            case types.CodeType():
                return [item.co_code, item.co_consts, item.co_names, item.co_varnames, item.co_exceptiontable]
            case types.ModuleType():
                self._modules.append((item, set()))
                if _is_pure(item.__name__):
                    return _library_name(item.__name__, item.__name__)
                return [item.__name__]
            case types.FunctionType():
                return self._function(item)
            case types.MethodType():
                return [item.__func__, item.__self__]
            case types.BuiltinMethodType() if not isinstance(item.__self__, types.ModuleType | None):
                return [item.__name__, item.__self__]
            case types.BuiltinFunctionType():
                return _library_name(item.__module__ or "builtins", item.__qualname__)
            case types.MemberDescriptorType() | types.MethodDescriptorType() | types.WrapperDescriptorType():
                return [item.__name__, item.__objclass__]
            case type():
                return _class(item)
            case Enum():
                return [type(item), item.name, item.value]
            case property():
                return [item.fget]
            case cached_property():
                return [item.func]
        if callable(item) or isinstance(item, classmethod):
            inner = getattr(item, "__wrapped__", None)
            if inner is not None and _is_pure(type(item).__module__):  # a cache, numba, a static method
                return [inner]
        return _state(item)

    def _function(self, function: types.FunctionType) -> list[Any]:
        try:
            cells = [cell.cell_contents for cell in function.__closure__ or ()]
        except ValueError:
            raise _Doubt(f"a variable of {function.__name__} that has no value yet") from None
        bound = [function.__defaults__, function.__kwdefaults__, vars(function), *cells]
        # A wrapper takes `__module__` from what it wraps, so the globals say where it was written.
        home = function.__globals__.get("__name__") or function.__module__ or ""
        if _is_pure(home) or _is_standard(home):
            return [*_library_name(home, function.__code__.co_qualname), *bound]
        return [function.__code__, *bound, *self._reached(function.__code__, function.__globals__)]

    def _reached(self, code: types.CodeType, variables: dict[str, Any]) -> Iterator[object]:
        """The globals that the code reads, and the modules that it imports."""
        constants: list[Any] = []
        for step in dis.get_instructions(code):
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                yield variables.get(step.argval, getattr(builtins, step.argval, None))
            elif step.opname in ("LOAD_ATTR", "LOAD_METHOD", "LOAD_SUPER_ATTR", "IMPORT_FROM"):
                if _OUTSIDE.search(step.argval) or step.argval in _UNSEEN_ATTRIBUTES:
                    raise _Doubt(step.argval)
                self._attributes.add(step.argval)
            elif step.opname in ("LOAD_CONST", "LOAD_SMALL_INT"):
                constants.append(step.argval)
            elif step.opname == "IMPORT_NAME":
                level, names = constants[-2:]
                try:
                    yield __import__(step.argval, variables, None, names or (), level)
                except (Exception, SystemExit):  # the call will report it, if it gets that far
                    raise _Doubt(f"{step.argval}, which cannot be imported") from None
        for constant in code.co_consts:
            if isinstance(constant, types.CodeType):
                yield from self._reached(constant, variables)
            elif isinstance(constant, str):
                self._attributes.add(constant)  # as for operator.attrgetter


def _library_name(module: str, name: str) -> list[Any]:
    """Something that we do not look into."""
    is_unseen = module == "builtins" and name in _UNSEEN
    reads_outside = _OUTSIDE.search(name.rpartition(".")[2]) or "random" in module.split(".")
    if f"{module}.{name}" not in _HARMLESS and (not _is_pure(module) or is_unseen or reads_outside):
        raise _Doubt(name if module == "builtins" else f"{module}.{name}")
    return [module, name, _release(module)]


def _class(kind: type) -> list[Any]:
    if "__module__" not in vars(kind) or kind.__flags__ & _IMMUTABLE_TYPE:  # it is compiled
        return _library_name(kind.__module__, kind.__qualname__)
    members = {
        name: member
        for name, member in vars(kind).items()
        if name != "_abc_impl" and (not name.startswith("__") or hasattr(member, "__get__"))
        if not isinstance(member, types.GetSetDescriptorType)
    }
    return [kind.__qualname__, type(kind), kind.__bases__, members]


def _state(item: Any) -> list[Any]:
    """What pickle would keep of an object, which is also all that a worker gets."""
    kind = type(item)
    try:
        reduce: Any = copyreg.dispatch_table.get(kind)
        recipe = reduce(item) if reduce else item.__reduce_ex__(4)
    except Exception:
        raise _Doubt(f"a {kind.__module__}.{kind.__qualname__}".replace("builtins.", "")) from None
    if isinstance(recipe, str):
        return _library_name(kind.__module__, recipe)
    return [kind, *(list(part) if isinstance(part, Iterator) else part for part in recipe)]

"""Functions, variables, arrays, branches and loops."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from llvmlite import ir

from searcher.native.values import BYTE, INT, LANES, Operand, Type, Word, coerce, lowest_bit, writing

POINTER = BYTE.as_pointer()
_RESULT_BYTES = 8 * LANES


@contextmanager
def _define(module: Any, name: str, arguments: list[Type], exported: bool) -> Iterator[Any]:
    defined = ir.Function(module, ir.FunctionType(ir.VoidType(), arguments), name)
    defined.attributes.add("noinline")
    defined.attributes.alignstack = 64  # or vectors that spill to the stack straddle cache lines
    if not exported:
        defined.linkage = "internal"
    outer = getattr(writing, "builder", None)
    variables, body = defined.append_basic_block(), defined.append_basic_block()
    writing.builder = ir.IRBuilder(body)
    try:
        yield defined
        writing.builder.ret_void()
        ir.IRBuilder(variables).branch(body)
    finally:
        writing.builder = outer


@contextmanager
def function(module: Any, name: str, exported: bool = True) -> Iterator["Array"]:
    """Write a function of one argument, the address of an array of 64-bit integers: its frame."""
    with _define(module, name, [POINTER], exported) as defined:
        yield Array(Word(defined.args[0]), INT)


def call(name: str, frame: "Array") -> None:
    writing.builder.call(writing.builder.module.globals[name], [frame.start.value])


def call_back(address: Word, *integers: Operand) -> None:
    """Call the C function at `address`, which takes 64-bit integers and returns nothing."""
    kind = ir.FunctionType(ir.VoidType(), [INT] * len(integers)).as_pointer()
    target = writing.builder.inttoptr(address.value, kind)
    writing.builder.call(target, [coerce(integer, INT).value for integer in integers])


def subroutine(name: str | None, body: Callable[..., Sequence[Word]], *arguments: Word) -> list[Word]:
    """`body(*arguments)`, as a call of a function of its own. Calls with one name share that function.

    LLVM's time grows faster than the length of a function, so long code is cut up like this.
    """
    module = writing.builder.module
    name = name or module.get_unique_name("part")

    def cell(start: Any, place: int, kind: Type) -> Array:
        return Array(Word(writing.builder.gep(start, [ir.Constant(INT, place * _RESULT_BYTES)])), kind)

    if name not in module.globals:
        with _define(module, name, [POINTER, *(word.type for word in arguments)], False) as defined:
            defined.results = body(*map(Word, defined.args[1:]))
            for place, word in enumerate(defined.results):
                cell(defined.args[0], place, word.type)[0] = word
    defined = module.globals[name]
    entry = ir.IRBuilder(writing.builder.function.entry_basic_block)
    start = entry.alloca(BYTE, len(defined.results) * _RESULT_BYTES)
    writing.builder.call(defined, [start, *(word.value for word in arguments)])
    return [
        word if isinstance(word.value, ir.Constant) else cell(start, place, word.type)[0]
        for place, word in enumerate(defined.results)
    ]


class _WholeStore(ir.Instruction):  # type: ignore[misc]
    """A volatile store. LLVM would turn a plain one into a masked store, which stalls the next load."""

    def __init__(self, block: Any, value: Word, pointer: Any) -> None:
        super().__init__(block, ir.VoidType(), "store volatile", [value.value, pointer])

    def descr(self, lines: list[str]) -> None:
        operands = ", ".join(f"{operand.type} {operand.get_reference()}" for operand in self.operands)
        lines.append(f"{self.opname} {operands}, align 1\n")


class Array:
    """Memory seen as elements of one type. With `width`, a pair [i, j] means element i*width + j."""

    def __init__(self, start: Word, kind: Type, width: Operand = 0) -> None:
        self.start, self.kind, self.width = start, kind, width

    @classmethod
    def at(cls, address: Word, kind: Type, width: Operand = 0) -> "Array":
        return cls(Word(writing.builder.inttoptr(address.value, POINTER)), kind, width)

    @property
    def address(self) -> Word:
        return Word(writing.builder.ptrtoint(self.start.value, INT))

    def _pointer(self, index: Operand | tuple[Operand, Operand]) -> Any:
        flat = coerce(index[0], INT) * self.width + index[1] if isinstance(index, tuple) else index
        typed = writing.builder.bitcast(self.start.value, self.kind.as_pointer())
        return writing.builder.gep(typed, [coerce(flat, INT).value])

    def __getitem__(self, index: Operand | tuple[Operand, Operand]) -> Word:
        return Word(writing.builder.load(self._pointer(index), align=1))

    def __setitem__(self, index: Operand | tuple[Operand, Operand], value: Operand) -> None:
        writing.builder._insert(
            _WholeStore(writing.builder.block, coerce(value, self.kind), self._pointer(index))
        )


class Variable:
    """A local that may be assigned in branches and loops."""

    def __init__(self, kind: Type, first: Operand) -> None:
        self.kind = kind
        self._slot = ir.IRBuilder(writing.builder.function.entry_basic_block).alloca(kind)
        self.set(first)

    def get(self) -> Word:
        return Word(writing.builder.load(self._slot))

    def set(self, value: Operand) -> None:
        writing.builder.store(coerce(value, self.kind).value, self._slot)

    def add(self, value: Operand) -> None:
        self.set(self.get() + value)


class Bookmark:
    """A point in the function to which code can be added later."""

    def __init__(self) -> None:
        builder = writing.builder
        self._block, after = builder.append_basic_block(), builder.append_basic_block()
        builder.branch(self._block)
        ir.IRBuilder(self._block).branch(after)
        builder.position_at_end(after)

    @contextmanager
    def revisit(self) -> Iterator[None]:
        """Write there. The code must not branch."""
        with writing.builder.goto_block(self._block):
            yield

    def variable(self, kind: Type, first: Operand) -> Variable:
        with self.revisit():
            return Variable(kind, first)


@contextmanager
def when(test: Word) -> Iterator[None]:
    with writing.builder.if_then(test.value):
        yield


@contextmanager
def repeat_while(test: Callable[[], Word]) -> Iterator[None]:
    builder = writing.builder
    head, body, after = (builder.append_basic_block() for _ in range(3))
    builder.branch(head)
    builder.position_at_end(head)
    builder.cbranch(test().value, body, after)
    builder.position_at_end(body)
    yield
    builder.branch(head)
    builder.position_at_end(after)


@contextmanager
def loop(start: Operand, stop: Operand, step: int = 1) -> Iterator[Word]:
    """Like `for i in range(start, stop, step)`."""
    index = Variable(INT, start)
    with repeat_while(lambda: index.get() < stop if step > 0 else index.get() > stop):
        yield index.get()
        index.add(step)


@contextmanager
def each_lane(mask: Word) -> Iterator[Word]:
    """Loop over the numbers of the lanes that are set."""
    left = Variable(INT, mask.bits().to(INT))
    with repeat_while(lambda: left.get() > 0):
        yield lowest_bit(left.get())
        left.set(left.get() & (left.get() - 1))

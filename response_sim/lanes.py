"""A numba type for `WIDTH` float32 values that are computed side by side.

It is LLVM's own vector type, so the kernel does not depend on a loop vectoriser: the state stays
in registers, a Python literal cannot widen the arithmetic to float64, and LLVM splits each
operation to fit the processor (AVX-512, AVX2 or NEON). All of it works in compiled code only.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

# A step is one long chain of dependent operations: several registers' worth keeps the core busy.
WIDTH = 32

_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_BITS = ir.VectorType(ir.IntType(1), WIDTH)
_numba: Any = extending  # its decorators rewrite signatures, which no annotation can follow


class VectorType(types.Type):
    """Numba's view of an LLVM vector."""

    def __init__(self, name: str, llvm_type: Any) -> None:
        self.llvm_type = llvm_type
        super().__init__(f"{name}{WIDTH}")


LANES, MASK = VectorType("Lanes", _FLOATS), VectorType("Mask", _BITS)
_numba.register_model(VectorType)(
    lambda manager, kind: _numba.models.PrimitiveModel(manager, kind, kind.llvm_type)
)


def _operation(result: Any, emit: Callable[..., Any], *operands: Any) -> tuple[Any, Any]:
    """A signature and its code generator. A plain number among the operands goes to every lane."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def widen(value: Any, kind: Any) -> Any:
            if not isinstance(kind, types.Number):
                return value
            number = context.cast(builder, value, kind, types.float32)
            first = builder.insert_element(_FLOATS(None), number, ir.IntType(32)(0))
            return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))

        return emit(builder, *map(widen, values, signature.args))

    return result(*operands), generate


def _define(function: Any, operand: Any, result: Any, emit: Callable[..., Any]) -> None:
    """Teach numba a two-argument operator or built-in."""

    @_numba.intrinsic  # type: ignore[untyped-decorator]
    def apply(_: Any, left: Any, right: Any) -> Any:
        return _operation(result, emit, left, right)

    def choose(left, right):  # type: ignore[no-untyped-def]  # must match the lambda's signature
        return (lambda left, right: apply(left, right)) if operand in (left, right) else None

    _numba.overload(function)(choose)


def _arithmetic(instruction: str) -> Callable[..., Any]:
    # `contract` allows fused multiply-adds, and nothing else of fast-math.
    return lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"])


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.fcmp_ordered(sign, a, b)


def _extreme(sign: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(sign, a, b), a, b)


def _llvm_function(name: str) -> Callable[..., Any]:
    def emit(builder: Any, value: Any) -> Any:
        kind, full_name = ir.FunctionType(_FLOATS, [_FLOATS]), f"llvm.{name}.v{WIDTH}f32"
        function = cgutils.get_or_insert_function(builder.module, kind, full_name)  # type: ignore[no-untyped-call]
        return builder.call(function, [value])

    return emit


def _unary(result: Any, emit: Callable[..., Any]) -> Any:
    return _numba.intrinsic(lambda _, value: _operation(result, emit, value))


def _binary(result: Any, emit: Callable[..., Any]) -> Any:
    return _numba.intrinsic(lambda _, left, right: _operation(result, emit, left, right))


def _address(builder: Any, row: Any) -> Any:
    """Where a contiguous float32 array keeps its data: the fifth field of numba's structure."""
    return builder.bitcast(builder.extract_value(row, 4), _FLOATS.as_pointer())


def _store(builder: Any, row: Any, value: Any) -> Any:
    builder.store(value, _address(builder, row), align=4)
    return value


def _any(builder: Any, mask: Any) -> Any:
    bits = ir.IntType(WIDTH)
    return builder.icmp_unsigned("!=", builder.bitcast(mask, bits), bits(0))


_define(operator.add, LANES, LANES, _arithmetic("fadd"))
_define(operator.sub, LANES, LANES, _arithmetic("fsub"))
_define(operator.mul, LANES, LANES, _arithmetic("fmul"))
_define(operator.truediv, LANES, LANES, _arithmetic("fdiv"))
_define(operator.lt, LANES, MASK, _comparison("<"))
_define(operator.gt, LANES, MASK, _comparison(">"))
_define(operator.and_, MASK, MASK, ir.IRBuilder.and_)
_define(operator.or_, MASK, MASK, ir.IRBuilder.or_)
_define(operator.xor, MASK, MASK, ir.IRBuilder.xor)

minimum = _binary(LANES, _extreme("<"))
maximum = _binary(LANES, _extreme(">"))
negative = _unary(LANES, ir.IRBuilder.fneg)
absolute = _unary(LANES, _llvm_function("fabs"))
sqrt = _unary(LANES, _llvm_function("sqrt"))
any_lane = _unary(types.boolean, _any)
first_lane = _unary(types.float32, lambda b, value: b.extract_element(value, ir.IntType(32)(0)))
load = _unary(LANES, lambda b, row: b.load(_address(b, row), align=4, typ=_FLOATS))
store = _binary(LANES, _store)
where = _numba.intrinsic(
    lambda _, mask, yes, no: _operation(LANES, ir.IRBuilder.select, mask, yes, no)
)

"""Working out the what-if sheet's formulas, so that the file can hold their results too.

Previews and Excel's Protected View show a formula's saved result and never calculate. The
formulas of ``formulas.py`` are Python expressions but for the equals sign, so Python's parser
reads them, and the saved results come from the very text that the spreadsheet will run.
"""

import ast
import math
import operator
import re
from collections.abc import Callable
from functools import cache
from typing import Any

Value = float | str | bool


def _is_number(value: Value) -> bool:
    return not isinstance(value, str | bool)


_FUNCTIONS: dict[str, Callable[..., Value]] = {
    "ABS": abs,
    "AND": lambda *tests: all(tests),
    "ATAN": math.atan,
    "COUNT": lambda *values: sum(map(_is_number, values)),
    "EXP": math.exp,
    "ISNUMBER": _is_number,
    "LN": math.log,
    "MAX": max,
    "MIN": min,
    "N": lambda value: value if _is_number(value) else 0,
    "NOT": operator.not_,
    "SQRT": math.sqrt,
    "TAN": math.tan,
}
_OPERATORS: dict[type, Callable[[Any, Any], Value]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Eq: operator.eq,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


@cache
def _parsed(formula: str) -> ast.expr:
    return ast.parse(re.sub("(?<![<>])=", "==", formula), mode="eval").body


def evaluate(formula: str, cell: Callable[[str], Value], words: Callable[[str], str]) -> Value:
    """Return a formula's result. ``cell`` gives a named cell's value, and ``words`` each ``{key}``.

    >>> evaluate('IF(quota=0,{stays},SQRT(-quota))', {"quota": 0}.get, str.upper)
    'STAYS'
    """

    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant(constant):
                return constant
            case ast.Name(name):
                return cell(name)
            case ast.Set([ast.Name(key)]):
                return words(key)
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.BinOp(left, sign, right):
                return _OPERATORS[type(sign)](value(left), value(right))
            case ast.Compare(left, [sign], [right]):
                # A spreadsheet ranks any text above any number.
                ranked = ((isinstance(side, str), side) for side in (value(left), value(right)))
                return _OPERATORS[type(sign)](*ranked)
            case ast.Call(ast.Name("IF"), [test, then, otherwise]):
                return value(then if value(test) else otherwise)
            case ast.Call(ast.Name(function), arguments):
                return _FUNCTIONS[function](*map(value, arguments))
        raise NotImplementedError(f"{ast.unparse(node)} in a formula")

    return value(_parsed(formula))

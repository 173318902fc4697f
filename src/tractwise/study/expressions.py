"""Check the SQL that defines a measure, and write it again in a form that is safe to run."""

import re

import sqlglot
from sqlglot import exp

from tractwise import limits
from tractwise.readers.survey.names import cdc_name

# Anything not listed is refused, so that an expression can reach nothing but its own record.
_ALLOWED = frozenset(
    {
        *(exp.Column, exp.Identifier, exp.Literal, exp.Boolean, exp.Null, exp.Paren),
        *(exp.And, exp.Or, exp.Not, exp.In, exp.Between, exp.Is, exp.Like, exp.ILike),
        *(exp.EQ, exp.NEQ, exp.GT, exp.GTE, exp.LT, exp.LTE, exp.NullSafeEQ, exp.NullSafeNEQ),
        *(exp.Add, exp.Sub, exp.Mul, exp.Div, exp.IntDiv, exp.Mod, exp.Neg, exp.Pow),
        *(exp.Case, exp.If, exp.Coalesce, exp.Nullif, exp.Greatest, exp.Least),
        *(exp.Abs, exp.Round, exp.Floor, exp.Ceil, exp.Sqrt, exp.Ln, exp.Exp),
        *(exp.Lower, exp.Upper, exp.Trim, exp.Length, exp.Substring, exp.Left, exp.Right),
        *(exp.Cast, exp.TryCast, exp.DataType, exp.DataTypeParam),
    }
)
# A cast to another type can load an extension, or multiply a value's size at each step.
_WHOLE_NUMBERS = ("TINYINT", "SMALLINT", "INT", "BIGINT")
_TYPES = frozenset(
    exp.DataType.Type[name]
    for name in ("BOOLEAN", *_WHOLE_NUMBERS, "FLOAT", "DOUBLE", "DECIMAL", "TEXT", "VARCHAR")
)
_OUR_COLUMNS = "FILE|#(RECORD|YEAR|AGE_FROM|AGE_TO|RACE|AREAS|METRO|METRO_NAME)"  # beside its own


class ExpressionError(ValueError):
    """Says what is wrong with an expression, as the end of a sentence about it."""


def _too_deep() -> ExpressionError:
    return ExpressionError(
        f"is nested past the limit of {limits.EXPRESSION_DEPTH} levels, "
        f"or {limits.EXPRESSION_BRACKETS} of brackets and functions"
    )


def _brackets(node: exp.Expr) -> int:
    opens = isinstance(node, exp.Paren | exp.Func) and not isinstance(node, exp.Binary)
    return opens + max(map(_brackets, node.iter_expressions()), default=0)


def _parse(sql: str) -> exp.Expr:
    try:
        statements = [tree for tree in sqlglot.parse(sql, dialect="duckdb") if tree is not None]
    except Exception as error:  # a function with the wrong arguments raises Python's own errors
        if isinstance(error.__cause__ or error, RecursionError):
            raise _too_deep() from None
        raise ExpressionError(f"is not valid SQL: `{sql}`") from None
    if len(statements) != 1:
        raise ExpressionError("must be exactly one expression")
    return statements[0]


def _shown(node: exp.Expr) -> str:
    try:
        return node.sql("duckdb")
    except Exception:  # as in `_parse`
        return node.key


def _check_node(node: exp.Expr) -> None:
    if (
        type(node) not in _ALLOWED
        or (isinstance(node, exp.Column) and (node.table or not node.name))
        or (isinstance(node, exp.In) and not node.expressions)  # `a in b`
        or (isinstance(node, exp.DataType) and node.this not in _TYPES)
    ):
        raise ExpressionError(f"may not hold `{_shown(node)}`")
    if node.error_messages():  # the parser lets `floor()` through
        raise ExpressionError(f"lacks an argument in `{_shown(node)}`")
    if isinstance(node, exp.Column) and re.fullmatch(_OUR_COLUMNS, node.name.upper()):
        raise ExpressionError(
            f"may not use a column named `{node.name}`: give it another name in `survey_columns`"
        )
    if isinstance(node, exp.Literal) and len(node.name) > limits.EXPRESSION_TEXT:
        raise ExpressionError(f"holds a value longer than {limits.EXPRESSION_TEXT} characters")
    if isinstance(node, exp.Like | exp.ILike):
        most = limits.EXPRESSION_WILDCARDS
        if not node.expression.is_string or node.expression.name.count("%") > most:
            raise ExpressionError(f"must follow `like` with quoted text of at most {most} `%`")


def _terms(node: exp.Expr) -> int:
    """DuckDB copies the subject of these for each comparison, so nesting them multiplies it."""
    copies = 1
    if isinstance(node, exp.Nullif | exp.Between):
        copies = 2
    elif isinstance(node, exp.Case | exp.In):
        copies = len(node.args.get("ifs") or node.expressions)
    return 1 + sum(_terms(c) * (copies if c is node.this else 1) for c in node.iter_expressions())


def _safe_tree(sql: str) -> exp.Expr:
    tree = _parse(sql)
    if any(node.depth > limits.EXPRESSION_DEPTH for node in tree.walk()):
        raise _too_deep()
    for node in tree.walk():
        _check_node(node)
    if _brackets(tree) > limits.EXPRESSION_BRACKETS:
        raise _too_deep()
    if _terms(tree) > limits.EXPRESSION_TERMS:
        raise ExpressionError(
            f"has more than {limits.EXPRESSION_TERMS:,} terms once each `nullif`, `between`, `in` "
            "and `case` is written out"
        )
    return tree


def checked(sql: str) -> str:
    """The expression without comments, and with its columns quoted and spelled as when read."""
    if len(sql) > limits.EXPRESSION_LENGTH:
        raise ExpressionError(f"is longer than {limits.EXPRESSION_LENGTH:,} characters")
    if "\0" in sql:
        raise ExpressionError("may not hold the null character")
    tree = _safe_tree(sql)
    for column in tree.find_all(exp.Column):
        column.set("this", exp.to_identifier(cdc_name(column.name), quoted=True))
    try:
        written = tree.sql("duckdb", comments=False)
    except RecursionError:
        raise _too_deep() from None
    _safe_tree(written)  # it is this text that runs
    return written


def columns(sql: str) -> set[str]:
    """Of an expression that has been checked."""
    return {column.name.upper() for column in _parse(sql).find_all(exp.Column)}

"""Which definitions a report lists."""

from qdfn_sym.proof import Operator, arbitrary, cited, define, reals
from qdfn_sym.render.definitions import Glossary, definition

x, y, c = reals("x y c")
D = Operator("D", x, lambda v, x: x * v.d(x))
square, line = define("s", x, x**2), define("k", y, c * y)


def operators_listed(*images):
    results = [cited(f"t.c{i}", states=image(x) > 0, source="none").result for i, image in enumerate(images)]
    return [str(definition(f)) for f in Glossary(results).general if f.operand]


def test_an_operator_on_several_functions_is_defined_on_any():
    assert operators_listed(D(square), D(line)) == ["(D f)(x) = x*f'(x)"]
    assert operators_listed(D(square), D(define("f", x, x))) == ["(D v)(x) = x*v'(x)"]
    assert operators_listed(D(square), D(arbitrary("u", y))) == ["(D u)(x) = x*u'(x)"]


def test_an_operator_that_mentions_its_operand_is_not_generalised_wrongly():
    times_square = Operator("M", x, lambda v, x: square(x) * v(x))
    assert operators_listed(times_square(square), times_square(line)) == [
        "(M s)(x) = s(x)*s(x)",
        "(M k)(x) = s(x)*k(x)",
    ]


def test_two_operators_of_one_name_are_both_defined():
    other = Operator("D", x, lambda v, x: v(x) + 1)
    assert operators_listed(D(square), other(line)) == ["(D s)(x) = x*s'(x)", "(D k)(x) = k(x) + 1"]

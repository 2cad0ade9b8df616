"""Terms and formulas as plain text."""

from .kernel import terms as t

_INFIX = {
    t.Plus: (" + ", 1),
    t.Minus: (" - ", 1),
    t.Times: ("*", 2),
    t.Over: ("/", 2),
    t.Power: ("^", 4),
    t.RealPower: ("^", 4),
}


def plain(node: t.Node, level: int = 0) -> str:
    if type(node) in _INFIX:
        sign, own = _INFIX[type(node)]
        text = plain(node.args[0], own + (own == 4)) + sign + plain(node.args[1], own + 1)
        return f"({text})" if own < level else text
    match node:
        case t.Number():
            return f"({node.label})" if level > 2 and (node.label < 0 or not node.whole) else str(node.label)
        case t.Variable():
            return node.name
        case t.Infinity():
            return "oo" if node.label > 0 else "-oo"
        case t.Negative():
            return ("(-{})" if level > 2 else "-{}").format(plain(node.args[0], 3))
        case t.Relation():
            return f"{plain(node.lhs)} {node.label} {plain(node.rhs)}"
        case t.Call():
            f = node.function
            shown = [plain(arg) for arg in node.args[: len(f.arguments)]]
            shown += [f"{x.name}={plain(v)}" for x, v in zip(f.inputs, node.args) if x in f.parameters and x != v]
            return f.name + (f"[{f.operand}]" if f.operand else "") + (f"({', '.join(shown)})" if shown else "")
    return f"{type(node).__name__.lower()}({', '.join(map(plain, node.args))})"

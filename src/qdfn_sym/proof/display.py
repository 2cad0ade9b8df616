"""Makes terms and formulas print, and show as mathematics in Jupyter, so that the kernel need not know how."""

from .kernel.terms import Node
from .printing import latex, plain

Node.__str__ = Node.__repr__ = plain  # type: ignore[method-assign, assignment]
Node._sympystr = lambda self, printer: plain(self)
Node._latex = lambda self, printer: latex(self)
Node._repr_latex_ = lambda self: rf"$\displaystyle {latex(self)}$"

"""Makes terms and formulas print, so that the kernel need not know how."""

from .kernel.terms import Node
from .printing import plain

Node.__str__ = Node.__repr__ = plain
Node._sympystr = lambda self, printer: plain(self)

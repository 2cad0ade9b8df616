"""The object that a proof script is handed."""

from typing import Any

from ..kernel.logic import Theorem
from .failure import Stuck
from .series import SeriesProof


class Proof(SeriesProof):
    """A goal, its hypotheses, and the tactics. Methods named `by_...` prove the goal; the others return facts.

    >>> from qdfn_sym.proof import reals
    >>> (x,) = reals("x")
    >>> Proof(x + 1 / x >= 2, given=x > 0).by_arithmetic().conclusion
    x + 1/x >= 2
    """

    def auto(self, *facts: Any) -> Theorem:
        """Find the steps, within a fixed budget. Where none are found, the statement may still be true.

        It opens definitions, takes derivatives, limits, integrals and sums in closed form, piece by piece, knows the
        order and the tangents of exp and log, splits into cases, and follows the sign of a derivative from an end.

        >>> from qdfn_sym.proof import exp, reals
        >>> (x,) = reals("x")
        >>> Proof(exp(x) > 1 + x + x**2 / 2, given=x > 0).auto().conclusion
        exp(x) > 1 + x + x^2/2
        """
        from .auto.search import closed_forms, search  # slow to import, and most scripts do without it

        try:  # the last try is arithmetic at full effort
            return self._done(search(self, facts) or self._prove(facts), "automatic search", facts)
        except Stuck as stuck:
            stuck.reason, stuck.more = "the search found no proof", lambda: closed_forms(self, facts)
            raise

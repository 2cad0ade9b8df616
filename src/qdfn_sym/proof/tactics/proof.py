"""The object that a proof script is handed."""

from .analysis import AnalysisProof


class Proof(AnalysisProof):
    """A goal, its hypotheses, and the tactics. Methods named `by_...` prove the goal; the others return facts.

    >>> from qdfn_sym.proof import reals
    >>> (x,) = reals("x")
    >>> Proof(x + 1 / x >= 2, given=x > 0).by_arithmetic().conclusion
    x + 1/x >= 2
    """

"""The paper's appendix: which claims stand under which of its labels, joined by sentences of ours."""

from ...proof.presentation import Display, Passage

BOUNDS = Passage(
    "Proof of `lm:psi`",
    "Since",
    Display("generator.h-derivative"),
    "two integrations by parts give",
    Display("psi_bounds.parts-first", label="eq:psi1.1"),
    Display("psi_bounds.parts-second", label="eq:psi1.2"),
    "Every integrand here is positive. Dropping the last integral of `eq:psi1.1`, and then that of `eq:psi1.2`, gives",
    Display("psi_bounds.first-pass-lower", "psi_bounds.first-pass-upper", label="eq:psi.bound1"),
    r"""The lower bound is looser than the lemma's, and the upper one is looser exactly when $\pi$ exceeds
    $\rho/(1 + \rho)$. To do better, compare the integrands:""",
    Display("psi_bounds.second-below-first", label="eq:psi.b1"),
    Display("psi_bounds.third-below-second", label="eq:psi.b2"),
    "With `eq:psi.b1` in `eq:psi1.1`, and `eq:psi.b2` in `eq:psi1.2`, this gives",
    Display("psi_bounds.first-integral-lower", label="eq:psi.b3"),
    Display("psi_bounds.second-integral-lower", label="eq:psi.b4"),
    "Then `eq:psi.b4` bounds the right side of `eq:psi1.1`:",
    Display("psi_bounds.parts-first", "psi_bounds.first-integral-upper", label="eq:psi.b5"),
    r"Multiplying `eq:psi.b5` and `eq:psi.b3` by $-\mathrm{e}^{-h(\pi)}$ gives the bounds of the lemma,",
    Display("psi_bounds.lower", "psi_bounds.upper"),
    r"Multiplied by $1 - \pi$, the two bounds meet at $1$. Hence",
    Display("psi_bounds.limit-at-one"),
    label="sec:proof.lm.psi",
)

APPENDIX = (BOUNDS,)

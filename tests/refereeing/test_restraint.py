"""Correct prose in which a formula is no identity must not be refuted; a slip beside it must be."""

import pytest

from qdfn_sym.manuscript.document import document_of
from qdfn_sym.refereeing.review import review

F = r"Let $a>0$ and $b>0$. For $x>0$ define $f(x)=ax+b/x$. "

CORRECT = [
    F + r"The two cases are $f(x)=2ax$ and $f(x)=a+b$.",
    F + r"The extreme cases are \[ f'(x)=0 . \]",
    F + r"We solve $f'(x)=0$. Rearranging yields the equivalent form $f(x)=2ax$.",
    F + r"We solve $f'(x)=0$. Rearranging yields the equivalent form \[ a=\frac{b}{x^2} . \]",
    F + r"We solve $f'(x)=0$. Rearranging yields the equivalent form $ax^2=b$.",
    F + r"The first-order condition has the equivalent form $ax^2=b$.",
    F + r"The two cases are $f'(x)>0$ and $f'(x)\le0$.",
    F + r"The interesting cases are $ax^2=b$.",
    r"For $r>0$ and $0<\theta<1$, $r\cos\theta=\cos\theta\,r$.",
    F + r"We solve $f'(x)=0$.",
    F + r"At the minimum, $f'(x)=0$, so $ax^2=b$ and hence $f(x)=2\sqrt{ab}$.",
    F + r"A level $c>0$ costs $f(c)$, so the best one has $f'(c)=0$.",
    r"Let $w(x)=e^x-e^{-2x}$. A barrier at $b>0$ pays $1/w'(b)$, so the best one has $w''(b)=0$.",
    F + r"The minimiser satisfies $ax=b/x$.",
    F + r"Optimality gives \[ a-\frac{b}{x^2}=0. \] Therefore $ax^2-b=0$.",
    F + r"We have $f'(x)>0$ if and only if $ax^2>b$.",
    F + r"Thus $f'(x)>0 \iff ax^2>b$.",
    F + r"Then $f'(x)>0$ for large $x$.",
    F + r"For $x$ small enough, $f'(x)<0$.",
    F + r"To the right of the minimum we have $f'(x)>0$.",
    F + r"If $x>\sqrt{b/a}$, then $f(x)>2\sqrt{ab}$. Moreover, $f'(x)>0$.",
    F + r"Then $f'(x)>0$. This holds for $x>\sqrt{b/a}$.",
    F + r"It is not true that $f'(x)=a+b/x^2$.",
    F + r"One might guess $f''(x)=b/x^3$.",
    F + r"A student writes $f'(x)=a+b/x^2$. This is wrong.",
    F + r"Either $f'(x)\ge0$ or $f(x)>2\sqrt{ab}$.",
    F + r"There is a point $c$ with $f(c)=3a+3b$.",
    F + r"Choose $c>0$ such that $f'(c)=0$. Then $f(c)=2ac$.",
    F + r"Let $c$ be the minimiser of $f$. Then $f(c)=2\sqrt{ab}$ and $c^2=b/a$ and $f'(c)=0$.",
    F + r"Assume that $a<b$. Then $f'(1)<0$.",
    F + r"Assume that the first coefficient is the smaller. Then $f'(1)<0$.",
    F + r"When the coefficients are equal, $f(1)=2a$.",
    F + r"In the symmetric case $f(1)=2a$.",
    F + r"Since $a<b$, we get $f'(1)<0$.",
    F + r"Since $2a<3b$, we get $f'(\sqrt{2/3})<0$.",
    F + r"Take $a=b=1$. Then $f(2)=5/2$." + "\n\n" + r"Also $f(4)=4.25$.",
    F + r"With unit coefficients, $f(2)\approx2.5$.",
    F + r"As $x\to\infty$, $f(x)=ax+o(1)$ and $f(x)\sim ax$ and $f(x)\approx ax$.",
    F + r"Now let $f(x)=ax^2$. Then $f'(x)=2ax$.",
    F + r"Suppose that $f(x)<0$. Then $ax^2+b<0$, which is absurd.",
    F + r"The curve crosses the line: $f(x)=2ax$.",
    F + r"Which $x$ give $f(x)=a+b$?",
    F + r"The set where $f(x)\le 3a+3b$ is an interval.",
    F + r"We call $x$ good when $f(x)<3a+3b$.",
    F + r"A point is feasible provided $f(x)\le 3a+3b$.",
    F + r"Minimise $x$ subject to \[ f(x)\le 3a+3b. \]",
    F + r"We require the following: \begin{itemize}\item $f(x)\le 3a+3b$; \item $f'(x)=0$.\end{itemize}",
    F + r"Consider the inequality \[ f(x)\le 3a+3b. \] Its solutions form an interval.",
    F + r"Feasibility means $f(x)\le 3a+3b$.",
    F + r"The price stays profitable as long as $f(x)>3a+3b$.",
    F + r"\section{The case of equal coefficients} We have $f(1)=2a$ and $f'(2)>0$.",
    r"Let $y(t)=Ce^{kt}$. Since $y(0)=y_0$, we get $C=y_0$.",
    r"Let $y(t)=Ae^{t}+Be^{-t}$. Then $A+B=0$ and $A-B=1$, so $y(t)=\sinh t$.",
    r"Let $f(x)=x^2$. In the next example $f(x)=x^3$, so $f'(x)=3x^2$.",
    r"Let $f(x)=x^2$. \section{Cubes} Our subject is $f(x)=x^3$, so $f'(x)=3x^2$.",
    F + r"\begin{lemma}Suppose the cost is increasing at $x$. Then $f(x)<2ax$.\end{lemma}",
    r"Let $\lambda,\mu>0$ with $\rho:=\lambda/\mu<1$. Then $\mu-\lambda>0$ and $\rho^2<\rho$.",
    r"By Pythagoras, $a^2+b^2=c^2$.",
    r"The ideal gas law is $PV=nRT$, and $E=mc^2$.",
    r"Euler showed that $e^{i\pi}=-1$.",
    r"Let $p+q=1$. Then $(p+q)^2=1$ and $p^2-q^2=p-q$.",
    r"Let $p\in(0,1)$ and let $q$ be its complement. Then $p-p^2=pq$ and $p^2-q^2=p-q$.",
    r"Let $x,y>0$ satisfy $xy=1$. Then $x+y\ge2$.",
    r"Let $x,y>0$ have product one. Then $x+y\ge2\sqrt{xy}\ge2$.",
    r"Let $0<a,b<1$. Then $ab<\sqrt{ab}$.",
    r"Let $n$ be an even integer. Then $(-1)^n=1$.",
    r"For odd $n\ge1$, $(-1)^n=-1$.",
    r"Let $\sigma>0$ and $\mu>0$. Then $\mu/2\sigma=\frac{\mu}{2\sigma}$ and $1/2\sigma=\frac{\sigma}{2}$.",
    r"We have $17\equiv2\pmod5$ and $2+2=1 \bmod 3$.",
    r"Let $f(x)=2x$ for $0\le x\le1$, and zero elsewhere. Then $\int_{-1}^2f(x)\,dx=1$.",
    r"Let $f(x)=x$ for $x\ge0$ and $f(x)=-x$ for $x<0$. Then $f(-2)=2$ and $f(3)=3$.",
    r"Let $v(x)=\begin{cases}0&x\le1\\(x-1)^2&x>1\end{cases}$. \par In the upper region $v''(x)=2$.",
    r"Let $\lambda>0$. For one stage the mean is $m=1/\lambda$. For two stages the mean is $m=2/\lambda$.",
    r"Let $\lambda>0$. The mean is $m=1/\lambda$. \section{Erlang} We get $m=2/\lambda$, so $m\lambda=2$.",
    r"The update is $x=x+1$, and then $n=n-1$.",
    r"Here $\log$ is to base 2. Thus $\log 8=3$.",
    r"Angles are in degrees, so $\sin 30=1/2$.",
    r"We have $1,000+1=1,001$ and $2\frac12=5/2$.",
    r"Let $b=2$ and $h=3$, say. The area is $A=bh/2=3$. With a base of 4 it is $A=6$.",
    r"Let $r>0$ and $A=\pi r^2$. Then $A\approx3.14r^2$, and $\pi\approx3.14$, $\pi\approx22/7$, $e\approx2.7$.",
    r"Let $x>0$. Then $e^x=1+x+x^2/2$ to second order.",
    r"Let $x>0$. Then $e^x=1+x+\frac{x^2}{2}+\cdots$.",
    r"Let $X$ be a random variable. Then $X^2=X$.",
    r"Let $\lambda<\mu$ be the rates. Then $\lambda/\mu<1$.",
    r"\begin{theorem}Let $0<x<1$. Then $x^2<\sqrt x$.\end{theorem}\begin{proof}Indeed $\log x<0$.\end{proof}",
]

SLIPS = [
    F + r"What matters is the product, because $f(\sqrt{b/a})=3\sqrt{ab}$.",
    r"Let $\omega>0$ and $t>0$. Then $\cosh\omega t-\sinh\omega t=e^{\omega t}$.",
    F + r"A common denominator yields the equivalent form $f(x)=(ax^2-b)/x$.",
    F + r"Then $f'(x)=a+b/x^2$.",
    F + r"Then $f''(x)=b/x^3$.",
    F + r"Then $f(x)\ge3\sqrt{ab}$.",
    F + r"Differentiating $xf(x)$ with respect to $x$ gives $ax$.",
    F + r"Hence $f(x)/x\to b$ as $x\to\infty$.",
    F + r"Hence $\lim_{x\downarrow0}f(x)=b$.",
    F + r"So $f$ is concave on $(0,\infty)$.",
    F + r"For $a=2$ and $b=1$ we get $f(3)\approx6.38$.",
    F + r"We solve $f'(x)=0$. Note that $\int_1^xf(y)\,dy=a(x^2-1)/2-b\log x$.",
    r"Let $g(x)=x/(1+x)$ for $x>0$. Its inverse is $g^{-1}(y)=y/(1+y)$ for $0<y<1$.",
    r"When $c=0$ little happens. \section{More} Let $c\ge0$ and $f(x)=x^2+cx$. For $x>0$, $f'(x)+c-2x=0$.",
    r"For all real $a$ and $b$, $(a+b)^2=a^2+ab+b^2$.",
    r"For $n\ge1$, $\sum_{k=1}^nk=n(n-1)/2$.",
    r"Let $\sigma>0$ and $dX_t=\sigma X_t\,dW_t$. Then $d\log X_t=\frac12\sigma^2dt+\sigma\,dW_t$.",
    r"Let $a_0=0$ and $a_{n+1}=2a_n+1$. Then $a_n=2^n+1$ for $n\ge0$.",
    r"We have $\frac{d}{dx}\sin^2x=\sin x\cos x$.",
]


def refuted(text):
    return [finding.printed for finding in review(document_of(text), "", prove=False).refuted]


@pytest.mark.parametrize("text", CORRECT, ids=lambda text: text.removeprefix(F)[:60])
def test_what_is_right_is_not_refuted(text):
    assert refuted(text) == []


@pytest.mark.parametrize("text", SLIPS, ids=lambda text: text.removeprefix(F)[:60])
def test_a_slip_is_refuted_and_nothing_else(text):
    assert len(refuted(text)) == 1


@pytest.mark.parametrize(
    "text",
    [
        r"For $x\ge0$, $x/x=1$.",
        r"For real $x$, $\sqrt{x^2}=x$.",
        r"Let $A$ and $B$ be matrices. Then $AB=BA$.",
        r"We have $\mathbf{A}\mathbf{B}=\mathbf{B}\mathbf{A}$.",
        r"For $x>1$ and $x<0$, $x^2=-1$.",
        r"For $x>0$, $x^2>10^{-30}x$.",
        r"For $x>0$, $(x+10^{-40})^2=x^2$.",
        r"For $x>0$, $f(x+1)=f(x)+f(1)$.",
    ],
)
def test_what_is_false_is_not_proved(text):
    assert review(document_of(text), "").counts["proved"] == 0

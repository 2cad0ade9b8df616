"""LaTeX in, statements with their source lines out. It knows no particular paper.

tokens, macros         characters to tokens, with the manuscript's macros expanded and its files included
document, displays     sentences of words and formulas, with their printed numbers
symbols, grammar       one formula to a term of the kernel, by a table of what each symbol means
prose, sayings         what a sentence does with a formula: define, assume, impose or assert
hypotheses, ranges     the conditions that the text gives, each with its scope
learning, definitions  what gives a symbol its meaning; a glossary can give some beforehand
claims, processes      a chain as statements, link by link; an Ito step as equations between coefficients
reader                 all this, from the first sentence to the last
"""

"""LaTeX in, statements with their source lines out. It knows no particular paper.

tokens, macros          characters to tokens, with the manuscript's macros expanded and its files included
document, displays      sentences of words and formulas; numbering gives them their printed numbers
atoms, symbols, grammar a formula's tokens to a term of the kernel, by a table of what each symbol means
prose, reader           what each sentence does: define, assume, impose or assert
"""

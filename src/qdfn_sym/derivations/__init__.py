"""The bundled derivations: a folder for each paper, a file for each result."""

"""cvc5's answer to a certificate."""

import cvc5

from . import in_child

STEPS = 100_000  # cvc5's own count of its work


def answer(text, steps=STEPS, seconds=10):
    """ "unsat", "sat", or "timed out": at the count of steps, or after the CPU time that some steps escape it by."""

    def work():
        solver = cvc5.Solver(cvc5.TermManager())
        solver.setOption("rlimit-per", str(steps))
        parser = cvc5.InputParser(solver)
        # Told the expected answer, cvc5 would abort on any other.
        parser.setStringInput(
            cvc5.InputLanguage.SMT_LIB_2_6, text.replace("(set-info :status unsat)", ""), "certificate"
        )
        replies = ""
        while not (command := parser.nextCommand()).isNull():
            replies += command.invoke(solver, parser.getSymbolManager())
        return replies.strip()

    reply = in_child(work, seconds) or "unknown"
    assert reply in ("sat", "unsat") or reply.startswith("unknown"), reply
    return "timed out" if reply.startswith("unknown") else reply

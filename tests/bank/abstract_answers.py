"""Right and wrong answers to the bank's formulas, written otherwise than the instructor's own."""


def step():
    return {"x": ("e^(At) A^-1 B - A^-1 B", "A^-1 (e^(At) + I) B")}


def product():
    return {"slope": ("A e^(At) e^(Bt) + e^(At) e^(Bt) B", "(A + B) e^(At) e^(Bt)")}


def exponents():
    chain = "diff(e^(At) e^(Bt), t) = A e^(At) e^(Bt) {} e^(At) B e^(Bt) = (A + B) e^(At) e^(Bt)"
    return {"chain": (chain.format("+"), chain.format("-"))}


def two_resolvents():
    chain = "(sI - A)^-1 - (rI - A)^-1 = (sI - A)^-1 ({}) (rI - A)^-1 = (r - s)(sI - A)^-1 (rI - A)^-1"
    return {"chain": (chain.format("(rI - A) - (sI - A)"), chain.format("(sI - A) - (rI - A)"))}


def backwards():
    return {"slope": ("-Phi(s, t)^-1 A(s)", "-A(s) Phi(t, s)")}


ANSWERS = {"identities": (step, product, exponents, two_resolvents, backwards)}

"""How each notation spells the same letters, functions and signs."""

from __future__ import annotations

import unicodedata


def _table(**spellings: str) -> dict[str, str]:
    return {word: meaning for meaning, words in spellings.items() for word in words.split()}


# Looked up in lower case, so that Sin, SIN and sin are one function.
FUNCTIONS = _table(
    exp="exp expm matrixexp matrixexponential",
    log="log ln",
    sqrt="sqrt",
    sin="sin",
    cos="cos",
    tan="tan",
    cot="cot",
    sec="sec",
    csc="csc",
    sinh="sinh",
    cosh="cosh",
    tanh="tanh",
    asin="asin arcsin",
    acos="acos arccos",
    atan="atan arctan",
    abs="abs",
    re="re real",
    im="im imag",
    factorial="factorial",
    binomial="binomial binom nchoosek",
    step="step heaviside unitstep heavisidetheta",
    delta="dirac diracdelta kroneckerdelta discretedelta impulse",
    inv="inv inverse invert",
    det="det determinant",
    trace="trace tr",
    transpose="transpose",
    diag="diag blkdiag diagonalmatrix",
    eye="eye identity identitymatrix ident",
    zeros="zeros",
    integral="integral integrate int",
    diff="diff derivative",
    ss="ss",
    frac="frac rational",
    pow="pow power mpower matrixpower",
    array="array matrix immutablematrix matrixform",
    mat="mat",
    vec="vec",
)

# Letters that name a function only where the problem does not use them as symbols.
LETTER_FUNCTIONS = _table(step="u us theta H", delta="delta")

# How many arguments each function takes, where that is not one.
ARITY = {
    "binomial": (2, 2),
    "delta": (1, 2),
    "step": (1, 2),
    "diag": (1, 8),
    "zeros": (1, 2),
    "integral": (4, 4),
    "diff": (2, 2),
    "ss": (3, 4),
    "frac": (2, 2),
    "pow": (2, 2),
    "array": (1, 8),
    "vec": (1, 64),
}

CONSTANTS = _table(e="e E", i="i j", pi="pi Pi PI")

OPERATOR_WORDS = {
    "times": "*",
    "cdot": "*",
    "dot": "*",
    "ast": "*",
    "div": "/",
    "pm": "±",
    "mp": "∓",
    "approx": "=",
    "equiv": "=",
    "simeq": "=",
    "ge": "≥",
    "geq": "≥",
    "geqslant": "≥",
    "circ": "°",
    "deg": "°",
    "prime": "'",
    "and": ",",
    "for": "for",
    "forall": "for",
    "lbrack": "[",
    "rbrack": "]",
    "cr": "row",
}

GREEK_LETTERS = {
    letter: name.title() if letter.isupper() else name
    for letter in "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΦΨΩ"
    for name in [unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")]
}
GREEK_NAMES = frozenset(GREEK_LETTERS.values())
LETTER_VARIANTS = _table(
    phi="varphi",
    epsilon="varepsilon",
    T="top intercal",
    d="partial",
    i="imath",
    j="jmath",
    **{"lambda": "lamda"},
)

SUPERSCRIPTS = dict(
    zip(
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᵀᐟ",
        "0123456789+-()abcdefghijklmnoprstuvwxyzABT/",
        strict=True,
    )
)
SUBSCRIPT_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
VULGAR_FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
INVISIBLE = "\u200b"

_LOOKALIKES = _table(
    **{
        "-": "\u2212 \u2013 \u2014 \u2010 \u2011 \u2012",
        "*": "\u00b7 \u00d7 \u22c5 \u2217 \u2219 \u2022",
        "/": "\u00f7 \u2044 \u2215",
        "'": "\u2019 \u2018 \u2032",
        "=": "\u2248 \u2261 \u2243 \u2245",
        "^": "\u02c6",
        "d": "\u2202",
        "°": "\u00ba \u2218",
        INVISIBLE: "\u200c \u200d \ufeff \u2060 \u2061 \u2062 \u00ad \u200e \u200f",
    }
)


def plain_character(character: str) -> str:
    """The keyboard character that a typographic one stands for. One for one, so offsets hold."""
    if character in _LOOKALIKES:
        return _LOOKALIKES[character]
    if unicodedata.decomposition(character).startswith(("<font>", "<wide>", "<compat>")):
        plain = unicodedata.normalize("NFKC", character)
        return _LOOKALIKES.get(plain, plain) if len(plain) == 1 else character
    return character

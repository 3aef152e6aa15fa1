"""Lays statements out in odd ways that change none of their tokens."""

import re
from itertools import pairwise

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|#sum\+|#?[\w\']+|\.\.|\*\*|:[-~]|[<>=!]=|<>|\S')
_WORD_LETTER = re.compile(r"[\w']")
_SIGNATURE = re.compile(r"#show -?[\w']+/\w+\.")
BLANKS = [" ", " ", "  ", "\t", "\n", "\n  ", "\r\n"]
COMMENTS = [
    "% n(9).\n",
    '%"é\n',
    "%\n",
    "% exported 1734567890 *%\n",
    "%* p | q. *%",
    "%**%",
    '%* " *%',
    "%* a\nn(9).\n*%",
    "%* %* nested *% n(8). *%",
    "%* % hides *% the end\n *%",
    "#! n(9).\n",
]


def respaced(rng, statement):
    """Squeezed, or with blanks and comments between the tokens."""
    tokens, gaps = _TOKEN.findall(statement), rng.choice([0, 0.15, 0.5])
    # With a comment in it, `#show p/1.` would show a quotient.
    fillers = BLANKS if _SIGNATURE.fullmatch(statement) else BLANKS * 4 + COMMENTS
    parts = tokens[:1]
    for before, token in pairwise(tokens):
        merges = _TOKEN.match(before + token)[0] != before or (_WORD_LETTER.match(before[-1]) and token[0] == "#")
        parts += [rng.choice(fillers) if rng.random() < gaps else " " * bool(merges), token]
    return "".join(parts)


def laid_out(rng, statements):
    oddness = rng.choice([0, 0, 0.1, 0.5])
    parts = []
    for statement in statements:
        parts.append(respaced(rng, statement) if rng.random() < oddness else statement)
        parts.append(rng.choice(["", *BLANKS, *COMMENTS]) if rng.random() < oddness else "\n")
    return "".join(parts).removesuffix(rng.choice(["", "\n"]))

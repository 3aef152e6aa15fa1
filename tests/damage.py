"""Seeded damage for readers. A reader may accept the file or give a located error, and nothing else."""

import os
import random
import re

import clausegrnd

ROUNDS = int(os.environ.get("CLAUSEGRND_TEST_ROUNDS", "1"))
PIECES = [*'01-x();."%hpcé7|[}: \n', "-3", "99999", "4294967296", "9" * 23, ">=", "#hide"]

# Programs with something of everything, to be damaged themselves or as formula files.
HARD = 'a | -b | c("é"). 1 { a; b; d } 2 :- e. { e }. #edge (1,2) : a. #edge (2,1) : b. #show a/0. #show t : b, d.'
SOFT = ":~ a, not b. [3@1] :~ d. [-2]"


def damaged(text, count):
    rng = random.Random(text)
    for _ in range(count * ROUNDS):
        words = re.findall(r"\w+|\W", text)
        for _ in range(rng.choice([1, 1, 2, 4])):
            start = rng.randrange(len(words) + 1)
            end = start + rng.choice([0, 1, 1, 1, 3, 9, len(words)])
            words[start:end] = rng.choice([[], [rng.choice(PIECES)], [rng.choice(PIECES)], words[start:end] * 2])
        yield "".join(words)


def survive(reader, text, count):
    reader(text)
    refused = 0
    for broken in damaged(text, count):
        try:
            reader(broken)
        except clausegrnd.Error as error:
            assert error.location is not None, f"{error}\n{broken}"
            refused += 1
        except Exception as error:
            error.add_note(broken)
            raise
    assert refused

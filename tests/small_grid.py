"""Two encodings and two instances, and the command that compares them."""

FILES = {
    "a.lp": '#include "lib/rules.lp".\n',
    "lib/rules.lp": "p(X) | p(Y) :- e(X,Y). :~ p(X). [1,X]\n",
    "b.lp": "1 { p(X); p(Y) } :- e(X,Y). :~ p(X). [1,X]\n",
    "data/one.lp": "e(1,2).",
    "data/two.lp": "e(1,2; 2,3; 1,3).",
}
GRID = ["compare", "a.lp", "b.lp", "--with", "data", "--json"]

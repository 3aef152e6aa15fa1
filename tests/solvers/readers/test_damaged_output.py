"""Damaged output of solvers gives located errors."""

import pytest
from damage import survive

from clausegrnd.files.reading import clean_text
from clausegrnd.solvers.readers import read_output

pytestmark = pytest.mark.filterwarnings("ignore::clausegrnd.InputWarning")

OUTPUTS = [
    "c x\no 3\nv 1 -2\nv 3 0\ns OPTIMUM FOUND\n",
    "s SATISFIABLE\nv 101\n",
    "SAT\n1 -2 3 0\n",
    "New solution: 5 (0 backtracks)\n 0 1 0\nOptimum: 5 in 0\n",
    "sat\n(objectives\n ( 2)\n)\n((define-fun x1 () Bool\n true))\n",
    "Optimal - objective value -1.00\n 0 x1 1 2\n 1 l1 3 0\n",
    "s mip 2 3 o -1\nj 1 1\nj 2 0\ne o f\n",
]


@pytest.mark.parametrize("text", OUTPUTS, ids=lambda text: text[:7])
def test_solver_output(text):
    survive(lambda broken: read_output(clean_text("file", broken.encode()), 3), text, 500)

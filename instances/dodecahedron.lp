% The dodecahedron of Hamilton's puzzle, for the encoding hamiltonian. It has 30 cycles, each in two directions.
edge(outer(I), outer((I+1)\10)) :- I = 0..9.
edge(inner(I), inner((I+2)\10)) :- I = 0..9.
edge(outer(I), inner(I)) :- I = 0..9.

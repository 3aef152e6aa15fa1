% The Petersen graph, for the encoding colouring. It needs three colours.
edge(outer(I), outer((I+1)\5)) :- I = 0..4.
edge(inner(I), inner((I+2)\5)) :- I = 0..4.
edge(outer(I), inner(I)) :- I = 0..4.

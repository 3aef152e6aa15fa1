% A triangle, for the encoding colouring. With three colours it has 12 clauses and 6 answers.
edge(a,b). edge(b,c). edge(c,a).

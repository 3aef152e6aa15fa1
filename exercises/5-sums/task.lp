% Counting and sums: a rucksack.
%
% Take at least two of the item(I,Weight), with a total weight of at most the capacity(C).

{ take(I) } :- item(I,_).
% Add a constraint for each bound.

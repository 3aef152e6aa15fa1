% Clauses of any length: a timetable.
%
% Each exam(E) is held in at least one slot(S): at(E,S). Two exams that clash(E,F) share no slot.

-at(E,S) | -at(F,S) :- clash(E,F), slot(S).
% Add the clause that lists all slots of an exam.

% A first clause: whom to invite.
%
% At least one of ann, bob and cy comes. ann and bob do not both come. If cy comes, so does bob.

ann | bob | cy.
% Add the other two clauses.

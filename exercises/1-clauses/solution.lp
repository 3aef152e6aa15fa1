ann | bob | cy.
-ann | -bob.
-cy | bob.

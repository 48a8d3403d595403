/*
 * slicing_facets: sets that follow a table, for facet counts and search. It is
 * a second extension in the same library. docs/facets-design.md gives the
 * design.
 */
#ifndef SLICING_FACETS_INSTALL_H
#define SLICING_FACETS_INSTALL_H

void facets_install(void);

#endif

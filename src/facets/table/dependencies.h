/* The changes to what fields use that only an event trigger can notice. */
#ifndef SLICING_FACETS_TABLE_DEPENDENCIES_H
#define SLICING_FACETS_TABLE_DEPENDENCIES_H

#include "facets/table/source.h"

/* The fingerprint has the bodies that are strings, and nothing parsed. */
bool escapes_fingerprint(Node *statement);

/* Of a function, or a configuration or dictionary of text search. */
bool depends_on(const Source *source, Oid catalog, Oid changed);

#endif

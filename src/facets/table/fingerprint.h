/*
 * What the values of fields depend on, beside the rows.
 *
 * The fingerprint sums up the fields' names, the bodies of users' functions and
 * the make-up of composite types. Enum labels are listed one by one, since a
 * new one does no harm. All of it must come out the same after pg_upgrade, so
 * it holds no parse tree and no OID but those of types and labels. What cannot
 * be summed up that way is left to the event trigger.
 */
#ifndef SLICING_FACETS_TABLE_FINGERPRINT_H
#define SLICING_FACETS_TABLE_FINGERPRINT_H

#include "facets/table/source.h"

/* Fills in the source's last members, and the fields' costs. The labels are
 * sorted. */
void take_fingerprint(Source *source);

/* Not so for anonymous records, and for types that print an object's name. */
bool has_lasting_text(Oid type);

#endif

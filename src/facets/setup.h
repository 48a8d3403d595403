/* Putting triggers on a table and taking them off, and building its sets. */
#ifndef SLICING_FACETS_SETUP_H
#define SLICING_FACETS_SETUP_H

#include "facets/table/tree.h"

#include "lib/stringinfo.h"

/* Our event triggers have nothing to do while this is set. */
extern bool is_changing_triggers;

/* The fields are a list of Field, with a name and written. Closes the tree. */
void declare_fields(Tree *tree, AttrNumber key, List *fields);

/* These add statements to a script. */
void script_follow_tree(StringInfo script, const Tree *tree);
void script_follow(StringInfo script, const Member *member, TriggerRole role);
void script_drop(StringInfo script, const Member *member, TriggerRole role);

/* The table must be closed, as for any ALTER TABLE. */
void script_run(const StringInfoData *script);

/* Refuses a table that cannot have facets with this key. */
void check_table(const Tree *tree, AttrNumber key);

/* A restore or a user may have made the trigger that declares the fields. This
 * refuses what add would have. */
void check_definition(const Tree *tree);

/* Builds the sets from the table's definition, and keeps writers out until the
 * transaction ends. */
void rebuild(Oid table);

#endif

/* Whether a table's sets can be trusted, and what a snapshot has to read. */
#ifndef SLICING_FACETS_UPKEEP_STATE_H
#define SLICING_FACETS_UPKEEP_STATE_H

#include "facets/segments/manifest.h"
#include "facets/table/rows.h"

typedef struct Problem
{
	const char *detail; /* NULL if there is none */
	bool may_pass;		/* the sets are right again once it is put right */
} Problem;

/* For the latest manifest, which may be NULL. */
Problem find_problem(const Tree *tree, const Manifest *latest);
_Noreturn void report_problem(const Tree *tree, Problem problem);

/* Whether every partition has the table's fields, so that rows can be read. */
bool is_declared_throughout(const Tree *tree);

/* NULL if the key column is unique and never null. */
const char *key_problem(const Tree *tree, AttrNumber key);

/* Records in the manifest what find_problem compares. */
void record_members(Manifest *manifest, const Tree *tree);
void record_fields(Manifest *manifest, const Tree *tree);
void record_persistence(Manifest *manifest, const Tree *tree);
bool is_recorded_member(const Manifest *manifest, Oid relation);

/*
 * Opens a table for reading; NULL if it is gone. If it has facets, this gives
 * the latest manifest and its problem, and pushes their snapshot for the caller
 * to pop.
 */
Tree *open_with_state(Oid table, Manifest **latest, Problem *problem);

typedef struct Reading
{
	RowView rows;
	Keys unfolded;	/* to be read from the table */
	bool is_whole;	/* that is all of its rows */
	List *segments; /* newest first */
} Reading;

Reading reading_of_manifest(RowView rows, Manifest *manifest);

/* For a query. A snapshot that the sets cannot serve gets the whole table. */
Reading reading_for_query(Tree *tree, const Manifest *latest,
						  Snapshot snapshot);

#endif

#include "pg/base/compat.h"

#include "facets/upkeep/commit.h"

#include "utils/guc.h"
#include "utils/memutils.h"
#include "utils/resowner.h"

#include "facets/base/settings.h"
#include "facets/upkeep/fold.h"
#include "facets/upkeep/pending.h"
#include "facets/upkeep/queue.h"
#include "facets/upkeep/state.h"

static void
fold_or_discard(Tree *tree, Manifest *manifest)
{
	Problem problem = find_problem(tree, manifest);

	if (problem.detail == NULL)
		(void) fold_queue(tree, manifest);
	else if (!problem.may_pass)
	{
		/* A repair starts from the rows, so the queue is of no more use. */
		if (stale_mark(tree->oid, manifest->snapshot) == NULL)
			mark_stale(tree->oid, problem.detail);
		(void) queue_keys(manifest, QUEUE_TAKE);
		manifest_write(manifest);
	}
}

static void
fold_unless_busy(Oid table)
{
	Tree *tree = tree_open_at_once(table);

	if (tree == NULL)
		return;
	if (tree_has_facets(tree))
	{
		Manifest *manifest = manifest_read(table, push_latest_snapshot());

		if (manifest != NULL)
			fold_or_discard(tree, manifest);
		PopActiveSnapshot();
	}
	tree_close(tree);
}

/* Expressions run on other people's rows, so no message of theirs reaches this
 * client. */
static void
fold_in_silence(Oid table)
{
	int settings_level = NewGUCNestLevel();

	(void) set_config_option("client_min_messages", "error", PGC_USERSET,
							 PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
	fold_unless_busy(table);
	AtEOXact_GUC(false, settings_level);
}

/* The server cannot roll back straight into a transaction that is ending, so
 * there is a second subtransaction around the one that may fail. */
static void
fold_in_subtransaction(Oid table)
{
	MemoryContext outer = CurrentMemoryContext;
	ResourceOwner owner = CurrentResourceOwner;
	ErrorData *volatile error = NULL;

	BeginInternalSubTransaction(NULL);
	BeginInternalSubTransaction(NULL);
	MemoryContextSwitchTo(outer);
	PG_TRY();
	{
		fold_in_silence(table);
		ReleaseCurrentSubTransaction();
	}
	PG_CATCH();
	{
		MemoryContextSwitchTo(outer);
		error = CopyErrorData();
		FlushErrorState();
		RollbackAndReleaseCurrentSubTransaction();
	}
	PG_END_TRY();
	ReleaseCurrentSubTransaction();
	MemoryContextSwitchTo(outer);
	CurrentResourceOwner = owner;
	if (error == NULL)
		return;
	if (error->sqlerrcode == ERRCODE_QUERY_CANCELED)
	{
		error->context = NULL;
		ReThrowError(error);
	}
	ereport(LOG_SERVER_ONLY, errmsg("could not fold the facets of table %u: %s",
									table, error->message));
}

static void
fold_if_due(Oid table)
{
	if (!lock_folding(table, LOCK_OF_FOLD, false))
		return;

	Snapshot latest = push_latest_snapshot();
	Manifest *manifest = manifest_read(table, latest);
	bool is_due = manifest != NULL && queue_holds(manifest, setting_fold_after);

	/* The facets were removed after the write, or a restore is yet to build
	 * them. */
	if (manifest == NULL)
		store_delete_range(STORE_QUEUE, latest, range_of_table(table));
	PopActiveSnapshot();
	if (is_due)
		fold_in_subtransaction(table);
	else if (manifest != NULL)
		unlock_folding(table, LOCK_OF_FOLD);
}

static void
before_commit(void)
{
	List *due = pending_flush();
	ListCell *cell;

	foreach (cell, due)
	{
		CommandCounterIncrement();
		fold_if_due(lfirst_oid(cell));
	}
}

static void
at_transaction_event(XactEvent event, void *unused)
{
	if (event == XACT_EVENT_PRE_COMMIT || event == XACT_EVENT_PRE_PREPARE)
		before_commit();
	else if (event != XACT_EVENT_PARALLEL_PRE_COMMIT)
		pending_forget_all();
}

static void
at_subtransaction_event(SubXactEvent event, SubTransactionId own,
						SubTransactionId parent, void *unused)
{
	if (event == SUBXACT_EVENT_ABORT_SUB)
		pending_roll_back(own);
}

void
commit_install(void)
{
	RegisterXactCallback(at_transaction_event, NULL);
	RegisterSubXactCallback(at_subtransaction_event, NULL);
}

#include "roster.h"

#include <dlfcn.h>
#include <stdio.h>

#include "kernels/dispatch.h"

#define ALL_OPERATIONS "*"
#define NO_OPERATIONS ","
#define KERNEL_OPERATIONS                                                      \
	"and_count,and,or,decode,nth,next_geq,contains,build,and_array"
#define AVX2_OPERATIONS "and_count,and,or,decode"

static void
enlist(Roster *roster, const System *system, const char *usual_operations)
{
	RosterEntry *entry = &roster->entries[roster->count++];

	*entry = (RosterEntry){.system = *system,
						   .contestant = {.system = &entry->system},
						   .usual_operations = usual_operations};
	entry->contestant.has_target =
		!system->is_baseline && system != &slicing_scalar_system;
}

static void
enlist_croaring(Roster *roster, void *adapter, const char *name,
				const char *name_with_runs, const char *usual_operations)
{
	void (*get_systems)(System *, System *);
	System without_runs;
	System with_runs;

	if (adapter == NULL ||
		(get_systems = dlsym(adapter, "croaring_systems")) == NULL)
		fail("could not load CRoaring: %s", dlerror());
	get_systems(&without_runs, &with_runs);
	without_runs.name = name;
	with_runs.name = name_with_runs;
	enlist(roster, &without_runs, usual_operations);
	enlist(roster, &with_runs, usual_operations);
	printf("%s: CRoaring %s\n", name, without_runs.version);
}

static void
enlist_peers(Roster *roster, const Options *options)
{
	if (*options->croaring == '\0')
		puts(
			"roaring: absent; name an installed CRoaring with CROARING=prefix");
	else
		enlist_croaring(roster, dlopen(options->croaring, RTLD_NOW), "roaring",
						"roaring-runs", ALL_OPERATIONS);

	/* Two copies of a library share its soname, so one needs a namespace. */
	if (*options->croaring_avx2 == '\0')
		puts("roaring-avx2: absent; name one limited to AVX2 with "
			 "CROARING_AVX2=prefix");
	else
		enlist_croaring(roster,
						dlmopen(LM_ID_NEWLM, options->croaring_avx2, RTLD_NOW),
						"roaring-avx2", "roaring-runs-avx2", AVX2_OPERATIONS);
}

void
roster_init(Roster *roster, const Options *options)
{
	const char *names[MAX_SYSTEMS];

	roster->count = 0;
	enlist(roster, &slicing_system, ALL_OPERATIONS);
	if (kernel_is_supported(KERNEL_AVX2))
		enlist(roster, &slicing_avx2_system, KERNEL_OPERATIONS);
	enlist(roster, &slicing_scalar_system, KERNEL_OPERATIONS);
	for (size_t i = 0; i < roster->count; i++)
		roster->entries[i].is_slicing = true;
	printf("slicing: the %s kernel\n", kernel_name(kernel_best()));

	enlist_peers(roster, options);
	enlist(roster, &paper_system, ALL_OPERATIONS);
	enlist(roster, &vbyte_system, ALL_OPERATIONS);
	enlist(roster, &ef_system, ALL_OPERATIONS);
	enlist(roster, &pef_system, ALL_OPERATIONS);
	enlist(roster, &bic_system, ALL_OPERATIONS);

	/* Last, where roster_select looks for it. */
	enlist(roster, &plain_system, NO_OPERATIONS);

	for (size_t i = 0; i < roster->count; i++)
		names[i] = roster->entries[i].system.name;
	filter_check(options->systems, "system", names, roster->count);
}

static bool
is_wanted(const RosterEntry *entry, const Options *options, const char *dataset,
		  const Operation *operation)
{
	if (*options->systems != '\0')
		return filter_takes(options->systems, entry->system.name);
	if (!filter_takes(entry->usual_operations, operation->name))
		return false;
	if (options->is_quick)
		return entry->contestant.has_target && operation->has_target;
	return entry->contestant.has_target || operation->kind == OPERATION_SIZE ||
		   filter_takes(options->baselines, dataset);
}

size_t
roster_select(Roster *roster, const Options *options, const char *dataset,
			  const Operation *operation, Contestant **contestants)
{
	Contestant *plain = &roster->entries[roster->count - 1].contestant;
	size_t count = 0;
	size_t others = 0;

	for (size_t i = 0; i < roster->count; i++)
	{
		RosterEntry *entry = &roster->entries[i];

		if (!is_wanted(entry, options, dataset, operation) ||
			!system_offers(&entry->system, operation))
			continue;
		contestants[count++] = &entry->contestant;
		others += !entry->is_slicing;
	}

	/* Answers need checking against code that is not their own. */
	if (count > 0 && (others == 0 || count == 1) && contestants[0] != plain &&
		operation->kind != OPERATION_SIZE)
		contestants[count++] = plain;
	return count;
}

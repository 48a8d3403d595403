/*
 * The input is a program over a few sets. Each step must agree with the
 * reference, byte for byte, under every kernel.
 */
#include "model.h"

#include <stdlib.h>

#include "core/build/builder.h"

enum
{
	REGISTERS = 4,
	MOST_STEPS = 24,

	/* Larger results are checked but not kept, to keep the later steps fast. */
	MOST_KEPT_CHUNKS = 700,
	MOST_KEPT_BYTES = 1 << 17
};

typedef enum Step
{
	STEP_TEXTURE,
	STEP_RANGE,
	STEP_COMBINE,
	STEP_COMBINE_MANY,
	STEP_TOGGLE,
	STEP_CLIP,
	STEP_SHIFT,
	STEP_BUILD,
	STEP_QUERY,
	STEP_COMPARE,
	STEP_DECODE,
	STEP_AT_LEAST,
	STEP_REGIONS,
	STEP_SAMPLE,
	STEP_RUNS,
	STEP_COUNT
} Step;

typedef struct Machine
{
	const uint8_t *program;
	size_t left;
	Model registers[REGISTERS];
} Machine;

/* After its end, the program is zeros. */
static uint32_t
take(Machine *machine, int bytes)
{
	uint32_t value = 0;

	for (; bytes > 0 && machine->left > 0; bytes--, machine->left--)
		value = value << 8 | *machine->program++;
	return value;
}

static Model *
take_register(Machine *machine)
{
	return &machine->registers[take(machine, 1) % REGISTERS];
}

/* Below 2^bits, with each order of magnitude equally likely. */
static uint32_t
take_amount(Machine *machine, uint32_t bits)
{
	uint32_t width = take(machine, 1) % (bits + 1);

	return (uint32_t) ((uint64_t) take(machine, 2) << width >> 16);
}

/* Near an end of the universe, or next to where the model changes. */
static uint32_t
take_member(Machine *machine, const Model *model)
{
	const Reference *reference = &model->reference;
	uint32_t mode = take(machine, 1);
	uint32_t amount = take_amount(machine, 19);

	if (mode % 4 == 0)
		return UINT32_MAX - amount;
	if (mode % 4 == 1 || reference->count == 0)
		return amount;
	return (uint32_t) reference->edges[amount % reference->count] - mode % 2;
}

static SetRange
take_range(Machine *machine, const Model *model)
{
	uint32_t first = take_member(machine, model);
	uint32_t length = take_amount(machine, 21);

	return (SetRange){first, first + min_u32(length, UINT32_MAX - first)};
}

/* Runs and gaps of lengths that are fixed, or random up to a limit. */
static Model
take_texture(Machine *machine, const Model *near)
{
	int64_t start = take_member(machine, near);
	uint32_t runs = take_amount(machine, 15);
	uint32_t run = take_amount(machine, runs < 100 ? 17 : 6);
	uint32_t gap = take_amount(machine, runs < 1000 ? 20 : 9);
	uint64_t random = take(machine, 1);
	bool is_regular = random % 4 == 0;
	Reference reference = {0};

	for (uint32_t i = 0; i <= runs; i++)
	{
		int64_t end =
			start + 1 + (is_regular ? run : random_below(&random, run + 1));

		reference_append(&reference, start, end);
		start = end + 1 + (is_regular ? gap : random_below(&random, gap + 1));
	}
	return model_of_reference(reference);
}

typedef struct Operands
{
	const Model *models[MAX_MODEL_OPERANDS];
	uint32_t count;
} Operands;

static Operands
take_operands(Machine *machine, const Model *first, uint32_t most)
{
	Operands operands = {{first}, 1 + take(machine, 1) % most};

	for (uint32_t i = 1; i < operands.count; i++)
		operands.models[i] = take_register(machine);
	return operands;
}

static Model
take_combine_many(Machine *machine, const Model *first)
{
	Operands operands = take_operands(machine, first, MAX_MODEL_OPERANDS);

	return check_combine_many(take(machine, 1) % COMBINE_AND_NOT,
							  operands.models, operands.count);
}

static Model
take_at_least(Machine *machine, const Model *first)
{
	Operands operands = take_operands(machine, first, MAX_MODEL_OPERANDS);
	uint32_t times = 1 + take(machine, 1) % (operands.count + 1);

	return check_at_least(operands.models, operands.count, times,
						  take_amount(machine, 6));
}

static void
take_regions(Machine *machine, const Model *first)
{
	Operands operands = take_operands(machine, first, REGISTERS);

	check_regions(operands.models, operands.count);
}

static Model
take_sample(Machine *machine, const Model *model)
{
	uint32_t amount = take_amount(machine, 9);

	return check_sample(model, amount, take(machine, 1));
}

static Model
take_shift(Machine *machine, const Model *model)
{
	static const int64_t origins[] = {0, 0, UNIVERSE, -UNIVERSE};
	uint32_t mode = take(machine, 1);
	int64_t amount = take_amount(machine, 20);

	if (mode & 4)
		amount &= ~(int64_t) CHUNK_MAX_VALUE;
	return check_shift(model,
					   origins[mode % 4] + (mode & 8 ? -amount : amount));
}

/* Each run's first member twice and its last once, in a random order. */
static uint32_t *
shuffled_members(const Reference *reference, size_t count, uint64_t random)
{
	uint32_t *members = allocate(count, sizeof *members);

	for (size_t i = 0; i < count; i++)
	{
		size_t other = random_below(&random, i + 1);
		size_t edge = i / 3 * 2 + i % 3 / 2;

		members[i] = members[other];
		members[other] = (uint32_t) (reference->edges[edge] - edge % 2);
	}
	return members;
}

/* Feeds a builder a in pieces and b whole, with a look at it in between. */
static Model
check_builder(const Model *a, const Model *b, uint64_t random)
{
	const Reference *runs = &a->reference;
	Model result = check_combine(COMBINE_OR, a, b);
	size_t count = runs->count / 2 * 3;
	uint32_t *members = shuffled_members(runs, count, random);

	FOR_EACH_KERNEL ()
	{
		SetBuilder builder;

		set_builder_init(&builder, COMBINE_OR);
		for (size_t i = 0; i < count; i++)
			set_builder_add(&builder, members[i]);
		if (random % 2)
			set_builder_peek(&builder);
		set_builder_add_set(&builder, &b->set);
		for (size_t i = runs->count; i > 0; i -= 2)
			if (runs->edges[i - 1] - runs->edges[i - 2] > 2)
				set_builder_add_range(
					&builder, (SetRange){(uint32_t) runs->edges[i - 2],
										 (uint32_t) runs->edges[i - 1] - 2});
		expect_set(&result, set_builder_finish(&builder));
	}
	free(members);
	return result;
}

/* Returns whether the step made a set. */
static bool
take_step(Machine *machine, Model *result)
{
	Step step = take(machine, 1) % STEP_COUNT;
	const Model *a = take_register(machine);
	const Model *b = take_register(machine);
	Reference reference = {0};
	SetRange range;

	switch (step)
	{
		case STEP_TEXTURE:
			*result = take_texture(machine, a);
			return true;
		case STEP_RANGE:
			range = take_range(machine, a);
			reference_append(&reference, range.first, (int64_t) range.last + 1);
			*result = model_of_reference(reference);
			return true;
		case STEP_COMBINE:
			*result = check_combine(take(machine, 1) % 4, a, b);
			return true;
		case STEP_COMBINE_MANY:
			*result = take_combine_many(machine, a);
			return true;
		case STEP_TOGGLE:
			*result = check_toggle(a, take_member(machine, b));
			return true;
		case STEP_CLIP:
			*result = check_clip(a, take_range(machine, b));
			return true;
		case STEP_SHIFT:
			*result = take_shift(machine, a);
			return true;
		case STEP_BUILD:
			*result = check_builder(a, b, take(machine, 1));
			return true;
		case STEP_AT_LEAST:
			*result = take_at_least(machine, a);
			return true;
		case STEP_SAMPLE:
			*result = take_sample(machine, a);
			return true;
		case STEP_REGIONS:
			take_regions(machine, a);
			return false;
		case STEP_RUNS:
			check_runs(a, take_member(machine, b));
			return false;
		case STEP_QUERY:
			range = take_range(machine, b);
			check_point_queries(a, range.first);
			check_point_queries(a, range.last);
			return false;
		case STEP_COMPARE:
			check_comparisons(a, b);
			return false;
		default:
			check_decoding(a);
			return false;
	}
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	Machine machine = {.program = data, .left = size};
	Model result;

	kernel_activate(kernel_best());
	for (int i = 0; i < REGISTERS; i++)
		machine.registers[i] = model_of_reference((Reference){0});
	for (int i = 0; i < REGISTERS; i++)
	{
		result = take_texture(&machine, &machine.registers[0]);
		model_free(&machine.registers[i]);
		machine.registers[i] = result;
	}
	for (int steps = 0; steps < MOST_STEPS && machine.left > 0; steps++)
	{
		if (!take_step(&machine, &result))
			continue;

		Model *target = take_register(&machine);
		bool is_kept = result.set.chunk_count <= MOST_KEPT_CHUNKS &&
					   result.set.size <= MOST_KEPT_BYTES;

		model_free(is_kept ? target : &result);
		if (is_kept)
			*target = result;
	}
	for (int i = 0; i < REGISTERS; i++)
		model_free(&machine.registers[i]);
	return 0;
}

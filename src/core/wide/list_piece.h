/*
 * A list: up to LIST_MAX_RUNS maximal runs, whose first member is in the
 * directory.
 *
 *	runs - 1 (1)
 *	shift (1)	the zero bits that all gaps end in, plus 128 if there are
 *lengths gaps		from each run's last member to the next one's first:
 *shifted, less one lengths		of each run, less one; left out if all are
 *single members
 *
 * Gaps and lengths are columns: numbers at one width, with the upper bits of
 * the few that need more listed behind them. One large gap among small ones
 * therefore costs its own bits alone.
 */
#ifndef SLICING_CORE_WIDE_LIST_PIECE_H
#define SLICING_CORE_WIDE_LIST_PIECE_H

#include "core/wide/run_list.h"
#include "kernels/kernel.h"

enum
{
	LIST_MIN_RUNS = 128,
	LIST_MAX_RUNS = 256,

	/* Two columns at full width. */
	LIST_MAX_BYTES = 2 + 2 * (1 + 8 * LIST_MAX_RUNS),
	LIST_ROOM_BYTES = LIST_MAX_BYTES + SPARSE_SLACK_BYTES
};

/*
 * Whether a list ends with this run, its count-th. A hash of the member decides
 * and not the count alone, so that the lists after a change keep their bytes.
 */
static inline bool
list_ends_with(int64_t last, size_t count)
{
	return count == LIST_MAX_RUNS ||
		   (count >= LIST_MIN_RUNS &&
			(uint64_t) last * 0x9e3779b97f4a7c15 >> 59 == 0);
}

typedef struct ListRoom
{
	int64_t firsts[LIST_MAX_RUNS + SPARSE_SLACK_BYTES / 8];
	int64_t lasts[LIST_MAX_RUNS + SPARSE_SLACK_BYTES / 8];
} ListRoom;

/* out needs LIST_ROOM_BYTES. Returns the size. */
uint32_t list_encode(RunList runs, uint8_t *out);
RunList list_decode(const uint8_t *bytes, uint32_t size, int64_t first,
					ListRoom *room);

/* Whether any bytes are safe to decode. Their runs may be out of order. */
bool list_is_readable(const uint8_t *bytes, uint32_t size);

#endif

/* Merging segments. It needs neither the rows nor the fields' types. */
#ifndef SLICING_FACETS_SEGMENTS_MERGE_H
#define SLICING_FACETS_SEGMENTS_MERGE_H

#include "facets/segments/segment.h"
#include "facets/table/source.h"

/* The inputs are a list of segments, oldest first. All but the first are
 * deltas. */
Keys merged_keys(List *inputs);

/* Fills a new segment, whose keys are all of the merged keys between its
 * bounds. */
void merge_into(Segment *output, List *inputs, const Source *source);

#endif

/* The settings of slicing_facets; install.c defines them. */
#ifndef SLICING_FACETS_BASE_SETTINGS_H
#define SLICING_FACETS_BASE_SETTINGS_H

extern int setting_fold_after;
extern int setting_segment_rows;

#endif

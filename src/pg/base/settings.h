/* The slicing.* settings that code outside module.c reads. */
#ifndef SLICING_PG_BASE_SETTINGS_H
#define SLICING_PG_BASE_SETTINGS_H

#include <stdbool.h>

typedef enum TextOutput
{
	TEXT_OUTPUT_AUTO,
	TEXT_OUTPUT_PACKED
} TextOutput;

extern int setting_text_output; /* a TextOutput */
extern int setting_cache_kilobytes;
extern bool setting_enable_fusion;

#endif

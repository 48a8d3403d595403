/* The slicing.* settings that code outside module.c reads. */
#ifndef SLICING_PG_BASE_SETTINGS_H
#define SLICING_PG_BASE_SETTINGS_H

typedef enum TextOutput
{
	TEXT_OUTPUT_AUTO,
	TEXT_OUTPUT_PACKED
} TextOutput;

extern int setting_text_output; /* a TextOutput */
extern int setting_cache_kilobytes;

#endif

/* The shares of rows that tests are taken to pass when nothing is known. */
#ifndef SLICING_PG_BASE_DEFAULT_SHARES_H
#define SLICING_PG_BASE_DEFAULT_SHARES_H

/* Of the sets that have a given member. */
#define DEFAULT_FREQUENCY 0.005
#define DEFAULT_OVERLAP 0.01

#endif

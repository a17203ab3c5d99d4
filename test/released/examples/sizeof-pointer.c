#include <string.h>

struct stats { long hits, misses, errors; };

void reset(struct stats *stats)
{
    memset(stats, 0, sizeof stats);
}

#include <string.h>

struct key { char table; int row; };

int is_first(const struct key *key)
{
    struct key first;
    first.table = 0;
    first.row = 1;
    return memcmp(key, &first, sizeof first) == 0;
}

#include <string.h>

int weights[8];

void reset(void)
{
    memset(weights, 1, sizeof weights);
}

#include <string.h>

void wipe(unsigned char key[32])
{
    memset(key, 0, sizeof key);
}

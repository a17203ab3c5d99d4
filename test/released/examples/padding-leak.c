#include <stdint.h>
#include <unistd.h>

struct header { uint8_t kind; uint32_t length; };

long send_header(int fd, uint32_t length)
{
    struct header header;
    header.kind = 1;
    header.length = length;
    return write(fd, &header, sizeof header);
}

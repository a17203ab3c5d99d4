#include <string.h>
#include "absent.h"
#include "packet.h"

void *pool_get(unsigned size);
char name[NAME_SIZE];
char word[sizeof(long)];

void reset(void) {
  strcpy(name, "anonymous");
  strcpy(word, "seven");
}

int is_named(void) { return name == "none"; }

int first(void) {
  struct packet *packet = pool_get(sizeof *packet);
  return packet->length;
}

#ifdef LEGACY
int legacy(int a[8]) { return sizeof a; }
#endif

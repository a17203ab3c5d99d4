enum light { RED, AMBER, GREEN };

static const char *const names[] = { "red", "amber" };

const char *name_of(enum light light)
{
    return names[light];
}

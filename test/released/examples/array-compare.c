int wants_help(const char *argument)
{
    return argument == "--help";
}

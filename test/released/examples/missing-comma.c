const char *const colors[] = {
    "red",
    "green"
    "blue",
    "black",
};

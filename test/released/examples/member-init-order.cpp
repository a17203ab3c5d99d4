struct Range {
    int end;
    int start;
    Range(int from, int size) : start(from), end(start + size) {}
};

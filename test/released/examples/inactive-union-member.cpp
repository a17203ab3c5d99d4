#include <string>

union Value {
    int number;
    std::string text;
    explicit Value(const char *from) { text = from; }
    ~Value() {}
};

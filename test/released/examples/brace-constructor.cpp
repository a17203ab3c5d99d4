#include <string>

std::string divider()
{
    return std::string{72, '-'};
}

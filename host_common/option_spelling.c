#include "host_common/option_spelling.h"

#include <string.h>

char host_option_letter(char letter) {
    if (letter >= 'A' && letter <= 'Z')
        return (char)(letter - 'A' + 'a');
    return letter == '_' ? '-' : letter;
}

bool host_spells_option(const char *text, size_t length, const char *name) {
    if (strlen(name) != length)
        return false;
    for (size_t i = 0; i < length; i++)
        if (host_option_letter(text[i]) != host_option_letter(name[i]))
            return false;
    return true;
}

#pragma once
int isalnum(int), isalpha(int), isdigit(int), islower(int), isprint(int), ispunct(int), isspace(int),
    isupper(int), tolower(int), toupper(int);

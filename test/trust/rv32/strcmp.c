/*
 * picolibc's strcmp reads whole words, so its count depends on the bytes that follow two equal strings in
 * their last word. In XS's heap those are whatever was there before, which would blur the counts of unrelated
 * calls.
 */
int strcmp(const char *a, const char *b)
{
    while (*a && *a == *b)
        a++, b++;
    return (unsigned char)*a - (unsigned char)*b;
}

#include "mote_image.h"

#include <string.h>

bool mote_image_next(const uint8_t *image, mote_record_kind kind, mote_record *record)
{
    const uint8_t *at = record->data ? record->data + record->size : image;
    while (*at != MOTE_RECORD_END) {
        bool wanted = *at++ == kind;
        record->name = (const char *)at;
        at += strlen(record->name) + 1;
        record->size = at[0] | (size_t)at[1] << 8 | (size_t)at[2] << 16 | (size_t)at[3] << 24;
        at += 4;
        record->data = at + (size_t)(image - at) % MOTE_IMAGE_ALIGNMENT;
        if (wanted)
            return true;
        at = record->data + record->size;
    }
    return false;
}

bool mote_image_find(const uint8_t *image, mote_record_kind kind, const char *name, mote_record *record)
{
    record->data = NULL;
    while (mote_image_next(image, kind, record))
        if (strcmp(record->name, name) == 0)
            return true;
    return false;
}

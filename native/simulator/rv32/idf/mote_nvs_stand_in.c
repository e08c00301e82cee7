// A stand-in for NVS, in RAM. It is stricter than IDF: a value that is not committed is lost, and a handle
// that is left open ends the run. It is plain C, so it builds anywhere.
#include "nvs_flash/include/nvs.h"

#define MOTE_STANDS_IN_FOR "NVS"
#include "mote_misuse.h"

#include <stdlib.h>
#include <string.h>

#define NAME_SIZE 16
// The stock partition: six pages of 126 entries, of which NVS keeps one page free.
#define ENTRY_SIZE 32
#define ENTRY_COUNT (5 * 126)
#define HANDLE 1

typedef struct blob {
    struct blob *next;
    char space[NAME_SIZE], key[NAME_SIZE];
    size_t length;
    uint8_t data[];
} blob;

static blob *blobs;

static struct {
    bool is_open;
    nvs_open_mode_t mode;
    char space[NAME_SIZE];
    blob *pending;
} session;

static void require_open(nvs_handle_t handle)
{
    require(session.is_open && handle == HANDLE, "a handle that is not open");
}

static void require_name(const char *name)
{
    require(name[0] && strlen(name) < NAME_SIZE, "a name of the wrong length");
}

// Where the blob is linked, or would be. With no key, any blob of the session's namespace will do.
static blob **find(const char *key)
{
    blob **link = &blobs;
    while (*link && (strcmp((*link)->space, session.space) || (key && strcmp((*link)->key, key))))
        link = &(*link)->next;
    return link;
}

// A header, the data and an index.
static size_t entries_for(size_t length)
{
    return 2 + (length + ENTRY_SIZE - 1) / ENTRY_SIZE;
}

const char *esp_err_to_name(esp_err_t error)
{
    switch (error) {
    case ESP_ERR_NVS_NOT_FOUND:
        return "ESP_ERR_NVS_NOT_FOUND";
    case ESP_ERR_NVS_NOT_ENOUGH_SPACE:
        return "ESP_ERR_NVS_NOT_ENOUGH_SPACE";
    case ESP_ERR_NVS_INVALID_LENGTH:
        return "ESP_ERR_NVS_INVALID_LENGTH";
    default:
        return "ESP_FAIL";
    }
}

esp_err_t nvs_open(const char *space, nvs_open_mode_t mode, nvs_handle_t *handle)
{
    require(!session.is_open, "a handle was left open");
    require_name(space);
    strcpy(session.space, space);
    if (mode == NVS_READONLY && !*find(NULL))
        return ESP_ERR_NVS_NOT_FOUND;
    session.is_open = true;
    session.mode = mode;
    *handle = HANDLE;
    return ESP_OK;
}

esp_err_t nvs_get_blob(nvs_handle_t handle, const char *key, void *out, size_t *length)
{
    require_open(handle);
    require_name(key);
    require(session.mode == NVS_READONLY, "a read that would add its namespace to flash");
    const blob *found = *find(key);
    if (!found)
        return ESP_ERR_NVS_NOT_FOUND;
    size_t room = *length;
    *length = found->length;
    if (!out)
        return ESP_OK;
    if (room < found->length)
        return ESP_ERR_NVS_INVALID_LENGTH;
    memcpy(out, found->data, found->length);
    return ESP_OK;
}

esp_err_t nvs_set_blob(nvs_handle_t handle, const char *key, const void *value, size_t length)
{
    require_open(handle);
    require_name(key);
    require(session.mode == NVS_READWRITE, "a write through a read-only handle");
    require(!session.pending, "a second write before a commit");
    // The old value keeps its room until the new one is written.
    size_t entries = entries_for(length);
    for (const blob *each = blobs; each; each = each->next)
        entries += entries_for(each->length);
    if (entries > ENTRY_COUNT || !(session.pending = malloc(sizeof(blob) + length)))
        return ESP_ERR_NVS_NOT_ENOUGH_SPACE;
    *session.pending = (blob){.length = length};
    strcpy(session.pending->space, session.space);
    strcpy(session.pending->key, key);
    memcpy(session.pending->data, value, length);
    return ESP_OK;
}

esp_err_t nvs_commit(nvs_handle_t handle)
{
    require_open(handle);
    require(session.pending, "a commit of nothing");
    blob **link = find(session.pending->key), *old = *link;
    session.pending->next = old ? old->next : NULL;
    *link = session.pending;
    session.pending = NULL;
    free(old);
    return ESP_OK;
}

void nvs_close(nvs_handle_t handle)
{
    require_open(handle);
    free(session.pending);
    session.pending = NULL;
    session.is_open = false;
}

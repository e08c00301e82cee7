/*
 * Blobs in the default NVS partition. The SDK's app_main has called nvs_flash_init, and halts if that fails.
 * Nothing here erases: NVS writes the new value before it drops the old one, and an erased partition would
 * lose the counter.
 */
#include "../binding/mote_platform_nvs.h"

#include "nvs_flash/include/nvs.h"

static const char *problem_of(esp_err_t error)
{
    return error == ESP_OK ? NULL : esp_err_to_name(error);
}

/* Read-only, because opening for writing would add the namespace to flash. */
static esp_err_t get(const char *space, const char *name, uint8_t *out, size_t *length)
{
    nvs_handle_t handle;
    esp_err_t error = nvs_open(space, NVS_READONLY, &handle);
    if (error != ESP_OK)
        return error;
    error = nvs_get_blob(handle, name, out, length);
    nvs_close(handle);
    return error;
}

static const char *measure_blob(const char *space, const char *name, size_t *length)
{
    *length = 0;
    esp_err_t error = get(space, name, NULL, length);
    if (error != ESP_ERR_NVS_NOT_FOUND)
        return problem_of(error);
    *length = MOTE_NVS_ABSENT;
    return NULL;
}

/* Here "not found" is a failure: it is how NVS reports a blob whose data fails its checksum. */
static const char *read_blob(const char *space, const char *name, uint8_t *out, size_t length)
{
    size_t found = length;
    const char *problem = problem_of(get(space, name, out, &found));
    if (!problem && found != length)
        problem = "it changed while it was read";
    if (problem)
        mote_wipe(out, length);
    return problem;
}

static const char *write_blob(const char *space, const char *name, const uint8_t *data, size_t length)
{
    nvs_handle_t handle;
    esp_err_t error = nvs_open(space, NVS_READWRITE, &handle);
    if (error != ESP_OK)
        return problem_of(error);
    error = nvs_set_blob(handle, name, data, length);
    if (error == ESP_OK)
        error = nvs_commit(handle);
    nvs_close(handle);
    return problem_of(error);
}

static const mote_nvs_calls calls = {measure_blob, read_blob, write_blob};
const mote_nvs_calls *const mote_platform_nvs = &calls;

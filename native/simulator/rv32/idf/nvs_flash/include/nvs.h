// As much of NVS as our driver calls. It has no way to erase, so a driver that tried would not link.
#ifndef MOTE_STAND_IN_NVS_H
#define MOTE_STAND_IN_NVS_H

#include <stddef.h>
#include <stdint.h>

typedef int esp_err_t;
typedef uint32_t nvs_handle_t;
typedef enum { NVS_READONLY, NVS_READWRITE } nvs_open_mode_t;

enum {
    ESP_FAIL = -1,
    ESP_OK,
    ESP_ERR_NVS_NOT_FOUND,
    ESP_ERR_NVS_NOT_ENOUGH_SPACE,
    ESP_ERR_NVS_INVALID_LENGTH
};

const char *esp_err_to_name(esp_err_t);
esp_err_t nvs_open(const char *space, nvs_open_mode_t, nvs_handle_t *);
esp_err_t nvs_get_blob(nvs_handle_t, const char *key, void *out, size_t *length);
esp_err_t nvs_set_blob(nvs_handle_t, const char *key, const void *value, size_t length);
esp_err_t nvs_commit(nvs_handle_t);
void nvs_close(nvs_handle_t);

#endif
